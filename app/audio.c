#include "audio.h"

#include "stage.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// A single picture has no length.
static const double SECONDS_WITHOUT_FRAMES = 5;

bool audio_prepare(const options *chosen) {
    if (!chosen->audio) return true;
    // Otherwise OpenAL Soft looks for sound servers as it starts, even when it is only to mix into memory.
    setenv("ALSOFT_DRIVERS", "null", true);
    const char *suffix = strrchr(chosen->audio, '.');
    if (suffix && strcasecmp(suffix, ".wav") == 0) return true;
    complain("%s: the name must end in .wav", chosen->audio);
    return false;
}

bool audio_write(const options *chosen, dio_scene *scene, dio_error *error) {
    if (!chosen->audio) return true;
    double seconds =
        chosen->has_frames ? (double)(chosen->end_frame - chosen->first_frame) / chosen->fps : SECONDS_WITHOUT_FRAMES;
    return dio_scene_record_sound(scene, frame_time(chosen, chosen->first_frame), seconds, chosen->audio, error);
}

bool audio_is_only_output(const options *chosen) {
    for (int channel = 0; channel < CHANNELS; channel++)
        if (chosen->truth[channel]) return false;
    return chosen->audio && !chosen->output;
}

int audio_render_alone(const options *chosen) {
    dio_scene *scene = load_scene(chosen);
    if (!scene) return EXIT_FAILED;
    dio_error error;
    bool ok = audio_write(chosen, scene, &error);
    dio_scene_destroy(scene);
    return ok ? EXIT_DONE : fail_with(&error);
}
