#include "scene/load/build_objects.h"

#include "base/text.h"
#include "scene/load/part_overrides.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/repeat.h"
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
    report_error(build_report(build), "unknown type %s%s", json_brief(given), suggestion_hint(&best));
    reader_locate(&build->in);
    return NULL;
}

static bool read_object(builder *build, object *self) {
    const object *parent = self->parent;
    object_values *values = &self->values;
    const property_target targets[] = {{self->type->table, self->data}, {&object_table, values}};
    if (!read_properties_into(&build->in, self->definition, targets, COUNT_OF(targets)) ||
        !placing_finish(&build->in, &values->placing, self->definition))
        return false;
    if (!repeat_check(values->repeat, build_report(build))) return reader_locate(&build->in);

    self->has_tracks = placing_has_tracks(self->definition);
    self->moves = self->has_tracks || values->dynamic || values->attach || (parent && parent->moves);
    values->cast_shadow &= !parent || parent->values.cast_shadow;
    values->collide &= !values->attach && (!parent || parent->values.collide);
    self->material = parent ? parent->material : build->default_material;
    if (values->material) self->material = build_material(build, "material", values->material);
    return self->material && (!self->type->build || self->type->build(build, self));
}

bool build_object(builder *build, json_object *definition, object *parent) {
    scene *scene = build->scene;
    if (scene->object_count >= SCENE_MAX_OBJECTS)
        return READ_FAIL(&build->in, "past the limit of %d objects", SCENE_MAX_OBJECTS);
    child_list *siblings = scene_children(scene, parent);
    json_object *original = NULL;
    definition = part_overrides_apply(build->part, parent, siblings->slots.count, definition, &original);
    const object_type *type = find_type(build, definition);
    if (!type) {
        json_object_put(definition);
        json_object_put(original);
        return false;
    }
    object *self = PUSH(*build->made, NEW(object));
    *self = (object){.type = type,
                     .data = allocate(1, type->table->size),
                     .id = (uint32_t)++scene->object_count,
                     .parent = parent,
                     .sibling_index = (uint32_t)(siblings->slots.count - siblings->included),
                     .definition = definition,
                     .original = original,
                     .place = format_text("%s: %s", build->in.file, build->in.place.items)};
    children_append(siblings, self);

    // The object owns all that is read or made for it, so that it can go by itself.
    value_store *outer_store = build->in.store;
    asset_list *outer_holder = assets_hold_in(&scene->assets, &self->assets);
    build->in.store = &self->store;
    const bool ok = read_object(build, self);
    build->in.store = outer_store;
    assets_hold_in(&scene->assets, outer_holder);
    return ok && build_objects(build, "children", self->values.children, self);
}

bool build_objects(builder *build, const char *key, json_object *list, object *parent) {
    if (!list) return true;
    size_t outer_mark = reader_enter_key(&build->in, key);
    if (!json_object_is_type(list, json_type_array))
        return READ_FAIL(&build->in, "expected a list of objects in brackets, not %s", json_brief(list));
    if (build->scene->object_count + json_count(list) > SCENE_MAX_OBJECTS) // Known before any is built.
        return READ_FAIL(&build->in, "past the limit of %d objects", SCENE_MAX_OBJECTS);
    const progress_span whole = build_report(build)->step;
    const float each = 1 / (float)maxi((int)json_count(list), 1);
    for (size_t i = 0; i < json_count(list); i++) {
        report_step(build_report(build), whole, (float)i * each, (float)(i + 1) * each);
        size_t mark = reader_enter_index(&build->in, i);
        if (!build_object(build, json_object_array_get_idx(list, i), parent)) return false;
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
