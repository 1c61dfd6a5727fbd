// After Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008. Vertices with the same position, normal and uv
// count as one. The faces round it form fans: runs that share edges and are all mirrored in uv, or all not.
// Each fan has one tangent, which is the mean of its faces', weighted by their angles at the vertex.
#include "mesh/tangents.h"

#include "mesh/normals.h"

#include <assert.h>
#include <float.h>
#include <meshoptimizer.h>
#include <string.h>

/// One of the faces round the vertex in hand.
typedef struct fan_face {
    uint32_t corner;         ///< Its place in the indices.
    uint32_t next, previous; ///< The face's other two welded vertices.
    uint32_t parent;         ///< For union-find: another face of its fan, or itself if it leads the fan.
    int sign;                ///< The tangent's w, or 0 if the face is degenerate.
    float3 normal, tangent;
} fan_face;

typedef struct tangent_builder {
    const mesh *source;
    const float2 *uvs;
    uint32_t *welded;           ///< For each vertex.
    uint32_t *corners, *starts; ///< The corners in order of their welded vertices, and where each vertex's start.
    uint32_t *face_toward;      ///< For each welded vertex and sign: the last fan face that had it as `next`.
    ARRAY(fan_face) faces;
    ARRAY(float4) fan_tangents;
    uint32_t *corner_fans;
} tangent_builder;

static float3 flattened(float3 v, float3 normal) { return add_scaled3(v, normal, -dot3(v, normal)); }

static bool weld_vertices(tangent_builder *builder, report *report) {
    typedef struct {
        float3 position, normal;
        float2 uv;
    } key;
    const mesh *source = builder->source;
    key *keys = try_allocate(source->vertex_count, sizeof *keys, report);
    builder->welded = keys ? try_allocate(source->vertex_count, sizeof(uint32_t), report) : NULL;
    // The comparison is of bits, and adding zero turns -0 into 0.
    for (size_t i = 0; builder->welded && i < source->vertex_count; i++) {
        keys[i].position = add3(source->positions[i], splat3(0));
        if (source->normals) keys[i].normal = add3(source->normals[i], splat3(0));
        if (builder->uvs) keys[i].uv = add2(builder->uvs[i], f2(0, 0));
    }
    if (builder->welded && source->vertex_count > 0)
        meshopt_generateVertexRemap(builder->welded, NULL, source->vertex_count, keys, source->vertex_count,
                                    sizeof *keys);
    free(keys);
    return builder->welded != NULL;
}

// A counting sort.
static void sort_corners(tangent_builder *builder) {
    const mesh *source = builder->source;
    for (size_t i = 0; i < source->index_count; i++) builder->starts[builder->welded[source->indices[i]]]++;
    for (size_t i = 0; i < source->vertex_count; i++) builder->starts[i + 1] += builder->starts[i];
    for (size_t i = source->index_count; i-- > 0;)
        builder->corners[--builder->starts[builder->welded[source->indices[i]]]] = (uint32_t)i;
}

// In double precision, where the product of two short edges does not underflow.
static float angle_between(float3 a, float3 b) {
    const double squares = (double)dot3(a, a) * dot3(b, b);
    return squares > 0 ? acosf(clampf((float)(dot3(a, b) / sqrt(squares)), -1, 1)) : 0;
}

// `normal` is the vertex's, of length 1, unless the mesh has none.
static fan_face measure_face(const tangent_builder *builder, uint32_t corner, float3 normal) {
    const mesh *source = builder->source;
    const uint32_t first = corner - corner % 3, vertex = source->indices[corner];
    const uint32_t next = source->indices[first + (corner + 1) % 3];
    const uint32_t previous = source->indices[first + (corner + 2) % 3];
    const float3 ahead = sub3(source->positions[next], source->positions[vertex]);
    const float3 behind = sub3(source->positions[previous], source->positions[vertex]), across = sub3(ahead, behind);
    if (!source->normals) normal = normalize3(mesh_face_normal(source, first));
    fan_face face = {corner, builder->welded[next], builder->welded[previous], .normal = normal};
    if (!builder->uvs || !(dot3(ahead, ahead) > 0 && dot3(behind, behind) > 0 && dot3(across, across) > 0)) return face;
    const float2 uv_ahead = sub2(builder->uvs[next], builder->uvs[vertex]);
    const float2 uv_behind = sub2(builder->uvs[previous], builder->uvs[vertex]);
    const float uv_area = uv_ahead.x * uv_behind.y - uv_ahead.y * uv_behind.x;
    const float3 along_u = flattened(sub3(scale3(ahead, uv_behind.y), scale3(behind, uv_ahead.y)), normal);
    const float length = length3(along_u);
    if (!(fabsf(uv_area) > FLT_MIN && length > 0 && isfinite(length))) return face;
    face.sign = uv_area < 0 ? 1 : -1; // Since v runs down the image, an unmirrored face is clockwise in uv.
    const float angle = angle_between(flattened(ahead, normal), flattened(behind, normal));
    face.tangent = scale3(along_u, -(float)face.sign * angle / length);
    return face;
}

