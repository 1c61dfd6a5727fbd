#include "audio/synth/synth.h"

#include "audio/synth/loop.h"
#include <assert.h>

static const struct recipe {
    void (*compose)(sound_samples *loop, random_stream *random);
    int seconds, channels;
    float peak;
} recipes[SYNTH_COUNT] = {
    [SYNTH_CHIRP] = {compose_chirp, 4, 1, 0.4f},   [SYNTH_FIRE] = {compose_fire, 12, 1, 0.8f},
    [SYNTH_SURF] = {compose_surf, 24, 2, 0.7f},    [SYNTH_WIND] = {compose_wind, 20, 2, 0.5f},
    [SYNTH_ENGINE] = {compose_engine, 2, 1, 0.6f}, [SYNTH_MUSIC] = {compose_music, 40, 2, 0.5f},
};

double synth_seconds(synth kind) { return recipes[kind].seconds; }

sound_samples synthesise(synth kind, uint64_t seed) {
    assert(kind < SYNTH_COUNT);
    const struct recipe *recipe = &recipes[kind];
    size_t frames = (size_t)recipe->seconds * LOOP_RATE, count = frames * recipe->channels;
    sound_samples loop = {allocate(count, sizeof(float)), frames, recipe->channels, LOOP_RATE};
    random_stream random = random_start(seed, kind);
    recipe->compose(&loop, &random);
    float peak = 0;
    for (size_t i = 0; i < count; i++) peak = maxf(peak, fabsf(loop.values[i]));
    for (size_t i = 0; i < count; i++) loop.values[i] *= recipe->peak / peak;
    return loop;
}
