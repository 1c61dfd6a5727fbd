#include "labels.h"

#include "stage.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char CONVENTION[] = "OpenCV: x right, y down, z forward, in metres; the top left pixel's centre is (0, 0)";

static json_object *number(double value) {
    char text[32];
    snprintf(text, sizeof text, "%.12g", value + 0.0); // The sum turns -0 into 0.
    return json_object_new_double_s(value, text);
}

static json_object *list_of(const double *values, size_t count) {
    json_object *list = json_object_new_array();
    for (size_t i = 0; i < count; i++) json_object_array_add(list, number(values[i]));
    return list;
}

static json_object *square_matrix(const double *values, size_t side) {
    json_object *rows = json_object_new_array();
    for (size_t i = 0; i < side; i++) json_object_array_add(rows, list_of(values + i * side, side));
    return rows;
}

static json_object *describe_camera(const dio_camera *camera, int width, int height) {
    bool is_flat = camera->orthographic > 0;
    double focal = height / (is_flat ? camera->orthographic : 2 * tan(camera->fov * M_PI / 360));
    const double intrinsics[9] = {focal, 0, (width - 1) / 2.0, 0, focal, (height - 1) / 2.0, 0, 0, 1};
    double to_world[16] = {[15] = 1}, to_camera[16] = {[15] = 1};
    for (int row = 0; row < 3; row++) {
        to_world[4 * row + 3] = camera->pose[12 + row];
        for (int axis = 0; axis < 3; axis++) {
            // OpenGL's camera has y up and z backward.
            double value = axis == 0 ? camera->pose[row] : -camera->pose[4 * axis + row];
            to_world[4 * row + axis] = to_camera[4 * axis + row] = value;
            to_camera[4 * axis + 3] -= value * camera->pose[12 + row];
        }
    }
    json_object *description = json_object_new_object();
    json_object_object_add(description, "convention", json_object_new_string(CONVENTION));
    json_object_object_add(description, "projection", json_object_new_string(is_flat ? "orthographic" : "perspective"));
    json_object_object_add(description, "intrinsics", square_matrix(intrinsics, 3));
    json_object_object_add(description, "world_to_camera", square_matrix(to_camera, 4));
    json_object_object_add(description, "camera_to_world", square_matrix(to_world, 4));
    return description;
}

typedef struct extent {
    int left, top, right, bottom, pixels;
} extent;

static void include_pixel(extent *box, int x, int y) {
    if (box->pixels++ == 0) *box = (extent){x, y, x, y, 1};
    if (x < box->left) box->left = x;
    if (x > box->right) box->right = x;
    box->bottom = y;
}

static json_object *describe_object(uint32_t id, const dio_object *found, extent shown) {
    const double box[4] = {shown.left, shown.top, shown.right - shown.left + 1, shown.bottom - shown.top + 1};
    json_object *entry = json_object_new_object();
    json_object_object_add(entry, "id", json_object_new_int64(id));
    json_object_object_add(entry, "name", json_object_new_string(found->name));
    json_object_object_add(entry, "type", json_object_new_string(found->type));
    json_object_object_add(entry, "box", list_of(box, 4));
    json_object_object_add(entry, "pixels", json_object_new_int(shown.pixels));
    return entry;
}

static json_object *describe_objects(const dio_scene *scene, const uint32_t *ids, int width, int height) {
    uint32_t last = 0;
    for (size_t i = 0; i < (size_t)width * height; i++) last = ids[i] > last ? ids[i] : last;
    extent *extents = calloc((size_t)last + 1, sizeof *extents);
    if (!extents) return NULL;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) include_pixel(&extents[*ids++], x, y);
    json_object *list = json_object_new_array();
    dio_object found;
    for (uint32_t id = 1; id <= last; id++)
        if (extents[id].pixels && dio_scene_object(scene, id, &found))
            json_object_array_add(list, describe_object(id, &found, extents[id]));
    free(extents);
    return list;
}

json_object *labels_describe(const options *chosen, long frame, const dio_scene *scene, const dio_camera *camera,
                             const dio_image *ids) {
    json_object *objects = describe_objects(scene, dio_image_pixels(ids), chosen->width, chosen->height);
    if (!objects) return NULL;
    json_object *labels = json_object_new_object();
    json_object_object_add(labels, "frame", json_object_new_int64(frame));
    json_object_object_add(labels, "time", number(frame_time(chosen, frame)));
    json_object_object_add(labels, "width", json_object_new_int(chosen->width));
    json_object_object_add(labels, "height", json_object_new_int(chosen->height));
    json_object_object_add(labels, "camera", describe_camera(camera, chosen->width, chosen->height));
    json_object_object_add(labels, "objects", objects);
    return labels;
}

bool labels_save(json_object *labels, const char *path, dio_error *error) {
    const char *text = json_object_to_json_string_ext(labels, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);
    FILE *file = fopen(path, "we");
    bool ok = file && fprintf(file, "%s\n", text) > 0;
    if (file && fclose(file) != 0) ok = false;
    return ok || set_error(error, "%s: cannot write: %s", path, strerror(errno));
}
