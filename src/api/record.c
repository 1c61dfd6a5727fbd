#include "api/record.h"

#include "audio/clips/wav.h"
#include "audio/mixer/mixer.h"
#include "base/file.h"

/// The scene is consulted at this rate, whatever the rate of the pictures.
enum { UPDATES_A_SECOND = 60, BLOCK_FRAMES = AUDIO_RATE / UPDATES_A_SECOND, LONGEST_SECONDS = 3600 };
static const double BLOCK_SECONDS = 1.0 / UPDATES_A_SECOND;

static bool mix_block(scene *world, double time, mixer *mix, audio_device *device, float *block, report *out) {
    if (!scene_set_time(world, time, out)) return false;
    camera ear = scene_camera(world, 16.0f / 9);
    if (!mixer_update(mix, &world->frame, &ear.pose, BLOCK_SECONDS, out)) return false;
    audio_device_read(device, block, BLOCK_FRAMES);
    return true;
}

static bool mix_frames(scene *world, double start, uint8_t *to, size_t frames, report *out) {
    audio_device *device = audio_device_open_loopback(out);
    if (!device) return false;
    mixer *mix = mixer_create(device, true);
    float block[2 * BLOCK_FRAMES];
    // OpenAL eases in a source that starts part of the way through. That happens in a block that is thrown away.
    bool ok = start < BLOCK_SECONDS || mix_block(world, start - BLOCK_SECONDS, mix, device, block, out);
    for (size_t done = 0; ok && done < frames; done += BLOCK_FRAMES) {
        ok = mix_block(world, start + (double)done / AUDIO_RATE, mix, device, block, out);
        size_t kept = frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES;
        if (ok) wav_put_frames(to + done * WAV_FRAME_SIZE, block, kept);
    }
    mixer_destroy(mix);
    audio_device_close(device);
    return ok;
}

bool audio_record(scene *world, double start, double seconds, const char *path, report *out) {
    if (!(seconds >= 0 && seconds <= LONGEST_SECONDS))
        return FAIL(out, "%s: a length of %g is not within the limits of 0 and %d seconds", path, seconds,
                    LONGEST_SECONDS);
    size_t frames = (size_t)llround(seconds * AUDIO_RATE), size = WAV_HEADER_SIZE + frames * WAV_FRAME_SIZE;
    uint8_t *file = try_allocate(size, 1, out);
    if (!file) return FAIL_WITHIN(out, "%s", path);
    wav_put_header(file, frames, AUDIO_RATE);
    bool ok = mix_frames(world, start, file + WAV_HEADER_SIZE, frames, out) && file_write(path, file, size, out);
    free(file);
    return ok;
}
