#include "render/quality.h"

static const quality levels[] = {
    [QUALITY_LOW] = {.antialias = ANTIALIAS_NONE, .detail_error = 2, .sun_shadow_size = 1024, .lamp_shadow_size = 256},
    [QUALITY_MEDIUM] = {.antialias = ANTIALIAS_FXAA,
                        .detail_error = 1.5f,
                        .trilinear_color = true,
                        .sun_shadow_size = 2048,
                        .lamp_shadow_size = 512,
                        .soft_shadow_taps = 12},
    [QUALITY_HIGH] = {.antialias = ANTIALIAS_SUPERSAMPLE,
                      .detail_error = 0.25f,
                      .trilinear_color = true,
                      .trilinear_data = true,
                      .sun_shadow_size = 2048,
                      .lamp_shadow_size = 1024,
                      .soft_shadow_taps = 16},
};

const quality *quality_at(quality_level level) { return &levels[level]; }
