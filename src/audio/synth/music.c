// Slow chords under a plucked accompaniment and a sparse tune, in a hall.
#include "audio/synth/loop.h"

enum { BARS = 8, BEATS = 8, CHORD_NOTES = 4 };

/// In semitones from the key note, bass first: I, vi, IV, V, I, iii, IV and V, with added sevenths and ninths.
static const int chords[BARS][CHORD_NOTES] = {
    {-12, -5, 2, 4}, {-15, -8, 0, 7},  {-19, -12, -3, 4}, {-17, -10, -3, 2},
    {-12, -5, 0, 4}, {-20, -8, -1, 7}, {-19, -12, -3, 7}, {-17, -10, 0, 2},
};

/// The tune keeps to the pentatonic scale, which suits all of those chords.
static const int scale[] = {7, 9, 12, 14, 16, 19, 21};

static float pitch_of(float key, int semitones) { return key * exp2f((float)semitones / 12); }

// Higher partials are fainter and die sooner, as on a string.
static void add_plucked(sound_samples *loop, tone note) {
    for (int partial = 1; partial <= 3; partial++) {
        tone part = note;
        part.frequency *= (float)partial;
        part.level /= (float)(partial * partial);
        part.decay /= (float)partial;
        loop_add_tone(loop, part);
    }
}

// Each ear's sine is tuned a little differently, so that the chord shimmers.
static void add_held_chord(sound_samples *loop, const int *chord, float key, float start) {
    loop_add_tone(loop, (tone){start, pitch_of(key, chord[0]), 0.6f, 0.15f, 1.6f, 0});
    for (int i = 1; i < CHORD_NOTES; i++)
        for (int side = -1; side <= 1; side += 2)
            loop_add_tone(loop, (tone){start, pitch_of(key, chord[i]) + 0.35f * (float)side, 0.6f, 1.3f, 1.6f,
                                       0.9f * (float)side});
}

static void add_broken_chord(sound_samples *loop, const int *chord, float key, float start, float beat,
                             random_stream *random) {
    static const int order[BEATS] = {0, 1, 2, 3, 2, 1, 3, 2};
    for (int i = 0; i < BEATS; i++) {
        float late = random_range(random, 0, 0.02f), level = random_range(random, 0.16f, 0.24f);
        add_plucked(loop, (tone){start + beat * (float)i + late, pitch_of(key, chord[order[i]] + 12), level, 0.006f,
                                 0.55f, 0.25f * (float)order[i] - 0.5f});
    }
}

// The tune moves mostly by step, with a breath at the end of every second bar.
static void add_tune(sound_samples *loop, float key, float beat, random_stream *random) {
    int degree = 2, top = (int)COUNT_OF(scale) - 1;
    for (int i = 0; i < BARS * BEATS; i += 2) {
        if (i % (2 * BEATS) > 10 || (i % BEATS != 0 && random_unit(random) < 0.3f)) continue;
        add_plucked(loop, (tone){beat * (float)i, pitch_of(key, scale[degree] + 12), 0.2f, 0.008f, 0.9f, 0.2f});
        int step = random_unit(random) < 0.75f ? 1 : 2;
        bool rises = random_unit(random) * (float)top >= (float)degree; // Drawn toward the middle of its range.
        degree = clampi(degree + (rises ? step : -step), 0, top);
    }
}

// The reverb is ever fainter copies, each from the other side than the last.
static void add_echoes(sound_samples *loop) {
    static const float delays[] = {0.043f, 0.097f, 0.171f, 0.283f, 0.419f, 0.587f, 0.811f};
    size_t count = 2 * loop->frames;
    float *dry = copy_bytes(loop->values, count * sizeof *dry), level = 0.25f;
    for (size_t echo = 0; echo < COUNT_OF(delays); echo++) {
        size_t to = 2 * (size_t)(delays[echo] * LOOP_RATE), other_side = ~echo & 1;
        for (size_t from = 0; from < count; from++) {
            loop->values[to ^ other_side] += level * dry[from];
            if (++to == count) to = 0;
        }
        level *= 0.75f;
    }
    free(dry);
}

void compose_music(sound_samples *loop, random_stream *random) {
    float key = pitch_of(220, (int)random_below(random, 5)), beat = loop_seconds(loop) / (BARS * BEATS);
    for (int bar = 0; bar < BARS; bar++) {
        float start = beat * (float)(bar * BEATS);
        add_held_chord(loop, chords[bar], key, start);
        add_broken_chord(loop, chords[bar], key, start, beat, random);
    }
    add_tune(loop, key, beat, random);
    add_echoes(loop);
}
