#include "scene/live/change.h"

#include "base/text.h"
#include "scene/live/refresh.h"
#include "scene/live/splice.h"
#include "scene/load/lookup.h"
#include "scene/load/part_overrides.h"
#include "scene/load/rebuild.h"
#include "scene/objects/placement.h"
#include "scene/property/read_properties.h"
#include "scene/sections/materials.h"

#include <assert.h>
#include <string.h>

/// One change to a definition.
typedef struct key_edit {
    enum { EDIT_PATH, EDIT_WHOLE, EDIT_KEYS, EDIT_OVERRIDE } kind;
    const char *path; ///< For EDIT_OVERRIDE, the entry's key.
    json_object *value;
} key_edit;

static bool apply_edit(json_object **definition, bool in_object, key_edit edit, report *report) {
    if (edit.kind == EDIT_PATH)
        return override_put(*definition, in_object, edit.path, document_copy(edit.value), report);
    if (edit.kind == EDIT_WHOLE) {
        json_object_put(*definition);
        *definition = document_copy(edit.value);
    } else if (edit.kind == EDIT_KEYS) {
        json_object_object_foreach(edit.value, key, value) {
            if (value)
                json_object_object_add(*definition, key, document_copy(value));
            else
                json_object_object_del(*definition, key);
        }
    } else {
        if (!json_member(*definition, "overrides"))
            json_object_object_add(*definition, "overrides", json_object_new_object());
        json_object_object_add(json_member(*definition, "overrides"), edit.path, document_copy(edit.value));
    }
    return true;
}

static json_object **unplayed_of(scene *scene, object *self) {
    return self ? &self->unplayed : &scene->simulation.unplayed;
}

static bool replaces_its_list(const object *self, key_edit edit) {
    return edit.kind == EDIT_WHOLE || (edit.kind == EDIT_PATH && edit.path && strcmp(edit.path, list_key(self)) == 0);
}

static void remember_unplayed(scene *scene, object *self, key_edit edit) {
    if (!scene->simulation.unplayed) scene->simulation.unplayed = document_copy(scene->sections);
    json_object **unplayed = unplayed_of(scene, self);
    if (!*unplayed) *unplayed = document_copy(*definition_of(scene, self));
    if (replaces_its_list(self, edit) && json_member(*unplayed, list_key(self)) == scene->own_objects)
        json_object_object_add(*unplayed, list_key(self), document_write_list(scene, self, NULL));
}

// A caller's change must outlast the undoing of the inputs' changes.
static void make_lasting(scene *scene, object *self, key_edit edit) {
    json_object **unplayed = unplayed_of(scene, self);
    if (!*unplayed) return;
    report ignored = {0}; // The edit fails only for something that inputs added, which goes when they are undone.
    apply_edit(unplayed, self != NULL, edit, &ignored);
    if (replaces_its_list(self, edit) && has_own_list(scene, self)) mark_own_list(scene, self, *unplayed);
}

static bool leaves_objects_alone(const char *path) {
    static const char *const sections[] = {"camera", "cameras", "environment", "fog", "keys", "post", "wind"};
    const size_t length = strcspn(path, ".");
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (strlen(sections[i]) == length && strncmp(path, sections[i], length) == 0) return true;
    return false;
}

static bool redefine(scene *scene, object *self, key_edit edit, bool lasts, report *report) {
    json_object *edited = document_copy(*definition_of(scene, self));
    bool ok = apply_edit(&edited, self != NULL, edit, report) ||
              FAIL_WITHIN(report, "%s: %s", self ? self->place : scene->path, edit.path);
    if (ok && self && object_in_part(self)) {
        ok = json_object_is_type(edited, json_type_object) ||
             FAIL(report, "%s: expected an object in braces, not %s", self->place, json_brief(edited));
        char *key = NULL;
        json_object *patch = ok ? part_override_for(self, edited, &key) : NULL;
        ok = ok && redefine(scene, part_includer(self), (key_edit){EDIT_OVERRIDE, key, patch}, lasts, report);
        json_object_put(patch);
        free(key);
    } else if (ok) {
        if (!lasts) remember_unplayed(scene, self, edit);
        const uint64_t handle = self ? handle_of(&scene->handles, self) : 0;
        ok = !self && edit.path && leaves_objects_alone(edit.path) ? scene_rebuild_sections(scene, edited, report)
                                                                   : scene_redefine(scene, self, edited, report);
        if (ok && lasts) make_lasting(scene, handle_target(&scene->handles, handle), edit);
    }
    json_object_put(edited);
    return ok;
}

