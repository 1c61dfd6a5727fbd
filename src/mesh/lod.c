#include "mesh/lod.h"

#include "mesh/lod_error.h"

#include <assert.h>
#include <meshoptimizer.h>

enum { MIN_TRIANGLES = 16, MAX_NORMALS_AT_A_POINT = 16, MIN_POLE_COPIES = 6 };
enum { PINNED_TRIANGLES = 2000 }; // Below this, the vertices round a pinhole are a large fraction.

#define MAX_STEP_ERROR 0.1f   // Of the mesh's size, in one step.
#define MAX_KEPT_FRACTION 0.8 // Of the triangles of the previous LOD.
#define SAME_NORMAL_COSINE 0.95f
#define UNNOTICED_LEAN 0.35f

static bool shade_alike(const mesh *mesh, uint32_t a, uint32_t b) {
    if (mesh->tangents && mesh->tangents[a].w != mesh->tangents[b].w) return false;
    return !mesh->normals || dot3(mesh->normals[a], mesh->normals[b]) > SAME_NORMAL_COSINE;
}

/// A pole has a copy for each u, all at one v. Left apart, they would pin every vertex around it.
/// So would the rim of a pinhole there, so vertices within one `cell` of a grid count as copies.
static bool weld_poles(const mesh *mesh, float cell, uint32_t *indices, size_t count, report *report) {
    if (!mesh->uvs[0]) return true;
    float3 *places = try_allocate(mesh->vertex_count, sizeof *places, report);
    for (size_t i = 0; places && i < count; i++) {
        float3 at = mesh->positions[indices[i]], steps = scale3(sub3(at, box_center(mesh->bounds)), 1 / cell);
        // Adding zero turns -0 into 0, since the bits are compared.
        places[indices[i]] = cell > 0 ? add3(f3(roundf(steps.x), roundf(steps.y), roundf(steps.z)), splat3(0)) : at;
    }
    const struct meshopt_Stream streams[] = {{places, sizeof(float3), sizeof(float3)},
                                             {&mesh->uvs[0]->y, sizeof(float), sizeof(float2)}};
    uint32_t *merged = try_allocate(count, sizeof *merged, report);
    struct {
        uint32_t copies;
        bool counted;
    } *tally = try_allocate(mesh->vertex_count, sizeof *tally, report);
    bool ready = places && merged && tally;
    if (ready)
        meshopt_generateShadowIndexBufferMulti(merged, indices, count, mesh->vertex_count, streams, COUNT_OF(streams));
    for (size_t i = 0; ready && i < count; i++) {
        tally[merged[i]].copies += !tally[indices[i]].counted;
        tally[indices[i]].counted = true;
    }
    for (size_t i = 0; ready && i < count; i++)
        if (tally[merged[i]].copies >= MIN_POLE_COPIES && shade_alike(mesh, indices[i], merged[i]))
            indices[i] = merged[i];
    free(tally);
    free(merged);
    free(places);
    return ready;
}

/// Points the indices at one of any vertices that look alike, since the simplifier takes copies for seams.
static bool weld(const mesh *mesh, uint32_t *indices, size_t count, report *report) {
    const struct meshopt_Stream exact[] = {
        {mesh->positions, sizeof(float3), sizeof(float3)}, {mesh->uvs[0], sizeof(float2), sizeof(float2)},
        {mesh->uvs[1], sizeof(float2), sizeof(float2)},    {mesh->colors, sizeof(float4), sizeof(float4)},
        {mesh->sway, sizeof(float), sizeof(float)},
    };
    struct meshopt_Stream present[COUNT_OF(exact)];
    size_t stream_count = 0;
    for (size_t i = 0; i < COUNT_OF(exact); i++)
        if (exact[i].data) present[stream_count++] = exact[i];
    meshopt_generateShadowIndexBufferMulti(indices, mesh->indices, count, mesh->vertex_count, present, stream_count);
    // Vertices that differ only in their normals are chained, by index plus one.
    uint32_t *next = try_allocate(mesh->vertex_count, sizeof *next, report);
    if (!next) return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t own = mesh->indices[i], other = indices[i];
        for (int tried = 1; other != own && !shade_alike(mesh, own, other); tried++) {
            if (!next[other] && tried < MAX_NORMALS_AT_A_POINT) next[other] = own + 1;
            other = next[other] ? next[other] - 1 : own;
        }
        indices[i] = other;
    }
    free(next);
    return weld_poles(mesh, 0, indices, count, report);
}

