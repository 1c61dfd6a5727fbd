// From Assimp's scene to a model, trusting none of its indices or numbers.
// This runs in the isolated process, which ends straight afterwards, so a failure frees nothing.
#pragma once

#include "base/path.h"
#include "base/text.h"
#include "formats/assimp/library.h"
#include "formats/assimp/transfer.h"

#include <string.h>

typedef struct converter {
    const char *path;
    const assimp_library *library;
    const struct aiScene *scene;
    name_table nodes_by_name;
    imported_model *result;
    report *report;
} converter;

// In this order.
bool convert_materials(converter *state);
bool convert_nodes(converter *state); ///< With their meshes and skins.
bool convert_clips(converter *state);

/// Adds a primitive for each of triangles, lines and points that it has. Joint i is the mesh's bone i, and the joint
/// after the last bone holds the vertices that no bone moves.
bool convert_mesh(converter *state, const struct aiMesh *source, model_mesh *group);

/// PMX holds no clips, so its bones never move; and Assimp misplaces those that have no parent.
static inline bool is_skinned(const converter *state, const struct aiMesh *source) {
    return source->mNumBones > 0 && !path_has_suffix(state->path, "pmx");
}

/// The set of texture coordinates that a material's colour is drawn with.
unsigned material_uv_set(const converter *state, unsigned material_index);

/// As UTF-8, to be freed.
static inline char *name_of(const struct aiString *name) {
    return text_to_utf8(name->data, strnlen(name->data, sizeof name->data));
}

static inline float3 from_vector(struct aiVector3D v) { return f3(v.x, v.y, v.z); }

static inline bool all_finite(const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i])) return false;
    return true;
}
