// OpenAL glides between the gains that it is given, so a click can only come from starting or stopping a source while
// it is loud. Every voice therefore plays on a channel with a fade, and there are spare channels for those fading out.
#include "audio/mixer/mixer.h"

#include "audio/mixer/buffers.h"
#include "audio/mixer/openal.h"
#include "base/hash.h"
#include <assert.h>

enum { CHANNELS = 3 * MIXER_VOICES };

static const float FADE_SECONDS = 0.1f;
/// A fade that has ended is left this long, for a live device to catch up with it.
static const float SETTLE_SECONDS = 0.05f;
/// A voice must be this much louder than one that is playing to take its place, so that the two do not flutter.
static const float INCUMBENT_BONUS = 1.2f;
/// Below the last bit of a 16-bit sample.
static const float INAUDIBLE = 1e-5f;
/// If the scene's time strays this far from the device's in one update, it was set, and every voice starts again.
static const double JUMP_SECONDS = 0.5;
/// A source this close surrounds the listener, rather than leaping from ear to ear as it passes.
static const float SOURCE_RADIUS = 0.15f;

typedef struct channel {
    ALuint source;
    clip_buffer *buffer; ///< Null while the channel is free.
    uint64_t voice;      ///< See voice_key.
    float volume, fade;  ///< The fade is 1 at full volume, and goes below 0 while it settles.
    bool wanted;
} channel;

struct mixer {
    audio_device *device;
    channel channels[CHANNELS];
    map buffers;
    bool cut_in, started;
    double time;       ///< The scene's, at the last update.
    uint64_t revision; ///< Of the frame at the last update.
    uint64_t jumps;
};

typedef struct candidate {
    const frame_voice *voice;
    channel *playing;
    float loudness;
} candidate;

mixer *mixer_create(audio_device *device, bool cut_in) {
    mixer *mixer = NEW(struct mixer);
    mixer->device = device;
    mixer->cut_in = cut_in;
    audio_device_enter(device);
    alDistanceModel(AL_INVERSE_DISTANCE_CLAMPED);
    for (channel *each = mixer->channels; each < mixer->channels + CHANNELS; each++) {
        alGenSources(1, &each->source);
        alSourcef(each->source, AL_MAX_GAIN, alGetFloat(AL_GAIN_LIMIT_SOFT));
        alSourcef(each->source, AL_SOURCE_RADIUS, SOURCE_RADIUS);
        alSourcei(each->source, AL_SOURCE_RESAMPLER_SOFT, alGetInteger(AL_NUM_RESAMPLERS_SOFT) - 1); // The best.
    }
    audio_device_leave(device);
    return mixer;
}

static void release(channel *player) {
    alSourceStop(player->source);
    alSourcei(player->source, AL_BUFFER, 0);
    assert(!player->buffer || player->buffer->players > 0);
    if (player->buffer) player->buffer->players--;
    player->buffer = NULL;
}

void mixer_destroy(mixer *mixer) {
    audio_device_enter(mixer->device);
    for (channel *each = mixer->channels; each < mixer->channels + CHANNELS; each++) {
        release(each);
        alDeleteSources(1, &each->source);
    }
    clip_buffers_sweep(&mixer->buffers);
    audio_device_leave(mixer->device);
    map_free(&mixer->buffers, NULL);
    free(mixer);
}

// The key covers what cannot change while a source plays. If any of it does, the old sound cross-fades into the new.
static uint64_t voice_key(const mixer *mixer, const frame_voice *voice) {
    uint64_t key = hash_mix(hash_mix(voice->id, voice->clip->key), mixer->jumps);
    return hash_mix(HASH_VALUE(key, voice->start_time), 2u * voice->loop + voice->spatial);
}

static channel *channel_playing(mixer *mixer, const frame_voice *voice) {
    uint64_t key = voice_key(mixer, voice);
    for (channel *each = mixer->channels; each < mixer->channels + CHANNELS; each++)
        if (each->buffer && each->voice == key) return each;
    return NULL;
}

/// Where the voice is in its clip, in seconds, had it always had its present pitch.
static double clip_position(const frame_voice *voice, double time) { return (time - voice->start_time) * voice->pitch; }

