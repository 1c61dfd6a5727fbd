#include "scene/objects/transform.h"

#include "base/hash.h"
#include "scene/objects/attachment.h"
#include "scene/objects/repeat.h"
#include <assert.h>

matrix object_own_transform(const object *self) {
    return placing_transform(&self->values.placing, self->joint_turn, self->joint_shift);
}

// The instance's height becomes a height above the ground, and on water it also leans with the waves.
static void drop(matrix *placed, const object *support, float clearance) {
    ground_point point;
    if (!support->ground.sample(support->ground.context, f2(placed->column[3].x, placed->column[3].z), &point)) return;
    placed->column[3].y = point.position.y + clearance;
    float4 lean = quaternion_between(f3(0, 1, 0), point.normal);
    for (int axis = 0; axis < 3 && support->type->has_waves; axis++)
        placed->column[axis].xyz = quaternion_rotate(lean, placed->column[axis].xyz);
}

uint32_t object_alternative(const object *self, size_t copy) {
    return (uint32_t)(hash_mix(self->id, copy) % self->alternatives);
}

static void place(object *self, int scene_seed, bool in_step) {
    const matrix origin = matrix_identity(), *parents = self->parent ? self->parent->instances.items : &origin;
    size_t parent_count = self->parent ? self->parent->instances.count : 1;
    const double copies = repeat_count(self->values.repeat);
    self->instances.count = 0;
    random_stream random = random_start((uint64_t)scene_seed, self->id);
    const matrix own = object_own_transform(self);
    const bool varies = repeat_jitters(self->values.repeat);
    ARRAY(matrix) locals = {0}; // Without jitter, one set serves every copy of the parent.
    for (size_t outer = 0; outer < parent_count; outer++) {
        if (self->parent && self->parent->alternatives > 0 &&
            object_alternative(self->parent, outer) != self->sibling_index)
            continue;
        if (varies) locals.count = 0;
        for (size_t copy = locals.count; copy < (size_t)copies; copy++)
            PUSH(locals, attachment_apply(self, repeat_transform(self->values.repeat, own, copy, &random), in_step));
        EACH(local, locals) {
            matrix placed = matrix_multiply(&parents[outer], local);
            if (self->on && !self->type->covers_ground) drop(&placed, self->on, local->column[3].y);
            PUSH(self->instances, placed);
        }
    }
    free(locals.items);
}

void object_place(object *self, int scene_seed) { place(self, scene_seed, false); }

void object_place_again(object *self, int scene_seed) {
    assert(self->placed);
    if (!self->moves || self->type->covers_ground) return;
    if (self->parent) object_place_again(self->parent, scene_seed);
    place(self, scene_seed, true);
}

matrix object_step_transform(const object *self) {
    if (self->type->locate && self->state) return self->type->locate(self);
    if (!self->moves && self->instances.count > 0) return self->instances.items[0];
    const placing *values = &self->values.placing;
    matrix placed = attachment_apply(self, placing_transform(values, splat3(0), splat3(0)), true);
    if (self->parent) {
        matrix outer = object_step_transform(self->parent);
        placed = matrix_multiply(&outer, &placed);
    }
    const object *support = self->type->covers_ground ? NULL : self->on;
    float3 *origin = &placed.column[3].xyz;
    ground_point point;
    if (support && (support->type->has_waves || support->moves))
        origin->y = object_step_transform(support).column[3].y + values->position.y;
    else if (support && support->ground.sample(support->ground.context, f2(origin->x, origin->z), &point))
        origin->y = point.position.y + values->position.y;
    return placed;
}
