// The fixed timestep, and deterministic maths for it: libm's sines and logarithms differ between machines.
#pragma once

#include "base/random.h"

enum { STEPS_PER_SECOND = 60 };
#define STEP_SECONDS (1.0f / STEPS_PER_SECOND)

/// Within 0.06 of the sine of so many whole turns: two parabolas. It vectorises.
static inline float wave(float turns) {
    const float rounder = 0x1.8p23f; // A sum this large has no bits left for a fraction.
    float phase = clampf(turns - ((turns + rounder) - rounder), -0.5f, 0.5f);
    return phase * (8 - 16 * fabsf(phase));
}

/// From `range.x` to `range.y`.
static inline float random_within(random_stream *stream, float2 range) {
    return random_range(stream, range.x, range.y);
}

/// Mean 0 and standard deviation 1, but never past 3.5: the sum of four even draws.
static inline float random_bell(random_stream *stream) {
    uint64_t bits = hash_mix(stream->seed, stream->drawn++);
    uint64_t sum = (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
    return ((float)sum * 0x1p-16f - 2) * 1.7320508f;
}

/// Evenly within the unit circle.
static inline float2 random_in_disc(random_stream *stream) {
    for (;;) {
        float x = random_range(stream, -1, 1), y = random_range(stream, -1, 1);
        if (x * x + y * y <= 1) return f2(x, y);
    }
}

/// Evenly within the unit sphere.
static inline float3 random_in_ball(random_stream *stream) {
    for (;;) {
        float3 point = random_in_box(stream, (box3){splat3(-1), splat3(1)});
        if (dot3(point, point) <= 1) return point;
    }
}
