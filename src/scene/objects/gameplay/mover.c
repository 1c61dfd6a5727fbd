#include "scene/objects/gameplay/mover.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/text.h"
#include "motion/step.h"
#include "scene/load/part.h"
#include "scene/objects/types.h"

#include <string.h>

static const property mover_rows[] = {
    PATH(mover_data, file, .help = "Its body: a model, or a scene file as a part"),
    JSON(mover_data, materials, .help = "Materials that replace those of a part, or of the built-in body, by name"),
    FLOAT(mover_data, facing, SIGNED, .fixed = true, .unit = "degrees", .help = "Turns a model about Y, to face +Z"),
    FLOAT(mover_data, step, .initial = {UNSET}, .max = 1e4f, .unit = "m",
          .help = "The highest edge that it gets over. If absent, one that suits its size"),
    FLOAT(mover_data, reset_below, .initial = {-ANY}, SIGNED, .unit = "m",
          .help = "Below this height it goes back to its start"),
    BOOL(mover_data, controlled, .initial = {true}, .help = "False makes it ignore the keys"),
};
const property_table mover_table = {ROWS(mover_data, mover_rows)};

const object *mover_holding(const object *self) {
    while (self && !is_mover(self)) self = self->parent;
    return self;
}

object *first_mover(const scene *world) {
    EACH(each, world->objects)
        if (is_mover(*each)) return *each;
    return NULL;
}

const object *require_mover(const scene *world, const char *name, report *out) {
    const object *found = scene_require(world, name, out);
    if (!found || is_mover(found)) return found;
    report_error(out, "\"%s\" is a %s, not a vehicle or a character", name, found->type->name);
    return NULL;
}

/// Lights, sounds and the like ride along without being a body.
static bool has_body_among(json_object *children) {
    const object_type *const riders[] = {&point_light_type, &spot_light_type, &sound_type,
                                         &particles_type,   &swarm_type,      &probe_type};
    for (size_t i = 0; i < json_count(children); i++) {
        const char *type = json_text(json_member(json_object_array_get_idx(children, i), "type"));
        size_t rider = 0;
        while (type && rider < COUNT_OF(riders) && !text_equal_any_case(type, riders[rider]->name)) rider++;
        if (!type || rider == COUNT_OF(riders)) return true;
    }
    return false;
}

bool mover_build(builder *build, object *self, const char *part, const char *coat) {
    mover_data *data = self->data;
    if (mover_holding(self->parent)) return READ_FAIL(&build->in, "a %s cannot ride on another", self->type->name);
    self->moves = true;
    if (data->file && is_scene_file(data->file)) return build_part(build, data->file, data->materials, self);
    if (data->file) return (data->source = build_model_file(build, data->file)) != NULL;
    if (!part || has_body_among(self->values.children)) return true;

    json_object *materials = data->materials;
    if (!materials && self->values.material) {
        materials = json_object_new_object();
        PUSH(build->in.store->documents, materials);
        json_object_object_add(materials, coat, json_object_get(self->values.material));
    }
    return build_part(build, store_keep(build->in.store, format_text(BUILTIN_PREFIX "worlds/parts/%s", part)),
                      materials, self);
}

/// An object's descendants come straight after it in the scene's list.
#define EACH_IN_BODY(each, world, mover)                                   \
    for (object *const *(each) = (world)->objects.items + (mover)->id - 1; \
         (each) < (world)->objects.items + (world)->objects.count && mover_holding(*(each)) == (mover); (each)++)

static bool is_named(const char *name, const char *pattern) {
    const size_t length = strcspn(pattern, "*");
    return strncmp(name, pattern, length) == 0 && (pattern[length] || !name[length]);
}

bool mover_find_parts(scene *world, object *self, const char *const *names, report *out) {
    mover_data *data = self->data;
    if (self->worlds.count != 1) return FAIL(out, "a %s cannot be repeated or scattered", self->type->name);
    EACH_IN_BODY(each, world, self) {
        const char *name = *each == self ? NULL : (*each)->values.name;
        int role = 0;
        while (name && names[role] && !is_named(name, names[role])) role++;
        if (name && names[role]) PUSH(data->parts, (mover_part){*each, role});
    }
    return true;
}

