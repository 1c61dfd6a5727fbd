#include "model/pose.h"

#include "base/map.h"
#include "model/animated_properties.h"
#include "model/channel.h"
#include "model/deform.h"

#include <assert.h>
#include <string.h>

// Nodes can reuse a mesh, so a small file can ask for far more than it holds.
enum { MAX_PARTS = 1 << 22, MAX_DEFORMED_VERTICES = 1 << 24 };

typedef struct node_state {
    node_trs placement;
    float *weights;
    float visibility; ///< Its own, from 0 to 1.
    matrix to_model;
    bool visible; ///< It and all its ancestors are.
    bool blinks;  ///< The clip sets its visibility or an ancestor's.
    bool keyed;   ///< The clip sets the node's TRS.
    bool moves;   ///< It or an ancestor is keyed.
    bool morphs;  ///< The clip sets the node's morph weights.
} node_state;

typedef struct skin_state {
    matrix *joints; ///< From the mesh's space into the one that `to_model` places.
    matrix to_model;
    bool moves;
} skin_state;

/// One primitive under one node: a run of parts, one for each instance.
typedef struct part_run {
    int node;
    const model_primitive *primitive;
    const skin_state *skin; ///< Null unless it is skinned.
    mesh *deformed;         ///< Null if the model's own mesh serves.
    bool changes_shape;
    int material; ///< Under the chosen variant, or -1 if that leaves it out.
    bool moves;   ///< Whatever its material does.
    uint32_t mesh_node;
    size_t first_part; ///< While its node is visible.
} part_run;

typedef struct pose_state {
    const model *source;
    const clip *playing; ///< Null at rest.
    bool mixed;          ///< Any of the model's clips may move it.
    float seconds;
    uint64_t faded_layers; ///< The hash of those that pose_cross_fade was last given.
    node_state *nodes;
    skin_state *skins;
    animated_properties properties;
    ARRAY(part_run) runs;
    size_t deformed_vertices;
    uint32_t mesh_nodes; ///< So far, while the runs are made.
} pose_state;

static size_t weight_count(const model *source, const model_node *node) {
    return node->mesh < 0 ? 0 : source->meshes.items[node->mesh].target_count;
}

static size_t instance_count(const model_node *node) { return node->instances.count ? node->instances.count : 1; }

static float *channel_target(pose_state *state, const clip_channel *channel) {
    if (!channel_is_of_node(channel)) return animated_properties_target(&state->properties, channel);
    node_state *node = &state->nodes[channel->node];
    switch (channel->property) {
    case CLIP_TRANSLATION: return node->placement.translation.at;
    case CLIP_ROTATION: return node->placement.rotation.at;
    case CLIP_SCALE: return node->placement.scale.at;
    case CLIP_VISIBILITY: return &node->visibility;
    default: return node->weights + channel->offset / sizeof(float);
    }
}

// Returns whether any node appeared or vanished.
static bool update_visibility(pose_state *state) {
    bool changed = false;
    EACH(index, state->source->node_order) {
        node_state *node = &state->nodes[*index];
        int parent = state->source->nodes.items[*index].parent;
        bool visible = node->visibility >= 0.5f && (parent < 0 || state->nodes[parent].visible);
        changed |= visible != node->visible;
        node->visible = visible;
    }
    return changed;
}

static void list_visible_parts(pose *pose) {
    pose->parts.count = 0;
    EACH(run, pose->state->runs) {
        if (!pose->state->nodes[run->node].visible || run->material < 0) continue;
        const material *animated = animated_properties_material(&pose->state->properties, run->material);
        const posed_part part = {
            .mesh = run->deformed ? run->deformed : run->primitive->mesh,
            .material_index = run->material,
            .material = animated ? animated : &pose->state->source->materials.items[run->material],
            .mesh_node = run->mesh_node,
            .moves = run->moves || animated,
        };
        run->first_part = pose->parts.count;
        for (size_t i = instance_count(&pose->state->source->nodes.items[run->node]); i > 0; i--)
            PUSH(pose->parts, part);
    }
}

static void update_nodes(pose_state *state, bool everything) {
    for (size_t i = 0; i < state->source->node_order.count; i++) {
        int index = state->source->node_order.items[i];
        const model_node *rest = &state->source->nodes.items[index];
        node_state *node = &state->nodes[index];
        if (!everything && !node->moves) continue;
        const node_trs *now = &node->placement;
        matrix to_parent = rest->to_parent;
        if (node->keyed) to_parent = matrix_compose(now->translation, quaternion_normalize(now->rotation), now->scale);
        node->to_model =
            rest->parent < 0 ? to_parent : matrix_multiply(&state->nodes[rest->parent].to_model, &to_parent);
    }
}

