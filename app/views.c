#include "views.h"

#include <cglm/cglm.h>
#include <errno.h>
#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_VIEWS = 1000000, MAX_FILE_BYTES = 1 << 28, MAX_SIDE = 1 << 20 };

static bool is_number(json_object *value) {
    return (json_object_is_type(value, json_type_double) || json_object_is_type(value, json_type_int)) &&
           isfinite((float)json_object_get_double(value));
}

static size_t length_of(json_object *list) {
    return json_object_is_type(list, json_type_array) ? json_object_array_length(list) : 0;
}

// A frame's own value wins over the file's.
static json_object *setting(json_object *file, json_object *frame, const char *key) {
    json_object *own = json_object_object_get(frame, key);
    return own ? own : json_object_object_get(file, key);
}

// NeRF's cameras have OpenGL's axes, as dio_camera does. Some files leave out the last row.
static bool read_pose(json_object *rows, float pose[16], dio_error *error) {
    bool ok = length_of(rows) == 3 || length_of(rows) == 4;
    pose[15] = 1;
    for (size_t i = 0; ok && i < 4 * length_of(rows); i++) {
        json_object *row = json_object_array_get_idx(rows, i / 4);
        ok = length_of(row) == 4 && is_number(json_object_array_get_idx(row, i % 4));
        if (ok) pose[i % 4 * 4 + i / 4] = (float)json_object_get_double(json_object_array_get_idx(row, i % 4));
    }
    if (!ok) return set_error(error, "transform_matrix: expected 4 rows of 4 numbers");
    vec3 back;
    glm_vec3_cross(&pose[0], &pose[4], back);
    for (size_t axis = 0; axis < 3; axis++)
        ok = ok && fabsf(glm_vec3_norm(&pose[4 * axis]) - 1) < 0.003f && pose[4 * axis + 3] == 0;
    return (ok && glm_vec3_distance(back, &pose[8]) < 0.003f) ||
           set_error(error, "transform_matrix: must only turn and move, and be written by rows");
}

static bool read_lens(json_object *file, json_object *frame, given_view *view, dio_error *error) {
    enum { W, H, FL_X, FL_Y, CX, CY, ANGLE_X, ANGLE_Y, KEYS };
    static const char *const keys[KEYS] = {"w", "h", "fl_x", "fl_y", "cx", "cy", "camera_angle_x", "camera_angle_y"};
    double values[KEYS];
    for (int i = 0; i < KEYS; i++) {
        json_object *value = setting(file, frame, keys[i]);
        const double limit = i >= ANGLE_X ? 3.14 : i <= H ? MAX_SIDE : 1e9;
        values[i] = json_object_get_double(value);
        if (value && !(is_number(value) && values[i] >= (i <= H ? 1 : 1e-4) && values[i] < limit))
            return set_error(error, "%s: expected a number above 0 and below %g", keys[i], limit);
    }
    const bool has_size = values[W] > 0 && values[H] > 0;
    if (!has_size && (values[CX] > 0 || values[CY] > 0 || (values[FL_X] > 0 && values[ANGLE_X] == 0)))
        return set_error(error, "fl_x, cx and cy are in pixels, so they need w and h");
    if (values[FL_X] == 0 && values[ANGLE_X] == 0) return set_error(error, "needs camera_angle_x, or fl_x");
    view->focal[0] = has_size && values[FL_X] > 0 ? values[FL_X] / values[W] : 0.5 / tan(values[ANGLE_X] / 2);
    if (!has_size) return true;
    view->width = (int)values[W];
    view->height = (int)values[H];
    if (values[FL_Y] == 0 && values[ANGLE_Y] > 0) values[FL_Y] = 0.5 * values[H] / tan(values[ANGLE_Y] / 2);
    view->focal[1] = values[FL_Y] / values[W];
    view->centre[0] = values[CX] / values[W];
    view->centre[1] = values[CY] / values[H];
    return true;
}

