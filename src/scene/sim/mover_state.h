// The simulated state of a mover, which is a character or a vehicle, as cameras and colliders read it.
#pragma once

#include "scene/objects/object.h"

typedef struct mover_sample {
    float3 position, velocity;
    float4 rotation;
} mover_sample;

typedef enum chase_view { VIEW_CHASE, VIEW_CLOSE, VIEW_BONNET, VIEW_COUNT } chase_view;

typedef struct mover_state {
    mover_sample before, now;
    uint64_t steps; ///< The number of the step that led to `now`.
    float3 start, scale;
    float start_heading;
    float3 size;    ///< Of its body, in metres: across, up from the ground, and along.
    bool returning; ///< The mover goes back to the start at the next step.
    bool chased;    ///< A `follow` camera swings in behind it, rather than orbiting it freely.
    chase_view view;
} mover_state;

static inline bool is_mover(const object *self) { return self->type->locate != NULL; }

/// The mover that `self` is, or is part of. Otherwise null.
const object *mover_holding(const object *self);

/// Null if there is none.
object *first_mover(const object_list *objects);

/// Interpolates over the last step.
mover_sample mover_at(const object *self, float fraction);

matrix mover_transform_at(const object *self, float fraction);
/// A box round the mover's body, as that was last drawn.
box3 mover_bounds(const object *self);

// For the types' tables.
matrix mover_locate(const object *self);

uint64_t mover_hash(uint64_t hash, const object *self);
