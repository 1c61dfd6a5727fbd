// Writes a scene's document from its objects, which are the truth.
//
// Each object keeps a definition: its own keys as they were written, unknown ones too. The scene keeps one for the top
// level. Where a definition had a list of objects it holds the scene's `own_objects` instead, so adding or removing an
// object touches no JSON.
#pragma once

#include "scene/scene.h"

/// A change to write as if it had been made. All zeros is none.
typedef struct list_edit {
    const object *parent; ///< Null for the top level.
    json_object *added;   ///< Goes after the parent's children.
    const object *removed;
} list_edit;

static inline const char *list_key(const object *parent) { return parent ? "children" : "objects"; }

/// Where the object's definition is kept, with its placing keys brought up to date. Null stands for the top level.
json_object **definition_of(const scene *scene, const object *self);
/// Whether that definition stands for the children that the object has.
bool has_own_list(const scene *scene, const object *self);
/// Puts `own_objects` in a definition, in place of any list.
void mark_own_list(const scene *scene, const object *self, json_object *definition);

/// The object as a scene file would have it, children included, or the whole document if `self` is null. Release it
/// with json_object_put. `edit` may be null.
json_object *document_write(const scene *scene, const object *self, const list_edit *edit);
/// Only the list of its children.
json_object *document_write_list(const scene *scene, const object *parent, const list_edit *edit);

/// A copy whose lists and objects can be edited. It shares the numbers and texts, which never are.
json_object *document_copy(json_object *document);
