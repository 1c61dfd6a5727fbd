// Follows a -D path through a scene's objects, their definitions and their property tables together.
//
// After `objects` or `children` a step is the name of an object at any depth, or else an index, or else a name within a
// part.
#pragma once

#include "scene/scene.h"

/// Valid until the scene changes.
typedef struct lookup {
    const scene *scene;
    const property *row;         ///< Null where the path ends in something that no table describes.
    const property_table *table; ///< The one that the last key was looked up in.
    json_object *holder;         ///< The JSON object that has, or would have, that key. Null if it is absent.
    json_object *written;        ///< The key's value in the document, or null.
    void *field;                 ///< What that was read into. Null if the scene does not keep it.
    object *owner;               ///< The object that it belongs to, or null.
    const char *key_path;        ///< The path from there, or from the top. Null if it ends at the object itself.
    int component;               ///< Which number of a vector the path goes on to, or -1.
} lookup;

/// An unknown key or name is an error that suggests the nearest. The path starts at `from`, or at the top
/// if that is null.
bool lookup_path(const scene *scene, object *from, const char *path, lookup *found, report *report);

/// The value as it is written, or else the one in effect; null if there is neither. Release with json_object_put.
json_object *lookup_value(const lookup *found);

/// Whether `value` is of the right kind and range for that place.
bool lookup_accepts(reader *in, const lookup *found, json_object *value);
