#include "scene/objects/placement.h"

#include "base/hash.h"
#include "base/random.h"
#include "scene/load/builder.h"
#include "scene/objects/mesh_ground.h"

typedef struct repeat_values {
    bool given;
    int count;
    float3 offset, rotation, jitter, rotation_jitter;
    float scale_jitter;
    value_list at;
} repeat_values;

static const property repeat_rows[] = {
    INT(repeat_values, count, .initial = {1}, .max = OBJECT_MAX_COPIES, .help = "How many there are"),
    VEC3(repeat_values, offset, SIGNED, .fixed = true, .unit = "m",
         .help = "From each to the next, in the parent's space"),
    VEC3(repeat_values, rotation, SIGNED, .fixed = true, .unit = "degrees",
         .help = "From each to the next, about the parent's origin"),
    POINTS(repeat_values, at, .width = 3, .max = OBJECT_MAX_COPIES, .unit = "m",
           .help = "In place of `count`: one copy at each of these offsets"),
    VEC3(repeat_values, jitter, .spreads = true, .fixed = true, .unit = "m",
         .help = "Moves each at random by up to this"),
    VEC3(repeat_values, rotation_jitter, .spreads = true, .fixed = true, .unit = "degrees",
         .help = "Turns each at random by up to this"),
    FLOAT(repeat_values, scale_jitter, .max = 1, .fixed = true, .help = "Scales each at random by up to this share"),
};
const property_table repeat_table = {ROWS(repeat_values, repeat_rows), .shorthand = true};

static size_t copies_of(const repeat_values *repeat) {
    return repeat->at.items ? repeat->at.count : (size_t)repeat->count;
}

static float3 random_within(random_stream *random, float3 reach) {
    return random_in_box(random, (box3){scale3(reach, -1), reach});
}

static float4 turn_by(float3 angles) { return quaternion_from_euler(scale3(angles, radians(1))); }

static matrix own_transform(const object *self) {
    const object_values *values = &self->values;
    float4 turn = turn_by(values->rotation);
    if (length3(self->joint_turn) > 0) turn = quaternion_multiply(quaternion_from_euler(self->joint_turn), turn);
    return matrix_compose(add3(values->position, self->joint_shift), turn, values->scale);
}

static bool jitters(const object *self) {
    const repeat_values *repeats = self->values.repeat.items;
    for (size_t i = 0; i < self->values.repeat.count; i++)
        if (max_component3(max3(repeats[i].jitter, repeats[i].rotation_jitter)) > 0 || repeats[i].scale_jitter > 0)
            return true;
    return false;
}

// From one copy's space to its parent's. `copy` counts through all combinations of the repeats.
static matrix copy_transform(const object_values *values, matrix result, size_t copy, random_stream *random) {
    const repeat_values *repeats = values->repeat.items;
    for (size_t i = 0; i < values->repeat.count; i++) {
        const repeat_values *repeat = &repeats[i];
        size_t index = copy % copies_of(repeat);
        copy /= copies_of(repeat);
        float3 shift =
            repeat->at.items ? ((const float3 *)repeat->at.items)[index] : scale3(repeat->offset, (float)index);
        shift = add3(shift, random_within(random, repeat->jitter));
        float4 wobble = turn_by(random_within(random, repeat->rotation_jitter));
        matrix own = matrix_compose(splat3(0), wobble, splat3(1 + repeat->scale_jitter * random_range(random, -1, 1)));
        matrix step = matrix_compose(shift, turn_by(scale3(repeat->rotation, (float)index)), splat3(1));
        result = matrix_multiply(&result, &own);
        result = matrix_multiply(&step, &result);
    }
    return result;
}

// Its height becomes a height above the ground, and on water it also leans with the waves.
static void drop(matrix *placed, const object *support, float clearance) {
    ground_point point;
    if (!support->ground.sample(support->ground.context, f2(placed->column[3].x, placed->column[3].z), &point)) return;
    placed->column[3].y = point.position.y + clearance;
    float4 lean = quaternion_between(f3(0, 1, 0), point.normal);
    for (int axis = 0; axis < 3 && support->type->heaves; axis++)
        placed->column[axis].xyz = quaternion_rotate(lean, placed->column[axis].xyz);
}

