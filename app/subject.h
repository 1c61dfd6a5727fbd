// What a scene's camera looks at, for --views.
#pragma once

#include <diorama/diorama.h>

/// Whether the camera in use places itself so that the whole scene shows.
bool camera_frames_the_scene(dio_scene *scene);
/// The scene's lowest and highest corners.
void read_scene_bounds(dio_scene *scene, float box[2][3]);
/// The tangents of the camera's half angles, across and up. With intrinsics, of the narrower sides.
void camera_slopes(const dio_camera *camera, float aspect, float slopes[2]);
