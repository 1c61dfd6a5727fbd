// Each triangle becomes a ladder: rungs that run alongside its shortest edge, zipped together.
// Unlike halving edges, this spends no more on a sliver than its length calls for.
#include "mesh/subdivide.h"

#include "mesh/normals.h"

#include <meshoptimizer.h>

/// A new vertex, as a mixture of old ones.
typedef struct blend {
    uint32_t base, toward[2];
    float weight[2];
} blend;

typedef struct subdivision {
    const mesh *source;
    const uint32_t *places;
    float edge_length;
    blend *corners; ///< Three for each new triangle. Null while only counting.
    size_t triangle_count;
} subdivision;

typedef struct ladder {
    uint32_t apex, left, right;
    int left_pieces, right_pieces, steps;
} ladder;

/// Its ends lie `left` and `right` pieces down the ladder's sides.
typedef struct rung {
    int left, right, pieces;
} rung;

static int pieces_between(const subdivision *job, float3 a, float3 b) {
    return (int)clampf(ceilf(distance3(a, b) / job->edge_length), 1, SUBDIVIDE_MAX_TRIANGLES + 1);
}

/// Whichever triangle asks, it measures from the same end, and so rounds alike.
static blend on_edge(const subdivision *job, uint32_t from, uint32_t to, int step, int pieces) {
    if (step == 0 || step == pieces) return (blend){.base = step ? to : from};
    if (job->places[from] > job->places[to]) return on_edge(job, to, from, pieces - step, pieces);
    return (blend){from, {to, 0}, {(float)step / (float)pieces, 0}};
}

static rung rung_at(const subdivision *job, const ladder *l, int step) {
    if (step == 0) return (rung){0};
    const float3 *at = job->source->positions;
    // Every rung but the last has both ends strictly between the corners, where the sides allow it.
    rung r = {.left = maxi((int)((int64_t)step * l->left_pieces / l->steps), 1),
              .right = maxi((int)((int64_t)step * l->right_pieces / l->steps), 1)};
    float3 left = mix3(at[l->apex], at[l->left], (float)r.left / (float)l->left_pieces);
    float3 right = mix3(at[l->apex], at[l->right], (float)r.right / (float)l->right_pieces);
    r.pieces = step == l->steps ? pieces_between(job, at[l->left], at[l->right]) : pieces_between(job, left, right);
    return r;
}

static blend on_rung(const subdivision *job, const ladder *l, rung r, int step) {
    if (r.left == l->left_pieces && r.right == l->right_pieces) return on_edge(job, l->left, l->right, step, r.pieces);
    if (step == 0) return on_edge(job, l->apex, l->left, r.left, l->left_pieces);
    if (step == r.pieces) return on_edge(job, l->apex, l->right, r.right, l->right_pieces);
    float across = (float)step / (float)r.pieces;
    return (blend){
        l->apex,
        {l->left, l->right},
        {(1 - across) * (float)r.left / (float)l->left_pieces, across * (float)r.right / (float)l->right_pieces}};
}

static void zip(subdivision *job, const ladder *l, rung upper, rung lower) {
    // Where the rungs share an end, the first piece of one of them only borders a triangle.
    int i = 0, j = upper.left == lower.left, lower_end = lower.pieces - (upper.right == lower.right);
    if (!job->corners) {
        job->triangle_count += (size_t)(upper.pieces + lower_end - j);
        return;
    }
    while (i < upper.pieces || j < lower_end) {
        blend *corners = &job->corners[3 * job->triangle_count++];
        corners[0] = on_rung(job, l, upper, i);
        corners[1] = on_rung(job, l, lower, j);
        bool lower_lags = (int64_t)(2 * j + 1) * upper.pieces < (int64_t)(2 * i + 1) * lower.pieces;
        bool along_lower = j < lower_end && (i == upper.pieces || lower_lags);
        corners[2] = along_lower ? on_rung(job, l, lower, ++j) : on_rung(job, l, upper, ++i);
    }
}

