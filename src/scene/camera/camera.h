// The `camera` and `cameras` sections, and the camera that they give.
#pragma once

#include "scene/objects/object.h"

typedef enum camera_controller { CONTROLLER_ORBIT, CONTROLLER_FLY, CONTROLLER_FOLLOW } camera_controller;

extern const char *const controller_names[];

typedef struct intrinsics_values {
    bool given;
    float fx, fy, cx, cy;
    int width, height;
} intrinsics_values;

typedef struct camera_values {
    bool given;
    float3 position, target, up;
    float azimuth, elevation;
    value_list pose;
    float fov, near, far, orthographic;
    intrinsics_values intrinsics;
    const char *use;
    camera_controller controller;
    float speed;
    const char *follow;
    value_list bounds;
} camera_values;

extern const property_table camera_table;

/// Which of a scene's cameras is in use.
typedef struct active_camera {
    const camera_values *values;
    json_object *definition; ///< Of those values, or null.
    const object *followed;  ///< Null unless its controller is `follow`.
    matrix followed_start;
    const object *model; ///< If not null, the camera is this model's.
    size_t model_camera;
    box3 subject; ///< What is framed where the values leave that open.
} active_camera;

/// Whether two cameras' keys put the camera in the same place, so that what the user has done with one holds for the
/// other.
bool active_camera_is_same(const active_camera *a, const active_camera *b);

/// For what must not depend on the size of the image, such as a replay.
#define DEFAULT_ASPECT (16.0f / 9)
/// Whether the values say where the camera is. Otherwise it frames the scene.
bool camera_is_placed(const camera_values *values);
/// The `pose` key as a matrix, still in OpenCV's axes. The key must be given.
matrix camera_given_pose(const camera_values *values);
/// All zeros if they are not given.
camera_intrinsics camera_given_intrinsics(const camera_values *values);
/// From the target toward a camera that frames the scene.
float3 framing_direction(const camera_values *values);
/// Steps from the target along the unit vector `back` until every corner of the subject is in the picture.
float3 framing_position(box3 subject, float3 target, float3 back, float3 up, float fov, float aspect);

/// The camera as the scene's values have it, before any controller: see scene_camera.
camera active_camera_view(const active_camera *chosen, float aspect);
