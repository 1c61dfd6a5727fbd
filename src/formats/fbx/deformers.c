// Skins and blend shapes. Both move control points, so each vertex takes what its control point gets.
#include "formats/fbx/reader.h"

#include <string.h>

enum { MAX_JOINTS_PER_VERTEX = 32 };

typedef ARRAY(const fbx_object *) object_list;

static const fbx_node *bone_of(const fbx_reader *reader, const fbx_object *cluster) {
    const fbx_object *bone = fbx_source(cluster, "Model", NULL);
    return bone && bone->index >= 0 ? &reader->nodes.items[bone->index] : NULL;
}

// A cluster holds one bone's weights. Joint i is cluster i, and the last joint holds what no bone moves.
static object_list list_clusters(const fbx_reader *reader, const fbx_object *geometry) {
    object_list clusters = {0};
    const fbx_object *skin = fbx_source(geometry, "Deformer", "Skin");
    if (!skin) return clusters;
    EACH(link, skin->sources)
        if (fbx_is(link->object, "Deformer", "Cluster") && bone_of(reader, link->object)) PUSH(clusters, link->object);
    return clusters;
}

static bool is_point(double index, const fbx_mesh *target) { return index >= 0 && index < (double)target->point_count; }

typedef struct influence {
    uint32_t point;
    joint_weight share;
} influence;

typedef ARRAY(influence) influence_list;

// A mesh that was edited after binding leaves weights for points that are gone.
static bool list_influences(fbx_file *file, const object_list *clusters, const fbx_mesh *target, influence_list *list) {
    for (uint32_t joint = 0; joint < clusters->count; joint++) {
        const fbx_record *record = clusters->items[joint]->record;
        fbx_numbers points = fbx_array(file, record, "Indexes"), weights = fbx_array(file, record, "Weights");
        if (points.count != weights.count)
            return fbx_fail(file, record->name.start, "a bone has %zu vertices and %zu weights", points.count,
                            weights.count);
        if (!TRY_RESERVE(*list, points.count, file->report)) return false;
        for (size_t i = 0; i < points.count; i++) {
            float weight = (float)weights.at[i];
            if (is_point(points.at[i], target) && weight > 0 && isfinite(weight))
                PUSH(*list, (influence){(uint32_t)points.at[i], {joint, weight}});
        }
    }
    return !file->failed;
}

// Gives each control point its `*width` heaviest joints, as scratch memory.
static joint_weight *weigh_points(fbx_file *file, const influence_list *list, size_t point_count, uint32_t last_joint,
                                  size_t *width) {
    uint8_t *counts = fbx_scratch(file, point_count, sizeof *counts);
    if (!counts) return NULL;
    *width = 1;
    EACH(entry, *list)
        if (counts[entry->point] < MAX_JOINTS_PER_VERTEX && ++counts[entry->point] > *width) ++*width;
    joint_weight *weights = fbx_scratch(file, point_count, *width * sizeof *weights);
    if (!weights) return NULL;
    EACH(entry, *list) {
        joint_weight *own = weights + entry->point * *width, *lightest = own;
        for (size_t i = 1; i < *width; i++)
            if (own[i].weight < lightest->weight) lightest = own + i;
        if (entry->share.weight > lightest->weight) *lightest = entry->share;
    }
    for (joint_weight *own = weights; own < weights + point_count * *width; own += *width) {
        double sum = 0;
        for (size_t i = 0; i < *width; i++) sum += own[i].weight;
        for (size_t i = 0; sum > 0 && i < *width; i++) own[i].weight = (float)(own[i].weight / sum);
        if (sum == 0) own[0] = (joint_weight){last_joint, 1};
    }
    return weights;
}

// Gives each of a primitive's vertices the `size` bytes of its control point. To be freed.
static void *gather(fbx_file *file, const fbx_mesh *target, size_t primitive, const void *by_point, size_t size) {
    size_t count = target->group->primitives.items[primitive].mesh->vertex_count;
    char *gathered = fbx_allocate(file, count, size);
    for (size_t i = 0; gathered && i < count; i++)
        memcpy(gathered + i * size, (const char *)by_point + target->points.items[primitive][i] * size, size);
    return gathered;
}

