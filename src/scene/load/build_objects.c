#include "scene/load/build_objects.h"

#include "base/text.h"
#include "scene/property/read_properties.h"
#include "scene/sections/materials.h"

static const object_type *find_type(builder *build, json_object *definition) {
    json_object *given = json_member(definition, "type");
    const char *name = given ? json_object_get_string(given) : "group";
    suggestion best = {.word = name};
    for (const object_type *const *type = build->types; *type; type++)
        if (text_equal_any_case(name, (*type)->name)) return *type;
    for (const object_type *const *type = build->types; *type; type++) suggestion_offer(&best, (*type)->name);
    reader_enter_key(&build->in, "type");
    report_error(build_report(build), "unknown type %s; did you mean \"%s\"?", json_brief(given), best.nearest);
    reader_locate(&build->in);
    return NULL;
}

static bool has_moving_transform(json_object *definition) {
    return is_track(json_member(definition, "position")) || is_track(json_member(definition, "rotation")) ||
           is_track(json_member(definition, "scale"));
}

static bool build_object(builder *build, json_object *definition, object *parent, size_t index) {
    scene *scene = build->scene;
    if (scene->objects.count == SCENE_MAX_OBJECTS)
        return READ_FAIL(&build->in, "past the limit of %d objects", SCENE_MAX_OBJECTS);
    const object_type *type = find_type(build, definition);
    if (!type) return false;
    object *self = NEW(object);
    PUSH(scene->objects, self);
    *self = (object){.type = type,
                     .data = allocate(1, type->table->size),
                     .id = (uint32_t)scene->objects.count,
                     .parent = parent,
                     .sibling_index = (uint32_t)index,
                     .definition = definition,
                     .place = format_text("%s: %s", build->in.file, build->in.place.items)};
    const property_target targets[] = {{type->table, self->data}, {&object_table, &self->values}};
    if (!read_properties_into(&build->in, definition, targets, COUNT_OF(targets))) return false;

    self->moves = has_moving_transform(definition) || (parent && parent->moves);
    self->values.cast_shadow &= !parent || parent->values.cast_shadow;
    self->values.collide &= !parent || parent->values.collide;
    self->material = parent ? parent->material : build->default_material;
    if (self->values.material) self->material = build_material(build, "material", self->values.material);
    if (!self->material || (type->build && !type->build(build, self))) return false;
    return build_objects(build, "children", self->values.children, self);
}

bool build_objects(builder *build, const char *key, json_object *list, object *parent) {
    if (!list) return true;
    size_t outer_mark = reader_enter_key(&build->in, key);
    if (!json_object_is_type(list, json_type_array))
        return READ_FAIL(&build->in, "expected a list of objects in brackets, not %s", json_brief(list));
    if (build->scene->objects.count + json_count(list) > SCENE_MAX_OBJECTS) // Known before any is built.
        return READ_FAIL(&build->in, "past the limit of %d objects", SCENE_MAX_OBJECTS);
    const progress_span whole = build_report(build)->step;
    const float each = 1 / (float)maxi((int)json_count(list), 1);
    for (size_t i = 0; i < json_count(list); i++) {
        report_step(build_report(build), whole, (float)i * each, (float)(i + 1) * each);
        size_t mark = reader_enter_index(&build->in, i);
        if (!build_object(build, json_object_array_get_idx(list, i), parent, i)) return false;
        reader_leave(&build->in, mark);
    }
    reader_leave(&build->in, outer_mark);
    report_step(build_report(build), whole, 1, 1);
    return true;
}

bool build_materials_and_objects(builder *build, const scene_values *values, object *parent) {
    report *report = build_report(build);
    const progress_span whole = report->step;
    const float for_materials = values->materials ? 0.3f : 0;
    return report_step(report, whole, 0, for_materials) && build_named_materials(build, values->materials) &&
           report_step(report, whole, for_materials, 1) && build_objects(build, "objects", values->objects, parent);
}
