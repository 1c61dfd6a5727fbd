// The BRDF LUT, the second half of the split sum: how much of a uniform light a GGX surface reflects.
#pragma once

#include "base/maths.h"

enum { BRDF_LUT_SIZE = 32 };

/// The reflectance is f0 * x + f90 * y.
float2 brdf_integral(float n_dot_v, float roughness);

/// The same for a sheen of white.
float sheen_integral(float n_dot_v, float roughness);

/// Columns run over n.v and rows over roughness, each from 0 at the first texel's centre to 1 at the last's.
/// A texel holds the two GGX terms, then the sheen's.
void brdf_lut_fill(float4 lut[BRDF_LUT_SIZE * BRDF_LUT_SIZE]);
