#include "api/record.h"

#include "audio/clips/wav.h"
#include "audio/mixer/mixer.h"
#include "base/file.h"
#include "scene/camera/control.h"
#include "scene/sim/playback.h"

/// The scene is consulted at this rate, whatever the rate of the pictures.
enum { UPDATES_A_SECOND = 60, BLOCK_FRAMES = AUDIO_RATE / UPDATES_A_SECOND, MAX_SECONDS = 3600 };
static const double BLOCK_SECONDS = 1.0 / UPDATES_A_SECOND;

static bool mix_block(scene *scene, double time, mixer *mixer, audio_device *device, float *block, report *report) {
    if (!scene_set_time(scene, time, report)) return false;
    camera ear = scene_camera(scene, DEFAULT_ASPECT);
    if (!mixer_update(mixer, &scene->frame, &ear.pose, BLOCK_SECONDS, report)) return false;
    audio_device_read(device, block, BLOCK_FRAMES);
    return true;
}

static bool mix_frames(scene *scene, double start, uint8_t *to, size_t frames, report *report) {
    audio_device *device = audio_device_open_loopback(report);
    if (!device) return false;
    mixer *mixer = mixer_create(device, true);
    float block[2 * BLOCK_FRAMES];
    // OpenAL eases in a source that starts part of the way through. That happens in a block that is thrown away.
    bool ok = start < BLOCK_SECONDS || mix_block(scene, start - BLOCK_SECONDS, mixer, device, block, report);
    for (size_t done = 0; ok && done < frames; done += BLOCK_FRAMES) {
        ok = mix_block(scene, start + (double)done / AUDIO_RATE, mixer, device, block, report);
        size_t kept = frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES;
        if (ok) wav_put_frames(to + done * WAV_FRAME_SIZE, block, kept);
    }
    mixer_destroy(mixer);
    audio_device_close(device);
    return ok;
}

bool audio_record(scene *scene, double start, double seconds, const char *path, report *report) {
    if (!(seconds >= 0 && seconds <= MAX_SECONDS))
        return FAIL(report, "%s: a length of %g is not within the limits of 0 and %d seconds", path, seconds,
                    MAX_SECONDS);
    size_t frames = (size_t)llround(seconds * AUDIO_RATE), size = WAV_HEADER_SIZE + frames * WAV_FRAME_SIZE;
    uint8_t *file = try_allocate(size, 1, report);
    if (!file) return FAIL_WITHIN(report, "%s", path);
    wav_put_header(file, frames, AUDIO_RATE);
    bool ok = mix_frames(scene, start, file + WAV_HEADER_SIZE, frames, report) && file_write(path, file, size, report);
    free(file);
    return ok;
}