static uint32_t find_leader(fan_face *faces, uint32_t face) {
    while (faces[face].parent != face) face = faces[face].parent = faces[faces[face].parent].parent;
    return face;
}

// Two faces share an edge where one's `next` is the other's `previous`.
static void join_fans(tangent_builder *builder) {
    fan_face *faces = builder->faces.items;
    for (uint32_t i = 0; i < builder->faces.count; i++)
        if (faces[i].sign) builder->face_toward[2 * faces[i].next + (faces[i].sign > 0)] = i;
    for (uint32_t i = 0; i < builder->faces.count; i++) {
        uint32_t other = builder->face_toward[2 * faces[i].previous + (faces[i].sign > 0)];
        bool is_stale = other >= builder->faces.count || faces[other].next != faces[i].previous;
        if (is_stale || faces[other].sign != faces[i].sign) continue;
        uint32_t leader = find_leader(faces, other), led = find_leader(faces, i);
        if (leader == led) continue;
        faces[led].parent = leader;
        faces[leader].tangent = add3(faces[leader].tangent, faces[led].tangent);
    }
    // A degenerate face has no tangent of its own, and takes any other's.
    uint32_t sound = 0;
    while (sound + 1 < builder->faces.count && !faces[sound].sign) sound++;
    for (uint32_t i = 0; i < builder->faces.count; i++)
        if (!faces[i].sign) faces[i].parent = sound;
}

static float4 unit_tangent(float3 sum, float3 normal, int sign) {
    if (!(dot3(normal, normal) > 0.5f)) normal = f3(0, 1, 0);
    const float3 tangent = flattened(normalize3(sum), normal);
    return with_w(dot3(tangent, tangent) > 1e-6f ? normalize3(tangent) : perpendicular3(normal), sign < 0 ? -1 : 1);
}

static bool add_fans(tangent_builder *builder, size_t welded_vertex, report *report) {
    const uint32_t start = builder->starts[welded_vertex], count = builder->starts[welded_vertex + 1] - start;
    if (count == 0) return true;
    builder->faces.count = 0;
    if (!TRY_RESERVE(builder->faces, count, report) || !TRY_RESERVE(builder->fan_tangents, count, report)) return false;
    fan_face *faces = builder->faces.items;
    const mesh *source = builder->source;
    const float3 normal =
        source->normals ? normalize3(source->normals[source->indices[builder->corners[start]]]) : splat3(0);
    for (uint32_t i = 0; i < count; i++) {
        faces[i] = measure_face(builder, builder->corners[start + i], normal);
        faces[i].parent = i;
    }
    builder->faces.count = count;
    join_fans(builder);
    for (uint32_t i = 0; i < count; i++) {
        if (faces[i].parent != i) continue;
        builder->corner_fans[faces[i].corner] = (uint32_t)builder->fan_tangents.count;
        PUSH(builder->fan_tangents, unit_tangent(faces[i].tangent, faces[i].normal, faces[i].sign));
    }
    for (uint32_t i = 0; i < count; i++)
        builder->corner_fans[faces[i].corner] = builder->corner_fans[faces[find_leader(faces, i)].corner];
    return true;
}

