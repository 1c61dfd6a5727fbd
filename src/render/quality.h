// What each quality level spends.
#pragma once

#include "frame/environment.h"

typedef enum quality_level { QUALITY_LOW, QUALITY_MEDIUM, QUALITY_HIGH, QUALITY_PHOTO } quality_level;

typedef struct quality {
    antialias antialias;
    float lod_error;      ///< The screen-space error: how many pixels a simplified outline may be off at its worst.
    float foliage_detail; ///< See draw/view.h.
    /// Whether a device in software blends between mips: where steps would be seen, and everywhere.
    bool trilinear_colors, trilinear_always;
    int ssao_taps;         ///< 0 leaves SSAO and contact shadows out.
    int ssr_steps;         ///< 0 leaves SSR out.
    int irradiance_probes; ///< In a small scene. A large one gets more.
    int swarm_light_step;  ///< Pixels between the samples of a swarm's far light; 0 shades it all exactly.
    int volume_block_size; ///< Pixels between the rays of volumetric light,
    int lamp_volume_steps, sun_volume_steps; ///< and samples along each.
    int motion_blur_taps;                    ///< In each of its two passes.
    int mirror_bounces;
    float mirror_resolution, water_resolution, sea_resolution;   ///< Of their reflections, relative to the picture's.
    int sky_size, probe_size, sun_shadow_size, lamp_shadow_size; ///< Texels a side.
    int pcss_taps; ///< 0 falls back to a single filtered fetch, for PCF too.
} quality;

const quality *quality_at(quality_level level);
