// Atmospheric scattering (Rayleigh, Mie and ozone), after Hillaire's "A Scalable and Production Ready Sky and
// Atmosphere Rendering Technique" (2020).
// Light is in units of a source's irradiance above the air, and lengths are in kilometres.
#pragma once

#include "base/maths.h"

typedef struct atmosphere atmosphere;

/// `haze` is 0 for pure air, 1 for a clear day and at most 30. It takes some milliseconds, so keep the result.
atmosphere *atmosphere_create(float haze);
/// Accepts null.
void atmosphere_destroy(atmosphere *atmosphere);

/// The fraction of the sun's or the moon's light that reaches `altitude` from the unit vector `toward_source`.
/// It fades smoothly to zero as the disc sets.
float3 atmosphere_transmittance(const atmosphere *atmosphere, float altitude, float3 toward_source);

/// Light scattered toward a viewer on the ground. It changes slowly with direction, so it can be interpolated.
typedef struct scattered_light {
    float3 rayleigh, mie; ///< Scattered once, and not yet weighted by the phase functions.
    float3 multiple;
} scattered_light;

/// Both are unit vectors, and `view` does not point below the horizon.
scattered_light atmosphere_scatter(const atmosphere *atmosphere, float3 view, float3 toward_source);
/// `cosine` is of the angle between the view and the source.
float3 atmosphere_radiance(const scattered_light *light, float cosine);

/// The Henyey-Greenstein phase function. `forward` is the mean cosine of the scattering angle.
static inline float henyey_greenstein(float cosine, float forward) {
    float spread = 1 + forward * forward - 2 * forward * cosine;
    return (1 - forward * forward) / (4 * PI * spread * sqrtf(spread));
}
