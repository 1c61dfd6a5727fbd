#include "scene/objects/types.h"

#include "scene/objects/effects/lights.h"
#include "scene/objects/effects/particles.h"
#include "scene/objects/effects/sound.h"
#include "scene/objects/effects/swarm.h"
#include "scene/objects/gameplay/character.h"
#include "scene/objects/gameplay/laps.h"
#include "scene/objects/gameplay/vehicle.h"
#include "scene/objects/geometry/lines.h"
#include "scene/objects/geometry/loft.h"
#include "scene/objects/geometry/mesh.h"
#include "scene/objects/geometry/model.h"
#include "scene/objects/geometry/reflectors.h"
#include "scene/objects/geometry/shapes.h"
#include "scene/objects/geometry/text.h"
#include "scene/objects/nature/grass.h"
#include "scene/objects/nature/scatter.h"
#include "scene/objects/nature/terrain.h"
#include "scene/objects/nature/tree.h"
#include "scene/objects/nature/water.h"

const object_type *const object_types[] = {
    &group_type, &model_type,     &cube_type,        &plane_type,      &sphere_type,  &cylinder_type, &cone_type,
    &prism_type, &frustum_type,   &lathe_type,       &extrusion_type,  &loft_type,    &mesh_type,     &lines_type,
    &text_type,  &sun_type,       &point_light_type, &spot_light_type, &terrain_type, &grass_type,    &scatter_type,
    &tree_type,  &ocean_type,     &water_type,       &mirror_type,     &probe_type,   &sound_type,    &particles_type,
    &swarm_type, &character_type, &vehicle_type,     &laps_type,       NULL,
};
