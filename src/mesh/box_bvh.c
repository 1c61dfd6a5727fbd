#include "mesh/box_bvh.h"

#include <assert.h>

// Below BALANCED_DEPTH nodes are halved by count, which bounds the depth whatever the boxes are.
enum { BINS = 16, LEAF_SIZE = 4, BALANCED_DEPTH = 48, MAX_DEPTH = BALANCED_DEPTH + 32 };

typedef struct tree_builder {
    box_bvh *bvh;
    const box3 *boxes;
    uint32_t node_count;
} tree_builder;

/// A node's entry time is rounded, so one just past the limit may still hold the nearest hit.
static const float ENTRY_SLACK = 1.000001f;

/// Equal slices of the range that the boxes' centres cover along one axis.
typedef struct binning {
    int axis;
    float start, scale;
} binning;

static int bin_of(binning bins, box3 box) {
    return (int)clampf((box_center(box).at[bins.axis] - bins.start) * bins.scale, 0, BINS - 1);
}

static float half_area(box3 box) {
    float3 size = box_size(box);
    return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// The first bin of the second child, or 0 if the bins do not part the boxes.
static int cheapest_split(const box3 *boxes, const uint32_t *order, uint32_t count, binning bins) {
    box3 bounds[BINS];
    uint32_t counts[BINS] = {0};
    for (int bin = 0; bin < BINS; bin++) bounds[bin] = box_empty();
    for (uint32_t i = 0; i < count; i++) {
        int bin = bin_of(bins, boxes[order[i]]);
        bounds[bin] = box_union(bounds[bin], boxes[order[i]]);
        counts[bin]++;
    }
    float area_from[BINS];
    box3 side = box_empty();
    for (int bin = BINS - 1; bin > 0; bin--) {
        side = box_union(side, bounds[bin]);
        area_from[bin] = half_area(side);
    }
    int best = 0;
    float min_cost = INFINITY;
    uint32_t before = 0;
    side = box_empty();
    for (int bin = 1; bin < BINS; bin++) {
        side = box_union(side, bounds[bin - 1]);
        before += counts[bin - 1];
        if (before == 0 || before == count) continue;
        float cost = half_area(side) * (float)before + area_from[bin] * (float)(count - before);
        if (cost < min_cost) {
            min_cost = cost;
            best = bin;
        }
    }
    return best;
}

/// Moves the first child's boxes to the front, and returns how many they are.
static uint32_t partition(const box3 *boxes, uint32_t *order, uint32_t count, box3 centers) {
    float3 size = box_size(centers);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    binning bins = {axis, centers.min.at[axis], BINS / maxf(size.at[axis], 1e-30f)};
    int split = cheapest_split(boxes, order, count, bins);
    if (split == 0) return count / 2;
    uint32_t front = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t index = order[i];
        if (bin_of(bins, boxes[index]) >= split) continue;
        order[i] = order[front];
        order[front++] = index;
    }
    return front;
}

static void build_node(tree_builder *build, bvh_node *node, uint32_t first, uint32_t count, int depth) {
    assert(count > 0 && depth <= MAX_DEPTH);
    uint32_t *order = build->bvh->order + first;
    box3 bounds = box_empty(), centers = box_empty();
    for (uint32_t i = 0; i < count; i++) {
        bounds = box_union(bounds, build->boxes[order[i]]);
        centers = box_add(centers, box_center(build->boxes[order[i]]));
    }
    if (count <= LEAF_SIZE) {
        *node = (bvh_node){bounds, first, count};
        return;
    }
    uint32_t front = depth < BALANCED_DEPTH ? partition(build->boxes, order, count, centers) : count / 2;
    *node = (bvh_node){bounds, build->node_count, 0};
    build->node_count += 2;
    build_node(build, &build->bvh->nodes[node->first], first, front, depth + 1);
    build_node(build, &build->bvh->nodes[node->first + 1], first + front, count - front, depth + 1);
}

