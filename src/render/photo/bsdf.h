// What bsdf.glsl is asked about a path's vertex, and what it answers.
#pragma once

#include "device/ray.h"

/// As `SHARP_ROUGHNESS` in bsdf.glsl.
#define SHARP_ROUGHNESS 0.1f

typedef enum bsdf_task {
    /// Given the direction to a light and the square of its angular radius: the rough lobes' response and their pdf,
    /// then the sharp lobes' response.
    BSDF_RESPOND,
    /// Given three random numbers and the ratio of the indices of refraction (0 for a thin wall): a direction and its
    /// pdf, then its weight and its lobe's roughness. The pdf is 0 for a sharp reflection, and below 0 for
    /// transmission. The roughness is above 1 for a diffuse lobe.
    BSDF_SCATTER,
    /// The albedo of the lobes that blur what they show, then that of all but the diffuse one.
    BSDF_ALBEDO,
} bsdf_task;

typedef struct bsdf_record {
    uint32_t base[4];     ///< The packed part of PAGE_BASE.
    shader_output layers; ///< PAGE_LAYERS, or zeros.
    float3 to_eye;
    float min_roughness;
    float4 given;
} bsdf_record;

/// What air.glsl is asked about a stretch of a path.
typedef struct air_record {
    float4 start, offset; ///< An offset whose w is 1 leads to the background.
} air_record;
