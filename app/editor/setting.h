// A place in the document, together with what the schema says of it. Each points to the one that holds it.
#pragma once

#include "editor/workspace.h"

typedef struct setting {
    workspace *work;
    const struct setting *holder; ///< Null for the whole document.
    const char *key;              ///< Null for an entry of a list.
    size_t index;
    const char *path;     ///< If not null, what dio_scene_set calls it.
    json_object *schema;  ///< May be null.
    json_object *written; ///< Null if the document leaves it out.
} setting;

/// What is made from this lasts until the next change, or for as long as its `written` is retained.
setting setting_root(workspace *work);
setting setting_member(const setting *section, const char *key);
setting setting_entry(const setting *list, size_t index);
/// A lone section counts as a list of one.
size_t setting_length(const setting *list);

/// Calls `use` with the place of an object. False if the document does not hold it, or if `use` returns false.
bool with_object(workspace *work, unsigned id, bool (*use)(const setting *definition, void *user), void *user);

/// As it is written, or else as it is in effect, or else null.
json_object *setting_value(const setting *place);
/// Takes over `value`. Null takes the key or the entry away.
bool setting_change(const setting *place, json_object *value);
