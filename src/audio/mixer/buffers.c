#include "audio/mixer/buffers.h"

#include "audio/mixer/openal.h"
#include "base/hash.h"
#include <assert.h>

// Turns mono into stereo, or the reverse.
static bool change_channels(sound_samples *samples, report *report) {
    assert(samples->channels == 1 || samples->channels == 2);
    int channels = 3 - samples->channels;
    float *from = samples->values, *to = try_allocate(samples->frames, sizeof *to * channels, report);
    if (!to) return false;
    for (size_t i = 0; i < samples->frames; i++) {
        if (channels == 1) to[i] = 0.5f * (from[2 * i] + from[2 * i + 1]);
        if (channels == 2) to[2 * i] = to[2 * i + 1] = from[i];
    }
    free(from);
    samples->values = to;
    samples->channels = channels;
    return true;
}

static clip_buffer *upload(const sound_samples *samples, report *report) {
    clip_buffer made = {.frames = samples->frames, .rate = samples->rate};
    alGetError();
    alGenBuffers(1, &made.name);
    alBufferData(made.name, samples->channels == 1 ? AL_FORMAT_MONO_FLOAT32 : AL_FORMAT_STEREO_FLOAT32, samples->values,
                 (ALsizei)(samples->frames * samples->channels * sizeof(float)), samples->rate);
    if (alGetError() == AL_NO_ERROR) return copy_bytes(&made, sizeof made);
    alDeleteBuffers(1, &made.name);
    report_error(report, "there is no memory for a sound of %zu samples", samples->frames);
    return NULL;
}

clip_buffer *clip_buffer_get(map *buffers, const sound_clip *clip, bool spatial, report *report) {
    uint64_t key = hash_mix(clip->key, spatial);
    clip_buffer *buffer = map_get(buffers, key);
    if (buffer) return buffer;
    sound_samples samples = {0};
    if (sound_clip_samples(clip, &samples, report) &&
        (samples.channels == (spatial ? 1 : 2) || change_channels(&samples, report)))
        buffer = upload(&samples, report);
    free(samples.values);
    return buffer ? map_add(buffers, key, buffer) : NULL;
}

static bool drop_if_idle(void *value) {
    clip_buffer *buffer = value;
    if (buffer->players > 0) return false;
    alDeleteBuffers(1, &buffer->name);
    free(buffer);
    return true;
}

void clip_buffers_sweep(map *buffers) { map_sweep(buffers, drop_if_idle); }
