#include "mesh/wide_bvh.h"

#include "base/simd.h"
#include "mesh/box_bvh.h"

#include <assert.h>

enum { STACK_SIZE = 640 }; // Seven for each level of the deepest box_bvh.

typedef struct wide_node {
    float bounds[2][3][LANES]; ///< The least and the greatest coordinate, along each axis.
    int32_t children[LANES];   ///< A node's index, or the complement of a leaf's.
} wide_node;

/// Unused lanes are zeros, which nothing hits.
typedef struct wide_leaf {
    float8 corner[3], first_edge[3], second_edge[3];
    uint32_t triangles[LANES];
    unsigned blockers; ///< A bit for each lane.
} wide_leaf;

struct wide_bvh {
    ARRAY(wide_node) nodes;
    ARRAY(wide_leaf) leaves;
};

typedef struct collapse {
    wide_bvh *wide;
    const box_bvh *binary;
    const float3 *corners;
    const bool *blocks;
} collapse;

/// The triangles under a node of the binary tree, which lie together in its order.
typedef struct subtree {
    const bvh_node *node;
    uint32_t first, count;
} subtree;

static subtree subtree_at(const box_bvh *binary, uint32_t index) {
    const bvh_node *node = &binary->nodes[index], *left = node, *right = node;
    while (left->count == 0) left = &binary->nodes[left->first];
    while (right->count == 0) right = &binary->nodes[right->first + 1];
    return (subtree){node, left->first, right->first + right->count - left->first};
}

static int32_t add_leaf(const collapse *job, subtree part) {
    wide_leaf leaf = {0};
    for (uint32_t lane = 0; lane < part.count; lane++) {
        const uint32_t triangle = job->binary->order[part.first + lane];
        const float3 *corner = job->corners + 3 * (size_t)triangle;
        for (int axis = 0; axis < 3; axis++) {
            leaf.corner[axis][lane] = corner[0].at[axis];
            leaf.first_edge[axis][lane] = corner[1].at[axis] - corner[0].at[axis];
            leaf.second_edge[axis][lane] = corner[2].at[axis] - corner[0].at[axis];
        }
        leaf.triangles[lane] = triangle;
        leaf.blockers |= (unsigned)job->blocks[triangle] << lane;
    }
    PUSH(job->wide->leaves, leaf);
    return ~(int32_t)(job->wide->leaves.count - 1);
}

// Splits the largest part that is more than a leaf, until there are eight. Returns how many there are.
static int split_parts(const box_bvh *binary, subtree parts[LANES]) {
    int count = 1;
    for (; count < LANES; count++) {
        int largest = -1;
        for (int i = 0; i < count; i++)
            if (parts[i].count > LANES &&
                (largest < 0 || box_radius(parts[i].node->bounds) > box_radius(parts[largest].node->bounds)))
                largest = i;
        if (largest < 0) break;
        const uint32_t children = parts[largest].node->first;
        parts[largest] = subtree_at(binary, children);
        parts[count] = subtree_at(binary, children + 1);
    }
    return count;
}

static int32_t add_node(const collapse *job, subtree whole) {
    const size_t index = job->wide->nodes.count;
    wide_node node = {0};
    PUSH(job->wide->nodes, node);
    subtree parts[LANES];
    for (int lane = 0; lane < LANES; lane++) parts[lane] = whole;
    const int count = split_parts(job->binary, parts);
    for (int lane = 0; lane < LANES; lane++) {
        const box3 bounds = lane < count ? parts[lane].node->bounds : box_empty();
        for (int axis = 0; axis < 3; axis++) {
            node.bounds[0][axis][lane] = bounds.min.at[axis];
            node.bounds[1][axis][lane] = bounds.max.at[axis];
        }
        if (lane < count)
            node.children[lane] = parts[lane].count > LANES ? add_node(job, parts[lane]) : add_leaf(job, parts[lane]);
    }
    job->wide->nodes.items[index] = node;
    return (int32_t)index;
}

wide_bvh *wide_bvh_create(const float3 *corners, const bool *blocks, size_t triangle_count, report *report) {
    box3 *boxes = try_allocate(triangle_count, sizeof *boxes, report);
    if (!boxes) return NULL;
    for (size_t i = 0; i < triangle_count; i++)
        boxes[i] = box_add(box_add((box3){corners[3 * i], corners[3 * i]}, corners[3 * i + 1]), corners[3 * i + 2]);
    box_bvh binary;
    const bool built = box_bvh_build(&binary, boxes, triangle_count, report);
    free(boxes);
    if (!built) return NULL;
    wide_bvh *wide = NEW(wide_bvh);
    if (binary.nodes) add_node(&(collapse){wide, &binary, corners, blocks}, subtree_at(&binary, 0));
    box_bvh_free(&binary);
    return wide;
}

void wide_bvh_destroy(wide_bvh *bvh) {
    if (!bvh) return;
    free(bvh->nodes.items);
    free(bvh->leaves.items);
    free(bvh);
}

typedef struct wide_ray {
    float3 origin, direction, inverse;
    int near_side[3];
} wide_ray;

