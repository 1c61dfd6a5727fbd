// Seeded random streams. C leaves the order of a call's arguments open, so draw each number in its own statement.
#pragma once

#include "base/hash.h"
#include "base/maths.h"

typedef struct random_stream {
    uint64_t seed, drawn;
} random_stream;

/// Streams with the same seed and different `purpose` are independent.
static inline random_stream random_start(uint64_t seed, uint64_t purpose) {
    return (random_stream){hash_mix(hash_mix(0, seed), purpose), 0};
}

static inline uint32_t random_bits(random_stream *stream) {
    return (uint32_t)(hash_mix(stream->seed, stream->drawn++) >> 32);
}

/// In [0, 1).
static inline float random_unit(random_stream *stream) { return (float)(random_bits(stream) >> 8) * 0x1p-24f; }

static inline float random_range(random_stream *stream, float low, float high) {
    return mixf(low, high, random_unit(stream));
}

/// In [0, count).
static inline uint32_t random_below(random_stream *stream, uint32_t count) {
    return (uint32_t)((uint64_t)random_bits(stream) * count >> 32);
}

/// Mean 0, standard deviation 1 (Box-Muller).
static inline float random_gaussian(random_stream *stream) {
    float radius = sqrtf(-2 * logf(1 - random_unit(stream)));
    return radius * cosf(2 * PI * random_unit(stream));
}

static inline float3 random_direction(random_stream *stream) {
    float y = random_range(stream, -1, 1);
    float angle = 2 * PI * random_unit(stream), radius = sqrtf(1 - y * y);
    return f3(radius * cosf(angle), y, radius * sinf(angle));
}

static inline float3 random_in_box(random_stream *stream, box3 box) {
    float3 point;
    for (int axis = 0; axis < 3; axis++) point.at[axis] = random_range(stream, box.min.at[axis], box.max.at[axis]);
    return point;
}
