// Finds objects by name, in a time that does not grow with the scene.
#pragma once

#include "base/map.h"
#include "scene/objects/object.h"

/// The objects that share a name, as a ring through their `namesakes`.
typedef struct name_ring {
    object *first;
    size_t count;
    bool unsorted; ///< The ring is not in document order.
    bool wanted;   ///< An object or a camera refers to this name, and keeps what it found.
} name_ring;

/// Both pass over an object with no name. It must be in the hierarchy when it is added.
void names_add(map *names, object *self);
void names_remove(map *names, object *self);
/// Those named by the first `length` bytes of `name`, in document order. Null if there are none.
name_ring *names_find(const map *names, const char *name, size_t length);
/// Whether the object's name is `wanted`.
bool name_is_wanted(const map *names, const object *self);