// Whether the places of an ancestor's instances depend on the object's shape.
static bool shapes_a_place(const object *self) {
    assert(self);
    for (const object *above = self->parent; above; above = above->parent)
        if (above->type->covers_ground || above->values.rest) return true;
    return false;
}

// Whether all that depends on where the object stands follows it when it is next prepared.
static bool can_move(const object *self) {
    if (self->rooted || object_in_part(self)) return false;
    for (const object *above = self->parent; above; above = above->parent)
        if (above->rooted && (above->supports || shapes_a_place(self)) && object_is_ground_of(self, above))
            return false;
    return true;
}

static bool is_live_placing(const object *self, placing_key key) {
    assert(self);
    const placing *now = &self->values.placing;
    const bool has_rival = now->matrix.given || (key == PLACING_ROTATION && now->quaternion.given);
    return key && key < PLACING_QUATERNION && !has_rival && can_move(self);
}

// Whether nothing is built from the property or checked against it, so that the next frame simply uses the new value.
static bool is_live(const lookup *found, json_object *value) {
    const property *row = found->row;
    if (!row || row->fixed || !found->field || !found->holder || !value) return false;
    if ((found->owner && object_in_part(found->owner)) || is_track(value) || is_track(found->written)) return false;
    if (found->table == &object_table)
        return strcmp(row->name, "visible") == 0 ? !shapes_a_place(found->owner)
                                                 : is_live_placing(found->owner, placing_key_named(row->name));
    if (row->kind != PROPERTY_NUMBERS && row->kind != PROPERTY_COLOR) return false;
    if (json_object_is_type(value, json_type_object)) return false; // The components that it leaves out are reset.
    if (found->table == &camera_table) return strcmp(row->name, "near") != 0 && strcmp(row->name, "far") != 0;
    if (found->table == &material_table) return material_takes_live(row->name, value);
    return strcmp(row->name, "direction") != 0 &&
           (found->owner || !found->key_path || strncmp(found->key_path, "environment.", strlen("environment.")) != 0);
}

static bool write_live(scene *scene, const lookup *found, key_edit edit, bool lasts, report *report) {
    const property *row = found->row;
    object *owner = found->owner;
    if (!lasts) remember_unplayed(scene, owner, edit);
    size_t size = row->kind == PROPERTY_BOOL ? sizeof(bool) : sizeof(float) * row->width;
    float3 before;
    assert(size <= sizeof before);
    memcpy(&before, found->field, size);
    if (row->kind != PROPERTY_BOOL) memcpy(found->field, row->initial, size);
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = scene->path};
    if (!read_property(&in, row, edit.value, found->field) ||
        (owner && owner->type->check && !owner->type->check(scene, owner, report))) {
        memcpy(found->field, &before, size);
        return false;
    }
    json_object_object_add(found->holder, row->name, document_copy(edit.value));
    if (lasts) make_lasting(scene, owner, edit);
    scene->stale.frame = true;
    scene->preparation++;
    if (found->table == &object_table && row->kind != PROPERTY_BOOL) scene_note_displaced(scene, owner);
    if (owner && found->table != &material_table) scene_note_for_queries(scene, owner);
    // The camera frames what shows. It stays put when a key hides something.
    scene->stale.layout |= found->table == &object_table && lasts;
    const camera_values *chosen = scene->camera.values;
    if (found->field == &chosen->position || found->field == &chosen->target) scene->simulation.rig = (camera_rig){0};
    return true;
}

static bool set_whole(scene *scene, const lookup *found, json_object *value, bool lasts, report *report) {
    const key_edit edit = {found->key_path ? EDIT_PATH : EDIT_WHOLE, found->key_path, value};
    return is_live(found, value) ? write_live(scene, found, edit, lasts, report)
                                 : redefine(scene, found->owner, edit, lasts, report);
}

// The definition may not hold the vector as a list, so it gets a whole new one.
static bool set_component(scene *scene, lookup found, json_object *value, bool lasts, report *report) {
    json_object *vector = json_object_new_array();
    int chosen = found.component;
    for (found.component = 0; found.component < found.row->width; found.component++) {
        json_object *number = found.component == chosen ? json_object_get(value) : lookup_value(&found);
        json_object_array_add(vector, number ? number : json_object_new_int(0));
    }
    char *whole_path = format_text("%.*s", (int)(strrchr(found.key_path, '.') - found.key_path), found.key_path);
    found.key_path = whole_path;
    bool ok = set_whole(scene, &found, vector, lasts, report);
    free(whole_path);
    json_object_put(vector);
    return ok;
}

