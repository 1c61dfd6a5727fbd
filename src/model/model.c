#include "model/model.h"

#include <float.h>
#include <string.h>

float3 emission_radiance(model_emission emission) {
    return min3(scale3(emission.color, emission.strength), splat3(FLT_MAX));
}

model_node model_node_default(void) {
    return (model_node){
        .parent = -1,
        .mesh = -1,
        .skin = -1,
        .light = -1,
        .camera = -1,
        .to_parent = matrix_identity(),
        .placement = {.rotation = quaternion_identity(), .scale = splat3(1)},
    };
}

int model_find_node(const model *source, const char *name) {
    EACH(node, source->nodes)
        if (node->name && strcmp(node->name, name) == 0) return (int)(node - source->nodes.items);
    return -1;
}

void model_turn(model *source, float4 rotation) {
    int index = (int)source->nodes.count;
    EACH(node, source->nodes)
        if (node->parent < 0) node->parent = index;
    model_node root = model_node_default();
    root.placement.rotation = rotation;
    root.to_parent = matrix_compose(splat3(0), rotation, splat3(1));
    PUSH(source->nodes, root);
    PUSH(source->node_order, index);
    int *order = source->node_order.items;
    memmove(order + 1, order, (source->node_order.count - 1) * sizeof *order);
    order[0] = index;
}

void primitive_release(model_primitive *primitive) {
    EACH(target, primitive->targets) {
        free(target->positions);
        free(target->normals);
        free(target->tangents);
    }
    free(primitive->targets.items);
    free(primitive->joint_weights);
    free(primitive->variants.items);
    mesh_release(primitive->mesh);
}

static void release_clip(clip *animation) {
    EACH(channel, animation->channels) {
        free(channel->times);
        free(channel->values);
    }
    free(animation->channels.items);
    free(animation->name);
}

void model_destroy(model *source) {
    if (!source) return;
    EACH(node, source->nodes) {
        free(node->name);
        free(node->weights);
        free(node->instances.items);
    }
    EACH(group, source->meshes) {
        EACH(primitive, group->primitives) primitive_release(primitive);
        free(group->primitives.items);
    }
    EACH(skin, source->skins) {
        free(skin->joints);
        free(skin->inverse_binds);
    }
    EACH(surface, source->materials) material_release(surface);
    EACH(animation, source->clips) release_clip(animation);
    EACH(name, source->variants) free(*name);
    free(source->variants.items);
    EACH(name, source->material_names) free(*name);
    free(source->material_names.items);
    free(source->nodes.items);
    free(source->node_order.items);
    free(source->meshes.items);
    free(source->materials.items);
    free(source->emissions.items);
    free(source->skins.items);
    free(source->lights.items);
    free(source->cameras.items);
    free(source->clips.items);
    free(source);
}

int model_mesh_nodes(const model *source) {
    int count = 0;
    EACH(node, source->nodes) count += node->shown && node->mesh >= 0;
    return count;
}
