#include "mesh/lod_error.h"

#include <assert.h>
#include <float.h>
#include <meshoptimizer.h>

enum { LEAF_TRIANGLES = 4 };

#define THIN_FRACTION 0.25f     // Of the mesh's radius. Anything stouter keeps a body in every LOD.
#define FLATTENED_FRACTION 0.5f // Of the mesh's volume.

/// Triangles in Morton order under a complete binary tree of boxes: node n has children 2n and 2n + 1.
typedef struct search {
    const float3 *positions;
    uint32_t *indices;
    box3 *boxes;
    size_t triangle_count, first_leaf;
    size_t last_found;
    float3 point;
    float nearest, good_enough; ///< Squared distances.
} search;

static float squared_to_segment(float3 from_start, float3 along) {
    float3 rest = add_scaled3(from_start, along, -saturate(dot3(from_start, along) / dot3(along, along)));
    return dot3(rest, rest);
}

/// May give any value from `s->nearest` up if the triangle is no nearer than that.
static float squared_to_triangle(const search *s, size_t triangle) {
    const uint32_t *corners = &s->indices[3 * triangle];
    float3 a = s->positions[corners[0]], b = s->positions[corners[1]], c = s->positions[corners[2]];
    const float3 offsets[3] = {sub3(s->point, a), sub3(s->point, b), sub3(s->point, c)};
    const float3 edges[3] = {sub3(b, a), sub3(c, b), sub3(a, c)};
    float3 normal = normalize3(cross3(edges[0], edges[1]));
    float to_plane = square(dot3(offsets[0], normal)), to_edges = INFINITY;
    if (to_plane >= s->nearest) return to_plane;
    for (int k = 0; k < 3; k++)
        if (!(dot3(cross3(edges[k], offsets[k]), normal) > 0))
            to_edges = minf(to_edges, squared_to_segment(offsets[k], edges[k]));
    return to_edges < INFINITY ? to_edges : to_plane;
}

static float squared_to_box(const search *s, size_t node) {
    float3 gap = max3(max3(sub3(s->boxes[node].min, s->point), sub3(s->point, s->boxes[node].max)), splat3(0));
    return dot3(gap, gap);
}

static void visit(search *s, size_t node) {
    if (node >= s->first_leaf) {
        size_t first = (node - s->first_leaf) * LEAF_TRIANGLES;
        for (size_t i = first; i < first + LEAF_TRIANGLES && i < s->triangle_count && s->nearest > s->good_enough;
             i++) {
            float distance = squared_to_triangle(s, i);
            if (!(distance < s->nearest)) continue;
            s->nearest = distance;
            s->last_found = i;
        }
        return;
    }
    const float gaps[2] = {squared_to_box(s, 2 * node), squared_to_box(s, 2 * node + 1)};
    for (size_t i = 0; i < 2; i++) {
        size_t child = i ^ (gaps[1] < gaps[0]);
        if (gaps[child] < s->nearest && s->nearest > s->good_enough) visit(s, 2 * node + child);
    }
}

/// Only the worst point matters, so any triangle nearer than the worst so far ends a search, and most find one.
static void measure_point(search *s, float3 point) {
    s->point = point;
    s->nearest = s->good_enough * 1.001f + FLT_MIN;
    if (squared_to_triangle(s, s->last_found) <= s->good_enough) return;
    visit(s, 1);
    if (s->nearest <= s->good_enough) return;
    s->nearest = INFINITY;
    visit(s, 1);
    s->good_enough = maxf(s->nearest, s->good_enough);
}

static void build_boxes(search *s) {
    for (size_t node = s->first_leaf; node < 2 * s->first_leaf; node++) s->boxes[node] = box_empty();
    for (size_t i = 0; i < 3 * s->triangle_count; i++) {
        box3 *box = &s->boxes[s->first_leaf + i / 3 / LEAF_TRIANGLES];
        *box = box_add(*box, s->positions[s->indices[i]]);
    }
    for (size_t node = s->first_leaf - 1; node > 0; node--)
        s->boxes[node] = box_union(s->boxes[2 * node], s->boxes[2 * node + 1]);
}

bool mesh_lod_error(const mesh *mesh, const mesh_lod *lod, float *deviation, report *report) {
    assert(lod->index_count % 3 == 0);
    search s = {.positions = mesh->positions,
                .triangle_count = lod->index_count / 3,
                .first_leaf = 1,
                .good_enough = square(lod->error)};
    while (s.first_leaf * LEAF_TRIANGLES < s.triangle_count) s.first_leaf *= 2;
    s.indices = try_allocate(lod->index_count, sizeof *s.indices, report);
    s.boxes = try_allocate(2 * s.first_leaf, sizeof *s.boxes, report);
    bool *done = try_allocate(mesh->vertex_count, sizeof *done, report);
    bool ready = s.indices && s.boxes && done;
    if (ready) {
        meshopt_spatialSortTriangles(s.indices, lod->indices, lod->index_count, mesh->positions->at, mesh->vertex_count,
                                     sizeof(float3));
        build_boxes(&s);
        for (size_t i = 0; i < lod->index_count; i++) done[lod->indices[i]] = true;
        for (size_t i = 0; i < mesh->index_count; i++) {
            uint32_t vertex = mesh->indices[i];
            if (done[vertex]) continue;
            done[vertex] = true;
            measure_point(&s, mesh->positions[vertex]);
        }
        *deviation = maxf(sqrtf(s.good_enough), lod->error);
    }
    free(done);
    free(s.boxes);
    free(s.indices);
    return ready;
}

typedef struct solid {
    float volume, area;
} solid;

static solid measure_solid(const mesh *mesh, const uint32_t *indices, size_t count) {
    float3 center = box_center(mesh->bounds);
    double volume = 0, area = 0;
    for (const uint32_t *corners = indices; corners < indices + count; corners += 3) {
        float3 a = mesh->positions[corners[0]];
        float3 normal = cross3(sub3(mesh->positions[corners[1]], a), sub3(mesh->positions[corners[2]], a));
        volume += (double)dot3(sub3(a, center), normal) / 6;
        area += (double)length3(normal) / 2;
    }
    return (solid){(float)fabs(volume), (float)area};
}

float mesh_lod_flattening_error(const mesh *mesh, const mesh_lod *lod) {
    solid whole = measure_solid(mesh, mesh->indices, mesh->index_count);
    float thickness = 4 * whole.volume / whole.area; // A tube's diameter.
    if (!(thickness < THIN_FRACTION * box_radius(mesh->bounds))) return 0;
    float volume = measure_solid(mesh, lod->indices, lod->index_count).volume;
    return volume < FLATTENED_FRACTION * whole.volume ? thickness : 0;
}
