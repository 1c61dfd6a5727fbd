#include "scene/objects/handles.h"

#include "scene/objects/hierarchy.h"

static handle_slot *slot_of(const handle_table *table, const object *self) {
    return &table->slots.items[self->handle_slot - 1];
}

uint64_t handle_of(handle_table *table, object *self) {
    if (!self->handle_slot) {
        if (!table->first_free) {
            PUSH(table->slots, (handle_slot){.generation = table->first_generation});
            table->first_free = (uint32_t)table->slots.count;
        }
        self->handle_slot = table->first_free;
        table->first_free = slot_of(table, self)->next_free;
        slot_of(table, self)->target = self;
    }
    return (uint64_t)slot_of(table, self)->generation << 32 | self->handle_slot;
}

object *handle_target(const handle_table *table, uint64_t handle) {
    const uint32_t slot = (uint32_t)handle;
    if (slot == 0 || slot > table->slots.count) return NULL;
    const handle_slot *entry = &table->slots.items[slot - 1];
    return entry->generation == handle >> 32 ? entry->target : NULL;
}

void handle_pass_on(handle_table *table, object *old, object *heir) {
    heir->handle_slot = old->handle_slot;
    old->handle_slot = 0;
    if (heir->handle_slot) slot_of(table, heir)->target = heir;
}

void handles_retire(handle_table *table, object *self) {
    EACH_CHILD(child, self->children) handles_retire(table, *child);
    if (!self->handle_slot) return;
    handle_slot *entry = slot_of(table, self);
    *entry = (handle_slot){.generation = entry->generation + 1, .next_free = table->first_free};
    table->first_free = self->handle_slot;
    self->handle_slot = 0;
}
