// Changes to a scene's JSON by path, as -D gives them.
//
// A path is keys joined by dots. In a list it takes an index, or x, y, z or r, g, b; after `objects` or `children`
// it also takes the name of an object at any depth. Sections that are absent are made.
#pragma once

#include "base/json.h"
#include "base/memory.h"

typedef ARRAY(const char *) override_list;

/// Each is "PATH=VALUE", where VALUE is JSON or else text. Those that name an object which the document lacks go to
/// `left_over`, since it may be in a part: see scene_apply_overrides.
bool overrides_apply(json_object *document, const char *const *assignments, size_t count, override_list *left_over,
                     report *report);
/// Takes over `value`, even on failure. `in_object` says that the path starts at an object, not at a scene's top.
bool override_put(json_object *definition, bool in_object, const char *path, json_object *value, report *report);
/// `text` as JSON, or else as a string. Null for "null".
json_object *override_parse_value(const char *text);

/// The entry that the first `length` characters of `path` name. If it is a child, `list` becomes the list it is in.
bool override_find_entry(json_object **list, const char *path, size_t *index, size_t *length, report *report);
bool override_parse_index(const char *step, size_t *index);
