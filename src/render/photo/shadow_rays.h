// Shadow rays: how much of a light sample gets past what lies on its way.
#pragma once

#include "render/photo/wavefront.h"

/// Multiplies the weights of the wavefront's first `count` samples.
void shadow_rays_trace(wavefront *wave, int count);

/// Duff's basis round `axis` needs no square root.
static inline float3 point_on_disc(float3 axis, float radius, float2 random) {
    const float distance = radius * sqrtf(random.y), turn = 2 * PI * random.x;
    const float x = distance * cosf(turn), y = distance * sinf(turn);
    const float side = copysignf(1, axis.z), along = side * x * axis.x + y * axis.y, bent = along / (side + axis.z);
    return f3(x - bent * axis.x, side * y - bent * axis.y, -along);
}

/// Sets all but the ray's origin and width.
static inline void aim_sample(light_sample *sample, float3 direction, float length, float3 weight) {
    sample->ray.direction = direction;
    sample->ray.length = length;
    sample->ray.kind = RAY_SHADOW;
    sample->weight = weight;
    sample->pdf = sample->size = 0;
    sample->source = NULL;
    sample->disc = 1;
    sample->casts_shadow = true;
}

/// As a tangent.
static inline float sun_radius(const light *sun) {
    return sun->shadow == SHADOW_HARD ? 0 : tanf(sun->angular_size / 2);
}

static inline void aim_at_sun(light_sample *sample, const light *sun, float radius, float2 random) {
    const float3 toward = scale3(sun->direction, -1);
    aim_sample(sample, normalize3(add3(toward, point_on_disc(toward, radius, random))), INFINITY,
               scale3(sun->color, sun->intensity));
    sample->source = sun;
    sample->size = radius;
    sample->casts_shadow = sun->shadow != SHADOW_NONE;
}

/// A lamp is a point, but its shadow is as soft as that of a bulb, or with `pcss` of a globe.
static inline void aim_at_lamp(light_sample *sample, const emitter *source, float chance, float3 point, float2 random) {
    static const float radii[] = {[SHADOW_PCF] = 0.02f, [SHADOW_PCSS] = 0.08f};
    const light *lamp = source->lamp;
    const float3 offset = sub3(source->bounds.min, point), toward = normalize3(offset);
    const float distance = length3(offset), size = radii[lamp->shadow] / maxf(distance, 1);
    const float strength = lamp->intensity * lamp_falloff(lamp, scale3(offset, -1)) / chance;
    aim_sample(sample, size > 0 ? normalize3(add3(toward, point_on_disc(toward, size, random))) : toward,
               0.999f * distance, scale3(lamp->color, strength));
    sample->source = lamp;
    sample->size = size;
    sample->casts_shadow = lamp->shadow != SHADOW_NONE;
}

/// Whether photons carry the sample's light through that surface, in a shadow ray's place. A lamp in a globe lights all
/// round it, which is too much for them.
static inline bool is_focused(const light_sample *sample, const traced_surface *surface) {
    const light *source = sample->source;
    return surface->is_lens && source && sample->casts_shadow &&
           (source->kind == LIGHT_SUN ||
            box_distance(surface->bounds, source->position) > 0.5f * box_radius(surface->bounds));
}
