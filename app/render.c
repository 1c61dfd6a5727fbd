// diorama render
#include "audio.h"
#include "commands.h"
#include "output_name.h"

#include <stdlib.h>

enum { CHANNELS = DIO_CHANNEL_ID + 1 };

static bool plan_outputs(const options *chosen, const char *patterns[CHANNELS]) {
    if (!chosen->output) {
        complain("render needs an output: -o picture.png");
        return false;
    }
    for (int channel = 0; channel < CHANNELS; channel++) patterns[channel] = chosen->truth[channel];
    patterns[dio_image_can_save(DIO_CHANNEL_COLOR, chosen->output) ? DIO_CHANNEL_COLOR : DIO_CHANNEL_RADIANCE] =
        chosen->output;
    for (int channel = 0; channel < CHANNELS; channel++) {
        const char *pattern = patterns[channel];
        if (pattern && !dio_image_can_save(channel, pattern)) {
            complain("%s: the name must end in %s.exr or .npy", pattern,
                     pattern == chosen->output ? ".png, .jpg, " : "");
            return false;
        }
        if (pattern && chosen->end_frame - chosen->first_frame > 1 && !name_has_frame(pattern)) {
            complain("%s: every frame would get this name; put {frame} or {frame:4} in it", pattern);
            return false;
        }
    }
    return true;
}

static bool write_channel(const stage *opened, const options *chosen, dio_channel channel, const char *pattern,
                          long frame, dio_error *error) {
    dio_render_options request = {
        .width = chosen->width, .height = chosen->height, .quality = chosen->quality, .channel = channel};
    dio_image *image = dio_render(opened->renderer, opened->scene, &request, error);
    char *path = name_for_frame(pattern, frame);
    bool ok = image && dio_image_save(image, path ? path : pattern, error);
    free(path);
    dio_image_destroy(image);
    return ok;
}

int command_render(const options *chosen) {
    const char *patterns[CHANNELS];
    if (!audio_prepare(chosen)) return EXIT_USAGE;
    if (audio_is_only_output(chosen)) return audio_render_alone(chosen);
    if (!plan_outputs(chosen, patterns)) return EXIT_USAGE;
    stage opened;
    if (!stage_open(chosen, &opened)) return EXIT_FAILED;
    dio_error error;
    bool ok = audio_write(chosen, opened.scene, &error);
    for (long frame = chosen->first_frame; ok && frame < (chosen->has_frames ? chosen->end_frame : 1); frame++) {
        ok = dio_scene_set_time(opened.scene, frame_time(chosen, frame), &error);
        for (int channel = 0; ok && channel < CHANNELS; channel++)
            ok = !patterns[channel] || write_channel(&opened, chosen, channel, patterns[channel], frame, &error);
    }
    stage_close(&opened);
    return ok ? EXIT_DONE : fail_with(&error);
}
