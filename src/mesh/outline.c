// A trapezoidal decomposition. A horizontal cut through every corner and every crossing leaves slabs, in which the
// edges run side by side from the bottom to the top.
#include "mesh/outline.h"

/// An edge within one slab.
typedef struct slab_edge {
    float bottom, top; ///< Its x there.
    int winding;
} slab_edge;

typedef ARRAY(float) float_list;
typedef ARRAY(slab_edge) slab;

typedef struct filling {
    ARRAY(float3) vertices; ///< Cut by cut, each from left to right.
    ARRAY(uint32_t) indices;
} filling;

static int ascending(const void *left, const void *right) {
    const float a = *(const float *)left, b = *(const float *)right;
    return (a > b) - (a < b);
}

static int left_to_right(const void *left, const void *right) {
    const slab_edge *a = left, *b = right;
    const float apart = (a->bottom - b->bottom) + (a->top - b->top);
    return apart != 0 ? (apart > 0) - (apart < 0) : a->winding - b->winding;
}

static void sort_unique(float_list *list) {
    if (list->count == 0) return;
    qsort(list->items, list->count, sizeof *list->items, ascending);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++)
        if (list->items[i] != list->items[kept - 1]) list->items[kept++] = list->items[i];
    list->count = kept;
}

static float cross2(float2 a, float2 b) { return a.x * b.y - a.y * b.x; }

static void find_cuts(const outline_edge *edges, size_t count, float_list *cuts) {
    for (size_t i = 0; i < count && cuts->count <= OUTLINE_MAX_VERTICES; i++) {
        PUSH(*cuts, edges[i].from.y);
        const float2 along = sub2(edges[i].to, edges[i].from);
        for (size_t j = 0; j < i; j++) {
            const float2 other = sub2(edges[j].to, edges[j].from), apart = sub2(edges[j].from, edges[i].from);
            const float turn = cross2(along, other), s = cross2(apart, other) / turn, t = cross2(apart, along) / turn;
            if (s > 0 && s < 1 && t > 0 && t < 1) PUSH(*cuts, edges[i].from.y + s * along.y);
        }
    }
}

// Exact at both ends, so that edges which share a corner agree on it.
static float x_at(outline_edge edge, float y) {
    return y == edge.to.y ? edge.to.x : mixf(edge.from.x, edge.to.x, (y - edge.from.y) / (edge.to.y - edge.from.y));
}

// Leaves the edges that part the inside from the outside: a left and a right one for each trapezoid.
static void find_trapezoids(const outline_edge *edges, size_t count, float bottom, float top, slab *sides) {
    sides->count = 0;
    for (const outline_edge *edge = edges; edge < edges + count; edge++)
        if (minf(edge->from.y, edge->to.y) <= bottom && maxf(edge->from.y, edge->to.y) >= top)
            PUSH(*sides, (slab_edge){x_at(*edge, bottom), x_at(*edge, top), edge->to.y > edge->from.y ? 1 : -1});
    if (sides->count > 0) qsort(sides->items, sides->count, sizeof *sides->items, left_to_right);
    size_t kept = 0;
    int winding = 0;
    EACH(side, *sides) {
        const bool was_inside = winding != 0;
        winding += side->winding;
        if (was_inside != (winding != 0)) sides->items[kept++] = *side;
    }
    sides->count = kept;
}

static uint32_t vertex_at(const filling *fill, uint32_t first, float x) {
    while (fill->vertices.items[first].x < x) first++;
    return first;
}

// Each trapezoid takes in every vertex along its bottom and its top, whichever slab that came from.
static void join_cuts(filling *fill, const slab *sides, uint32_t bottom_cut, uint32_t top_cut) {
    const float3 *at = fill->vertices.items;
    for (size_t i = 0; i + 1 < sides->count; i += 2) {
        const slab_edge left = sides->items[i], right = sides->items[i + 1];
        uint32_t low = bottom_cut = vertex_at(fill, bottom_cut, left.bottom);
        uint32_t high = top_cut = vertex_at(fill, top_cut, left.top);
        while (at[low].x < right.bottom || at[high].x < right.top) {
            PUSH(fill->indices, high);
            PUSH(fill->indices, low);
            PUSH(fill->indices, at[low].x < right.bottom ? ++low : ++high);
        }
    }
}

static void fill_slabs(const outline_edge *edges, size_t count, const float_list *cuts, filling *fill) {
    slab below = {0}, above = {0};
    float_list corners = {0};
    uint32_t last_cut = 0;
    for (size_t i = 0; i < cuts->count && fill->vertices.count <= OUTLINE_MAX_VERTICES; i++) {
        const float y = cuts->items[i];
        find_trapezoids(edges, i + 1 < cuts->count ? count : 0, y, i + 1 < cuts->count ? cuts->items[i + 1] : y,
                        &above);
        corners.count = 0;
        EACH(side, below) PUSH(corners, side->top);
        EACH(side, above) PUSH(corners, side->bottom);
        sort_unique(&corners);
        const uint32_t this_cut = (uint32_t)fill->vertices.count;
        EACH(x, corners) PUSH(fill->vertices, f3(*x, y, 0));
        join_cuts(fill, &below, last_cut, this_cut);
        last_cut = this_cut;
        const slab spare = below;
        below = above;
        above = spare;
    }
    free(below.items);
    free(above.items);
    free(corners.items);
}

mesh *outline_fill(const outline_edge *edges, size_t count, report *report) {
    float_list cuts = {0};
    filling fill = {0};
    if (count <= OUTLINE_MAX_EDGES) find_cuts(edges, count, &cuts);
    const bool is_simple = count <= OUTLINE_MAX_EDGES && cuts.count <= 2 * (size_t)OUTLINE_MAX_EDGES;
    sort_unique(&cuts);
    if (is_simple) fill_slabs(edges, count, &cuts, &fill);
    mesh *made = NULL;
    if (is_simple && fill.vertices.count <= OUTLINE_MAX_VERTICES)
        made = mesh_create(fill.vertices.count, fill.indices.count, 0, report);
    else
        report_error(report, "its outline is past the limit of %d edges, as many crossings or %d vertices",
                     OUTLINE_MAX_EDGES, OUTLINE_MAX_VERTICES);
    for (size_t i = 0; made && i < fill.vertices.count; i++) made->positions[i] = fill.vertices.items[i];
    for (size_t i = 0; made && i < fill.indices.count; i++) made->indices[i] = fill.indices.items[i];
    if (made) mesh_changed(made);
    free(cuts.items);
    free(fill.vertices.items);
    free(fill.indices.items);
    return made;
}
