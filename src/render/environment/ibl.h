// Image-based lighting (IBL): the prefiltered atlases of the environment and the probes, and the fog that they colour.
#pragma once

#include "render/draw/context.h"
#include "render/environment/sky_dome.h"

typedef struct ibl {
    texture brdf_lut;
    texture atlases;                 ///< Layer 0 is the environment's, and the rest are the probes'.
    uint64_t generation;             ///< Goes up when the atlases lose their contents.
    image *filtered;                 ///< The panorama that layer 0 was made from.
    float3 mean_irradiance, ambient; ///< Over pi: of that panorama, and with the frame's tint.
    image *white;
    sky_dome sky;
} ibl;

/// How many of the frame's probes are used.
static inline int probe_count(const frame *frame) {
    return frame->probes.count < FRAME_MAX_PROBES ? (int)frame->probes.count : FRAME_MAX_PROBES;
}

/// Bakes and prefilters whatever is new in the frame's environment.
bool ibl_update(const draw_context *context, ibl *ibl, report *report);
/// Prefilters `panorama` into one layer of the atlases.
bool ibl_write_layer(ibl *ibl, const image *panorama, int layer, workers *workers, report *report);
/// With `dark_probes` there is no light in the probes' boxes, and their layers are not read.
environment_inputs environment_inputs_of(const ibl *ibl, const frame *frame, float3 eye, bool dark_probes);
void ibl_free(ibl *ibl);
