// The `camera` and `cameras` sections, and the camera that they give.
#pragma once

#include "scene/object.h"

typedef struct camera_values {
    bool given;
    float3 position, target, up;
    float fov, near, far, orthographic;
    const char *use;
    int controller;
    const char *follow;
    value_list bounds;
} camera_values;

extern const property_table camera_table;

/// Which of a scene's cameras is in use.
typedef struct viewpoint {
    const camera_values *values;
    const object *model; ///< If not null, the camera is this model's.
    size_t model_camera;
    box3 subject; ///< What is framed where the values leave that open.
} viewpoint;

/// Call once the objects are built and at time 0.
bool viewpoint_build(builder *build);

/// The camera now, for a picture `aspect` times as wide as high. `far` is 0 if it has no limit.
camera scene_camera(const scene *world, float aspect);