static bool has_distortion(json_object *file, json_object *frame) {
    static const char *const keys[] = {"k1", "k2", "k3", "k4", "p1", "p2"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (json_object_get_double(setting(file, frame, keys[i])) != 0) return true;
    const char *model = json_object_get_string(setting(file, frame, "camera_model"));
    return model && (strstr(model, "FISHEYE") || strstr(model, "EQUIRECTANGULAR"));
}

static bool read_frames(const options *chosen, json_object *file, view_set *views, dio_error *error) {
    json_object *frames = json_object_object_get(file, "frames");
    views->count = (long)length_of(frames);
    if (views->count < 1 || views->count > MAX_VIEWS)
        return set_error(error, "frames: expected a list of 1 to %d cameras", MAX_VIEWS);
    views->given = calloc((size_t)views->count, sizeof *views->given);
    if (!views->given) return set_error(error, "not enough memory");
    bool is_distorted = false;
    for (long i = 0; i < views->count; i++) {
        json_object *frame = json_object_array_get_idx(frames, (size_t)i);
        dio_error cause;
        if (!read_pose(json_object_object_get(frame, "transform_matrix"), views->given[i].pose, &cause) ||
            !read_lens(file, frame, &views->given[i], &cause))
            return set_error(error, "frames[%ld]: %.900s", i, cause.message);
        is_distorted |= has_distortion(file, frame);
    }
    if (is_distorted && chosen->strict) return set_error(error, "its lens distortion is not drawn");
    if (is_distorted) complain("warning: %s: its lens distortion is not drawn", chosen->views);
    return true;
}

static bool read_file(const options *chosen, view_set *views, dio_error *error) {
    struct stat status;
    if (stat(chosen->views, &status) != 0) return set_error(error, "cannot read: %s", strerror(errno));
    if (status.st_size > MAX_FILE_BYTES) return set_error(error, "past the limit of %d MiB", MAX_FILE_BYTES >> 20);
    json_object *file = json_object_from_file(chosen->views);
    const bool ok = file ? read_frames(chosen, file, views, error) : set_error(error, "cannot read it as JSON");
    json_object_put(file);
    return ok;
}

int views_read(const options *chosen, view_set *views) {
    *views = (view_set){.count = 1};
    if (!chosen->views) return EXIT_DONE;
    char *end = NULL;
    views->count = strtol(chosen->views, &end, 10);
    if (!*end && views->count >= 1 && views->count <= MAX_VIEWS) return EXIT_DONE;
    if (!*end) {
        complain("--views takes a count from 1 to %d, or a file, not \"%s\"", MAX_VIEWS, chosen->views);
        return EXIT_USAGE;
    }
    dio_error error;
    if (read_file(chosen, views, &error)) return EXIT_DONE;
    complain("%s: %s", chosen->views, error.message);
    return EXIT_FAILED;
}

void views_free(view_set *views) { free(views->given); }

// A Fibonacci lattice: even steps of height, from the top down, and a golden angle round from each to the next.
static void aim_from_sphere(const dio_turntable *sphere, long view, long count, dio_camera *camera) {
    const double height = 1 - (2 * (double)view + 1) / (double)count, ring = sqrt(1 - height * height);
    const double azimuth = (double)view * M_PI * (3 - sqrt(5));
    vec3 right = {(float)cos(azimuth), 0, (float)-sin(azimuth)};
    vec3 back = {(float)(ring * sin(azimuth)), (float)height, (float)(ring * cos(azimuth))};
    glm_vec3_copy(right, &camera->pose[0]);
    glm_vec3_cross(back, right, &camera->pose[4]);
    glm_vec3_copy(back, &camera->pose[8]);
    for (int axis = 0; axis < 3; axis++) camera->pose[12 + axis] = sphere->center[axis] + sphere->distance * back[axis];
    camera->focus = sphere->distance;
}

// NeRF puts the origin at the picture's corner, half a pixel from the first pixel's centre.
static void aim_as_given(const given_view *view, options *chosen, dio_camera *camera) {
    if (view->width > 0 && !chosen->has_size) {
        chosen->width = view->width;
        chosen->height = view->height;
    }
    const int width = view->width > 0 ? view->width : chosen->width;
    const int height = view->width > 0 ? view->height : chosen->height;
    *camera = (dio_camera){.intrinsics = {(float)(view->focal[0] * width),
                                          (float)((view->focal[1] > 0 ? view->focal[1] : view->focal[0]) * width),
                                          (float)((view->centre[0] > 0 ? view->centre[0] : 0.5) * width - 0.5),
                                          (float)((view->centre[1] > 0 ? view->centre[1] : 0.5) * height - 0.5), width,
                                          height}};
    memcpy(camera->pose, view->pose, sizeof camera->pose);
}

void views_aim(const view_set *views, const dio_turntable *sphere, long view, options *chosen, dio_camera *camera) {
    if (views->given)
        aim_as_given(&views->given[view], chosen, camera);
    else
        aim_from_sphere(sphere, view, views->count, camera);
}
