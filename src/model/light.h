// A punctual light, in glTF's units.
#pragma once

#include "base/hash.h"
#include "base/maths.h"

typedef enum light_kind { LIGHT_SUN, LIGHT_POINT, LIGHT_SPOT } light_kind;

typedef enum shadow_filter { SHADOW_NONE, SHADOW_HARD, SHADOW_PCF, SHADOW_PCSS } shadow_filter;

HASHED_STRUCTS_BEGIN

typedef struct light {
    light_kind kind;
    float3 position, direction; ///< The direction of travel, of length 1.
    float3 color;
    float intensity;
    float range;                    ///< 0 for none.
    float inner_angle, outer_angle; ///< Radians from the axis.
    shadow_filter shadow;
    float angular_size; ///< A sun's diameter, in radians.
    float volumetric;   ///< The fraction of its light that haze scatters in each metre.
    float halo;         ///< The diameter of the glow round it.
    bool steady;        ///< The light never moves or changes.
    bool in_swarm;      ///< One of many small lights, which may be summed on a grid where they are not close.
    bool unused[2];
} light;

HASHED_STRUCTS_END