static void update_skin(const pose_state *state, const model_skin *rest, skin_state *skin) {
    for (size_t i = 0; i < rest->joint_count; i++)
        skin->joints[i] = matrix_multiply(&state->nodes[rest->joints[i]].to_model, &rest->inverse_binds[i]);
    // A mirrored skeleton leaves its mirroring to the part's transform, which decides which faces are the front.
    skin->to_model = matrix_identity();
    if (!matrix_mirrors(&skin->joints[0])) return;
    skin->to_model.column[0].x = -1;
    for (size_t i = 0; i < rest->joint_count; i++) skin->joints[i] = matrix_multiply(&skin->to_model, &skin->joints[i]);
}

static void update_run(pose *pose, const part_run *run, bool everything) {
    const model_node *rest = &pose->state->source->nodes.items[run->node];
    const node_state *node = &pose->state->nodes[run->node];
    if (!node->visible || run->material < 0 || (!everything && !run->moves)) return;
    posed_part *parts = &pose->parts.items[run->first_part];
    if (run->deformed && (everything || run->changes_shape))
        deform_mesh(run->primitive, node->weights, run->skin ? run->skin->joints : NULL, run->deformed);
    // The joints alone place a skinned mesh.
    const matrix *to_model = run->skin ? &run->skin->to_model : &node->to_model;
    parts->transform = *to_model;
    for (size_t i = 0; i < rest->instances.count; i++)
        parts[i].transform = matrix_multiply(to_model, &rest->instances.items[i]);
}

static void update_lights_and_cameras(pose *pose) {
    const model *source = pose->state->source;
    pose->lights.count = pose->cameras.count = 0;
    for (size_t i = 0; i < source->nodes.count; i++) {
        const model_node *node = &source->nodes.items[i];
        if (!node->shown || (node->light < 0 && node->camera < 0)) continue;
        const float4 *axes = pose->state->nodes[i].to_model.column;
        matrix unscaled = matrix_look_along(axes[3].xyz, scale3(axes[2].xyz, -1), axes[1].xyz);
        if (node->light >= 0 && pose->state->nodes[i].visible) {
            light light = pose->state->properties.lights[node->light];
            light.inner_angle = minf(light.inner_angle, light.outer_angle);
            light.position = axes[3].xyz;
            light.direction = scale3(unscaled.column[2].xyz, -1);
            PUSH(pose->lights, light);
        }
        if (node->camera >= 0) {
            camera view = pose->state->properties.cameras[node->camera];
            if (view.far <= view.near) view.far = 0;
            view.pose = unscaled;
            PUSH(pose->cameras, view);
        }
    }
}

static void update(pose *pose, bool everything) {
    pose_state *state = pose->state;
    for (size_t i = 0; state->playing && i < state->playing->channels.count; i++) {
        const clip_channel *channel = &state->playing->channels.items[i];
        channel_sample(channel, state->seconds, channel_target(state, channel));
    }
    animated_properties_settle(&state->properties);
    everything |= update_visibility(state);
    if (everything) list_visible_parts(pose);
    update_nodes(state, everything);
    for (size_t i = 0; i < state->source->skins.count; i++)
        if (everything || state->skins[i].moves) update_skin(state, &state->source->skins.items[i], &state->skins[i]);
    EACH(run, state->runs) update_run(pose, run, everything);
    update_lights_and_cameras(pose);
}

static bool start_nodes(pose_state *state, report *report) {
    const model *source = state->source;
    state->nodes = try_allocate(source->nodes.count, sizeof(node_state), report);
    if (!state->nodes || !animated_properties_start(&state->properties, source, report)) return false;
    EACH(each, source->clips) {
        if (!state->mixed && each != state->playing) continue;
        EACH(channel, each->channels) {
            if (!channel_is_of_node(channel)) {
                animated_properties_track(&state->properties, channel);
                continue;
            }
            state->nodes[channel->node].morphs |= channel->property == CLIP_WEIGHTS;
            state->nodes[channel->node].keyed |= channel->property <= CLIP_SCALE;
            state->nodes[channel->node].blinks |= channel->property == CLIP_VISIBILITY;
        }
    }
    for (size_t i = 0; i < source->node_order.count; i++) {
        int index = source->node_order.items[i];
        const model_node *rest = &source->nodes.items[index];
        node_state *node = &state->nodes[index];
        node->placement = rest->placement;
        node->visibility = !rest->hidden;
        node->blinks |= rest->parent >= 0 && state->nodes[rest->parent].blinks;
        node->moves = node->keyed || (rest->parent >= 0 && state->nodes[rest->parent].moves);
        if (rest->weights) node->weights = copy_bytes(rest->weights, weight_count(source, rest) * sizeof(float));
    }
    return true;
}