static bool add_joint_weights(fbx_reader *reader, fbx_mesh *target) {
    fbx_file *file = &reader->file;
    object_list clusters = list_clusters(reader, target->geometry);
    influence_list influences = {0};
    uint32_t last_joint = (uint32_t)clusters.count;
    size_t width = 0;
    const joint_weight *weights = clusters.count > 0 && list_influences(file, &clusters, target, &influences)
                                      ? weigh_points(file, &influences, target->point_count, last_joint, &width)
                                      : NULL;
    for (size_t i = 0; weights && i < target->points.count; i++) {
        model_primitive *primitive = &target->group->primitives.items[i];
        primitive->joint_weights = gather(file, target, i, weights, width * sizeof *weights);
        primitive->joints_per_vertex = width;
        primitive->highest_joint = last_joint;
    }
    free(clusters.items);
    free(influences.items);
    return (weights || last_joint == 0) && !file->failed;
}

// Transform leads from the mesh's node into the bone, as they stood when they were bound.
static matrix read_inverse_bind(fbx_file *file, const fbx_object *cluster) {
    fbx_numbers numbers = fbx_array(file, cluster->record, "Transform");
    matrix result = matrix_identity();
    for (size_t i = 0; numbers.count == 16 && i < 16; i++) {
        if (i % 4 < 3) result.column[i / 4].at[i % 4] = (float)numbers.at[i];
        if (!isfinite(result.column[i / 4].at[i % 4]))
            fbx_fail(file, fbx_place(cluster), "a bone's transform holds a number that is not finite");
    }
    return result;
}

bool fbx_read_skin(fbx_reader *reader, const fbx_instance *instance) {
    fbx_file *file = &reader->file;
    object_list clusters = list_clusters(reader, instance->geometry);
    if (clusters.count == 0) return true;
    model_node *holder = &reader->result->nodes.items[instance->placed];
    holder->skin = (int)reader->result->skins.count;
    model_skin skin = {.joint_count = clusters.count + 1};
    skin.joints = fbx_allocate(file, skin.joint_count, sizeof *skin.joints);
    skin.inverse_binds = fbx_allocate(file, skin.joint_count, sizeof *skin.inverse_binds);
    PUSH(reader->result->skins, skin);
    size_t mark = file->scratch.count;
    for (size_t i = 0; skin.joints && skin.inverse_binds && i < skin.joint_count; i++) {
        bool is_bone = i < clusters.count;
        matrix to_joint = is_bone ? read_inverse_bind(file, clusters.items[i]) : matrix_identity();
        skin.joints[i] = (is_bone ? bone_of(reader, clusters.items[i]) : instance->node)->placed;
        skin.inverse_binds[i] = matrix_multiply(&to_joint, &holder->to_parent);
    }
    fbx_free_scratch(file, mark);
    free(clusters.items);
    return !file->failed;
}

bool fbx_read_blend_channels(fbx_reader *reader) {
    EACH(object, reader->graph.objects) {
        if (!fbx_is(object, "Deformer", "BlendShapeChannel")) continue;
        double written = fbx_number(fbx_child(object->record, "DeformPercent"), 0, 0);
        fbx_blend_channel channel = {.percent.rest.x = (float)fbx_scalar(object, "DeformPercent", written)};
        fbx_numbers percents = fbx_array(&reader->file, object->record, "FullWeights");
        EACH(link, object->sources)
            if (fbx_is(link->object, "Geometry", "Shape")) PUSH(channel.shapes, link->object);
        // Blender writes a weight for each vertex there instead.
        bool has_percents =
            percents.count == channel.shapes.count && !(reader->graph.from_blender && percents.count == 1);
        for (size_t i = 0; i < channel.shapes.count; i++)
            PUSH(channel.full_percents, has_percents ? (float)percents.at[i] : 100.0f * (i + 1) / channel.shapes.count);
        object->index = (int)reader->blend_channels.count;
        PUSH(reader->blend_channels, channel);
    }
    return !reader->file.failed;
}

// The slider passes its shapes in order, with the bare mesh at 0. It mixes the two around it, or the last two.
static void weigh_shapes(const fbx_blend_channel *channel, float percent, float *weights) {
    const float *stops = channel->full_percents.items;
    size_t count = channel->shapes.count, bare = 0, lower = 0;
    while (bare < count && stops[bare] < 0) bare++;
    // Stop i of count + 1 is shape i before the bare mesh, and shape i - 1 after it.
    float ends[2];
    for (;; lower++) {
        for (size_t k = 0, i = lower; k < 2; k++, i++) ends[k] = i == bare ? 0 : stops[i - (i > bare)];
        if (percent <= ends[1] || lower + 1 == count) break;
    }
    float fraction = (percent - ends[0]) / (ends[1] - ends[0]);
    memset(weights, 0, count * sizeof *weights);
    for (size_t k = 0, i = lower; k < 2 && isfinite(fraction); k++, i++)
        if (i != bare) weights[i - (i > bare)] = k ? fraction : 1 - fraction;
}

