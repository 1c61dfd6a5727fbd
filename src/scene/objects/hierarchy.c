#include "scene/objects/hierarchy.h"

#include <assert.h>

void children_append(child_list *list, object *child) {
    child->slot = (uint32_t)list->slots.count;
    PUSH(list->slots, child);
}

void children_remove(child_list *list, const object *child) {
    assert(list->slots.items[child->slot] == child && child->slot >= list->included);
    list->slots.items[child->slot] = NULL;
    list->gaps++;
    for (; list->gaps > 0 && !list->slots.items[list->slots.count - 1]; list->gaps--) list->slots.count--;
    if (list->gaps > children_count(list)) children_compact(list);
}

void children_compact(child_list *list) {
    if (list->gaps == 0) return;
    size_t count = list->included;
    for (size_t i = count; i < list->slots.count; i++) {
        object *child = list->slots.items[i];
        if (!child) continue;
        child->slot = (uint32_t)count;
        child->sibling_index = (uint32_t)(count - list->included);
        list->slots.items[count++] = child;
    }
    list->slots.count = count;
    list->gaps = 0;
}

void object_list_subtree(object *self, object_list *list) {
    PUSH(*list, self);
    EACH_CHILD(child, self->children) object_list_subtree(*child, list);
}

bool object_is_within(const object *self, const object *ancestor) {
    while (self && self != ancestor) self = self->parent;
    return self == ancestor;
}

int object_depth(const object *self) {
    int depth = 0;
    while ((self = self->parent)) depth++;
    return depth;
}

bool object_precedes(const object *a, const object *b) {
    const int deeper = object_depth(b) - object_depth(a);
    for (int i = 0; i < deeper; i++) b = b->parent;
    for (int i = 0; i > deeper; i--) a = a->parent;
    if (a == b) return deeper > 0;
    for (; a->parent != b->parent; b = b->parent) a = a->parent;
    return a->slot < b->slot;
}
