#include "scene/load/change.h"

#include "base/text.h"
#include "scene/load/lookup.h"
#include "scene/load/override.h"
#include "scene/load/rebuild.h"
#include "scene/property/read_properties.h"
#include <assert.h>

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

// Whether nothing is built from the property or checked against it, so that the next frame simply uses the new value.
static bool is_live(const lookup *found, const char *path, json_object *value) {
    const property *row = found->row;
    if (!row || row->fixed || !found->field || !found->holder || !value) return false;
    if (found->table == &object_table) return strcmp(row->name, "visible") == 0;
    if (row->kind != PROPERTY_NUMBERS && row->kind != PROPERTY_COLOR) return false;
    if (is_track(value) || is_track(found->written)) return false;
    if (found->table == &camera_table) return strcmp(row->name, "near") != 0 && strcmp(row->name, "far") != 0;
    return strcmp(row->name, "direction") != 0 && strncmp(path, "environment.", strlen("environment.")) != 0;
}

static bool write_live(scene *scene, const lookup *found, json_object *value, report *report) {
    const property *row = found->row;
    size_t size = row->kind == PROPERTY_BOOL ? sizeof(bool) : sizeof(float) * row->width;
    float3 before;
    assert(size <= sizeof before);
    memcpy(&before, found->field, size);
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = scene->path};
    const object *owner = found->owner;
    bool ok = read_property(&in, row, value, found->field) &&
              (!owner || !owner->type->check || owner->type->check(scene, owner, report));
    if (ok)
        json_object_object_add(found->holder, row->name, document_copy(value));
    else
        memcpy(found->field, &before, size);
    return ok;
}

static bool set_whole(scene *scene, const lookup *found, const char *path, json_object *value, bool lasts,
                      report *report) {
    json_object **unplayed = &scene->simulation.unplayed;
    if (!lasts && !*unplayed) *unplayed = document_copy(scene_document(scene));
    bool ok = false;
    if (is_live(found, path, value)) {
        ok = write_live(scene, found, value, report);
        const camera_values *chosen = scene->camera.values;
        if (ok && (found->field == &chosen->position || found->field == &chosen->target))
            scene->simulation.rig = (camera_rig){0};
    } else {
        json_object *edited = document_copy(scene_document(scene));
        ok = (override_put(edited, path, document_copy(value), report) ||
              FAIL_WITHIN(report, "%s: %s", scene->path, path)) &&
             scene_rebuild(scene, json_object_get(edited), report);
        json_object_put(edited);
    }
    // The override fails only for something that inputs added, which goes when they are undone.
    struct report ignored = {0};
    if (ok && lasts && *unplayed) override_put(*unplayed, path, document_copy(value), &ignored);
    return ok;
}

// The document may not hold the vector as a list, so it gets a whole new one.
static bool set_component(scene *scene, lookup found, const char *path, json_object *value, bool lasts,
                          report *report) {
    json_object *vector = json_object_new_array();
    int chosen = found.component;
    for (found.component = 0; found.component < found.row->width; found.component++) {
        json_object *number = found.component == chosen ? json_object_get(value) : lookup_value(&found);
        json_object_array_add(vector, number ? number : json_object_new_int(0));
    }
    char *whole_path = format_text("%.*s", (int)(strrchr(path, '.') - path), path);
    bool ok = set_whole(scene, &found, whole_path, vector, lasts, report);
    free(whole_path);
    json_object_put(vector);
    return ok;
}

static bool set_value(scene *scene, const char *path, json_object *value, bool lasts, report *report) {
    lookup found;
    if (!lookup_path(scene, path, &found, report)) return FAIL_WITHIN(report, "%s: %s", scene->path, path);
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = scene->path};
    reader_enter_key(&in, path);
    bool accepted = lookup_accepts(&in, &found, value);
    free(in.place.items);
    if (!accepted) return false;
    return found.component < 0 ? set_whole(scene, &found, path, value, lasts, report)
                               : set_component(scene, found, path, value, lasts, report);
}

bool scene_change(scene *scene, const char *path, json_object *value, report *report) {
    return set_value(scene, path, value, true, report);
}

bool scene_set_in_play(scene *scene, const char *path, json_object *value, report *report) {
    return set_value(scene, path, value, false, report);
}

bool scene_get(const scene *scene, const char *path, json_object **value, report *report) {
    lookup found;
    char *as_in_files = text_to_utf8(path, strlen(path));
    bool ok = lookup_path(scene, as_in_files, &found, report);
    if (ok) *value = lookup_value(&found);
    free(as_in_files);
    return ok || FAIL_WITHIN(report, "%s: %s", scene->path, path);
}
