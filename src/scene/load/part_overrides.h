// The `overrides` key, by which a scene changes the objects inside a part without touching the part's file.
//
// Each entry is a JSON merge patch (RFC 7386) for the objects of that name. One that has no name of its own goes by its
// place in the part, such as "#0.2" for the third child of the first object.
#pragma once

#include "scene/load/builder.h"

/// A part that is being built.
typedef struct part_scope {
    struct part_scope *outer;
    const object *includer;
    const char *file; ///< In which the includer is written.
    map used;         ///< The entries that have found an object, by address.
} part_scope;

/// The definition of the object that will take `slot` under `parent`, as a new reference. Within a part it also gives
/// the object's `original`.
json_object *part_overrides_apply(part_scope *scope, const object *parent, size_t slot, json_object *definition,
                                  json_object **original);
/// These two are for before and after building a part. The reader is at the includer.
bool part_overrides_check(reader *in, const object *includer);
bool part_overrides_warn_unused(reader *in, const part_scope *scope);

/// The object in the scene's own file that brings in `self`, which is in a part.
object *part_includer(const object *self);
/// The entry for that includer's `overrides` that gives `self` the definition `wanted`. Free its `key`.
json_object *part_override_for(const object *self, json_object *wanted, char **key);