/// Fills `chosen`, loudest first, and returns how many there are.
static int choose_voices(mixer *mixer, const frame *frame, float3 ear, candidate chosen[MIXER_VOICES]) {
    int count = 0;
    EACH(voice, frame->voices) {
        float loudness = voice->volume;
        if (voice->spatial) loudness *= voice->radius / maxf(voice->radius, distance3(voice->position, ear));
        float to_beat = count == MIXER_VOICES ? chosen[count - 1].loudness : INAUDIBLE;
        if (!(loudness * INCUMBENT_BONUS > to_beat) || frame->time < voice->start_time) continue;

        channel *playing = channel_playing(mixer, voice);
        if (!voice->loop) {
            // A voice that is playing is left to finish: its pitch may have varied on the way.
            ALint state = AL_STOPPED;
            if (playing) alGetSourcei(playing->source, AL_SOURCE_STATE, &state);
            double position = clip_position(voice, voice->start_time > mixer->time ? voice->start_time : frame->time);
            if (state != AL_PLAYING && position >= voice->clip->seconds) continue;
        }
        if (playing && playing->wanted) loudness *= INCUMBENT_BONUS;
        if (loudness <= to_beat) continue;
        int place = count < MIXER_VOICES ? count++ : count - 1;
        for (; place > 0 && chosen[place - 1].loudness < loudness; place--) chosen[place] = chosen[place - 1];
        chosen[place] = (candidate){voice, playing, loudness};
    }
    return count;
}

// OpenAL's listener stays at the origin, where it looks down -Z as a camera does.
static void steer(channel *player, const frame_voice *voice, const matrix *to_listener) {
    float3 place = voice->spatial ? transform_point(to_listener, voice->position) : splat3(0);
    alSourcefv(player->source, AL_POSITION, place.at);
    alSourcef(player->source, AL_REFERENCE_DISTANCE, voice->radius);
    alSourcef(player->source, AL_PITCH, voice->pitch);
    player->volume = voice->volume;
    player->wanted = true;
}

static void apply_gain(const channel *player) {
    alSourcef(player->source, AL_GAIN, player->volume * smoothstep(0, 1, player->fade));
}

static void advance_fade(channel *player, float elapsed) {
    float step = elapsed / FADE_SECONDS;
    if (player->wanted) {
        player->fade = saturate(maxf(player->fade, 0) + step);
    } else if (player->fade > 0) {
        player->fade = maxf(player->fade - step, 0);
    } else {
        player->fade -= step;
    }
    apply_gain(player);
    if (player->fade < -SETTLE_SECONDS / FADE_SECONDS) release(player);
}

// With no channel free, the voice waits for one.
static bool start_voice(mixer *mixer, const frame_voice *voice, double time, const matrix *to_listener,
                        report *report) {
    channel *player = mixer->channels;
    while (player < mixer->channels + CHANNELS && player->buffer) player++;
    if (player == mixer->channels + CHANNELS) return true;
    clip_buffer *buffer = clip_buffer_get(&mixer->buffers, voice->clip, voice->spatial, report);
    if (!buffer) return false;

    // One that began since the last update plays from its very start, a little late, rather than lose its attack.
    bool fresh = voice->start_time > mixer->time;
    double offset = fresh ? 0 : round(clip_position(voice, time) * buffer->rate);
    if (!voice->loop && offset >= (double)buffer->frames) return true;
    buffer->players++;
    player->buffer = buffer;
    player->voice = voice_key(mixer, voice);
    player->fade = (fresh && !voice->loop) || (mixer->cut_in && !mixer->started) ? 1 : 0;
    alSourcei(player->source, AL_BUFFER, (ALint)buffer->name);
    alSourcei(player->source, AL_LOOPING, voice->loop);
    alSourcei(player->source, AL_DIRECT_CHANNELS_SOFT, !voice->spatial);
    alSourcei(player->source, AL_SAMPLE_OFFSET, (ALint)fmod(offset, (double)buffer->frames));
    steer(player, voice, to_listener);
    apply_gain(player);
    alSourcePlay(player->source);
    return true;
}

bool mixer_update(mixer *mixer, const frame *frame, const matrix *listener, double elapsed, report *report) {
    // A scene that is paused or runs slowly has not jumped.
    if (!mixer->started || frame->time < mixer->time || frame->time > mixer->time + elapsed + JUMP_SECONDS) {
        mixer->jumps++;
        mixer->time = nextafter(frame->time, -INFINITY);
    }
    audio_device_enter(mixer->device);
    candidate chosen[MIXER_VOICES];
    int count = choose_voices(mixer, frame, listener->column[3].xyz, chosen);
    matrix to_listener = matrix_inverse(listener);
    for (int i = 0; i < CHANNELS; i++) mixer->channels[i].wanted = false;
    for (int i = 0; i < count; i++)
        if (chosen[i].playing) steer(chosen[i].playing, chosen[i].voice, &to_listener);
    for (int i = 0; i < CHANNELS; i++)
        if (mixer->channels[i].buffer) advance_fade(&mixer->channels[i], (float)elapsed);
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        if (!chosen[i].playing) ok = start_voice(mixer, chosen[i].voice, frame->time, &to_listener, report);
    if (frame->revision != mixer->revision) clip_buffers_sweep(&mixer->buffers);
    audio_device_leave(mixer->device);
    mixer->revision = frame->revision;
    mixer->time = frame->time;
    mixer->started = true;
    return ok;
}
