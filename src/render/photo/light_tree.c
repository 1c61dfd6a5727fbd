#include "render/photo/light_tree.h"

#include "render/photo/hit_record.h"

enum { MAX_EMISSIVE_TRIANGLES = 1 << 20 }; // Any more give their light only to the rays that happen to meet them.

static uint64_t triangle_key(uint32_t instance, uint32_t triangle) {
    return hash_mix(0, (uint64_t)instance << 32 | triangle);
}

// A triangle's shader is run once, with a footprint as large as the triangle, so that black parts of a map drop out.
static void add_triangles(light_tree *tree, const ray_scene *rays, uint32_t instance, int count) {
    enum { BATCH = 64 };
    for (int done = 0; done < count; done += BATCH) {
        const int taken = mini(count - done, BATCH);
        emitter made[BATCH];
        ray_hit hits[BATCH], *listed[BATCH];
        for (int i = 0; i < taken; i++) {
            const uint32_t triangle = (uint32_t)(done + i);
            float3 corners[3];
            ray_scene_corners(rays, instance, triangle, corners);
            const float3 across = cross3(sub3(corners[1], corners[0]), sub3(corners[2], corners[0]));
            const box3 bounds = box_add(box_add((box3){corners[0], corners[0]}, corners[1]), corners[2]);
            made[i] = (emitter){NULL, instance, triangle, bounds, .area = length3(across) / 2};
            const float3 above = add_scaled3(corners[0], normalize3(across), 8 * box_radius(bounds));
            hits[i] = ray_scene_aim(rays, instance, triangle, f2(1.0f / 3, 1.0f / 3), above, box_radius(bounds));
            listed[i] = &hits[i];
        }
        ray_scene_shade(rays, listed, taken);
        for (int i = 0; i < taken; i++) {
            made[i].power = 0.5f * made[i].area * luminance(hit_emission(&hits[i])) * hit_opacity(&hits[i]);
            if (made[i].power > 0 && isfinite(made[i].power)) PUSH(tree->emitters, made[i]);
        }
    }
}

static void gather_emitters(light_tree *tree, const frame *frame, const traced_scene *scene) {
    EACH(lamp, frame->lamps) {
        const float power = luminance(lamp->color) * lamp->intensity;
        if (power > 0)
            PUSH(tree->emitters, (emitter){lamp, .bounds = box_around(sub3(lamp->position, tree->eye), 0), power});
    }
    size_t triangles = 0;
    for (uint32_t i = 0; i < scene->surfaces.count; i++) {
        const traced_surface *surface = &scene->surfaces.items[i];
        if (!surface->material || surface->material->unlit || max_component3(surface->material->emissive) == 0 ||
            triangles + surface->triangle_count > MAX_EMISSIVE_TRIANGLES)
            continue;
        triangles += surface->triangle_count;
        add_triangles(tree, scene->rays, i, (int)surface->triangle_count);
    }
}

// At the middle of the longest side. Returns where the second part starts.
static uint32_t partition(emitter *emitters, uint32_t first, uint32_t end) {
    box3 centers = box_empty();
    for (uint32_t i = first; i < end; i++) centers = box_add(centers, box_center(emitters[i].bounds));
    const float3 size = box_size(centers);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    uint32_t split = first;
    for (uint32_t i = first; i < end; i++) {
        if (!(box_center(emitters[i].bounds).at[axis] < box_center(centers).at[axis])) continue;
        const emitter lower = emitters[i];
        emitters[i] = emitters[split];
        emitters[split++] = lower;
    }
    return split == first || split == end ? (first + end) / 2 : split;
}

// A tree of N emitters has 2 N - 1 nodes.
static size_t second_child(size_t node, uint32_t first, uint32_t split) { return node + 2 * (size_t)(split - first); }

