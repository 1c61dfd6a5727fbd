// What each quality level spends.
#pragma once

#include "frame/frame.h"

typedef enum quality_level { QUALITY_LOW, QUALITY_MEDIUM, QUALITY_HIGH } quality_level;

typedef struct quality {
    antialias antialias;
    float detail_error;                      ///< How many pixels a simplified outline may be off at its worst point.
    bool trilinear_colors, trilinear_always; ///< Blend between mip levels where steps would be seen, or everywhere.
    float crowd_detail;                      ///< See render/view.h.
    int occlusion_taps;                      ///< 0 leaves ambient occlusion out.
    int crowd_light_step;      ///< Pixels between the samples of a swarm's far light; 0 shades it all exactly.
    int beam_step, beam_steps; ///< Pixels between a beam's rays, and samples along each.
    int sunbeam_steps;
    int blur_taps; ///< In each of motion blur's two passes.
    int mirror_bounces;
    float mirror_resolution, water_resolution, sea_resolution; ///< Of their reflections, as a share of the picture's.
    int sky_size;
    int probe_size; ///< A gpu_steady_size, so that probes share compiled shaders with reflections.
    int sun_shadow_size, lamp_shadow_size; ///< Texels a side.
    int soft_shadow_taps;                  ///< For PCSS; 0 falls back to a single filtered fetch, for PCF too.
} quality;

const quality *quality_at(quality_level level);
