// A place in the document, together with what the schema says of it. Each points to the one that holds it.
#pragma once

#include "editor/workspace.h"

typedef struct setting {
    workspace *work;
    const struct setting *holder; ///< Null for the whole document.
    const char *key;              ///< Null for an entry of a list.
    size_t index;
    unsigned object;      ///< Its id, if this is an object's definition.
    bool unpacked;        ///< This is a whole document with parts written out, which the scene does not have yet.
    json_object *schema;  ///< May be null.
    json_object *written; ///< Null if the document leaves it out.
} setting;

/// What is made from this lasts until the next change, or for as long as its `written` is retained.
setting setting_root(workspace *work);
setting setting_member(const setting *section, const char *key);
setting setting_entry(const setting *list, size_t index);
/// A lone section counts as a list of one.
size_t setting_length(const setting *list);
const setting *setting_document(const setting *place);
/// The definition of the object that it belongs to, or null.
const setting *setting_owner(const setting *place);
/// That object's id, or 0.
unsigned setting_owner_id(const setting *place);
/// From its owner, or else from the top. False where no path leads: through a name with a dot, into a value that is
/// written in short, or into what only a part has.
bool setting_path(const setting *place, char path[PATH_SIZE]);
/// The key that a bare value stands for, as in `"texture": "bark"`. Null if the section is not written so.
const char *setting_shorthand(const setting *section);

/// Calls `use` with the place of an object. False if there is no such object, or if `use` returns false.
bool with_object(workspace *work, unsigned id, bool (*use)(const setting *definition, void *user), void *user);

/// A copy that lasts, with all that holds it, until setting_release. That accepts null.
setting *setting_retain(const setting *place);
void setting_release(setting *kept);

/// As it is written, or else as it is in effect, or else null.
json_object *setting_value(const setting *place);
