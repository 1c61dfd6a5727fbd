// The tree of objects. Adding or removing one takes the same time however many siblings it has.
//
// Document order is depth first: each object comes after its parent, and its descendants follow it without a gap.
#pragma once

#include "scene/objects/object.h"

/// Loops with `child` pointing at each object's slot.
#define EACH_CHILD(child, list) \
    EACH(child, (list).slots)   \
        if (!*(child)) {        \
        } else

static inline size_t children_count(const child_list *list) { return list->slots.count - list->gaps; }
void children_append(child_list *list, object *child);
/// Leaves a gap, and closes the gaps once they are most of the list.
void children_remove(child_list *list, const object *child);
/// Closes the gaps, and so brings each `sibling_index` up to date.
void children_compact(child_list *list);

/// Appends the object and its descendants in document order.
void object_list_subtree(object *self, object_list *list);
/// Whether `self` is `ancestor` or below it. Everything is within null.
bool object_is_within(const object *self, const object *ancestor);
/// How many ancestors it has.
int object_depth(const object *self);
/// Whether `a` comes before `b` in document order.
bool object_precedes(const object *a, const object *b);
