#include "scene/objects/attachment.h"

#include "base/text.h"
#include "model/model.h"
#include "model/pose.h"

const pose *object_skeleton(const object *self, matrix *within) {
    *within = matrix_identity();
    return self->type->skeleton ? self->type->skeleton(self, within) : object_pose(self);
}

bool attachment_link(object *self, report *report) {
    const char *name = self->values.attach;
    if (!name) return true;
    matrix within;
    const pose *posed = self->parent ? object_skeleton(self->parent, &within) : NULL;
    if (!posed) return FAIL(report, "%s.attach: its parent is not a model from a file", self->place);
    const model *source = pose_model(posed);
    self->attached_node = model_find_node(source, name);
    if (self->attached_node >= 0) return true;
    suggestion best = {.word = name};
    EACH(node, source->nodes)
        if (node->name) suggestion_offer(&best, node->name);
    return FAIL(report, "%s.attach: the model has no node \"%s\"%s", self->place, name, suggestion_hint(&best));
}

static matrix rest_transform(const model *source, int node) {
    matrix to_model = matrix_identity();
    for (; node >= 0; node = source->nodes.items[node].parent)
        to_model = matrix_multiply(&source->nodes.items[node].to_parent, &to_model);
    return to_model;
}

// The node's scale is left out: a skeleton in centimetres would otherwise shrink what it holds a hundredfold.
matrix attachment_apply(const object *self, matrix own, bool at_rest) {
    matrix within;
    const pose *posed = self->values.attach ? object_skeleton(self->parent, &within) : NULL;
    // The pages of a flip-book need not have the same nodes.
    if (!posed || (size_t)self->attached_node >= pose_model(posed)->nodes.count) return own;
    const matrix node = at_rest ? rest_transform(pose_model(posed), self->attached_node)
                                : *pose_node(posed, (size_t)self->attached_node);
    const float4 *axes = node.column;
    matrix socket = matrix_look_along(axes[3].xyz, scale3(axes[2].xyz, -1), axes[1].xyz);
    socket = matrix_multiply(&within, &socket);
    return matrix_multiply(&socket, &own);
}
