// The BRDF LUT, the second half of the split sum: how much of a uniform light a GGX surface reflects.
#pragma once

#include "base/maths.h"

enum { BRDF_LUT_COLUMNS = 32, BRDF_LUT_ROWS = 125 };

/// The reflectance is f0 * x + f90 * y.
float2 brdf_integral(float n_dot_v, float roughness);

/// The same for a sheen of white.
float sheen_integral(float n_dot_v, float roughness);

/// Columns run over n.v and rows over roughness, each from 0 at the first to 1 at the last. The left half holds the GGX
/// terms, and the right half the sheen's. A texel is two terms, then the steps from them to the next column's, and the
/// rows are close enough to need no filter. So a lookup is one fetch.
void brdf_lut_fill(float4 lut[BRDF_LUT_ROWS][2 * BRDF_LUT_COLUMNS]);
