#include "editor/changes.h"

#include "editor/relevance.h"

// A copy of the document that has `value` at `place`. It shares all that is not on the way there.
static json_object *document_with(const setting *place, json_object *value) {
    const setting *holder = place->holder;
    if (!holder) return value;
    if (!place->key) return document_with(holder, spliced(holder->written, place->index, 1, value));
    const char *shorthand = setting_shorthand(holder);
    json_object *section = shallow_copy(shorthand ? NULL : holder->written);
    if (shorthand) json_object_object_add(section, shorthand, json_object_get(holder->written));
    if (value)
        json_object_object_add(section, place->key, value);
    else
        json_object_object_del(section, place->key);
    return document_with(holder, section);
}

static bool change_one(const setting *place, json_object *value) {
    char path[PATH_SIZE];
    const bool in_part = setting_document(place)->unpacked;
    // By its path, a plain value often changes without anything being read again. A key that is taken away by its path
    // stays as a null, which is right only among `overrides`.
    const bool goes_by_path =
        value ? !is_section(value) && !is_section(entry_of(value, 0))
              : in_part && place->key && !workspace_is_shipped(place->work, setting_owner_id(place));
    if (goes_by_path && setting_path(place, path))
        return workspace_set(place->work, setting_owner_id(place), path, value);
    return workspace_replace(place->work, document_with(place, value), in_part);
}

/// A change to the active object, for the others to follow.
typedef struct example {
    const setting *place;
    json_object *before, *after;
} example;

static json_object *value_like(const setting *place, const example *change) {
    const int count = (int)length_of(change->after);
    json_object *own = setting_value(place);
    if (count == 0 || count > 3 || !is_string(member_of(place->schema, "x-kind"), "numbers") || !own || is_keyed(own))
        return json_object_get(change->after);
    float before[3] = {0}, after[3] = {0}, numbers[3] = {0};
    numbers_read(change->before, before, count);
    numbers_read(change->after, after, count);
    numbers_read(own, numbers, count);
    for (int i = 0; i < count; i++) { // Writing rounds a number, so compare them as they would be written.
        json_object *was = numbers_value(before + i, 1), *is = numbers_value(after + i, 1);
        if (strcmp(json_of(was), json_of(is)) != 0) numbers[i] = after[i];
        json_object_put(was);
        json_object_put(is);
    }
    return numbers_value(numbers, count);
}

// `reached` is in another object what `model` is in the active one.
static bool follow_example(const setting *reached, const setting *model, const example *change) {
    if (model == change->place)
        return (!change->after && !reached->written) || change_one(reached, value_like(reached, change));
    const setting *step = change->place;
    while (step->holder != model) step = step->holder;
    if (step->key ? !key_applies(reached, step->key) : step->index >= setting_length(reached)) return true;
    setting next = step->key ? setting_member(reached, step->key) : setting_entry(reached, step->index);
    next.schema = step->schema;
    return follow_example(&next, step, change);
}

static bool change_likewise(const setting *definition, void *user) {
    const example *change = user;
    return follow_example(definition, setting_owner(change->place), change);
}

bool setting_change(const setting *place, json_object *value) {
    workspace *work = place->work;
    const selection *chosen = &work->selected;
    if (chosen->count < 2 || setting_owner_id(place) != chosen->active) return change_one(place, value);
    example change = {place, json_object_get(setting_value(place)), json_object_get(value)};
    bool ok = change_one(place, value);
    for (size_t i = 0; ok && i < chosen->count; i++)
        ok = chosen->ids[i] == chosen->active || with_object(work, chosen->ids[i], change_likewise, &change);
    json_object_put(change.before);
    json_object_put(change.after);
    return ok;
}

// A name that is set by its path counts from the current folder, and is saved as a relative one. That serves a shipped
// world too, which has no folder.
bool setting_change_file(const setting *place, const char *path) {
    char unused[PATH_SIZE], name[PATH_SIZE];
    if (setting_path(place, unused))
        path_from_here(path, name);
    else
        path_from(place->work->folder, path, name);
    return setting_change(place, json_object_new_string(name));
}
