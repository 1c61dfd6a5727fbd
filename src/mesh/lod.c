#include "mesh/lod.h"

#include "mesh/lod_error.h"

#include <assert.h>
#include <meshoptimizer.h>

enum { FEWEST_TRIANGLES = 16, MAX_NORMALS_AT_A_POINT = 16, FEWEST_COPIES_OF_A_POLE = 6 };
enum { PINNED_TRIANGLES = 2000 }; // Below this, the vertices round a pinhole are a large share.

#define LARGEST_ERROR 0.1f       // Of the mesh's size, in one step.
#define LARGEST_USEFUL_SHARE 0.8 // Of the triangles of the level before.
#define SAME_NORMAL_COSINE 0.95f
#define UNNOTICED_LEAN 0.35f

static bool shade_alike(const mesh *geometry, uint32_t a, uint32_t b) {
    if (geometry->tangents && geometry->tangents[a].w != geometry->tangents[b].w) return false;
    return !geometry->normals || dot3(geometry->normals[a], geometry->normals[b]) > SAME_NORMAL_COSINE;
}

/// A pole has a copy for each u, all at one v. Left apart, they would pin every vertex around it.
/// So would the rim of a pinhole there, so vertices within one `cell` of a grid count as copies.
static bool weld_poles(const mesh *geometry, float cell, uint32_t *indices, size_t count, report *out) {
    if (!geometry->uvs[0]) return true;
    float3 *places = try_allocate(geometry->vertex_count, sizeof *places, out);
    for (size_t i = 0; places && i < count; i++) {
        float3 at = geometry->positions[indices[i]], steps = scale3(sub3(at, box_center(geometry->bounds)), 1 / cell);
        // Adding zero turns -0 into 0, since the bits are compared.
        places[indices[i]] = cell > 0 ? add3(f3(roundf(steps.x), roundf(steps.y), roundf(steps.z)), splat3(0)) : at;
    }
    const struct meshopt_Stream streams[] = {{places, sizeof(float3), sizeof(float3)},
                                             {&geometry->uvs[0]->y, sizeof(float), sizeof(float2)}};
    uint32_t *merged = try_allocate(count, sizeof *merged, out);
    struct {
        uint32_t copies;
        bool counted;
    } *tally = try_allocate(geometry->vertex_count, sizeof *tally, out);
    bool ready = places && merged && tally;
    if (ready)
        meshopt_generateShadowIndexBufferMulti(merged, indices, count, geometry->vertex_count, streams,
                                               COUNT_OF(streams));
    for (size_t i = 0; ready && i < count; i++) {
        tally[merged[i]].copies += !tally[indices[i]].counted;
        tally[indices[i]].counted = true;
    }
    for (size_t i = 0; ready && i < count; i++)
        if (tally[merged[i]].copies >= FEWEST_COPIES_OF_A_POLE && shade_alike(geometry, indices[i], merged[i]))
            indices[i] = merged[i];
    free(tally);
    free(merged);
    free(places);
    return ready;
}

/// Points the indices at one of any vertices that look alike, since the simplifier takes copies for seams.
static bool weld(const mesh *geometry, uint32_t *indices, size_t count, report *out) {
    const struct meshopt_Stream exact[] = {
        {geometry->positions, sizeof(float3), sizeof(float3)}, {geometry->uvs[0], sizeof(float2), sizeof(float2)},
        {geometry->uvs[1], sizeof(float2), sizeof(float2)},    {geometry->colors, sizeof(float4), sizeof(float4)},
        {geometry->sway, sizeof(float), sizeof(float)},
    };
    struct meshopt_Stream present[COUNT_OF(exact)];
    size_t stream_count = 0;
    for (size_t i = 0; i < COUNT_OF(exact); i++)
        if (exact[i].data) present[stream_count++] = exact[i];
    meshopt_generateShadowIndexBufferMulti(indices, geometry->indices, count, geometry->vertex_count, present,
                                           stream_count);
    // Vertices that differ only in their normals are chained, by index plus one.
    uint32_t *next = try_allocate(geometry->vertex_count, sizeof *next, out);
    if (!next) return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t own = geometry->indices[i], other = indices[i];
        for (int tried = 1; other != own && !shade_alike(geometry, own, other); tried++) {
            if (!next[other] && tried < MAX_NORMALS_AT_A_POINT) next[other] = own + 1;
            other = next[other] ? next[other] - 1 : own;
        }
        indices[i] = other;
    }
    free(next);
    return weld_poles(geometry, 0, indices, count, out);
}

