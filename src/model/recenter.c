#include "model/recenter.h"

static box3 placed_bounds(const model *source, const model_node *node, const matrix *to_model) {
    box3 own = box_empty(), placed = box_empty();
    EACH(primitive, source->meshes.items[node->mesh].primitives)
        own = box_union(own, mesh_framed_bounds(primitive->mesh));
    if (box_is_empty(own)) return own;
    EACH(instance, node->instances) placed = box_union(placed, box_transform(own, instance));
    return box_transform(node->instances.count ? placed : own, to_model);
}

model_remoteness model_measure_remoteness(const model *source) {
    matrix *to_model = allocate(source->nodes.count, sizeof *to_model);
    box3 bounds = box_empty();
    EACH(index, source->node_order) {
        const model_node *node = &source->nodes.items[*index];
        to_model[*index] =
            node->parent < 0 ? node->to_parent : matrix_multiply(&to_model[node->parent], &node->to_parent);
    }
    for (size_t i = 0; i < source->nodes.count; i++) {
        const model_node *node = &source->nodes.items[i];
        if (!node->shown || node->mesh < 0) continue;
        const model_skin *skin = node->skin >= 0 ? &source->skins.items[node->skin] : NULL;
        // The first joint places a skin closely enough.
        const matrix placed =
            skin && skin->joint_count ? matrix_multiply(&to_model[skin->joints[0]], skin->inverse_binds) : to_model[i];
        bounds = box_union(bounds, placed_bounds(source, node, &placed));
    }
    free(to_model);
    const float3 center = box_center(bounds);
    const float distance = length3(center), size = max_component3(box_size(bounds));
    if (box_is_empty(bounds) || !isfinite(distance)) return (model_remoteness){0};
    // A float's step is about an eight-millionth of its value.
    return (model_remoteness){.center = f3(roundf(center.x), roundf(center.y), roundf(center.z)),
                              .is_far = distance >= FAR_DISTANCE && distance > 256 * size,
                              .is_rough = distance >= 1e5f && distance > 2048 * size};
}

void model_recenter(model *source, float3 center) {
    model_turn(source, quaternion_identity());
    model_node *root = &source->nodes.items[source->node_order.items[0]];
    root->to_parent.column[3].xyz = root->placement.translation = scale3(center, -1);
    source->origin = center;
}
