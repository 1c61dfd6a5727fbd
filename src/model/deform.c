#include "model/deform.h"

#include "base/simd.h"

#include <assert.h>
#include <string.h>

VECTORISED static void add_offsets(float3 *restrict values, const float3 *restrict offsets, float weight,
                                   size_t count) {
    for (size_t i = 0; i < count; i++) values[i] = add_scaled3(values[i], offsets[i], weight);
}

static void morph(const model_primitive *primitive, const float *weights, mesh *posed) {
    const mesh *rest = primitive->mesh;
    size_t count = rest->vertex_count;
    memcpy(posed->positions, rest->positions, count * sizeof(float3));
    if (rest->normals) memcpy(posed->normals, rest->normals, count * sizeof(float3));
    if (rest->tangents) memcpy(posed->tangents, rest->tangents, count * sizeof(float4));
    for (size_t t = 0; t < primitive->targets.count; t++) {
        const morph_target *target = &primitive->targets.items[t];
        if (weights[t] == 0) continue;
        if (target->positions) add_offsets(posed->positions, target->positions, weights[t], count);
        if (target->normals && rest->normals) add_offsets(posed->normals, target->normals, weights[t], count);
        for (size_t i = 0; target->tangents && rest->tangents && i < count; i++)
            posed->tangents[i].xyz = add_scaled3(posed->tangents[i].xyz, target->tangents[i], weights[t]);
    }
}

static void normalize_directions(mesh *posed) {
    for (size_t i = 0; posed->normals && i < posed->vertex_count; i++)
        posed->normals[i] = normalize3(posed->normals[i]);
    for (size_t i = 0; posed->tangents && i < posed->vertex_count; i++)
        posed->tangents[i].xyz = normalize3(posed->tangents[i].xyz);
}

// By the inverse transpose, up to a positive factor, so that a joint may scale unevenly.
ALWAYS_INLINE float3 skinned_normal(const matrix *blend, float3 normal) {
    const float3 x = blend->column[0].xyz, y = blend->column[1].xyz, z = blend->column[2].xyz, across = cross3(y, z);
    const float3 turned = add3(scale3(across, normal.x), cross3(x, sub3(scale3(y, normal.z), scale3(z, normal.y))));
    return dot3(x, across) < 0 ? scale3(turned, -1) : turned;
}

// Linear blend skinning. `from` may be `posed`.
VECTORISED static void skin(const model_primitive *primitive, const matrix *joints, const mesh *from, mesh *posed) {
    const joint_weight *influence = primitive->joint_weights;
    for (size_t i = 0; i < posed->vertex_count; i++) {
        union {
            float8 halves[2];
            matrix whole;
        } blend = {0};
        for (size_t k = 0; k < primitive->joints_per_vertex; k++, influence++) {
            const float8 *joint = (const float8 *)&joints[influence->joint];
            blend.halves[0] += joint[0] * influence->weight;
            blend.halves[1] += joint[1] * influence->weight;
        }
        posed->positions[i] = transform_point(&blend.whole, from->positions[i]);
        if (from->normals) posed->normals[i] = skinned_normal(&blend.whole, from->normals[i]);
        if (from->tangents) posed->tangents[i].xyz = transform_direction(&blend.whole, from->tangents[i].xyz);
    }
}

void deform_mesh(const model_primitive *primitive, const float *weights, const matrix *joints, mesh *posed) {
    assert(posed != primitive->mesh && posed->vertex_count == primitive->mesh->vertex_count);
    bool morphs = primitive->targets.count > 0;
    if (morphs) morph(primitive, weights, posed);
    if (joints) skin(primitive, joints, morphs ? posed : primitive->mesh, posed);
    normalize_directions(posed);
    mesh_changed(posed);
}