static bool place_copies(scene *world, object *self, report *out) {
    const matrix origin = matrix_identity(), *parents = self->parent ? self->parent->worlds.items : &origin;
    size_t parent_count = self->parent ? self->parent->worlds.count : 1;
    double copies = 1;
    for (size_t i = 0; i < self->values.repeat.count; i++)
        copies *= (double)copies_of((const repeat_values *)self->values.repeat.items + i);
    world->copy_count += (self->prepared_before ? 0 : copies * (double)parent_count);
    if (world->copy_count > 2.0 * OBJECT_MAX_COPIES)
        return FAIL(out, "%s: its %.0f copies take the scene past the limit of %d", self->place,
                    copies * (double)parent_count, 2 * OBJECT_MAX_COPIES);
    self->worlds.count = 0;
    random_stream random = random_start((uint64_t)world->values.seed, self->id);
    const matrix own = own_transform(self);
    const bool varies = jitters(self);
    ARRAY(matrix) locals = {0}; // Without jitter, one set serves every copy of the parent.
    for (size_t outer = 0; outer < parent_count; outer++) {
        if (self->parent && self->parent->alternatives > 0 &&
            hash_mix(self->parent->id, outer) % self->parent->alternatives != self->sibling_index)
            continue;
        if (varies) locals.count = 0;
        for (size_t copy = locals.count; copy < (size_t)copies; copy++)
            PUSH(locals, copy_transform(&self->values, own, copy, &random));
        EACH(local, locals) {
            matrix placed = matrix_multiply(&parents[outer], local);
            if (self->on && !self->type->spreads) drop(&placed, self->on, local->column[3].y);
            PUSH(self->worlds, placed);
        }
    }
    free(locals.items);
    return true;
}

bool object_prepare(scene *world, object *self, report *out) {
    if (self->prepared == world->preparation) return true;
    self->prepared = world->preparation;
    if (self->parent && !object_prepare(world, self->parent, out)) return false;
    if (self->on && !(object_prepare(world, self->on, out) && object_ground(world, self->on, out))) return false;
    self->shown = self->values.visible && !self->switched_off && (!self->parent || self->parent->shown);
    self->moves |= (self->parent && self->parent->moves) || (self->on && (self->on->type->heaves || self->on->moves));
    bool first = !self->prepared_before;
    if ((first || (self->moves && !self->type->spreads)) && !place_copies(world, self, out)) return false;
    self->prepared_before = true;
    if (first && self->type->settle && !self->type->settle(world, self, out))
        return FAIL_WITHIN(out, "%s", self->place);
    if (self->type->update) self->type->update(self, world);
    return first || !self->moves || !self->has_mesh_ground || mesh_ground_build(world, self, out);
}

void object_place_again(scene *world, object *self) {
    if (!self->moves || self->type->spreads) return;
    if (self->parent) object_place_again(world, self->parent);
    place_copies(world, self, &(report){0}); // Only the first time can fail.
}

const ground *object_ground(scene *world, object *self, report *out) {
    return self->ground.sample || mesh_ground_build(world, self, out) ? &self->ground : NULL;
}

enum { LONGEST_CHAIN = 1000 };

static bool depends_on(const object *self, const object *other, int *budget) {
    return self && (self == other || --*budget < 0 || depends_on(self->parent, other, budget) ||
                    depends_on(self->on, other, budget));
}

static uint64_t name_within(const object *scope, const char *name) {
    return hash_text(hash_mix(0, scope ? scope->id : 0), name);
}

// For each name that something is `on`, the first object that has it: within each object, and in the whole scene.
static map index_supports(const scene *world) {
    map wanted = {0}, firsts = {0};
    EACH(each, world->objects) {
        const char *name = (*each)->values.on;
        if (name && !map_get(&wanted, hash_text(0, name))) map_add(&wanted, hash_text(0, name), *each);
    }
    EACH(each, world->objects) {
        const char *name = (*each)->values.name;
        if (!name || !map_get(&wanted, hash_text(0, name))) continue;
        for (const object *scope = *each; !map_get(&firsts, name_within(scope, name)); scope = scope->parent) {
            map_add(&firsts, name_within(scope, name), *each);
            if (!scope) break;
        }
    }
    map_free(&wanted, NULL);
    return firsts;
}

// Of several with one name, as when a part is used twice, it takes the nearest relative.
static bool link_support(const scene *world, const map *firsts, object *self, report *out) {
    const char *name = self->values.on;
    for (const object *scope = self->parent; scope && !self->on; scope = scope->parent)
        self->on = map_get(firsts, name_within(scope, name));
    if (!self->on) self->on = map_get(firsts, name_within(NULL, name));
    if (!self->on) self->on = scene_require(world, name, out);
    return self->on || FAIL_WITHIN(out, "%s.on", self->place);
}

bool placement_link(builder *build) {
    const scene *world = build->scene;
    map firsts = index_supports(world);
    bool ok = true;
    EACH(each, world->objects)
        ok = ok && (!(*each)->values.on || link_support(world, &firsts, *each, build_report(build)));
    map_free(&firsts, NULL);
    // Only now is each chain whole. Objects are placed by recursion along it.
    EACH(each, world->objects) {
        int budget = LONGEST_CHAIN;
        if (ok && depends_on((*each)->on, *each, &budget))
            return FAIL(build_report(build),
                        "%s.on: \"%s\" itself stands on this object, or on too long a chain of others", (*each)->place,
                        (*each)->values.on);
    }
    return ok;
}
