#include "api/labels.h"

#include "base/text.h"

static const char CONVENTION[] = "OpenCV: x right, y down, z forward, in metres; the top left pixel's centre is (0, 0)";

static void put(json_object *entry, const char *key, json_object *value) { json_object_object_add(entry, key, value); }

static json_object *number(double value) {
    json_object *made = json_object_new_double(isfinite(value) ? value + 0.0 : 0); // The sum turns -0 into 0.
    json_object_set_serializer(made, json_object_double_to_json_string, (void *)"%.12g", NULL);
    return made;
}

static json_object *text(const char *given) {
    char *valid = text_to_utf8(given ? given : "", given ? strlen(given) : 0);
    json_object *made = json_object_new_string(valid);
    free(valid);
    return made;
}

static json_object *list_of(const double *values, size_t count) {
    json_object *list = json_object_new_array_ext((int)count);
    for (size_t i = 0; i < count; i++) json_object_array_add(list, number(values[i]));
    return list;
}

static json_object *point(float3 at) { return list_of((double[]){at.x, at.y, at.z}, 3); }

static json_object *square_matrix(const double *values, size_t side) {
    json_object *rows = json_object_new_array_ext((int)side);
    for (size_t i = 0; i < side; i++) json_object_array_add(rows, list_of(values + i * side, side));
    return rows;
}

static json_object *matrix_by_rows(const matrix *transform) {
    double values[16];
    for (int i = 0; i < 16; i++) values[i] = transform->column[i % 4].at[i / 4];
    return square_matrix(values, 4);
}

static json_object *rigid_inverse_by_rows(const matrix *pose) {
    double values[16] = {[15] = 1};
    for (int row = 0; row < 3; row++)
        for (int axis = 0; axis < 3; axis++) {
            values[4 * row + axis] = pose->column[row].at[axis];
            values[4 * row + 3] -= (double)pose->column[row].at[axis] * pose->column[3].at[axis];
        }
    return square_matrix(values, 4);
}

static json_object *intrinsic_matrix(const camera *camera, int width, int height) {
    const camera_intrinsics *given = &camera->intrinsics;
    if (given->width == 0) {
        const double focal = height / (camera->orthographic > 0 ? camera->orthographic : 2 * tan(camera->fov / 2.0));
        return square_matrix((double[]){focal, 0, (width - 1) / 2.0, 0, focal, (height - 1) / 2.0, 0, 0, 1}, 3);
    }
    // A picture scales about its corner, which is half a pixel from the origin.
    const double x = (double)width / given->width, y = (double)height / given->height;
    return square_matrix((double[]){given->fx * x, 0, (given->cx + 0.5) * x - 0.5, 0, given->fy * y,
                                    (given->cy + 0.5) * y - 0.5, 0, 0, 1},
                         3);
}

static json_object *describe_camera(const camera *camera, int width, int height) {
    const matrix to_world = flip_camera_axes(camera->pose);
    json_object *entry = json_object_new_object();
    put(entry, "convention", text(CONVENTION));
    put(entry, "projection", text(camera->orthographic > 0 ? "orthographic" : "perspective"));
    put(entry, "intrinsics", intrinsic_matrix(camera, width, height));
    put(entry, "world_to_camera", rigid_inverse_by_rows(&to_world));
    put(entry, "camera_to_world", matrix_by_rows(&to_world));
    return entry;
}

static void describe_shown(json_object *entry, const object *self, pixel_extent shown) {
    const int sides[4] = {shown.left, shown.top, shown.right - shown.left + 1, shown.bottom - shown.top + 1};
    json_object *box = json_object_new_array_ext(4);
    for (int i = 0; i < 4; i++) json_object_array_add(box, json_object_new_int(sides[i]));
    put(entry, "id", json_object_new_int64(self->id));
    put(entry, "name", text(self->values.name));
    put(entry, "type", text(self->type->name));
    put(entry, "class", text(object_class(self)));
    put(entry, "box", box);
    put(entry, "pixels", json_object_new_uint64(shown.pixels));
}

// In the object's own space, as it is posed now. Empty for grass and an ocean.
static box3 own_bounds(const object *self) {
    const matrix unmoved = matrix_identity();
    frame drawn = {.bounds = box_empty()};
    self->type->emit(self, &unmoved, &drawn);
    const box3 bounds = frame_exact_bounds(&drawn);
    frame_free(&drawn);
    return bounds;
}

static json_object *describe_box(box3 bounds, const matrix *transform) {
    if (box_is_empty(bounds)) return NULL;
    json_object *entry = json_object_new_object(), *corners = json_object_new_array_ext(8);
    for (int i = 0; i < 8; i++)
        json_object_array_add(corners, point(transform_point(transform, box_corner(bounds, i))));
    put(entry, "min", point(bounds.min));
    put(entry, "max", point(bounds.max));
    put(entry, "corners", corners);
    return entry;
}

static json_object *describe_instance(const object *self, const instance_coverage *covered, box3 bounds) {
    const uint32_t copy = covered->instance - self->first_numbers.instance;
    const matrix *transform = &self->instances.items[copy];
    json_object *entry = json_object_new_object();
    put(entry, "instance", json_object_new_int64(covered->instance));
    describe_shown(entry, self, covered->visible);
    put(entry, "visible_fraction", number((double)covered->visible.pixels / covered->amodal_pixels));
    put(entry, "first_part", json_object_new_int64(self->first_numbers.part + copy * object_part_count(self)));
    put(entry, "object_to_world", matrix_by_rows(transform));
    put(entry, "box_3d", describe_box(bounds, transform));
    return entry;
}

// An object's instances have neighbouring numbers.
static void describe_coverage(json_object *labels, const scene *scene, const coverage_list *coverage) {
    json_object *objects = json_object_new_array(), *instances = json_object_new_array();
    for (size_t i = 0; i < coverage->count;) {
        const object *self = scene->objects.items[coverage->items[i].id - 1];
        const box3 bounds = own_bounds(self);
        pixel_extent shown = {0};
        for (; i < coverage->count && coverage->items[i].id == self->id; i++) {
            shown = pixel_extent_union(shown, coverage->items[i].visible);
            json_object_array_add(instances, describe_instance(self, &coverage->items[i], bounds));
        }
        json_object *entry = json_object_new_object();
        describe_shown(entry, self, shown);
        json_object_array_add(objects, entry);
    }
    put(labels, "objects", objects);
    put(labels, "instances", instances);
}

char *labels_text(const scene *scene, const render_request *request, long frame_number, const coverage_list *coverage) {
    json_object *labels = json_object_new_object();
    put(labels, "frame", json_object_new_int64(frame_number));
    put(labels, "time", number(scene->frame.time));
    put(labels, "width", json_object_new_int(request->width));
    put(labels, "height", json_object_new_int(request->height));
    put(labels, "camera", describe_camera(&request->camera, request->width, request->height));
    describe_coverage(labels, scene, coverage);
    char *result =
        copy_text(json_object_to_json_string_ext(labels, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(labels);
    return result;
}