/// The simplifier sees only the vertices in use, for it counts even an unused copy as a seam.
static bool halve(const mesh *mesh, mesh_lod *lod, report *report) {
    uint32_t *origins = try_allocate(mesh->vertex_count, sizeof *origins, report);
    uint32_t *numbers = try_allocate(mesh->vertex_count, sizeof *numbers, report);
    float3 *positions = try_allocate(mesh->vertex_count, sizeof *positions, report);
    bool ready = origins && numbers && positions;
    if (ready) {
        size_t count = meshopt_optimizeVertexFetchRemap(numbers, lod->indices, lod->index_count, mesh->vertex_count);
        for (size_t i = 0; i < lod->index_count; i++) {
            uint32_t vertex = lod->indices[i], number = numbers[vertex];
            origins[number] = vertex;
            positions[number] = mesh->positions[vertex];
            lod->indices[i] = number;
        }
        float estimate = 0;
        lod->index_count =
            meshopt_simplify(lod->indices, lod->indices, lod->index_count, positions->at, count, sizeof(float3),
                             lod->index_count / 6 * 3, MAX_STEP_ERROR, meshopt_SimplifyLockBorder, &estimate);
        lod->error = maxf(lod->error, estimate * meshopt_simplifyScale(positions->at, count, sizeof(float3)));
        meshopt_optimizeVertexCache(lod->indices, lod->indices, lod->index_count, count);
        for (size_t i = 0; i < lod->index_count; i++) lod->indices[i] = origins[lod->indices[i]];
    }
    free(positions);
    free(numbers);
    free(origins);
    return ready;
}

/// Along a line or an arc, the normals at an edge's ends lean equally and oppositely. Much left over means that a
/// bump's shading is dragged over the flat beside it. Raises `worst` at each vertex to how far its edges do that.
static void measure_shading_error(const mesh *mesh, const uint32_t *indices, size_t count, float *worst) {
    for (size_t i = 0; i < count; i++) {
        uint32_t a = indices[i], b = indices[i % 3 == 2 ? i - 2 : i + 1];
        float3 edge = sub3(mesh->positions[b], mesh->positions[a]);
        float lean = fabsf(dot3(add3(mesh->normals[a], mesh->normals[b]), edge));
        float error = lean - UNNOTICED_LEAN * length3(edge);
        worst[a] = maxf(worst[a], error);
        worst[b] = maxf(worst[b], error);
    }
}

static bool add_shading_error(const mesh *mesh, mesh_lod *lod, report *report) {
    if (!mesh->normals) return true;
    float *before = try_allocate(mesh->vertex_count, 2 * sizeof *before, report);
    if (!before) return false;
    float *after = before + mesh->vertex_count;
    measure_shading_error(mesh, mesh->indices, mesh->index_count, before);
    measure_shading_error(mesh, lod->indices, lod->index_count, after);
    // One bad edge on a rough rock goes unseen. The same over a whole plate does not, so the mean counts as an error.
    double area = 0, weighted = 0;
    for (size_t i = 0; i < lod->index_count; i += 3) {
        const uint32_t *corners = lod->indices + i;
        float3 origin = mesh->positions[corners[0]];
        float size =
            length3(cross3(sub3(mesh->positions[corners[1]], origin), sub3(mesh->positions[corners[2]], origin)));
        for (int j = 0; j < 3; j++) {
            float error = maxf(after[corners[j]] - before[corners[j]], 0);
            lod->shading_error = maxf(lod->shading_error, error);
            weighted += (double)(size * error);
            area += (double)size;
        }
    }
    if (area > 0) lod->error = maxf(lod->error, (float)(weighted / area));
    free(before);
    return true;
}

/// `lod` holds the triangles and the error of the previous LOD.
static bool simplify(const mesh *mesh, mesh_lod *lod, report *report) {
    size_t before = lod->index_count;
    if (!halve(mesh, lod, report)) return false;
    if (!lod->index_count || (double)lod->index_count > MAX_KEPT_FRACTION * (double)before) return false;
    lod->error = maxf(lod->error, mesh_lod_flattening_error(mesh, lod));
    // The simplifier's estimate is a mean over planes, and overlooks a spike that vanishes, so measure as well.
    return add_shading_error(mesh, lod, report) && mesh_lod_error(mesh, lod, &lod->error, report);
}

static bool add_lod(mesh *mesh) {
    assert(mesh->lod_count < MESH_MAX_LODS);
    const mesh_lod *last = mesh->lod_count ? &mesh->lods[mesh->lod_count - 1] : NULL;
    mesh_lod lod = last ? *last : (mesh_lod){.index_count = 3 * mesh_triangle_count(mesh)};
    if (lod.index_count < 3 * MIN_TRIANGLES) return false;
    report ignored = {0}; // Without memory for a LOD, the previous one is drawn.
    lod.indices = try_allocate(lod.index_count, sizeof *lod.indices, &ignored);
    if (!lod.indices) return false;
    for (size_t i = 0; last && i < lod.index_count; i++) lod.indices[i] = last->indices[i];
    bool welded = last ? lod.index_count / 3 > PINNED_TRIANGLES ||
                             weld_poles(mesh, lod.error, lod.indices, lod.index_count, &ignored)
                       : weld(mesh, lod.indices, lod.index_count, &ignored);
    bool made = welded && simplify(mesh, &lod, &ignored);
    if (!made) {
        free(lod.indices);
        return false;
    }
    uint32_t *fitted = realloc(lod.indices, lod.index_count * sizeof *fitted);
    if (fitted) lod.indices = fitted;
    mesh->lods[mesh->lod_count++] = lod;
    return true;
}

const mesh_lod *mesh_lod_at(mesh *mesh, int lod) {
    while (mesh->lod_count <= lod && !mesh->lods_complete && !mesh->deforms)
        mesh->lods_complete = mesh->lod_count == MESH_MAX_LODS || !add_lod(mesh);
    return lod >= 0 && lod < mesh->lod_count ? &mesh->lods[lod] : NULL;
}
