// Tone mapping, with what shares its pass: the bloom, the grade, sRGB encoding and dithering.
#pragma once

#include "device/device.h"
#include "frame/environment.h"
#include "render/shaders.h"

typedef enum tone_encoding {
    ENCODING_RADIANCE, ///< Only the bloom is added.
    ENCODING_LINEAR_PREMULTIPLIED,
    ENCODING_SRGB_PREMULTIPLIED, ///< These two are 8-bit, and the others floats.
    ENCODING_SRGB_STRAIGHT,
} tone_encoding;

typedef struct tone_settings {
    const frame_post *post;
    tone_encoding encoding;
    bool has_alpha;
    int sample, sample_count; ///< Of a supersampled picture, whose samples add up in the target. Zeros for a plain one.
    texture *luma;            ///< A second target, for FXAA, or null.
} tone_settings;

/// `bloom` may be null. Returns `target`.
const texture *tone_mapping_draw(device *device, texture *target, const view_inputs *view, const texture *radiance,
                                 const texture *bloom, tone_settings settings);