static bool set_value(scene *scene, object *from, const char *path, json_object *value, bool lasts, report *report) {
    lookup found;
    const char *place = from ? from->place : scene->path;
    if (!lookup_path(scene, from, path, &found, report)) return FAIL_WITHIN(report, "%s: %s", place, path);
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = scene->path};
    if (from) reader_enter_key(&in, from->values.name ? from->values.name : from->type->name);
    reader_enter_key(&in, path);
    bool accepted = lookup_accepts(&in, &found, value);
    free(in.place.items);
    if (!accepted) return false;
    return found.component < 0 ? set_whole(scene, &found, value, lasts, report)
                               : set_component(scene, found, value, lasts, report);
}

bool scene_set(scene *scene, object *from, const char *path, json_object *value, report *report) {
    char *as_in_files = text_to_utf8(path, strlen(path));
    const bool ok = set_value(scene, from, as_in_files, value, true, report);
    free(as_in_files);
    return ok;
}

bool scene_set_in_play(scene *scene, const char *path, json_object *value, report *report) {
    return set_value(scene, NULL, path, value, false, report);
}

bool scene_get(const scene *scene, object *from, const char *path, json_object **value, report *report) {
    lookup found;
    char *as_in_files = text_to_utf8(path, strlen(path));
    bool ok = lookup_path(scene, from, as_in_files, &found, report);
    if (ok) *value = lookup_value(&found);
    free(as_in_files);
    return ok || FAIL_WITHIN(report, "%s: %s", from ? from->place : scene->path, path);
}

bool object_set_keys(scene *scene, object *self, json_object *keys, report *report) {
    return redefine(scene, self, (key_edit){EDIT_KEYS, .value = keys}, true, report);
}

bool object_move(scene *scene, object *self, placing_key key, const float *numbers, report *report) {
    if (!placing_check(key, numbers, report)) return FAIL_WITHIN(report, "%s: %s", self->place, placing_key_name(key));
    if (can_move(self) && !self->has_tracks && !self->unplayed) {
        self->unwritten |= placing_set(&self->values.placing, key, numbers);
        scene_note_displaced(scene, self);
        scene_note_for_queries(scene, self);
        return true;
    }
    json_object *value = placing_to_json(key, numbers);
    const bool ok = set_value(scene, self, placing_key_name(key), value, true, report);
    json_object_put(value);
    return ok;
}

bool scene_apply_overrides(scene *scene, const override_list *assignments, report *report) {
    bool ok = true;
    for (size_t i = 0; ok && i < assignments->count; i++) {
        const char *assignment = assignments->items[i], *equals = strchr(assignment, '=');
        char *path = text_to_utf8(assignment, (size_t)(equals - assignment));
        json_object *value = override_parse_value(equals + 1);
        lookup found;
        ok = (lookup_path(scene, NULL, path, &found, report) || FAIL_WITHIN(report, "%s: -D %s", scene->path, path)) &&
             set_value(scene, NULL, path, value, true, report);
        json_object_put(value);
        free(path);
    }
    return ok;
}

static void forget_play(scene *scene) {
    if (!scene->simulation.unplayed) return;
    json_object_put(scene->simulation.unplayed);
    scene->simulation.unplayed = NULL;
    EACH(each, scene->objects) {
        json_object_put((*each)->unplayed);
        (*each)->unplayed = NULL;
    }
}

static void swap_unplayed(scene *scene, object *self) {
    json_object **unplayed = unplayed_of(scene, self), **kept = definition_of(scene, self), *played = *kept;
    if (!*unplayed) return;
    *kept = *unplayed;
    *unplayed = played;
}

static void swap_all_unplayed(scene *scene) {
    swap_unplayed(scene, NULL);
    EACH(each, scene->objects) swap_unplayed(scene, *each);
}

bool scene_undo_play(scene *scene, report *report) {
    if (!scene->simulation.unplayed) return true;
    scene_order(scene);
    swap_all_unplayed(scene);
    const bool ok = scene_rebuild_written(scene, NULL, report);
    if (ok)
        forget_play(scene);
    else
        swap_all_unplayed(scene);
    return ok;
}

bool scene_replace_document(scene *scene, json_object *document, report *report) {
    const bool ok = scene_rebuild(scene, document, report);
    if (ok) forget_play(scene);
    return ok;
}
