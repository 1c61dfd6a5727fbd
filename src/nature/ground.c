#include "nature/ground.h"

#include "base/noise.h"

#define PATCH_DEVIATION 0.2f // Of four octaves of fbm2.
#define PATCH_FADE 0.12f     // In coverage.

ground_filter ground_filter_default(void) {
    return (ground_filter){.height = f2(-INFINITY, INFINITY), .slope = f2(0, 90), .patch_size = 10, .coverage = 1};
}

/// How far inside a range a value lies: 1 or more is well inside, and -1 or less well outside.
static float margin(float value, float2 range, float fade) {
    float inside = minf(value - range.x, range.y - value);
    return fade > 0 ? inside / fade : inside >= 0 ? 1 : -1;
}

static float limits_density(const ground_filter *filter, ground_point point) {
    float inside = margin(point.position.y, filter->height, filter->height_fade);
    if (inside > -1 && (filter->slope.x > 0 || filter->slope.y < 90)) {
        // Level and sheer are where slopes end, so nothing fades there.
        float2 range =
            f2(filter->slope.x > 0 ? filter->slope.x : -INFINITY, filter->slope.y < 90 ? filter->slope.y : INFINITY);
        inside = minf(inside, margin(degrees(acosf(saturate(point.normal.y))), range, filter->slope_fade));
    }
    if (fabsf(inside) >= 1) return inside > 0 ? 1 : 0;
    float2 at = scale2(f2(point.position.x, point.position.z), 3 / filter->patch_size);
    float ragged = clampf(3 * fbm2(at, 3, filter->seed + 1), -1, 1);
    return smoothstep(-0.6f, 0.6f, inside + 0.8f * ragged * (1 - square(inside)));
}

static float patch_density(const ground_filter *filter, float2 at) {
    if (filter->coverage >= 1) return 1;
    float value = fbm2(add2(scale2(at, 1 / filter->patch_size), f2(0.43f, 0.27f)), 4, filter->seed);
    // The noise is nearly Gaussian, so its error function is spread evenly over 0..1.
    float rank = 0.5f + 0.5f * erff(value / (PATCH_DEVIATION * sqrtf(2)));
    float fade = minf(PATCH_FADE, minf(filter->coverage, 1 - filter->coverage));
    return fade > 0 ? smoothstep(-fade, fade, filter->coverage - rank) : 0;
}

float ground_density(const ground_filter *filter, ground_point point) {
    float2 at = f2(point.position.x, point.position.z);
    float density = limits_density(filter, point);
    for (size_t i = 0; i < filter->clearing_count && density > 0; i++) {
        ground_disc disc = filter->clearings[i];
        if (disc.radius > 0) density *= smoothstep(1, 1.25f, length2(sub2(at, disc.center)) / disc.radius);
    }
    return density > 0 ? density * patch_density(filter, at) : 0;
}
