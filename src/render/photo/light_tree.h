// A light tree: a BVH of the lamps and the emissive triangles. It picks one for a point, about in proportion to the
// light that each would give there.
#pragma once

#include "render/lights/lamps.h"
#include "render/photo/traced_scene.h"

typedef struct emitter {
    const light *lamp; ///< Null for a triangle.
    uint32_t instance, triangle;
    box3 bounds;
    float power, area;
} emitter;

typedef struct light_node {
    float3 center;
    float radius_squared, power;
    box3 reach;     ///< Around all that it lights.
    uint32_t split; ///< The first emitter of its second child. Its first child is the next node.
} light_node;

typedef struct light_tree {
    float3 eye;
    ARRAY(emitter) emitters;
    light_node *nodes;
    map places; ///< The emitters that are triangles.
} light_tree;

/// `tree` starts as zeros.
void light_tree_build(light_tree *tree, const frame *frame, const traced_scene *scene, float3 eye);
void light_tree_free(light_tree *tree);

/// Null if none reaches the point.
const emitter *light_tree_pick(const light_tree *tree, float3 point, float random, float *chance);
/// The density, in solid angle, with which a point on the hit triangle would be picked from `point`.
float light_tree_pdf(const light_tree *tree, float3 point, const ray_hit *hit);

/// The density of a point that is chosen evenly on a triangle.
float triangle_pdf(const emitter *triangle, float3 point, const ray_hit *hit);

/// What a lamp's intensity is multiplied by at `offset` from it, as in lamps.glsl.
static inline float lamp_falloff(const light *lamp, float3 offset) {
    const float distance2 = maxf(dot3(offset, offset), 1e-12f);
    float falloff = (lamp->range > 0 ? square(saturate(1 - square(distance2 / square(lamp->range)))) : 1) / distance2;
    if (lamp->kind != LIGHT_SPOT || falloff == 0) return falloff;
    const float outer = cosf(lamp->outer_angle), cosine = dot3(lamp->direction, offset) / sqrtf(distance2);
    return falloff * square(saturate((cosine - outer) / maxf(cosf(lamp->inner_angle) - outer, 1e-5f)));
}
