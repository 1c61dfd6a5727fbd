#include "turntable.h"

#include <cglm/cglm.h>
#include <json.h>
#include <stdio.h>
#include <string.h>

enum { SIDES_TRIED = 72 };
static const float MARGIN = 1.03f;

static bool camera_value_is(dio_scene *scene, const char *section, const char *key, const char *json) {
    char path[600];
    snprintf(path, sizeof path, "%s.%s", section, key);
    const char *value = dio_scene_get(scene, path, NULL);
    return value && strcmp(value, json) == 0;
}

static bool camera_frames_the_scene(dio_scene *scene) {
    char section[512] = "camera";
    const char *in_use = dio_scene_get(scene, "camera.use", NULL);
    json_object *name = in_use ? json_tokener_parse(in_use) : NULL;
    if (name) snprintf(section, sizeof section, "cameras.%s", json_object_get_string(name));
    json_object_put(name);
    return camera_value_is(scene, section, "position", "null") && camera_value_is(scene, section, "follow", "null") &&
           !camera_value_is(scene, section, "controller", "\"follow\"");
}

static void read_bounds(dio_scene *scene, vec3 box[2]) {
    json_object *description = json_tokener_parse(dio_scene_describe(scene));
    for (int end = 0; end < 2; end++) {
        json_object *corner =
            json_object_object_get(json_object_object_get(description, "bounds"), end ? "max" : "min");
        for (int axis = 0; axis < 3; axis++)
            box[end][axis] = corner ? (float)json_object_get_double(json_object_array_get_idx(corner, axis)) : 0;
    }
    json_object_put(description);
}

// How far the camera must step back to see every corner of the box.
static float retreat_for(dio_camera camera, vec3 box[2], float aspect) {
    float slope = tanf(glm_rad(camera.fov) / 2) / MARGIN, needed = 0;
    for (int i = 0; i < 8; i++) {
        vec3 corner = {box[i & 1][0], box[i >> 1 & 1][1], box[i >> 2][2]};
        glm_vec3_sub(corner, &camera.pose[12], corner);
        float extent =
            fmaxf(fabsf(glm_vec3_dot(corner, &camera.pose[0])) / aspect, fabsf(glm_vec3_dot(corner, &camera.pose[4])));
        needed = fmaxf(needed, glm_vec3_dot(corner, &camera.pose[8]) + extent / slope);
    }
    return needed;
}

turntable turntable_plan(dio_scene *scene, float aspect) {
    turntable plan = {.aspect = aspect};
    dio_camera camera = dio_scene_camera(scene, aspect);
    bool frames = camera_frames_the_scene(scene);
    if (camera.focus > 0 && !frames) return plan;
    vec3 box[2], middle;
    read_bounds(scene, box);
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
