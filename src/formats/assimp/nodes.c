#include "base/text.h"

#include "formats/assimp/converter.h"
#include "formats/face_set.h"

#include <string.h>

enum { MAX_NODES = 1 << 22 };

typedef ARRAY(const struct aiNode *) node_list;

static matrix from_rows(const struct aiMatrix4x4 *m) {
    return (matrix){{f4(m->a1, m->b1, m->c1, 0), f4(m->a2, m->b2, m->c2, 0), f4(m->a3, m->b3, m->c3, 0),
                     f4(m->a4, m->b4, m->c4, 1)}};
}

static bool is_finite_matrix(const matrix *m) {
    for (int i = 0; i < 4; i++)
        if (!all_finite(m->column[i].at, 4)) return false;
    return true;
}

static bool add_node(converter *state, int parent, matrix to_parent) {
    model *result = &state->result->geometry;
    if (result->nodes.count == MAX_NODES)
        return FAIL(state->report, "there are more nodes than the limit of %d", MAX_NODES);
    face_set_add_node(result, parent, -1, to_parent);
    return true;
}

static bool add_source_node(converter *state, node_list *sources, const struct aiNode *source, int parent) {
    // With this check, no cycle can be reached from the root.
    if (parent >= 0 && (source->mParent != sources->items[parent] || source == sources->items[0]))
        return FAIL(state->report, "node %zu: it has two parents, or is its own ancestor", sources->count);
    matrix to_parent = from_rows(&source->mTransformation);
    if (!is_finite_matrix(&to_parent))
        return FAIL(state->report, "node %zu: its transform holds a number that is not finite", sources->count);
    if (name_table_find(&state->nodes_by_name, source->mName.data) < 0)
        name_table_set(&state->nodes_by_name, source->mName.data, (int)sources->count);
    PUSH(*sources, source);
    if (!add_node(state, parent, to_parent)) return false;
    state->result->geometry.nodes.items[sources->count - 1].name =
        text_to_utf8(source->mName.data, strlen(source->mName.data));
    return true;
}

// The mesh's own node stands in for a bone that is missing, and is the last joint.
static bool add_skin(converter *state, const struct aiMesh *source, int holder) {
    model_skin skin = {.joint_count = (size_t)source->mNumBones + 1};
    skin.joints = allocate(skin.joint_count, sizeof *skin.joints);
    skin.inverse_binds = allocate(skin.joint_count, sizeof *skin.inverse_binds);
    PUSH(state->result->geometry.skins, skin);
    for (size_t i = 0; i < skin.joint_count; i++) {
        int node = i < source->mNumBones ? name_table_find(&state->nodes_by_name, source->mBones[i]->mName.data) : -1;
        skin.joints[i] = node >= 0 ? node : holder;
        skin.inverse_binds[i] = node >= 0 ? from_rows(&source->mBones[i]->mOffsetMatrix) : matrix_identity();
        if (!is_finite_matrix(&skin.inverse_binds[i]))
            return FAIL(state->report, "bone %zu: its transform holds a number that is not finite", i);
    }
    return true;
}

// A model's node has one mesh and one skin, so each of an Assimp node's meshes gets a child.
static bool place_meshes(converter *state, const struct aiNode *source, int parent, bool *any) {
    model *result = &state->result->geometry;
    for (unsigned i = 0; i < source->mNumMeshes; i++) {
        unsigned index = source->mMeshes[i];
        if (index >= result->meshes.count)
            return FAIL(state->report, "node %d: mesh %u is out of range", parent, index);
        if (result->meshes.items[index].primitives.count == 0) continue;
        if (!add_node(state, parent, matrix_identity())) return false;
        model_node *holder = &result->nodes.items[result->nodes.count - 1];
        holder->mesh = (int)index;
        *any = true;
        if (!is_skinned(state, state->scene->mMeshes[index])) continue;
        holder->skin = (int)result->skins.count;
        if (!add_skin(state, state->scene->mMeshes[index], parent)) return false;
    }
    return true;
}

bool convert_nodes(converter *state) {
    const struct aiScene *scene = state->scene;
    for (unsigned i = 0; i < scene->mNumMeshes; i++) {
        model_mesh group = {0};
        if (!convert_mesh(state, scene->mMeshes[i], &group)) return FAIL_WITHIN(state->report, "mesh %u", i);
        PUSH(state->result->geometry.meshes, group);
    }
    node_list sources = {0};
    bool ok = !scene->mRootNode || add_source_node(state, &sources, scene->mRootNode, -1), any_placed = false;
    for (size_t i = 0; ok && i < sources.count; i++)
        for (unsigned child = 0; ok && child < sources.items[i]->mNumChildren; child++)
            ok = add_source_node(state, &sources, sources.items[i]->mChildren[child], (int)i);
    for (size_t i = 0; ok && i < sources.count; i++) ok = place_meshes(state, sources.items[i], (int)i, &any_placed);
    free(sources.items);
    return ok && (any_placed || FAIL(state->report, "there are no faces, lines or points"));
}
