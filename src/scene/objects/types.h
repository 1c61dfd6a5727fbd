// The types of object. To add one, write its file in this folder, declare it here and list it in object.c.
#pragma once

#include "scene/builder.h"

extern const object_type group_type, model_type;
extern const object_type cube_type, plane_type, sphere_type, cylinder_type, cone_type, prism_type, frustum_type;
extern const object_type sun_type, point_light_type, spot_light_type;
extern const object_type sound_type;
extern const object_type particles_type, swarm_type;

extern const object_type lathe_type, extrusion_type, loft_type;
extern const object_type terrain_type, grass_type, scatter_type, tree_type, ocean_type, water_type, mirror_type,
    probe_type;

/// 1 m a side, facing +Y. The assets own it.
mesh *unit_square(builder *build);

bool is_tree_grammar(json_object *definition);

/// The pose of a model object; null for any other.
const struct pose *model_object_pose(const object *self);
