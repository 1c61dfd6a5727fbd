#include "api/api.h"

#if DIORAMA_SOUND

#include "api/record.h"
#include "audio/mixer/mixer.h"
#include "base/clock.h"

struct dio_speakers {
    audio_device *device;
    mixer *mixer;
    double last_played; ///< In milliseconds.
};

bool dio_scene_record_sound(dio_scene *world, double start, double seconds, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return false;
    report out = {0};
    return api_outcome(audio_record(world->contents, start, seconds, path, &out), &out, error);
}

dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user) {
    report out = {0};
    audio_device *device = audio_device_open_speakers(&out);
    if (!device) {
        if (on_warning) on_warning(out.error, user);
        return NULL;
    }
    dio_speakers made = {device, mixer_create(device, false), clock_milliseconds()};
    return copy_bytes(&made, sizeof made);
}

bool dio_speakers_play(dio_speakers *speakers, const dio_scene *world, dio_error *error) {
    if (!speakers) return true;
    if (!GIVEN(world)) return false;
    double now = clock_milliseconds(), elapsed = (now - speakers->last_played) / 1000;
    speakers->last_played = now;
    report out = {0};
    camera ear = scene_camera(world->contents, 16.0f / 9);
    return api_outcome(mixer_update(speakers->mixer, &world->contents->frame, &ear.pose, elapsed, &out), &out, error);
}

void dio_speakers_close(dio_speakers *speakers) {
    if (!speakers) return;
    mixer_destroy(speakers->mixer);
    audio_device_close(speakers->device);
    free(speakers);
}

#else

static const char NO_SOUND[] = "this build has no sound; see the CMake option DIORAMA_SOUND";

bool dio_scene_record_sound(dio_scene *world, double start, double seconds, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return false;
    (void)start, (void)seconds;
    report out = {0};
    return api_outcome(FAIL(&out, "%s: %s", path, NO_SOUND), &out, error);
}

dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user) {
    if (on_warning) on_warning(NO_SOUND, user);
    return NULL;
}

bool dio_speakers_play(dio_speakers *speakers, const dio_scene *world, dio_error *error) {
    (void)speakers, (void)world, (void)error;
    return true;
}

void dio_speakers_close(dio_speakers *speakers) { (void)speakers; }

#endif