ALWAYS_INLINE unsigned lane_bits(const int8x32 *mask) {
    int8x32 bits = *mask & (int8x32){1, 2, 4, 8, 16, 32, 64, 128};
    bits |= __builtin_shufflevector(bits, bits, 4, 5, 6, 7, 0, 1, 2, 3);
    bits |= __builtin_shufflevector(bits, bits, 2, 3, 0, 1, 6, 7, 4, 5);
    return (unsigned)(bits[0] | bits[1]);
}

// Returns a bit for each child that the ray enters.
ALWAYS_INLINE unsigned enter_children(const wide_node *node, const wide_ray *ray, float limit, float8 *entries) {
    const float slack = 1.00001f; // For rounding, so that a flat box is never lost.
    float enters[LANES], leaves[LANES];
#pragma GCC unroll 1 // As a loop it is vectorised, with minima and maxima that vector types have no operator for.
    for (int lane = 0; lane < LANES; lane++) {
        float enter = 0, leave = limit;
        for (int axis = 0; axis < 3; axis++) {
            const int side = ray->near_side[axis];
            enter = maxf((node->bounds[side][axis][lane] - ray->origin.at[axis]) * ray->inverse.at[axis], enter);
            leave = minf((node->bounds[1 - side][axis][lane] - ray->origin.at[axis]) * ray->inverse.at[axis], leave);
        }
        enters[lane] = enter;
        leaves[lane] = leave * slack;
    }
    *entries = *(const float8 *)enters;
    const int8x32 entered = *entries <= *(const float8 *)leaves;
    return lane_bits(&entered);
}

// Möller and Trumbore's test. Returns a bit for each triangle that is hit.
ALWAYS_INLINE unsigned hit_triangles(const wide_leaf *leaf, const wide_ray *ray, float limit, float8 *distances) {
    const float margin = 1e-5f;
    const float3 d = ray->direction;
    const float8 *a = leaf->first_edge, *b = leaf->second_edge;
    const float8 s[3] = {ray->origin.x - leaf->corner[0], ray->origin.y - leaf->corner[1],
                         ray->origin.z - leaf->corner[2]};
    const float8 p[3] = {d.y * b[2] - d.z * b[1], d.z * b[0] - d.x * b[2], d.x * b[1] - d.y * b[0]};
    const float8 q[3] = {s[1] * a[2] - s[2] * a[1], s[2] * a[0] - s[0] * a[2], s[0] * a[1] - s[1] * a[0]};
    const float8 scale = 1 / (a[0] * p[0] + a[1] * p[1] + a[2] * p[2]);
    const float8 u = (s[0] * p[0] + s[1] * p[1] + s[2] * p[2]) * scale;
    const float8 v = (d.x * q[0] + d.y * q[1] + d.z * q[2]) * scale;
    *distances = (b[0] * q[0] + b[1] * q[1] + b[2] * q[2]) * scale;
    const int8x32 hit =
        (u >= -margin) & (v >= -margin) & (u + v <= 1 + margin) & (*distances > 0) & (*distances < limit);
    return lane_bits(&hit);
}

typedef struct pending {
    int32_t child;
    float entry;
} pending;

// The nearest of them ends on top. Returns the new height.
ALWAYS_INLINE int push_children(const wide_node *node, const wide_ray *ray, float limit, pending *stack, int height) {
    assert(height + LANES <= STACK_SIZE);
    const int base = height;
    float8 entries;
    for (unsigned bits = enter_children(node, ray, limit, &entries); bits; bits &= bits - 1) {
        const int lane = __builtin_ctz(bits);
        int at = height++;
        for (; at > base && stack[at - 1].entry < entries[lane]; at--) stack[at] = stack[at - 1];
        stack[at] = (pending){node->children[lane], entries[lane]};
    }
    return height;
}

VECTORISED static wide_hit search(const wide_bvh *bvh, float3 origin, float3 direction, float limit, bool for_shadow) {
    wide_hit hit = {.distance = INFINITY};
    wide_ray ray = {origin, direction, .inverse = f3(1 / direction.x, 1 / direction.y, 1 / direction.z)};
    for (int axis = 0; axis < 3; axis++) ray.near_side[axis] = ray.inverse.at[axis] < 0;
    pending stack[STACK_SIZE];
    stack[0] = (pending){0, 0};
    for (int height = bvh->nodes.count > 0; height > 0;) {
        const pending next = stack[--height];
        if (next.entry > limit) continue;
        if (next.child >= 0) {
            height = push_children(&bvh->nodes.items[next.child], &ray, limit, stack, height);
            continue;
        }
        const wide_leaf *leaf = &bvh->leaves.items[~next.child];
        float8 distances;
        unsigned bits = hit_triangles(leaf, &ray, limit, &distances) & (for_shadow ? leaf->blockers : ~0u);
        for (; bits; bits &= bits - 1) {
            const int lane = __builtin_ctz(bits);
            if (distances[lane] < hit.distance) hit = (wide_hit){distances[lane], leaf->triangles[lane]};
        }
        if (for_shadow && hit.distance < INFINITY) break;
        limit = minf(limit, hit.distance);
    }
    return hit;
}

wide_hit wide_bvh_nearest(const wide_bvh *bvh, float3 origin, float3 direction, float max_distance) {
    return search(bvh, origin, direction, max_distance, false);
}

bool wide_bvh_blocked(const wide_bvh *bvh, float3 origin, float3 direction, float max_distance) {
    return search(bvh, origin, direction, max_distance, true).distance < INFINITY;
}
