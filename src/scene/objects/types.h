// The types of object. To add one, write its file in this folder, declare it here and list it in object.c.
#pragma once

#include "scene/builder.h"

extern const object_type group_type, model_type;
extern const object_type cube_type, plane_type, sphere_type, cylinder_type, cone_type, prism_type, frustum_type;
extern const object_type sun_type, point_light_type, spot_light_type;
extern const object_type sound_type;

/// The pose of a model object; null for any other.
const struct pose *model_object_pose(const object *self);