static bool start_skins(pose_state *state, report *report) {
    state->skins = try_allocate(state->source->skins.count, sizeof(skin_state), report);
    if (!state->skins) return false;
    for (size_t i = 0; i < state->source->skins.count; i++) {
        const model_skin *rest = &state->source->skins.items[i];
        state->skins[i].joints = try_allocate(rest->joint_count, sizeof(matrix), report);
        if (!state->skins[i].joints) return false;
        for (size_t j = 0; j < rest->joint_count; j++) state->skins[i].moves |= state->nodes[rest->joints[j]].moves;
    }
    return true;
}

static bool needs_morphing(const model_primitive *primitive, const node_state *node) {
    for (size_t i = 0; i < primitive->targets.count; i++)
        if (node->morphs || node->weights[i] != 0) return true;
    return false;
}

static bool add_run(pose *pose, int node_index, const model_primitive *primitive, report *report) {
    pose_state *state = pose->state;
    const model_node *rest = &state->source->nodes.items[node_index];
    const node_state *node = &state->nodes[node_index];
    if (!TRY_RESERVE(state->runs, 1, report)) return false;
    part_run run = {.node = node_index, .primitive = primitive};
    if (rest->skin >= 0 && primitive->joint_weights) run.skin = &state->skins[rest->skin];
    run.changes_shape = (run.skin && run.skin->moves) || (node->morphs && primitive->targets.count > 0);
    if (run.skin || needs_morphing(primitive, node)) {
        state->deformed_vertices += primitive->mesh->vertex_count;
        if (state->deformed_vertices > MAX_DEFORMED_VERTICES)
            return FAIL(report, "more vertices are skinned or morphed than the limit of %d", MAX_DEFORMED_VERTICES);
        run.deformed = mesh_copy(primitive->mesh, report);
        if (!run.deformed) return false;
        run.deformed->deforms = true;
    }
    run.material = primitive->only_in_variants ? -1 : primitive->material;
    run.mesh_node = state->mesh_nodes;
    run.moves = run.changes_shape || node->blinks || (!run.skin && node->moves);
    PUSH(state->runs, run);
    return true;
}

static bool start_parts(pose *pose, report *report) {
    const model *source = pose->state->source;
    double part_count = 0;
    for (size_t i = 0; i < source->nodes.count; i++) {
        const model_node *node = &source->nodes.items[i];
        if (node->shown && node->mesh >= 0)
            part_count += (double)instance_count(node) * (double)source->meshes.items[node->mesh].primitives.count;
    }
    if (part_count > MAX_PARTS) return FAIL(report, "the model has more parts than the limit of %d", MAX_PARTS);
    if (!TRY_RESERVE(pose->parts, (size_t)part_count, report)) return false;
    for (size_t i = 0; i < source->nodes.count; i++) {
        const model_node *node = &source->nodes.items[i];
        if (!node->shown || node->mesh < 0) continue;
        EACH(primitive, source->meshes.items[node->mesh].primitives)
            if (!add_run(pose, (int)i, primitive, report)) return false;
        pose->state->mesh_nodes++;
    }
    return true;
}

static bool is_finite3(float3 a) { return isfinite(a.x) && isfinite(a.y) && isfinite(a.z); }

// Finite transforms can still overflow when they are multiplied.
static bool check_finite(pose *pose, report *report) {
    const model *source = pose->state->source;
    for (size_t i = 0; i < source->nodes.count; i++)
        for (int column = 0; column < 4; column++)
            if (!is_finite3(pose->state->nodes[i].to_model.column[column].xyz))
                return FAIL(report, "nodes[%zu]: its transform is too large to compute", i);
    EACH(part, pose->parts)
        if (!is_finite3(box_size(box_transform(part->mesh->bounds, &part->transform))))
            return FAIL(report, "the model's coordinates are too large to compute");
    return true;
}

void pose_use_variant(pose *pose, int variant) {
    assert(variant >= 0 && (size_t)variant < pose->state->source->variants.count);
    EACH(run, pose->state->runs)
        EACH(mapping, run->primitive->variants)
            if (mapping->variant == variant) run->material = mapping->material;
    update(pose, true);
}

pose *pose_create(const model *source, int clip_index, report *report) {
    if (clip_index < POSE_BLENDED || clip_index >= (int)source->clips.count) {
        report_error(report, "there is no animation %d; the model has %zu", clip_index, source->clips.count);
        return NULL;
    }
    pose *pose = NEW(struct pose);
    pose->state = NEW(pose_state);
    pose->state->source = source;
    pose->state->mixed = clip_index == POSE_BLENDED;
    pose->state->playing = clip_index < 0 ? NULL : &source->clips.items[clip_index];
    if (start_nodes(pose->state, report) && start_skins(pose->state, report) && start_parts(pose, report)) {
        update(pose, true);
        if (check_finite(pose, report)) return pose;
    }
    pose_destroy(pose);
    return NULL;
}

