// IBL (image-based lighting): an environment map prefiltered for every roughness, in one atlas, so that it costs
// three bilinear fetches. layout.h says where the levels lie.
//
// Level k is the panorama convolved with the GGX lobe of roughness k / 7, taking normal = view = reflection and
// weighting by the cosine (Karis's split sum). At roughness 1 that lobe is the plain cosine, so the last level is
// also the irradiance divided by pi.
#pragma once

#include "base/workers.h"
#include "image/ibl/layout.h"
#include "image/image.h"

/// An IMAGE_RGBA32F atlas that keeps the panorama's energy, even when most of it lies in one texel.
/// A small panorama is filtered only as finely as it can show, and so much faster.
image *ibl_prefilter(const image *panorama, workers *pool, report *report);

/// The shaders' lookup, on the CPU: the two levels nearest to `roughness`, mixed linearly.
float3 ibl_atlas_sample(const image *atlas, float3 direction, float roughness);
