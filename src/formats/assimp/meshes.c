#include "formats/assimp/converter.h"
#include "formats/assimp/holes.h"
#include "mesh/normals.h"
#include "mesh/polygon.h"

#include <meshoptimizer.h>
#include <string.h>

enum { MAX_JOINTS_PER_VERTEX = 32 };

typedef ARRAY(uint32_t) index_list;

static bool add_polygon(const struct aiMesh *source, const struct aiFace *face, index_list *indices, report *report) {
    size_t count = face->mNumIndices;
    if (!TRY_RESERVE(*indices, 3 * count, report)) return false;
    uint32_t *added = indices->items + indices->count;
    if (count <= 3) {
        memcpy(added, face->mIndices, count * sizeof *added);
        indices->count += count;
        return true;
    }
    float3 *corners = allocate(count, sizeof *corners);
    uint32_t *order = allocate(count, sizeof *order);
    for (size_t i = 0; i < count; i++) corners[i] = from_vector(source->mVertices[face->mIndices[i]]);
    count = join_holes(corners, count, order);
    for (size_t i = 0; i < count; i++) corners[i] = from_vector(source->mVertices[face->mIndices[order[i]]]);
    polygon_triangulate(corners, count, added);
    for (size_t i = 0; i < 3 * (count - 2); i++) added[i] = face->mIndices[order[added[i]]];
    indices->count += 3 * (count - 2);
    free(corners);
    free(order);
    return true;
}

static bool has_place(const struct aiMesh *source, unsigned vertex) {
    return all_finite(from_vector(source->mVertices[vertex]).at, 3);
}

// `lists` has one for each topology.
static bool sort_faces(const struct aiMesh *source, index_list *lists, report *report) {
    for (unsigned f = 0; f < source->mNumFaces; f++) {
        const struct aiFace *face = &source->mFaces[f];
        for (unsigned i = 0; i < face->mNumIndices; i++) {
            if (face->mIndices[i] >= source->mNumVertices)
                return FAIL(report, "face %u: index %u is out of range; there are %u vertices", f, face->mIndices[i],
                            source->mNumVertices);
            if (!has_place(source, face->mIndices[i]))
                return FAIL(report, "vertex %u: its position is not a finite number", face->mIndices[i]);
        }
        mesh_topology kind = face->mNumIndices == 1   ? MESH_POINTS
                             : face->mNumIndices == 2 ? MESH_LINES
                                                      : MESH_TRIANGLES;
        if (face->mNumIndices > 0 && !add_polygon(source, face, &lists[kind], report)) return false;
    }
    if (source->mNumFaces > 0) return true;
    // A cloud, in which a scanner marks what it missed with NaN.
    if (!TRY_RESERVE(lists[MESH_POINTS], source->mNumVertices, report)) return false;
    for (unsigned i = 0; i < source->mNumVertices; i++)
        if (has_place(source, i)) PUSH(lists[MESH_POINTS], i);
    return true;
}

static bool has_usable_normals(const struct aiMesh *source) {
    if (!source->mNormals) return false;
    for (unsigned i = 0; i < source->mNumVertices; i++)
        if (length3(from_vector(source->mNormals[i])) > 0) return true;
    return false;
}

static bool is_sound(const converter *state, const float *numbers, size_t count) {
    state->result->has_non_finite |= !all_finite(numbers, count);
    return all_finite(numbers, count);
}

static mesh *read_vertices(const converter *state, const struct aiMesh *source) {
    const struct aiVector3D *uvs = source->mTextureCoords[material_uv_set(state, source->mMaterialIndex)];
    if (!uvs) uvs = source->mTextureCoords[0];
    // As in OBJ, an image takes the place of the vertices' colours.
    bool has_texture = uvs && state->result->materials.items[source->mMaterialIndex].maps[MAP_BASE_COLOR];
    const struct aiColor4D *colors = has_texture ? NULL : source->mColors[0];
    unsigned attributes =
        (has_usable_normals(source) ? MESH_NORMALS : 0) | (uvs ? MESH_UVS : 0) | (colors ? MESH_COLORS : 0);
    mesh *result = mesh_create(source->mNumVertices, 0, attributes, state->report);
    for (unsigned i = 0; result && i < source->mNumVertices; i++) {
        result->positions[i] = from_vector(source->mVertices[i]);
        float3 normal = source->mNormals ? from_vector(source->mNormals[i]) : splat3(0);
        float3 color = colors ? f3(colors[i].r, colors[i].g, colors[i].b) : splat3(1);
        float2 uv = uvs ? f2(uvs[i].x, 1 - uvs[i].y) : f2(0, 0);
        if (is_sound(state, normal.at, 3) && result->normals) result->normals[i] = normalize3(normal);
        if (uvs && is_sound(state, uv.at, 2)) result->uvs[0][i] = uv;
        if (!is_sound(state, color.at, 3)) color = splat3(1);
        for (int k = 0; colors && k < 4; k++)
            result->colors[i].at[k] = k < 3 ? srgb_to_linear(saturate(color.at[k])) : 1;
    }
    return result;
}

