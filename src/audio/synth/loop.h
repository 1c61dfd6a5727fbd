// What the synths are made from. They treat their samples as a circle, so that a loop has no seam to hide: what rings
// past the end comes in at the start, and filters run over the end before they reach the start.
#pragma once

#include "audio/clips/samples.h"
#include "base/noise.h"
#include "base/random.h"

enum { LOOP_RATE = 48000 };

/// Frames for a filter to run before frame 0.
enum { LOOP_RUN_UP = LOOP_RATE / 4 };

/// A sine that swells and dies away.
typedef struct tone {
    float start, frequency, level;
    float attack, decay; ///< Time constants, in seconds. The attack is the shorter.
    float pan;           ///< From -1 (left) to 1, in a stereo loop.
} tone;

void loop_add_tone(sound_samples *loop, tone note);

/// A smooth random curve within -1..1 that turns about `turns` times as `phase` goes once round, from 0 to 1.
float loop_wander(float phase, uint32_t turns, uint32_t seed);

static inline float loop_seconds(const sound_samples *loop) { return (float)loop->frames / LOOP_RATE; }
/// Brings a frame from the run-up into the loop.
static inline size_t loop_frame(const sound_samples *loop, long frame) {
    return (size_t)(frame < 0 ? frame + (long)loop->frames : frame);
}
static inline float white_noise(size_t frame, uint32_t seed) {
    return (float)(lattice_bits((uint32_t)frame, 0, seed) >> 8) * 0x1p-23f - 1;
}

/// A state-variable filter (Chamberlin), which can be retuned as it runs. Stable up to about 6 kHz.
typedef struct filter {
    float low, band; ///< Its low-pass and band-pass outputs.
} filter;

/// `damping` is about 1.4 for a flat response, and less for a resonant one.
static inline void filter_step(filter *state, float input, float frequency, float damping) {
    float step = frequency * (2 * PI / LOOP_RATE);
    state->low += step * state->band;
    state->band += step * (input - state->low - damping * state->band);
}

// Each adds to a silent loop, at any level.
void compose_chirp(sound_samples *loop, random_stream *random);
void compose_fire(sound_samples *loop, random_stream *random);
void compose_surf(sound_samples *loop, random_stream *random);
void compose_wind(sound_samples *loop, random_stream *random);
void compose_engine(sound_samples *loop, random_stream *random);
void compose_music(sound_samples *loop, random_stream *random);