void pose_destroy(pose *pose) {
    if (!pose) return;
    pose_state *state = pose->state;
    for (size_t i = 0; state->nodes && i < state->source->nodes.count; i++) free(state->nodes[i].weights);
    for (size_t i = 0; state->skins && i < state->source->skins.count; i++) free(state->skins[i].joints);
    EACH(run, state->runs) mesh_release(run->deformed);
    animated_properties_release(&state->properties);
    free(state->nodes);
    free(state->skins);
    free(state->runs.items);
    free(state);
    free(pose->parts.items);
    free(pose->lights.items);
    free(pose->cameras.items);
    free(pose);
}

bool pose_plays(const pose *pose) {
    return pose->state->faded_layers || (pose->state->playing && pose->state->playing->duration > 0);
}

void pose_set_time(pose *pose, float seconds) {
    pose_state *state = pose->state;
    seconds = clampf(seconds, 0, state->playing ? state->playing->duration : 0);
    if (seconds == state->seconds) return;
    state->seconds = seconds;
    update(pose, false);
}

static void mix_values(const clip_channel *channel, const float *values, float weight, float *target) {
    // A quaternion and its negative are the same turn. The nearer of the two mixes along the shorter arc.
    float agreement = 0;
    for (size_t i = 0; channel->property == CLIP_ROTATION && i < channel->width; i++)
        agreement += values[i] * target[i];
    for (size_t i = 0; i < channel->width; i++)
        target[i] = mixf(target[i], agreement < 0 ? -values[i] : values[i], weight);
}

static void mix_channel(const clip_channel *channel, clip_layer layer, float *target) {
    float4 few;
    float *values = channel->width > COUNT_OF(few.at) ? allocate(channel->width, sizeof *values) : few.at;
    channel_sample(channel, layer.seconds, values);
    mix_values(channel, values, layer.weight, target);
    if (values != few.at) free(values);
}

static void return_to_rest(pose_state *state) {
    for (size_t i = 0; i < state->source->nodes.count; i++) {
        const model_node *rest = &state->source->nodes.items[i];
        state->nodes[i].placement = rest->placement;
        state->nodes[i].visibility = !rest->hidden;
        if (rest->weights)
            memcpy(state->nodes[i].weights, rest->weights, weight_count(state->source, rest) * sizeof(float));
    }
    animated_properties_reset(&state->properties);
}

void pose_blend(pose *pose, const clip_layer *layers, size_t count) {
    pose_state *state = pose->state;
    return_to_rest(state);
    for (size_t i = 0; i < count; i++) {
        if (!(layers[i].weight > 0)) continue;
        EACH(channel, layers[i].clip->channels) mix_channel(channel, layers[i], channel_target(state, channel));
    }
    update(pose, false);
}

/// Something that a layer of a cross-fade moves.
typedef struct faded_value {
    const clip_channel *channel; ///< The first that did.
    float *target;
    size_t last_layer;
    float rest[];
} faded_value;

void pose_cross_fade(pose *pose, const clip_layer *layers, size_t count) {
    pose_state *state = pose->state;
    uint64_t key = 1;
    for (size_t i = 0; i < count; i++) key = HASH_VALUE(key, layers[i]);
    if (key == state->faded_layers) return;
    state->faded_layers = key;
    return_to_rest(state);
    map by_target = {0};
    ARRAY(faded_value *) moved = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; layers[i].clip && j < layers[i].clip->channels.count; j++) {
            const clip_channel *channel = &layers[i].clip->channels.items[j];
            float *target = channel_target(state, channel);
            faded_value *value = map_get(&by_target, (uintptr_t)target);
            if (!value) {
                value =
                    map_add(&by_target, (uintptr_t)target, allocate(1, sizeof *value + channel->width * sizeof(float)));
                *value = (faded_value){.channel = channel, .target = target};
                memcpy(value->rest, target, channel->width * sizeof(float));
                PUSH(moved, value);
            }
            value->last_layer = i;
            mix_channel(channel, layers[i], target);
        }
        EACH(each, moved)
            if ((*each)->last_layer != i)
                mix_values((*each)->channel, (*each)->rest, layers[i].weight, (*each)->target);
    }
    map_free(&by_target, free);
    free(moved.items);
    update(pose, false);
}

const model *pose_model(const pose *pose) { return pose->state->source; }

const matrix *pose_node(const pose *pose, size_t node) {
    assert(node < pose->state->source->nodes.count);
    return &pose->state->nodes[node].to_model;
}