typedef ARRAY(const fbx_blend_channel *) channel_list;

// Those that have shapes. Each link that is looked at adds to `steps`.
static channel_list list_channels(const fbx_reader *reader, const fbx_object *geometry, size_t *steps) {
    enum { MAX_STEPS = 1 << 20 };
    channel_list channels = {0};
    size_t looked_at = geometry->sources.count;
    EACH(deformer, geometry->sources) {
        if (!fbx_is(deformer->object, "Deformer", "BlendShape") || looked_at > MAX_STEPS) continue;
        looked_at += deformer->object->sources.count;
        EACH(link, deformer->object->sources) {
            if (!fbx_is(link->object, "Deformer", "BlendShapeChannel")) continue;
            const fbx_blend_channel *channel = &reader->blend_channels.items[link->object->index];
            if (channel->shapes.count > 0) PUSH(channels, channel);
        }
    }
    *steps += looked_at;
    return channels;
}

void fbx_morph_weights(const fbx_reader *reader, const fbx_object *geometry, fbx_moment *moment, float *weights) {
    channel_list channels = list_channels(reader, geometry, &moment->steps);
    EACH(channel, channels) {
        weigh_shapes(*channel, fbx_sample(&(*channel)->percent, moment).x, weights);
        weights += (*channel)->shapes.count;
    }
    free(channels.items);
}

// A shape lists offsets for some control points. Returns one for each, as scratch memory, or null if all are zero.
static float3 *read_offsets(fbx_file *file, const fbx_object *shape, const char *name, const fbx_mesh *target) {
    fbx_numbers points = fbx_array(file, shape->record, "Indexes"), numbers = fbx_array(file, shape->record, name);
    float3 *offsets = NULL;
    for (size_t i = 0; i < points.count && 3 * i + 2 < numbers.count; i++) {
        float3 offset = f3((float)numbers.at[3 * i], (float)numbers.at[3 * i + 1], (float)numbers.at[3 * i + 2]);
        float length = length3(offset);
        if (!is_point(points.at[i], target) || length == 0 || !isfinite(length)) continue;
        if (!offsets) offsets = fbx_scratch(file, target->point_count, sizeof *offsets);
        if (offsets) offsets[(size_t)points.at[i]] = offset;
    }
    return offsets;
}

static bool moves_primitive(const float3 *offsets, const fbx_mesh *target, size_t primitive) {
    for (size_t i = 0; offsets && i < target->group->primitives.items[primitive].mesh->vertex_count; i++)
        if (length3(offsets[target->points.items[primitive][i]]) > 0) return true;
    return false;
}

static bool add_morph_target(fbx_file *file, const fbx_object *shape, fbx_mesh *target) {
    size_t mark = file->scratch.count;
    const float3 *positions = read_offsets(file, shape, "Vertices", target);
    const float3 *normals = read_offsets(file, shape, "Normals", target);
    for (size_t i = 0; i < target->points.count; i++) {
        morph_target added = {0};
        if (moves_primitive(positions, target, i)) added.positions = gather(file, target, i, positions, sizeof(float3));
        if (moves_primitive(normals, target, i)) added.normals = gather(file, target, i, normals, sizeof(float3));
        PUSH(target->group->primitives.items[i].targets, added);
    }
    target->group->target_count++;
    fbx_free_scratch(file, mark);
    return fbx_spend(file, target->points.count + 1, sizeof(morph_target));
}

bool fbx_read_deformers(fbx_reader *reader, fbx_mesh *target) {
    channel_list channels = list_channels(reader, target->geometry, &(size_t){0});
    bool ok = add_joint_weights(reader, target);
    EACH(channel, channels)
        for (size_t i = 0; ok && i < (*channel)->shapes.count; i++)
            ok = add_morph_target(&reader->file, (*channel)->shapes.items[i], target);
    free(channels.items);
    return ok;
}