/// The simplifier sees only the vertices in use, for it counts even an unused copy as a seam.
static bool halve(const mesh *geometry, mesh_lod *level, report *out) {
    uint32_t *origins = try_allocate(geometry->vertex_count, sizeof *origins, out);
    uint32_t *numbers = try_allocate(geometry->vertex_count, sizeof *numbers, out);
    float3 *positions = try_allocate(geometry->vertex_count, sizeof *positions, out);
    bool ready = origins && numbers && positions;
    if (ready) {
        size_t count =
            meshopt_optimizeVertexFetchRemap(numbers, level->indices, level->index_count, geometry->vertex_count);
        for (size_t i = 0; i < level->index_count; i++) {
            uint32_t vertex = level->indices[i], number = numbers[vertex];
            origins[number] = vertex;
            positions[number] = geometry->positions[vertex];
            level->indices[i] = number;
        }
        float estimate = 0;
        level->index_count =
            meshopt_simplify(level->indices, level->indices, level->index_count, positions->at, count, sizeof(float3),
                             level->index_count / 6 * 3, LARGEST_ERROR, meshopt_SimplifyLockBorder, &estimate);
        level->error = maxf(level->error, estimate * meshopt_simplifyScale(positions->at, count, sizeof(float3)));
        meshopt_optimizeVertexCache(level->indices, level->indices, level->index_count, count);
        for (size_t i = 0; i < level->index_count; i++) level->indices[i] = origins[level->indices[i]];
    }
    free(positions);
    free(numbers);
    free(origins);
    return ready;
}

/// Along a line or an arc, the normals at an edge's ends lean equally and oppositely. Much left over means that a
/// bump's shading is dragged over the flat beside it. Raises `worst` at each vertex to how far its edges do that.
static void measure_drag(const mesh *geometry, const uint32_t *indices, size_t count, float *worst) {
    for (size_t i = 0; i < count; i++) {
        uint32_t a = indices[i], b = indices[i % 3 == 2 ? i - 2 : i + 1];
        float3 edge = sub3(geometry->positions[b], geometry->positions[a]);
        float lean = fabsf(dot3(add3(geometry->normals[a], geometry->normals[b]), edge));
        float drag = lean - UNNOTICED_LEAN * length3(edge);
        worst[a] = maxf(worst[a], drag);
        worst[b] = maxf(worst[b], drag);
    }
}

static bool add_shading_error(const mesh *geometry, mesh_lod *level, report *out) {
    if (!geometry->normals) return true;
    float *before = try_allocate(geometry->vertex_count, 2 * sizeof *before, out);
    if (!before) return false;
    float *after = before + geometry->vertex_count;
    measure_drag(geometry, geometry->indices, geometry->index_count, before);
    measure_drag(geometry, level->indices, level->index_count, after);
    // One bad edge on a rough rock goes unseen. The same over a whole plate does not, so the mean counts as an error.
    double area = 0, weighted = 0;
    for (size_t i = 0; i < level->index_count; i += 3) {
        const uint32_t *corners = level->indices + i;
        float3 origin = geometry->positions[corners[0]];
        float size = length3(
            cross3(sub3(geometry->positions[corners[1]], origin), sub3(geometry->positions[corners[2]], origin)));
        for (int j = 0; j < 3; j++) {
            float drag = maxf(after[corners[j]] - before[corners[j]], 0);
            level->shading_error = maxf(level->shading_error, drag);
            weighted += (double)(size * drag);
            area += (double)size;
        }
    }
    if (area > 0) level->error = maxf(level->error, (float)(weighted / area));
    free(before);
    return true;
}

/// `level` holds the triangles and the error of the one before.
static bool simplify(const mesh *geometry, mesh_lod *level, report *out) {
    size_t before = level->index_count;
    if (!halve(geometry, level, out)) return false;
    if (!level->index_count || (double)level->index_count > LARGEST_USEFUL_SHARE * (double)before) return false;
    // The simplifier's estimate is a mean over planes, and overlooks a spike that vanishes, so measure as well.
    return add_shading_error(geometry, level, out) && mesh_lod_error(geometry, level, &level->error, out);
}

static bool add_level(mesh *geometry) {
    assert(geometry->lod_count < MESH_MAX_LODS);
    const mesh_lod *last = geometry->lod_count ? &geometry->lods[geometry->lod_count - 1] : NULL;
    mesh_lod level = last ? *last : (mesh_lod){.index_count = 3 * mesh_triangle_count(geometry)};
    if (level.index_count < 3 * FEWEST_TRIANGLES) return false;
    report ignored = {0}; // Without memory for a level, the one before is drawn.
    level.indices = try_allocate(level.index_count, sizeof *level.indices, &ignored);
    if (!level.indices) return false;
    for (size_t i = 0; last && i < level.index_count; i++) level.indices[i] = last->indices[i];
    bool welded = last ? level.index_count / 3 > PINNED_TRIANGLES ||
                             weld_poles(geometry, level.error, level.indices, level.index_count, &ignored)
                       : weld(geometry, level.indices, level.index_count, &ignored);
    bool made = welded && simplify(geometry, &level, &ignored);
    if (!made) {
        free(level.indices);
        return false;
    }
    uint32_t *fitted = realloc(level.indices, level.index_count * sizeof *fitted);
    if (fitted) level.indices = fitted;
    geometry->lods[geometry->lod_count++] = level;
    return true;
}

const mesh_lod *mesh_lod_at(mesh *geometry, int level) {
    while (geometry->lod_count <= level && !geometry->lods_complete && !geometry->deforms)
        geometry->lods_complete = geometry->lod_count == MESH_MAX_LODS || !add_level(geometry);
    return level >= 0 && level < geometry->lod_count ? &geometry->lods[level] : NULL;
}
