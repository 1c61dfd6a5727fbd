// Rays, and what they hit. A batch of hits is a visibility buffer: it names triangles, and places on them.
#pragma once

#include "base/maths.h"

#include <stdint.h>

typedef struct ray {
    float3 origin, direction; ///< The direction has a length of 1.
    float length;
    float width, spread; ///< The ray cone, which chooses mips: its width at the origin, and for each metre farther.
    unsigned kind;       ///< One bit, of the caller's choosing. It meets only the faces whose masks have that bit.
} ray;

/// A fragment shader's two outputs.
typedef union shader_output {
    float4 vectors[2];
    uint32_t words[8];
} shader_output;

typedef struct ray_hit {
    uint32_t instance, triangle;
    float2 weights;          ///< The barycentrics of the triangle's second and third corners.
    float2 weight_slopes[2]; ///< How they change across the ray cone, as dFdx and dFdy.
    float3 position, normal; ///< The normal is the triangle's own, on the side that was hit.
    float distance;
    float clearance; ///< A ray that starts this far along the normal does not meet the triangle again.
    bool is_front;
    float2 frag_coord;    ///< The caller may set it. Its shader reads it as gl_FragCoord.
    shader_output output; ///< Once it is shaded. All zeros if the shader discards it.
} ray_hit;