bool box_bvh_build(box_bvh *bvh, const box3 *boxes, size_t count, report *report) {
    *bvh = (box_bvh){0};
    if (count > UINT32_MAX / 2) return FAIL(report, "%zu pieces are too many to search", count);
    bvh->order = try_allocate(count, sizeof *bvh->order, report);
    if (!bvh->order) return false;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (isfinite(half_area(boxes[i])) && !box_is_empty(boxes[i])) bvh->order[kept++] = i;
    }
    if (kept == 0) return true;
    bvh->nodes = try_allocate(2 * (size_t)kept, sizeof *bvh->nodes, report);
    if (!bvh->nodes) {
        box_bvh_free(bvh);
        return false;
    }
    build_node(&(tree_builder){bvh, boxes, 1}, bvh->nodes, 0, kept, 0);
    return true;
}

void box_bvh_free(box_bvh *bvh) {
    free(bvh->nodes);
    free(bvh->order);
    *bvh = (box_bvh){0};
}

static float3 reciprocal(float3 direction) { return f3(1 / direction.x, 1 / direction.y, 1 / direction.z); }

/// A rounded box arrives later than a sharp one: at least by the time that it takes to close the gap that is left.
static float rounded_entry(const box_cast *cast, const box3 *box, float entry) {
    const float3 core = sub3(cast->half_size, splat3(cast->rounding));
    const float3 low = sub3(sub3(box->min, core), cast->origin), high = sub3(add3(box->max, core), cast->origin);
    for (int step = 0; step < 3; step++) {
        float3 center = scale3(cast->direction, entry), gap = sub3(min3(max3(center, low), high), center);
        float squared = dot3(gap, gap), closing = dot3(gap, cast->direction);
        if (squared <= square(cast->rounding * 1.002f)) break;
        entry += (squared - cast->rounding * sqrtf(squared)) / closing;
        if (!(closing > 0 && entry <= cast->limit)) return INFINITY;
    }
    return entry;
}

static inline float entry_into(const box_cast *cast, float3 inverse, const box3 *box) {
    float enter = 0, leave = cast->limit;
    for (int axis = 0; axis < 3; axis++) {
        float low = (box->min.at[axis] - cast->origin.at[axis] - cast->half_size.at[axis]) * inverse.at[axis];
        float high = (box->max.at[axis] - cast->origin.at[axis] + cast->half_size.at[axis]) * inverse.at[axis];
        bool forward = inverse.at[axis] > 0;
        // A path that runs along a face gives NaN, which this order of arguments ignores.
        enter = maxf(forward ? low : high, enter);
        leave = minf(forward ? high : low, leave);
    }
    // The slack covers rounding, so that a path through a corner is never lost.
    if (!(enter <= leave * 1.000001f)) return INFINITY;
    return cast->rounding > 0 ? rounded_entry(cast, box, enter) : enter;
}

float box_cast_entry(const box_cast *cast, box3 box) { return entry_into(cast, reciprocal(cast->direction), &box); }

float box_bvh_trace(const box_bvh *bvh, box_cast cast, box_visitor *visit, void *user) {
    if (!bvh->nodes) return cast.limit;
    const float3 inverse = reciprocal(cast.direction);
    struct pending {
        const bvh_node *node;
        float entry;
    } stack[MAX_DEPTH + 1];
    int height = 0;
    stack[height++] = (struct pending){bvh->nodes, entry_into(&cast, inverse, &bvh->nodes->bounds)};
    while (height > 0) {
        const struct pending next = stack[--height];
        if (next.entry == INFINITY || next.entry > cast.limit * ENTRY_SLACK) continue;
        if (next.node->count > 0) {
            const uint32_t *indices = bvh->order + next.node->first;
            for (uint32_t i = 0; i < next.node->count; i++) cast.limit = visit(indices[i], cast.limit, user);
            continue;
        }
        const bvh_node *child = &bvh->nodes[next.node->first];
        const struct pending left = {child, entry_into(&cast, inverse, &child[0].bounds)};
        const struct pending right = {child + 1, entry_into(&cast, inverse, &child[1].bounds)};
        assert(height + 2 <= (int)COUNT_OF(stack));
        stack[height++] = left.entry < right.entry ? right : left;
        stack[height++] = left.entry < right.entry ? left : right;
    }
    return cast.limit;
}

float box_scan(const box3 *boxes, uint32_t first, uint32_t end, box_cast cast, box_visitor *visit, void *user) {
    const float3 inverse = reciprocal(cast.direction);
    for (uint32_t i = first; i < end; i++)
        if (entry_into(&cast, inverse, &boxes[i]) < INFINITY) cast.limit = visit(i, cast.limit, user);
    return cast.limit;
}