static bool find_fans(tangent_builder *builder, report *report) {
    const size_t vertex_count = builder->source->vertex_count, index_count = builder->source->index_count;
    builder->starts = try_allocate(vertex_count + 1, sizeof(uint32_t), report);
    builder->face_toward = try_allocate(2 * vertex_count, sizeof(uint32_t), report);
    builder->corners = try_allocate(index_count, sizeof(uint32_t), report);
    builder->corner_fans = try_allocate(index_count, sizeof(uint32_t), report);
    bool ok = builder->starts && builder->face_toward && builder->corners && builder->corner_fans &&
              weld_vertices(builder, report);
    if (ok) sort_corners(builder);
    for (size_t i = 0; ok && i < vertex_count; i++) ok = add_fans(builder, i, report);
    free(builder->welded);
    free(builder->starts);
    free(builder->face_toward);
    free(builder->corners);
    free(builder->faces.items);
    return ok;
}

static float4 corner_tangent(const tangent_builder *builder, size_t corner) {
    assert(builder->fan_tangents.items);
    return builder->fan_tangents.items[builder->corner_fans[corner]];
}

// Returns whether every corner got its own fan's tangent. `tangents` are for the vertices of `target`.
static bool write_tangents(const tangent_builder *builder, const mesh *target, float4 *tangents) {
    for (size_t i = 0; i < target->index_count; i++) tangents[target->indices[i]] = corner_tangent(builder, i);
    for (size_t i = 0; i < target->vertex_count; i++) // No face uses these.
        if (tangents[i].w == 0)
            tangents[i] = unit_tangent(splat3(0), target->normals ? target->normals[i] : splat3(0), 1);
    for (size_t i = 0; i < target->index_count; i++) {
        float4 wanted = corner_tangent(builder, i), given = tangents[target->indices[i]];
        if (wanted.w != given.w || dot3(wanted.xyz, given.xyz) < 0.999999f) return false;
    }
    return true;
}

// A mesh with a vertex for each pair of a vertex and a fan.
static mesh *split_vertices(const tangent_builder *builder, uint32_t **origins, report *report) {
    const mesh *source = builder->source;
    const size_t count = source->index_count;
    uint64_t *pairs = try_allocate(count, sizeof *pairs, report);
    uint32_t *indices = pairs ? try_allocate(count, sizeof *indices, report) : NULL;
    for (size_t i = 0; indices && i < count; i++)
        pairs[i] = (uint64_t)builder->corner_fans[i] << 32 | source->indices[i];
    size_t vertex_count = indices ? meshopt_generateVertexRemap(indices, NULL, count, pairs, count, sizeof *pairs) : 0;
    free(pairs);
    *origins = indices ? try_allocate(vertex_count, sizeof **origins, report) : NULL;
    for (size_t i = 0; *origins && i < count; i++) (*origins)[indices[i]] = source->indices[i];
    mesh *split = *origins ? mesh_gather(source, *origins, vertex_count, count, report) : NULL;
    if (split) memcpy(split->indices, indices, count * sizeof *indices);
    free(indices);
    if (split && mesh_add_attributes(split, MESH_TANGENTS, report)) {
        write_tangents(builder, split, split->tangents);
        return split;
    }
    mesh_release(split);
    return NULL;
}

mesh *mesh_with_tangents(mesh *source, int uv_set, uint32_t **origins, report *report) {
    assert((uv_set == 0 || uv_set == 1) && source->topology == MESH_TRIANGLES && source->index_count % 3 == 0);
    tangent_builder builder = {.source = source, .uvs = source->uvs[uv_set != 0]};
    *origins = NULL;
    mesh *result = NULL;
    float4 *tangents =
        find_fans(&builder, report) ? try_allocate(source->vertex_count, sizeof *tangents, report) : NULL;
    if (tangents && write_tangents(&builder, source, tangents)) {
        free(source->tangents);
        source->tangents = tangents;
        mesh_changed(source);
        result = mesh_retain(source);
    } else if (tangents) {
        free(tangents);
        result = split_vertices(&builder, origins, report);
    }
    free(builder.fan_tangents.items);
    free(builder.corner_fans);
    return result;
}

bool mesh_generate_tangents(mesh *target, int uv_set, report *report) {
    uint32_t *origins = NULL;
    mesh *made = mesh_with_tangents(target, uv_set, &origins, report);
    free(origins);
    if (!made) return false;
    if (made != target) mesh_swap_geometry(target, made);
    mesh_release(made);
    return true;
}
