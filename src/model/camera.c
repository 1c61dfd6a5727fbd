#include "model/camera.h"

camera_window camera_window_of(const camera *camera, float aspect) {
    const camera_intrinsics *k = &camera->intrinsics;
    if (k->width > 0) {
        const float left = k->cx + 0.5f, top = k->cy + 0.5f;
        return (camera_window){f2(-left / k->fx, (top - (float)k->height) / k->fy),
                               f2(((float)k->width - left) / k->fx, top / k->fy)};
    }
    const float half_height = camera->orthographic > 0 ? camera->orthographic / 2 : tanf(camera->fov / 2);
    return (camera_window){f2(-half_height * aspect, -half_height), f2(half_height * aspect, half_height)};
}

void camera_set_intrinsics(camera *camera, camera_intrinsics intrinsics) {
    if (intrinsics.width == 0) return;
    camera->intrinsics = intrinsics;
    const float height = (float)intrinsics.height / intrinsics.fy;
    if (camera->orthographic > 0)
        camera->orthographic = height;
    else
        camera->fov = 2 * atanf(height / 2);
}

bool is_rigid_pose(const matrix *pose) {
    const float tolerance = 0.01f;
    const float4 *axes = pose->column;
    for (int i = 0; i < 3; i++)
        if (!(fabsf(length3(axes[i].xyz) - 1) < tolerance &&
              fabsf(dot3(axes[i].xyz, axes[(i + 1) % 3].xyz)) < tolerance))
            return false;
    return !matrix_mirrors(pose) && isfinite(length3(axes[3].xyz));
}

matrix flip_camera_axes(matrix pose) {
    for (int axis = 1; axis < 3; axis++) pose.column[axis].xyz = scale3(pose.column[axis].xyz, -1);
    return pose;
}
