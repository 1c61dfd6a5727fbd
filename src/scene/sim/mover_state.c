#include "scene/sim/mover_state.h"

#include "base/hash.h"
#include <assert.h>

const object *mover_holding(const object *self) {
    while (self && !is_mover(self)) self = self->parent;
    return self;
}

object *first_mover(const object_list *objects) {
    EACH(each, *objects)
        if (is_mover(*each)) return *each;
    return NULL;
}

mover_sample mover_at(const object *self, float fraction) {
    const mover_state *state = self->state;
    assert(is_mover(self) && state);
    if (fraction >= 1) return state->now;
    return (mover_sample){mix3(state->before.position, state->now.position, fraction),
                          mix3(state->before.velocity, state->now.velocity, fraction),
                          quaternion_slerp(state->before.rotation, state->now.rotation, fraction)};
}

matrix mover_transform_at(const object *self, float fraction) {
    const mover_sample moment = mover_at(self, fraction);
    return matrix_compose(moment.position, moment.rotation, ((const mover_state *)self->state)->scale);
}

box3 mover_bounds(const object *self) {
    const mover_state *state = self->state;
    const float3 half = f3(0.55f * state->size.x, 0, 0.55f * state->size.z);
    matrix placed = self->instances.items[0];
    for (int axis = 0; axis < 3; axis++) placed.column[axis].xyz = normalize3(placed.column[axis].xyz);
    return box_transform((box3){scale3(half, -1), f3(half.x, 1.05f * state->size.y, half.z)}, &placed);
}

matrix mover_locate(const object *self) { return mover_transform_at(self, 1); }

uint64_t mover_hash(uint64_t hash, const object *self) {
    const mover_state *state = self->state;
    return hash_bytes(hash_mix(hash, state->view), &state->now, sizeof state->now);
}
