#include "scene/load/change.h"

#include "base/text.h"
#include "scene/load/lookup.h"
#include "scene/load/override.h"
#include "scene/property/read_numbers.h"

#include <string.h>

json_object *document_copy(json_object *document) {
    if (json_object_is_type(document, json_type_array)) {
        json_object *list = json_object_new_array();
        for (size_t i = 0; i < json_count(document); i++)
            json_object_array_add(list, document_copy(json_object_array_get_idx(document, i)));
        return list;
    }
    if (!json_object_is_type(document, json_type_object)) return json_object_get(document);
    json_object *copy = json_object_new_object();
    json_object_object_foreach(document, key, member) json_object_object_add(copy, key, document_copy(member));
    return copy;
}

// Whether nothing is built from it or checked against it, so that the next frame simply uses the new value.
static bool is_live(const lookup *found, const char *path, json_object *value) {
    const property *row = found->row;
    if (!row || row->fixed || !found->field || !found->holder || !value) return false;
    if (found->table == &object_table) return strcmp(row->name, "visible") == 0;
    if (row->kind != PROPERTY_NUMBERS && row->kind != PROPERTY_COLOR) return false;
    if (is_track(value) || is_track(found->written)) return false;
    if (found->table == &camera_table) return strcmp(row->name, "near") != 0 && strcmp(row->name, "far") != 0;
    return strcmp(row->name, "direction") != 0 && strncmp(path, "environment.", strlen("environment.")) != 0;
}

static bool write_live(scene *world, const lookup *found, json_object *value, report *out) {
    const property *row = found->row;
    size_t size = row->kind == PROPERTY_BOOL ? sizeof(bool) : sizeof(float) * row->width;
    float3 before;
    memcpy(&before, found->field, size);
    reader in = {.load = &(loader){out, NULL, world->files}, .file = world->path};
    const object *owner = found->owner;
    bool ok = read_property(&in, row, value, found->field) &&
              (!owner || !owner->type->check || owner->type->check(world, owner, out));
    if (ok)
        json_object_object_add(found->holder, row->name, document_copy(value));
    else
        memcpy(found->field, &before, size);
    return ok;
}

static bool set_whole(scene *world, const lookup *found, const char *path, json_object *value, bool lasts,
                      report *out) {
    json_object **unplayed = &world->simulation.unplayed;
    if (!lasts && !*unplayed) *unplayed = document_copy(scene_document(world));
    bool ok = false;
    if (is_live(found, path, value)) {
        ok = write_live(world, found, value, out);
        const camera_values *chosen = world->viewpoint.values;
        if (ok && (found->field == &chosen->position || found->field == &chosen->target))
            world->simulation.rig = (camera_rig){0};
    } else {
        json_object *edited = document_copy(scene_document(world));
        ok = (override_put(edited, path, document_copy(value), out) || FAIL_WITHIN(out, "%s: %s", world->path, path)) &&
             scene_rebuild(world, json_object_get(edited), out);
        json_object_put(edited);
    }
    // This fails only for something that inputs added, which goes when they are undone.
    report unused = {0};
    if (ok && lasts && *unplayed) override_put(*unplayed, path, document_copy(value), &unused);
    return ok;
}

// The document may not hold the vector as a list, so it gets a whole new one.
static bool set_component(scene *world, lookup found, const char *path, json_object *value, bool lasts, report *out) {
    json_object *vector = json_object_new_array();
    int chosen = found.component;
    for (found.component = 0; found.component < found.row->width; found.component++) {
        json_object *number = found.component == chosen ? json_object_get(value) : lookup_value(&found);
        json_object_array_add(vector, number ? number : json_object_new_int(0));
    }
    char *whole_path = format_text("%.*s", (int)(strrchr(path, '.') - path), path);
    bool ok = set_whole(world, &found, whole_path, vector, lasts, out);
    free(whole_path);
    json_object_put(vector);
    return ok;
}

static bool set_value(scene *world, const char *path, json_object *value, bool lasts, report *out) {
    lookup found;
    if (!lookup_path(world, path, &found, out)) return FAIL_WITHIN(out, "%s: %s", world->path, path);
    reader in = {.load = &(loader){out, NULL, world->files}, .file = world->path};
    reader_enter_key(&in, path);
    bool accepted = lookup_accepts(&in, &found, value);
    free(in.place.items);
    if (!accepted) return false;
    return found.component < 0 ? set_whole(world, &found, path, value, lasts, out)
                               : set_component(world, found, path, value, lasts, out);
}

// Even a failed change may have moved what the assets keep, such as a sea, to another time.
static bool show_again(scene *world, bool changed, report *out) {
    report unused = {0};
    return scene_set_time(world, world->simulation.time, changed ? out : &unused) && changed;
}

bool scene_set(scene *world, const char *path, json_object *value, report *out) {
    char *as_in_files = text_to_utf8(path, strlen(path));
    bool changed = set_value(world, as_in_files, value, true, out);
    free(as_in_files);
    return show_again(world, changed, out);
}

bool scene_set_in_play(scene *world, const char *path, json_object *value, report *out) {
    return set_value(world, path, value, false, out);
}

bool scene_get(const scene *world, const char *path, json_object **value, report *out) {
    lookup found;
    char *as_in_files = text_to_utf8(path, strlen(path));
    bool ok = lookup_path(world, as_in_files, &found, out);
    if (ok) *value = lookup_value(&found);
    free(as_in_files);
    return ok || FAIL_WITHIN(out, "%s: %s", world->path, path);
}

bool scene_replace_document(scene *world, json_object *document, report *out) {
    bool ok = scene_rebuild(world, document, out);
    if (ok) {
        json_object_put(world->simulation.unplayed);
        world->simulation.unplayed = NULL;
    }
    return show_again(world, ok, out);
}
