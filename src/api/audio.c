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

bool dio_scene_record_sound(dio_scene *scene, double start, double seconds, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return false;
    report report = {0};
    return api_outcome(audio_record(api_scene(scene), start, seconds, path, &report), &report, error);
}

dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user) {
    report report = {0};
    audio_device *device = audio_device_open_speakers(&report);
    if (!device) {
        if (on_warning) on_warning(report.error, user);
        return NULL;
    }
    dio_speakers made = {device, mixer_create(device, false), clock_milliseconds()};
    return copy_bytes(&made, sizeof made);
}

bool dio_speakers_play(dio_speakers *speakers, const dio_scene *scene, dio_error *error) {
    if (!speakers) return true;
    if (!GIVEN(scene)) return false;
    double now = clock_milliseconds(), elapsed = (now - speakers->last_played) / 1000;
    speakers->last_played = now;
    report report = {0};
    camera ear = scene_camera(api_scene(scene), DEFAULT_ASPECT);
    return api_outcome(mixer_update(speakers->mixer, &scene->contents->frame, &ear.pose, elapsed, &report), &report,
                       error);
}

void dio_speakers_close(dio_speakers *speakers) {
    if (!speakers) return;
    mixer_destroy(speakers->mixer);
    audio_device_close(speakers->device);
    free(speakers);
}

#else

static const char NO_SOUND[] = "this build has no sound; see the CMake option DIORAMA_SOUND";

bool dio_scene_record_sound(dio_scene *scene, double start, double seconds, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return false;
    (void)start, (void)seconds;
    report report = {0};
    return api_outcome(FAIL(&report, "%s: %s", path, NO_SOUND), &report, error);
}

dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user) {
    if (on_warning) on_warning(NO_SOUND, user);
    return NULL;
}

bool dio_speakers_play(dio_speakers *speakers, const dio_scene *scene, dio_error *error) {
    (void)speakers, (void)scene, (void)error;
    return true;
}

void dio_speakers_close(dio_speakers *speakers) { (void)speakers; }

#endif
