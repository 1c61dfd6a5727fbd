// A mirror or a sheet of water in one view. It is the `surface` of their draws.
#pragma once

#include "frame/frame.h"
#include "render/shaders.h"

typedef struct reflector {
    const frame_mirror *mirror;
    const frame_water *water;
    const struct ocean_maps *ocean_maps;
    box3 area;                  ///< The part of the view, in uv, that its reflection must cover.
    const texture *picture;     ///< Null if it reflects only the environment.
    float2 uv_scale, uv_offset; ///< From the view's uv to the picture's.
} reflector;

static inline reflection_inputs reflection_inputs_of(const reflector *sheet) {
    return REFLECTION_INPUTS(.uv_scale = sheet->uv_scale, .uv_offset = sheet->uv_offset,
                             .picture = sampled(sheet->picture, SAMPLER_BILINEAR));
}
