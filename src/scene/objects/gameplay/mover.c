#include "scene/objects/gameplay/mover.h"

#include "base/file.h"

#include "base/text.h"
#include "model/model.h"
#include "motion/step.h"
#include "scene/load/part.h"
#include "scene/objects/effects/lights.h"
#include "scene/objects/effects/particles.h"
#include "scene/objects/effects/sound.h"
#include "scene/objects/effects/swarm.h"
#include "scene/objects/geometry/model.h"
#include "scene/objects/geometry/reflectors.h"
#include "scene/sections/materials.h"

#include <string.h>

static const property mover_rows[] = {
    PATH(mover_data, file, .absent = "the built-in body", .help = "Its body: a model, or a scene file as a part"),
    JSON(mover_data, materials, .form = "materials by name",
         .help = "Materials that replace those of a part, or of the built-in body, by name"),
    FLOAT(mover_data, facing, SIGNED, .fixed = true, .unit = "degrees", .help = "Turns a model about Y, to face +Z"),
    FLOAT(mover_data, step, .initial = {UNSET}, .max = 1e4f, .unit = "m", .absent = "suits its size",
          .help = "The highest edge that it gets over"),
    FLOAT(mover_data, reset_below, .initial = {-ANY}, SIGNED, .unit = "m",
          .help = "Below this height it goes back to its start"),
    BOOL(mover_data, controlled, .initial = {true}, .help = "False makes it ignore the keys"),
};
const property_table mover_table = {ROWS(mover_data, mover_rows)};

const object *require_mover(const scene *scene, const char *name, report *report) {
    const object *found = scene_require(scene, name, report);
    if (!found || is_mover(found)) return found;
    report_error(report, "\"%s\" is a %s, not a vehicle or a character", name, found->type->name);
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
    if (data->file) {
        data->source = build_model_file(build, data->file);
        if (data->source) self->part_count = (uint32_t)model_mesh_nodes(data->source);
        return data->source != NULL;
    }
    if (!part || has_body_among(self->values.children)) return true;

    json_object *materials = data->materials;
    if (!materials && self->values.material) {
        material_note_copied(build->scene, self->material);
        materials = json_object_new_object();
        PUSH(build->in.store->documents, materials);
        json_object_object_add(materials, coat, json_object_get(self->values.material));
    }
    return build_part(build, store_keep(build->in.store, format_text(BUILTIN_PREFIX "worlds/parts/%s", part)),
                      materials, self);
}

/// An object's descendants come straight after it in the scene's list.
#define EACH_IN_BODY(each, scene, mover)                                   \
    for (object *const *(each) = (scene)->objects.items + (mover)->id - 1; \
         (each) < (scene)->objects.items + (scene)->objects.count && mover_holding(*(each)) == (mover); (each)++)

static bool is_named(const char *name, const char *pattern) {
    const size_t length = strcspn(pattern, "*");
    return strncmp(name, pattern, length) == 0 && (pattern[length] || !name[length]);
}

bool mover_find_parts(scene *scene, object *self, const char *const *names, report *report) {
    mover_data *data = self->data;
    if (self->instances.count != 1) return FAIL(report, "a %s cannot be repeated or scattered", self->type->name);
    EACH_IN_BODY(each, scene, self) {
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

/// The body's bounds in metres, along its own axes.
static box3 measure_body(const object *self, const scene *scene, const mover_state *state) {
    const matrix upright = matrix_compose(state->start, turn_to_heading(state->start_heading), splat3(1));
    const matrix inward = matrix_inverse(&upright);
    frame drawn = {0};
    EACH_IN_BODY(each, scene, self) {
        if ((*each)->type->emit && !is_switched_off(*each))
            EACH(transform, (*each)->instances) (*each)->type->emit(*each, transform, &drawn);
    }
    box3 bounds = box_empty();
    EACH(item, drawn.items) {
        const matrix within = matrix_multiply(&inward, &item->transform);
        bounds = box_union(bounds, mesh_transformed_bounds(item->mesh, &within));
    }
    frame_free(&drawn);
    return bounds;
}

/// In metres. The collision capsule keeps to the range that the size keys allow.
static const float MIN_BODY_SIZE = 0.05f, MAX_BODY_SIZE = 1e4f;

void mover_start(object *self, const scene *scene, float3 default_size) {
    mover_state *state = self->state;
    const float4 *axes = self->instances.items[0].column;
    state->start = axes[3].xyz;
    state->start_heading = atan2f(axes[2].x, axes[2].z);
    state->scale = f3(length3(axes[0].xyz), length3(axes[1].xyz), length3(axes[2].xyz));
    const box3 bounds = measure_body(self, scene, state);
    state->size = box_size(bounds);
    state->size.y = maxf(bounds.max.y, state->size.y / 2);
    for (int axis = 0; axis < 3; axis++) {
        float *side = &state->size.at[axis];
        *side = *side > 0 ? clampf(*side, MIN_BODY_SIZE, MAX_BODY_SIZE) : default_size.at[axis];
    }
}

bool mover_returns(object *self) {
    mover_state *state = self->state;
    bool returns = state->returning || state->now.position.y < ((const mover_data *)self->data)->reset_below;
    state->returning = false;
    return returns;
}

void mover_arrive(object *self, const scene *scene, mover_sample now, bool jumped) {
    mover_state *state = self->state;
    state->before = jumped ? now : state->now;
    state->now = now;
    state->steps = scene->simulation.steps;
}

void mover_interpolate(object *self, const scene *scene) {
    if (self->state) self->instances.items[0] = mover_transform_at(self, step_fraction(&scene->simulation));
}

matrix mover_model_transform(const object *self) {
    return matrix_compose(splat3(0), turn_to_heading(radians(((const mover_data *)self->data)->facing)), splat3(1));
}

void mover_emit_pose(const object *self, const struct pose *posed, const matrix *transform, frame *frame) {
    const matrix own = mover_model_transform(self), placed = matrix_multiply(transform, &own);
    if (posed) object_emit_pose(self, posed, &placed, false, frame);
}
