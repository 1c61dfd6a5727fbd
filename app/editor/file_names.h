// Where the file names in a scene's documents lead, so that old documents still serve once the scene has moved to
// another folder. They are kept in a section: for each key and name as written, the absolute name.
#pragma once

#include "editor/values.h"

#include <diorama/diorama.h>

/// Adds the names in `document`, which is the scene's present one.
void file_names_note(json_object *known, const dio_scene *scene, json_object *document);
/// The absolute form of a key's value, or that value if it is not known to have another.
const char *file_names_find(json_object *known, const char *key, const char *name);
/// Makes the document's names count from `folder`, which is absolute, and adds the new ones to `now_known`.
void file_names_rebase(json_object *known, json_object *now_known, json_object *document, const char *folder);
