// What a surface's shader says of a ray's hit, as hit_record.glsl packs it. The hit's frag_coord.y picks the page.
#pragma once

#include "device/ray.h"

typedef enum hit_page {
    PAGE_BASE,   ///< Four packed words, then the emission and the opacity.
    PAGE_LAYERS, ///< Packed.
    PAGE_TINT,   ///< For shadow rays: the colour of the glass and the opacity, then the normal.
} hit_page;

static inline float3 hit_emission(const ray_hit *hit) { return hit->output.vectors[1].xyz; }
static inline float hit_opacity(const ray_hit *hit) { return hit->output.vectors[1].w; }

static inline void remove_specular(uint32_t base_words[4]) { base_words[2] &= ~255u; }

static inline float3 shading_normal(const uint32_t base_words[4]) {
    const float x = (float)(base_words[0] & 65535) / 32767 - 1, z = (float)(base_words[0] >> 16) / 32767 - 1;
    const float y = 1 - fabsf(x) - fabsf(z), fold = maxf(-y, 0);
    return normalize3(f3(x - copysignf(fold, x), y, z - copysignf(fold, z)));
}