void mover_destroy(object *self) { free(((mover_data *)self->data)->parts.items); }

static float4 turn_to_heading(float heading) { return quaternion_from_axis_angle(f3(0, 1, 0), heading); }

static bool is_switched_off(const object *part) {
    return part && (part->switched_off || is_switched_off(part->parent));
}

/// In metres, along its own axes.
static box3 measure_body(const object *self, const scene *world, const mover_state *state) {
    const matrix upright = matrix_compose(state->start, turn_to_heading(state->start_heading), splat3(1));
    const matrix inward = matrix_inverse(&upright);
    frame drawn = {0};
    EACH_IN_BODY(each, world, self) {
        if ((*each)->type->emit && !is_switched_off(*each))
            EACH(transform, (*each)->worlds) (*each)->type->emit(*each, transform, &drawn);
    }
    box3 bounds = box_empty();
    EACH(item, drawn.items) {
        const matrix within = matrix_multiply(&inward, &item->transform);
        bounds = box_union(bounds, mesh_transformed_bounds(item->mesh, &within));
    }
    frame_free(&drawn);
    return bounds;
}

void mover_start(object *self, const scene *world, float3 usual_size) {
    mover_state *state = self->state;
    const float4 *axes = self->worlds.items[0].column;
    state->start = axes[3].xyz;
    state->start_heading = atan2f(axes[2].x, axes[2].z);
    state->scale = f3(length3(axes[0].xyz), length3(axes[1].xyz), length3(axes[2].xyz));
    const box3 bounds = measure_body(self, world, state);
    state->size = box_size(bounds);
    state->size.y = maxf(bounds.max.y, state->size.y / 2);
    for (int axis = 0; axis < 3; axis++) {
        float *side = &state->size.at[axis];
        *side = *side > 0 ? clampf(*side, 0.05f, 1e4f) : usual_size.at[axis];
    }
}

bool mover_returns(object *self) {
    mover_state *state = self->state;
    bool returns = state->returning || state->now.position.y < ((const mover_data *)self->data)->reset_below;
    state->returning = false;
    return returns;
}

void mover_arrive(object *self, const scene *world, mover_moment now, bool jumped) {
    mover_state *state = self->state;
    state->before = jumped ? now : state->now;
    state->now = now;
    state->steps = world->simulation.steps;
}

float step_share(const scene *world) { return 1 - world->simulation.lag * STEPS_PER_SECOND; }

mover_moment mover_at(const object *self, float share) {
    const mover_state *state = self->state;
    if (share >= 1) return state->now;
    return (mover_moment){mix3(state->before.position, state->now.position, share),
                          mix3(state->before.velocity, state->now.velocity, share),
                          quaternion_slerp(state->before.rotation, state->now.rotation, share)};
}

static matrix place_at(const object *self, float share) {
    const mover_moment moment = mover_at(self, share);
    return matrix_compose(moment.position, moment.rotation, ((const mover_state *)self->state)->scale);
}

void mover_show(object *self, const scene *world) {
    if (self->state) self->worlds.items[0] = place_at(self, step_share(world));
}

void mover_emit_pose(const object *self, const struct pose *posed, const matrix *world, frame *contents) {
    const float4 turn = turn_to_heading(radians(((const mover_data *)self->data)->facing));
    const matrix own = matrix_compose(splat3(0), turn, splat3(1)), placed = matrix_multiply(world, &own);
    if (posed) object_emit_pose(self, posed, &placed, false, contents);
}

box3 mover_bounds(const object *self) {
    const mover_state *state = self->state;
    const float3 half = f3(0.55f * state->size.x, 0, 0.55f * state->size.z);
    matrix placed = self->worlds.items[0];
    for (int axis = 0; axis < 3; axis++) placed.column[axis].xyz = normalize3(placed.column[axis].xyz);
    return box_transform((box3){scale3(half, -1), f3(half.x, 1.05f * state->size.y, half.z)}, &placed);
}

matrix mover_locate(const object *self) { return place_at(self, 1); }

uint64_t mover_hash(uint64_t hash, const object *self) {
    const mover_state *state = self->state;
    return hash_bytes(hash_mix(hash, state->view), &state->now, sizeof state->now);
}
