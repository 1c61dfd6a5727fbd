#include "subject.h"

#include <json.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static bool camera_value_is(dio_scene *scene, const char *section, const char *key, const char *json) {
    char path[600];
    snprintf(path, sizeof path, "%s.%s", section, key);
    const char *value = dio_scene_get(scene, path, NULL);
    return value && strcmp(value, json) == 0;
}

bool camera_frames_the_scene(dio_scene *scene) {
    char section[512] = "camera";
    const char *in_use = dio_scene_get(scene, "camera.use", NULL);
    json_object *name = in_use ? json_tokener_parse(in_use) : NULL;
    if (name) snprintf(section, sizeof section, "cameras.%s", json_object_get_string(name));
    json_object_put(name);
    return camera_value_is(scene, section, "position", "null") && camera_value_is(scene, section, "pose", "null") &&
           camera_value_is(scene, section, "follow", "null") &&
           !camera_value_is(scene, section, "controller", "\"follow\"");
}

void read_scene_bounds(dio_scene *scene, float box[2][3]) {
    json_object *description = json_tokener_parse(dio_scene_describe(scene));
    for (int end = 0; end < 2; end++) {
        json_object *corner =
            json_object_object_get(json_object_object_get(description, "bounds"), end ? "max" : "min");
        for (int axis = 0; axis < 3; axis++)
            box[end][axis] = corner ? (float)json_object_get_double(json_object_array_get_idx(corner, axis)) : 0;
    }
    json_object_put(description);
}

void camera_slopes(const dio_camera *camera, float aspect, float slopes[2]) {
    slopes[1] = tanf(camera->fov * (float)M_PI / 360);
    slopes[0] = slopes[1] * aspect;
    const dio_intrinsics *k = &camera->intrinsics;
    const float across = fminf(k->cx + 0.5f, (float)k->width - k->cx - 0.5f);
    const float up = fminf(k->cy + 0.5f, (float)k->height - k->cy - 0.5f);
    if (camera->orthographic > 0 || !(across > 0 && up > 0)) return;
    slopes[0] = across / k->fx;
    slopes[1] = up / k->fy;
}
