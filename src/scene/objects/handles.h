// Generational handles: a slot in the low 32 bits, and in the high ones how often that slot has been used.
#pragma once

#include "scene/objects/object.h"

typedef struct handle_slot {
    object *target; ///< Null while the slot is free.
    uint32_t generation;
    uint32_t next_free;
} handle_slot;

/// It outlasts the objects, which a change may build again.
typedef struct handle_table {
    ARRAY(handle_slot) slots;
    uint32_t first_free;       ///< Slots count from 1, so 0 is none.
    uint32_t first_generation; ///< Differs between scenes, so that one refuses the handles of another.
} handle_table;

uint64_t handle_of(handle_table *table, object *self);
/// Null if the handle is stale, or is not one of this table's.
object *handle_target(const handle_table *table, uint64_t handle);
/// Makes the handle of `old`, if it has one, stand for `heir`.
void handle_pass_on(handle_table *table, object *old, object *heir);
/// Makes the handles of the object and its descendants stale.
void handles_retire(handle_table *table, object *self);
