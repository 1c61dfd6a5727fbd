#include "scene/objects/names.h"

#include "base/hash.h"
#include "scene/objects/hierarchy.h"

enum { BEFORE, AFTER };

static uint64_t key_of(const char *name, size_t length) { return hash_bytes(hash_mix(0, length), name, length); }
static uint64_t own_key(const object *self) { return key_of(self->values.name, strlen(self->values.name)); }

static void append(name_ring *ring, object *self) {
    object *first = ring->first ? ring->first : self, *last = ring->first ? first->namesakes[BEFORE] : self;
    self->namesakes[BEFORE] = last;
    self->namesakes[AFTER] = first;
    last->namesakes[AFTER] = first->namesakes[BEFORE] = self;
    ring->first = first;
}

void names_add(map *names, object *self) {
    if (!self->values.name) return;
    name_ring *ring = map_get(names, own_key(self));
    if (!ring) ring = map_add(names, own_key(self), NEW(name_ring));
    const bool leads = ring->first && object_precedes(self, ring->first);
    ring->unsorted |= ring->first && !leads && object_precedes(self, ring->first->namesakes[BEFORE]);
    append(ring, self);
    if (leads) ring->first = self;
    ring->count++;
}

void names_remove(map *names, object *self) {
    if (!self->values.name) return;
    name_ring *ring = map_get(names, own_key(self));
    self->namesakes[BEFORE]->namesakes[AFTER] = self->namesakes[AFTER];
    self->namesakes[AFTER]->namesakes[BEFORE] = self->namesakes[BEFORE];
    if (ring->first == self) ring->first = self->namesakes[AFTER];
    if (--ring->count > 0) return;
    map_remove(names, own_key(self));
    free(ring);
}

static int compare_order(const void *a, const void *b) {
    const object *first = *(object *const *)a, *second = *(object *const *)b;
    return first == second ? 0 : object_precedes(first, second) ? -1 : 1;
}

static void sort_ring(name_ring *ring) {
    object **sorted = allocate(ring->count, sizeof(object *)), *each = ring->first;
    for (size_t i = 0; i < ring->count; i++, each = each->namesakes[AFTER]) sorted[i] = each;
    qsort(sorted, ring->count, sizeof(object *), compare_order);
    ring->first = NULL;
    ring->unsorted = false;
    for (size_t i = 0; i < ring->count; i++) append(ring, sorted[i]);
    free(sorted);
}

name_ring *names_find(const map *names, const char *name, size_t length) {
    name_ring *ring = map_get(names, key_of(name, length));
    if (ring && ring->unsorted) sort_ring(ring);
    return ring;
}

bool name_is_wanted(const map *names, const object *self) {
    const name_ring *ring = self->values.name ? map_get(names, own_key(self)) : NULL;
    return ring && ring->wanted;
}