static void cut_triangle(subdivision *job, const uint32_t *corners) {
    const float3 *at = job->source->positions;
    float opposite[3];
    for (int k = 0; k < 3; k++) opposite[k] = distance3(at[corners[(k + 1) % 3]], at[corners[(k + 2) % 3]]);
    int apex = opposite[0] <= minf(opposite[1], opposite[2]) ? 0 : opposite[1] <= opposite[2] ? 1 : 2;
    ladder l = {.apex = corners[apex], .left = corners[(apex + 1) % 3], .right = corners[(apex + 2) % 3]};
    l.left_pieces = pieces_between(job, at[l.apex], at[l.left]);
    l.right_pieces = pieces_between(job, at[l.apex], at[l.right]);
    l.steps = maxi(l.left_pieces, l.right_pieces);
    for (int step = 0; step < l.steps; step++) zip(job, &l, rung_at(job, &l, step), rung_at(job, &l, step + 1));
}

static void interpolate(void *to, const void *from, size_t width, const blend *blends, size_t count) {
    const float *old = from;
    for (size_t i = 0; old && i < count; i++) {
        for (size_t k = 0; k < width; k++) {
            float base = old[blends[i].base * width + k], value = base;
            for (int side = 0; side < 2; side++)
                value += (old[blends[i].toward[side] * width + k] - base) * blends[i].weight[side];
            ((float *)to)[i * width + k] = value;
        }
    }
}

static mesh *assemble(const mesh *source, blend *blends, size_t index_count, report *report) {
    uint32_t *indices = try_allocate(index_count, sizeof *indices, report);
    if (!indices) return NULL;
    size_t count = meshopt_generateVertexRemap(indices, NULL, index_count, blends, index_count, sizeof *blends);
    meshopt_remapVertexBuffer(blends, blends, index_count, sizeof *blends, indices);
    mesh *result = mesh_create(count, index_count, mesh_attributes(source), report);
    if (result) {
        meshopt_optimizeVertexCache(result->indices, indices, index_count, count);
        interpolate(result->positions, source->positions, 3, blends, count);
        interpolate(result->normals, source->normals, 3, blends, count);
        interpolate(result->tangents, source->tangents, 4, blends, count);
        for (int set = 0; set < 2; set++) interpolate(result->uvs[set], source->uvs[set], 2, blends, count);
        interpolate(result->colors, source->colors, 4, blends, count);
        interpolate(result->anchors, source->anchors, 4, blends, count);
        interpolate(result->sway, source->sway, 1, blends, count);
        for (size_t i = 0; result->normals && i < count; i++) result->normals[i] = normalize3(result->normals[i]);
        mesh_changed(result);
    }
    free(indices);
    return result;
}

static bool cut_all(subdivision *job, report *report) {
    size_t count = mesh_triangle_count(job->source),
           limit = count > SUBDIVIDE_MAX_TRIANGLES ? count : SUBDIVIDE_MAX_TRIANGLES;
    if (!count) return FAIL(report, "the mesh has no triangles to subdivide");
    job->triangle_count = 0;
    for (size_t i = 0; i < count && job->triangle_count <= limit; i++) cut_triangle(job, &job->source->indices[3 * i]);
    return job->triangle_count <= limit ||
           FAIL(report, "edges this short need more than the limit of %d triangles", SUBDIVIDE_MAX_TRIANGLES);
}

mesh *mesh_subdivided(const mesh *source, float edge_length, report *report) {
    subdivision job = {.source = source, .edge_length = edge_length};
    if (!cut_all(&job, report)) return NULL;
    uint32_t *places = mesh_number_positions(source, report);
    job.places = places;
    job.corners = try_allocate(3 * job.triangle_count, sizeof *job.corners, report);
    bool cut = places && job.corners && cut_all(&job, report);
    mesh *result = cut ? assemble(source, job.corners, 3 * job.triangle_count, report) : NULL;
    free(job.corners);
    free(places);
    return result;
}
