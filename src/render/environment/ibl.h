// Image-based lighting (IBL): the prefiltered atlases of the environment and the probes, and the fog that they colour.
#pragma once

#include "render/bounce/irradiance_volume.h"
#include "render/environment/probe_roof.h"
#include "render/environment/sky_dome.h"

typedef struct ibl {
    texture brdf_lut;
    texture atlases;                 ///< Layer 0 is the environment's. See probe_layer for the rest.
    uint64_t generation;             ///< Goes up when the atlases lose their contents.
    image *filtered;                 ///< The panorama that layer 0 was made from.
    float3 mean_irradiance, ambient; ///< Over pi: of that panorama, and with the frame's tint.
    image *blurred;                  ///< That panorama in a few texels, for the irradiance volume.
    image *white;
    sky_dome sky;
    irradiance_volume volume;
    float lowest_roofs[FRAME_MAX_PROBES];
} ibl;

/// How many of the frame's probes are used.
static inline int probe_count(const frame *frame) {
    return frame->probes.count < FRAME_MAX_PROBES ? (int)frame->probes.count : FRAME_MAX_PROBES;
}

/// Which capture of the probes lights a view.
typedef enum probe_stage {
    PROBES_LIVE,   ///< The latest of each.
    PROBES_STATIC, ///< For the views that make the live captures, and the later bounces of the static ones.
    PROBES_DARK,   ///< None: there is no light in their boxes, as for their first bounce.
} probe_stage;

/// The layer of the atlases that holds that capture. A dark probe names the environment's, which is always written.
int probe_layer(const frame *frame, int probe, probe_stage stage);

/// Bakes and prefilters whatever is new in the frame's environment.
bool ibl_update(const draw_context *context, ibl *ibl, report *report);
/// Prefilters `panorama` into one layer of the atlases. A probe's has its roof in a spare corner.
bool ibl_write_layer(ibl *ibl, const image *panorama, const probe_roof *roof, int layer, workers *workers,
                     report *report);
environment_inputs environment_inputs_of(const ibl *ibl, const frame *frame, const view *view, probe_stage stage);
void ibl_free(ibl *ibl);