static bool count_joints(const struct aiMesh *source, size_t *max_joints, report *report) {
    uint32_t *counts = try_allocate(source->mNumVertices, sizeof *counts, report);
    if (!counts) return false;
    *max_joints = 1;
    for (unsigned b = 0; b < source->mNumBones; b++)
        for (unsigned w = 0; w < source->mBones[b]->mNumWeights; w++) {
            struct aiVertexWeight fraction = source->mBones[b]->mWeights[w];
            if (fraction.mVertexId >= source->mNumVertices || !isfinite(fraction.mWeight))
                return FAIL(report, "bone %u: a weight is not a finite number, or is for a vertex that is not there",
                            b);
            if (fraction.mWeight > 0 && ++counts[fraction.mVertexId] > *max_joints)
                *max_joints = counts[fraction.mVertexId];
        }
    free(counts);
    if (*max_joints > MAX_JOINTS_PER_VERTEX) *max_joints = MAX_JOINTS_PER_VERTEX;
    return true;
}

// Assimp lists the vertices of each bone, and a model the joints of each vertex.
static bool read_weights(const struct aiMesh *source, model_primitive *whole, report *report) {
    if (!count_joints(source, &whole->joints_per_vertex, report)) return false;
    size_t width = whole->joints_per_vertex;
    whole->highest_joint = source->mNumBones;
    whole->joint_weights = try_allocate(source->mNumVertices * width, sizeof(joint_weight), report);
    if (!whole->joint_weights) return false;
    for (unsigned b = 0; b < source->mNumBones; b++)
        for (unsigned w = 0; w < source->mBones[b]->mNumWeights; w++) {
            struct aiVertexWeight fraction = source->mBones[b]->mWeights[w];
            joint_weight *own = whole->joint_weights + fraction.mVertexId * width, *lightest = own;
            for (size_t i = 1; i < width; i++)
                if (own[i].weight < lightest->weight) lightest = own + i;
            if (fraction.mWeight > lightest->weight) *lightest = (joint_weight){b, fraction.mWeight};
        }
    for (size_t vertex = 0; vertex < source->mNumVertices; vertex++) {
        joint_weight *own = whole->joint_weights + vertex * width;
        float sum = 0;
        for (size_t i = 0; i < width; i++) sum += own[i].weight;
        for (size_t i = 0; sum > 0 && i < width; i++) own[i].weight /= sum;
        if (sum == 0) own[0] = (joint_weight){source->mNumBones, 1};
    }
    return true;
}

// Most of these formats give each corner a vertex of its own. Returns how many differ among those that are used.
static size_t number_distinct(const model_primitive *whole, const index_list *indices, uint32_t *numbers) {
    const mesh *vertices = whole->mesh;
    size_t weights_size = whole->joints_per_vertex * sizeof(joint_weight), count = 0;
    struct meshopt_Stream streams[] = {
        {vertices->positions, sizeof(float3), sizeof(float3)}, {vertices->normals, sizeof(float3), sizeof(float3)},
        {vertices->uvs[0], sizeof(float2), sizeof(float2)},    {vertices->colors, sizeof(float4), sizeof(float4)},
        {whole->joint_weights, weights_size, weights_size},
    };
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        if (streams[i].data) streams[count++] = streams[i];
    return meshopt_generateVertexRemapMulti(numbers, indices->items, indices->count, vertices->vertex_count, streams,
                                            count);
}

static bool add_primitive(const model_primitive *whole, index_list *indices, mesh_topology topology, model_mesh *group,
                          report *report) {
    size_t index_count = indices->count, width = whole->joints_per_vertex;
    if (!TRY_RESERVE(*indices, 2, report)) return false;
    while (indices->count % 3) PUSH(*indices, indices->items[0]); // meshoptimizer asserts that they are triangles.
    uint32_t *numbers = try_allocate(whole->mesh->vertex_count, sizeof *numbers, report);
    if (!numbers) return false;
    size_t vertex_count = number_distinct(whole, indices, numbers);
    uint32_t *origins = try_allocate(vertex_count, sizeof *origins, report);
    if (!origins) return false;
    EACH(index, *indices) origins[numbers[*index]] = *index;

    model_primitive part = *whole;
    part.mesh = mesh_gather(whole->mesh, origins, vertex_count, index_count, report);
    if (width) part.joint_weights = try_allocate(vertex_count * width, sizeof(joint_weight), report);
    if (!part.mesh || (width && !part.joint_weights)) return false;
    part.mesh->topology = topology;
    for (size_t i = 0; i < index_count; i++) part.mesh->indices[i] = numbers[indices->items[i]];
    for (size_t i = 0; width && i < vertex_count; i++)
        memcpy(part.joint_weights + i * width, whole->joint_weights + origins[i] * width, width * sizeof(joint_weight));
    if (part.mesh->normals) mesh_repair_normals(part.mesh);
    PUSH(group->primitives, part);
    free(numbers);
    free(origins);
    return true;
}

bool convert_mesh(converter *state, const struct aiMesh *source, model_mesh *group) {
    report *report = state->report;
    if (source->mNumVertices == 0 || !source->mVertices) return true;
    if (source->mMaterialIndex >= state->scene->mNumMaterials)
        return FAIL(report, "material %u is out of range", source->mMaterialIndex);
    index_list lists[MESH_POINTS + 1] = {0};
    model_primitive whole = {.mesh = read_vertices(state, source), .material = (int)source->mMaterialIndex};
    if (!whole.mesh || !sort_faces(source, lists, report)) return false;
    if (is_skinned(state, source) && !read_weights(source, &whole, report)) return false;
    for (mesh_topology kind = MESH_TRIANGLES; kind <= MESH_POINTS; kind++) {
        if (lists[kind].count > 0 && !add_primitive(&whole, &lists[kind], kind, group, report)) return false;
        free(lists[kind].items);
    }
    mesh_release(whole.mesh);
    free(whole.joint_weights);
    return true;
}
