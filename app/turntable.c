#include "turntable.h"

#include "subject.h"

#include <cglm/cglm.h>

enum { SIDES_TRIED = 72 };
static const float MARGIN = 1.03f;

// How far the camera must step back to see every corner of the box.
static float retreat_for(dio_camera camera, vec3 box[2], float aspect) {
    float slopes[2], needed = 0;
    camera_slopes(&camera, aspect, slopes);
    for (int i = 0; i < 8; i++) {
        vec3 corner = {box[i & 1][0], box[i >> 1 & 1][1], box[i >> 2][2]};
        glm_vec3_sub(corner, &camera.pose[12], corner);
        float extent = fmaxf(fabsf(glm_vec3_dot(corner, &camera.pose[0])) / slopes[0],
                             fabsf(glm_vec3_dot(corner, &camera.pose[4])) / slopes[1]);
        needed = fmaxf(needed, glm_vec3_dot(corner, &camera.pose[8]) + extent * MARGIN);
    }
    return needed;
}

turntable turntable_plan(dio_scene *scene, float aspect) {
    turntable plan = {.aspect = aspect};
    dio_camera camera = dio_scene_camera(scene, aspect);
    bool frames = camera_frames_the_scene(scene);
    if (camera.focus > 0 && !frames) return plan;
    vec3 box[2], middle;
    read_scene_bounds(scene, box);
    glm_aabb_center(box, middle);
    glm_vec3_sub(&camera.pose[12], middle, middle);
    plan.focus = fabsf(glm_vec3_dot(middle, &camera.pose[8]));
    float retreat = 0;
    for (int i = 0; frames && i < SIDES_TRIED; i++)
        retreat = fmaxf(retreat, retreat_for(turntable_camera(&plan, scene, (double)i / SIDES_TRIED), box, aspect));
    plan.retreat = retreat;
    return plan;
}

static void turn_about_y(float vector[3], double angle) {
    double x = vector[0], z = vector[2];
    vector[0] = (float)(x * cos(angle) + z * sin(angle));
    vector[2] = (float)(z * cos(angle) - x * sin(angle));
}

dio_camera turntable_camera(const turntable *plan, const dio_scene *scene, double turns) {
    dio_camera camera = dio_scene_camera(scene, plan->aspect);
    float *back = &camera.pose[8], *eye = &camera.pose[12], focus = camera.focus > 0 ? camera.focus : plan->focus;
    vec3 from_target, travel;
    glm_vec3_scale(back, focus, from_target);
    for (size_t axis = 0; axis < 3; axis++) turn_about_y(&camera.pose[4 * axis], 2 * M_PI * turns);
    camera.focus = focus + plan->retreat;
    glm_vec3_scale(back, camera.focus, travel);
    glm_vec3_sub(travel, from_target, travel);
    glm_vec3_add(eye, travel, eye);
    return camera;
}