// Returns the bounds of its emitters.
static box3 build_node(light_tree *tree, size_t index, uint32_t first, uint32_t end) {
    light_node *node = &tree->nodes[index];
    const emitter *only = &tree->emitters.items[first];
    box3 bounds = only->bounds;
    if (end - first == 1) {
        node->power = only->power;
        node->reach = only->lamp && only->lamp->range > 0 ? box_grow(bounds, only->lamp->range) : EVERYWHERE;
    } else {
        node->split = partition(tree->emitters.items, first, end);
        const size_t second = second_child(index, first, node->split);
        bounds = build_node(tree, index + 1, first, node->split);
        bounds = box_union(bounds, build_node(tree, second, node->split, end));
        node->power = node[1].power + tree->nodes[second].power;
        node->reach = box_union(node[1].reach, tree->nodes[second].reach);
    }
    node->center = box_center(bounds);
    node->radius_squared = square(box_radius(bounds));
    return bounds;
}

void light_tree_build(light_tree *tree, const frame *frame, const traced_scene *scene, float3 eye) {
    tree->eye = eye;
    gather_emitters(tree, frame, scene);
    if (tree->emitters.count == 0) return;
    tree->nodes = allocate(2 * tree->emitters.count, sizeof *tree->nodes);
    build_node(tree, 0, 0, (uint32_t)tree->emitters.count);
    EACH(each, tree->emitters)
        if (!each->lamp) map_add(&tree->places, triangle_key(each->instance, each->triangle), each);
}

void light_tree_free(light_tree *tree) {
    free(tree->emitters.items);
    free(tree->nodes);
    map_free(&tree->places, NULL);
}

/// A node, with its range of emitters.
typedef struct branch {
    size_t node;
    uint32_t first, end;
} branch;

static float importance(const light_tree *tree, branch at, float3 point) {
    const light_node *node = &tree->nodes[at.node];
    if (max_component3(max3(sub3(node->reach.min, point), sub3(point, node->reach.max))) > 0) return 0;
    const float3 offset = sub3(point, node->center);
    const light *lamp = at.end - at.first == 1 ? tree->emitters.items[at.first].lamp : NULL;
    if (lamp) return node->power * lamp_falloff(lamp, offset);
    return node->power / (dot3(offset, offset) + 0.25f * node->radius_squared + 1e-20f);
}

// Returns the chance of the first, which is NaN if neither reaches the point.
static float children_of(const light_tree *tree, branch at, float3 point, branch children[2]) {
    const uint32_t split = tree->nodes[at.node].split;
    children[0] = (branch){at.node + 1, at.first, split};
    children[1] = (branch){second_child(at.node, at.first, split), split, at.end};
    const float first = importance(tree, children[0], point);
    return first / (first + importance(tree, children[1], point));
}

const emitter *light_tree_pick(const light_tree *tree, float3 point, float random, float *chance) {
    branch at = {0, 0, (uint32_t)tree->emitters.count};
    *chance = 1;
    while (at.end - at.first > 1) {
        branch children[2];
        const float first = children_of(tree, at, point, children);
        if (isnan(first)) return NULL;
        const bool takes_second = random >= first;
        const float taken = takes_second ? 1 - first : first;
        random = minf((takes_second ? random - first : random) / taken, 1 - 0x1p-24f);
        *chance *= taken;
        at = children[takes_second];
    }
    return &tree->emitters.items[at.first];
}

float triangle_pdf(const emitter *triangle, float3 point, const ray_hit *hit) {
    const float3 offset = sub3(hit->position, point);
    const float distance2 = dot3(offset, offset);
    return distance2 * sqrtf(distance2) / (triangle->area * fabsf(dot3(offset, hit->normal)) + 1e-30f);
}

float light_tree_pdf(const light_tree *tree, float3 point, const ray_hit *hit) {
    const emitter *triangle = map_get(&tree->places, triangle_key(hit->instance, hit->triangle));
    if (!triangle) return 0;
    float pdf = triangle_pdf(triangle, point, hit);
    for (branch at = {0, 0, (uint32_t)tree->emitters.count}; at.end - at.first > 1;) {
        branch children[2];
        const float first = children_of(tree, at, point, children);
        const bool takes_second = triangle >= tree->emitters.items + children[1].first;
        pdf *= takes_second ? 1 - first : first;
        at = children[takes_second];
    }
    return pdf;
}
