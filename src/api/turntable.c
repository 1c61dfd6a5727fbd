// The scene's camera, carried around the upright line through its target.
#include "api/api.h"

#include <string.h>

enum { SIDES_TRIED = 72 };
static const float MARGIN = 1.03f;

static matrix pose_of(const dio_camera *camera) {
    matrix pose;
    memcpy(&pose, camera->pose, sizeof pose);
    return pose;
}

/// The tangents of the camera's half angles, across and up. With intrinsics, of the narrower sides.
static float2 slopes_of(const dio_camera *camera, float aspect) {
    const dio_intrinsics *k = &camera->intrinsics;
    const float across = minf(k->cx + 0.5f, (float)k->width - k->cx - 0.5f);
    const float up = minf(k->cy + 0.5f, (float)k->height - k->cy - 0.5f);
    if (camera->orthographic == 0 && across > 0 && up > 0) return f2(across / k->fx, up / k->fy);
    return scale2(f2(aspect, 1), tanf(radians(camera->fov) / 2));
}

// How far the camera must step back to see every corner of the box.
static float retreat_for(dio_camera camera, box3 box, float aspect) {
    const matrix pose = pose_of(&camera);
    const float2 slopes = slopes_of(&camera, aspect);
    float needed = 0;
    for (int i = 0; i < 8; i++) {
        const float3 corner = sub3(box_corner(box, i), pose.column[3].xyz);
        const float distance = maxf(fabsf(dot3(corner, pose.column[0].xyz)) / slopes.x,
                                    fabsf(dot3(corner, pose.column[1].xyz)) / slopes.y);
        needed = fmaxf(needed, dot3(corner, pose.column[2].xyz) + distance * MARGIN);
    }
    return needed;
}

// From its centre, to see the sphere round the box.
static float distance_to_see(const dio_camera *camera, box3 box, float aspect) {
    const float radius = box_radius(box) > 0 ? MARGIN * box_radius(box) : 1;
    const float2 slopes = slopes_of(camera, aspect);
    return camera->orthographic > 0 ? 2 * radius : radius / sinf(atanf(minf(slopes.x, slopes.y)));
}

static bool frames_the_scene(const camera_values *values) {
    return !is_set(values->position.x) && values->pose.count == 0 && !values->follow &&
           values->controller != CONTROLLER_FOLLOW;
}

dio_turntable dio_turntable_plan(const dio_scene *scene, float aspect) {
    if (!scene) return (dio_turntable){0};
    const dio_camera camera = dio_scene_camera(scene, aspect);
    const matrix pose = pose_of(&camera);
    const float3 target = add_scaled3(pose.column[3].xyz, pose.column[2].xyz, -camera.focus);
    dio_turntable plan = {.aspect = aspect, .center = {target.x, target.y, target.z}, .distance = camera.focus};
    const bool frames = frames_the_scene(api_scene(scene)->camera.values);
    if (camera.focus > 0 && !frames) return plan;
    box3 box = frame_exact_bounds(&api_scene(scene)->frame);
    if (box_is_empty(box)) box = box_around(splat3(0), 0);
    const float3 center = box_center(box);
    memcpy(plan.center, &center, sizeof plan.center);
    plan.distance = distance_to_see(&camera, box, aspect);
    plan.focus = fabsf(dot3(sub3(pose.column[3].xyz, center), pose.column[2].xyz));
    float retreat = 0;
    for (int i = 0; frames && i < SIDES_TRIED; i++)
        retreat = maxf(retreat, retreat_for(dio_turntable_camera(&plan, scene, (double)i / SIDES_TRIED), box, aspect));
    plan.retreat = retreat;
    return plan;
}

static float3 turned_about_y(float3 vector, double angle) {
    return f3((float)(vector.x * cos(angle) + vector.z * sin(angle)), vector.y,
              (float)(vector.z * cos(angle) - vector.x * sin(angle)));
}

dio_camera dio_turntable_camera(const dio_turntable *plan, const dio_scene *scene, double turns) {
    if (!plan || !scene) return (dio_camera){0};
    dio_camera camera = dio_scene_camera(scene, plan->aspect);
    matrix pose = pose_of(&camera);
    const float focus = camera.focus > 0 ? camera.focus : plan->focus;
    const float3 from_target = scale3(pose.column[2].xyz, focus);
    for (int axis = 0; axis < 3; axis++)
        pose.column[axis].xyz = turned_about_y(pose.column[axis].xyz, 2 * M_PI * turns);
    camera.focus = focus + plan->retreat;
    pose.column[3].xyz = add3(pose.column[3].xyz, sub3(scale3(pose.column[2].xyz, camera.focus), from_target));
    memcpy(camera.pose, &pose, sizeof pose);
    return camera;
}
