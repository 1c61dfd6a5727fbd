// chirp, fire, surf, wind and engine.
#include "audio/synth/loop.h"

// One stroke of a cricket's wing, which drops a little in pitch as it slows.
static void add_stroke(sound_samples *loop, float start, float frequency, float level) {
    enum { FRAMES = LOOP_RATE / 45 };
    float angle = 0;
    for (int i = 0; i < FRAMES; i++) {
        float through = (float)i / FRAMES;
        angle += 2 * PI / LOOP_RATE * frequency * (1.02f - 0.05f * through);
        loop->values[((size_t)(start * LOOP_RATE) + i) % loop->frames] +=
            level * square(sinf(PI * through)) * (sinf(angle) + 0.04f * sinf(2 * angle));
    }
}

void compose_chirp(sound_samples *loop, random_stream *random) {
    enum { CHIRPS = 6 };
    float frequency = random_range(random, 3700, 4400);
    for (int chirp = 0; chirp < CHIRPS; chirp++) {
        float start = ((float)chirp + random_range(random, 0, 0.25f)) * loop_seconds(loop) / CHIRPS;
        float level = random_range(random, 0.7f, 1);
        int strokes = 3 + (int)random_below(random, 2);
        for (int i = 0; i < strokes; i++)
            add_stroke(loop, start + 0.034f * (float)i, frequency, level * (i ? 1 : 0.6f));
    }
}

// A burst of noise that rings in the wood.
static void add_crackle(sound_samples *loop, random_stream *random) {
    size_t start = random_below(random, (uint32_t)loop->frames);
    float size = powf(random_unit(random), 5); // Most are faint.
    float frequency = random_range(random, 900, 5000), decay = LOOP_RATE * mixf(0.0006f, 0.004f, size);
    filter wood = {0};
    for (int i = 0; i < (int)(10 * decay); i++) {
        filter_step(&wood, random_range(random, -1, 1) * expf((float)-i / decay), frequency, 0.6f);
        loop->values[(start + i) % loop->frames] += (0.06f + size) * wood.band;
    }
}

void compose_fire(sound_samples *loop, random_stream *random) {
    enum { CRACKLES_A_SECOND = 28 };
    uint32_t seed = random_bits(random);
    filter roar = {0}, hiss = {0};
    for (long i = -LOOP_RUN_UP; i < (long)loop->frames; i++) {
        size_t frame = loop_frame(loop, i);
        float phase = (float)frame / (float)loop->frames;
        float flame = 1 + 0.3f * loop_wander(phase, 17, seed) + 0.25f * loop_wander(phase, 110, seed + 1);
        filter_step(&roar, white_noise(frame, seed + 2), 110 * flame, 1.2f);
        filter_step(&hiss, white_noise(frame, seed + 3), 2800, 1.2f);
        if (i >= 0) loop->values[frame] = flame * (1.1f * roar.band + 0.018f * flame * hiss.band);
    }
    for (int i = 0; i < CRACKLES_A_SECOND * (int)loop_seconds(loop); i++) add_crackle(loop, random);
}

// From 0 to 1 and back, as `age` goes from 0 to 1: a wave breaks quickly and drains slowly.
static float breaker(float age) { return smoothstep(0, 0.25f, age) * square(1 - smoothstep(0.15f, 1, age)); }

void compose_surf(sound_samples *loop, random_stream *random) {
    enum { WAVES = 3 };
    uint32_t seed = random_bits(random);
    for (uint32_t side = 0; side < 2; side++) {
        filter body = {0}, foam = {0};
        for (long i = -LOOP_RUN_UP; i < (long)loop->frames; i++) {
            size_t frame = loop_frame(loop, i);
            float phase = (float)frame / (float)loop->frames;
            // The waves come unevenly, and reach one ear a little before the other.
            float waves = 1 + WAVES * phase + 0.15f * loop_wander(phase, 4, seed) + 0.03f * (float)side;
            float strength = 0.8f + 0.2f * loop_wander(phase, 5, seed + 1);
            float crash = strength * breaker(waves - floorf(waves));
            float wash = strength * breaker(waves - 0.15f - floorf(waves - 0.15f));
            filter_step(&body, white_noise(frame, seed + 2 + side), 260 + 900 * crash, 1.6f);
            filter_step(&foam, white_noise(frame, seed + 4 + side), 1800 + 1800 * wash, 1.3f);
            if (i >= 0) loop->values[2 * frame + side] = (0.4f + crash) * body.low + (0.015f + 0.2f * wash) * foam.band;
        }
    }
}

void compose_wind(sound_samples *loop, random_stream *random) {
    uint32_t seed = random_bits(random);
    for (uint32_t side = 0; side < 2; side++) {
        filter rush = {0}, whistle = {0};
        for (long i = -LOOP_RUN_UP; i < (long)loop->frames; i++) {
            size_t frame = loop_frame(loop, i);
            float phase = (float)frame / (float)loop->frames;
            float gust = 1 + 0.45f * loop_wander(phase, 7, seed) + 0.12f * loop_wander(phase, 31, seed + 1 + side);
            filter_step(&rush, white_noise(frame, seed + 3 + side), 240 * gust, 1.3f);
            filter_step(&whistle, white_noise(frame, seed + 5 + side), 560 * gust, 0.09f);
            if (i >= 0) loop->values[2 * frame + side] = gust * (rush.band + 0.1f * gust * whistle.low);
        }
    }
}

// Four cylinders, no two alike, fire into an exhaust pipe.
void compose_engine(sound_samples *loop, random_stream *random) {
    enum { CYLINDERS = 4, FIRINGS_A_SECOND = 50, PERIOD = LOOP_RATE / FIRINGS_A_SECOND };
    uint32_t seed = random_bits(random);
    filter pipe = {0}, block = {0}, rasp = {0};
    for (long i = -LOOP_RUN_UP; i < (long)loop->frames; i++) {
        size_t frame = loop_frame(loop, i), firing = frame / PERIOD;
        float age = (float)(frame % PERIOD) / PERIOD;
        float strength = 1 + 0.3f * white_noise(firing % CYLINDERS, seed) + 0.08f * white_noise(firing, seed + 1);
        float pulse = strength * smoothstep(0, 0.04f, age) * expf(-9 * age);
        filter_step(&pipe, pulse, 95, 0.7f);
        filter_step(&block, pulse, 340, 0.35f);
        filter_step(&rasp, pulse * white_noise(frame, seed + 2), 1100, 1);
        if (i >= 0) loop->values[frame] = pipe.band + 0.6f * block.band + 0.3f * rasp.band;
    }
}
