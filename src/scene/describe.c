#include "scene/describe.h"

#include "base/text.h"

#include "scene/camera/control.h"
#include "scene/sim/simulation.h"
#include <inttypes.h>
#include <string.h>

void describe_count(json_object *entry, const char *key, size_t count) {
    json_object_object_add(entry, key, json_object_new_uint64(count));
}

static json_object *short_number(double value) {
    json_object *number = json_object_new_double(isfinite(value) ? value + 0.0 : 0);
    json_object_set_serializer(number, json_object_double_to_json_string, (void *)"%.8g", NULL);
    return number;
}

void describe_number(json_object *entry, const char *key, double value) {
    json_object_object_add(entry, key, short_number(value));
}

void describe_vector(json_object *entry, const char *key, float3 vector) {
    json_object *list = json_object_new_array_ext(3);
    for (int i = 0; i < 3; i++) json_object_array_add(list, short_number(vector.at[i]));
    json_object_object_add(entry, key, list);
}

static json_object *describe_object(const object *self) {
    json_object *entry = json_object_new_object();
    const char *given = self->values.name ? self->values.name : "";
    char *name = text_to_utf8(given, strlen(given));
    json_object_object_add(entry, "name", json_object_new_string(name));
    free(name);
    json_object_object_add(entry, "type", json_object_new_string(self->type->name));
    describe_count(entry, "id", self->id);
    describe_count(entry, "parent", self->parent ? self->parent->id : 0);
    json_object_object_add(entry, "visible", json_object_new_boolean(self->visible_in_tree));
    describe_vector(entry, "position", self->instances.count ? self->instances.items[0].column[3].xyz : splat3(0));
    if (self->type->describe) self->type->describe(self, entry);
    return entry;
}

static json_object *describe_camera(const scene *scene) {
    const camera view = scene_camera(scene, DEFAULT_ASPECT);
    const int controller = scene->camera.followed ? CONTROLLER_FOLLOW : (int)scene->camera.values->controller;
    json_object *entry = json_object_new_object();
    describe_vector(entry, "position", view.pose.column[3].xyz);
    describe_vector(entry, "direction", scale3(view.pose.column[2].xyz, -1));
    describe_number(entry, "fov", degrees(view.fov));
    json_object_object_add(entry, "controller", json_object_new_string(controller_names[controller]));
    return entry;
}

json_object *scene_describe(const scene *scene) {
    const frame *frame = &scene->frame;
    json_object *description = json_object_new_object(), *bounds = json_object_new_object(),
                *objects = json_object_new_array();
    size_t triangles = 0;
    EACH(item, frame->items) triangles += mesh_triangle_count(item->mesh);
    EACH(land, frame->terrains) triangles += heightfield_triangle_count(land->field);
    EACH(water, frame->waters) triangles += water->mesh ? mesh_triangle_count(water->mesh) : 0;
    EACH(mirror, frame->mirrors) triangles += mesh_triangle_count(mirror->mesh);
    describe_count(description, "triangles", triangles);
    size_t points = 0;
    EACH(item, frame->items) points += item->mesh->topology == MESH_POINTS ? item->mesh->index_count : 0;
    describe_count(description, "points", points);
    box3 box = scene_exact_bounds(scene);
    describe_vector(bounds, "min", box.min);
    describe_vector(bounds, "max", box.max);
    json_object_object_add(description, "bounds", bounds);
    describe_count(description, "lights", frame->suns.count + frame->lamps.count);
    json_object_object_add(description, "camera", describe_camera(scene));
    char *hash = format_text("%016" PRIx64, simulation_hash(scene));
    json_object_object_add(description, "state_hash", json_object_new_string(hash));
    free(hash);
    EACH(each, scene->objects) json_object_array_add(objects, describe_object(*each));
    json_object_object_add(description, "objects", objects);
    return description;
}
