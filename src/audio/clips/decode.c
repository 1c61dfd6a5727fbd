#include "audio/clips/decode.h"

#if DIORAMA_SOUND

#include "base/maths.h"

#include <sndfile.h>
#include <string.h>

enum { BLOCK_VALUES = 8192, MIN_RATE = 1000, MAX_RATE = 384000 };

/// Files of floats can hold anything.
static const float MAX_SAMPLE = 16;

typedef struct cursor {
    const uint8_t *bytes;
    sf_count_t size, at;
} cursor;

static sf_count_t cursor_size(void *user) { return ((cursor *)user)->size; }
static sf_count_t cursor_tell(void *user) { return ((cursor *)user)->at; }

static sf_count_t cursor_seek(sf_count_t offset, int whence, void *user) {
    cursor *in = user;
    sf_count_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? in->at : in->size;
    if (offset < -origin || offset > INT64_MAX - origin) return -1;
    return in->at = origin + offset;
}

static sf_count_t cursor_read(void *destination, sf_count_t count, void *user) {
    cursor *in = user;
    if (count > in->size - in->at) count = in->size - in->at;
    if (count <= 0) return 0;
    memcpy(destination, in->bytes + in->at, (size_t)count);
    in->at += count;
    return count;
}

static bool check_header(const SF_INFO *header, report *report) {
    if (header->samplerate < MIN_RATE || header->samplerate > MAX_RATE)
        return FAIL(report, "a rate of %d Hz is not within the limits of %d and %d", header->samplerate, MIN_RATE,
                    MAX_RATE);
    if (header->frames == SF_COUNT_MAX) return FAIL(report, "the sound does not state its length; it may be cut short");
    if (header->frames > SOUND_MAX_FRAMES)
        return FAIL(report, "the sound is longer than the limit of %d samples a channel, which is %d s at its rate",
                    SOUND_MAX_FRAMES, SOUND_MAX_FRAMES / header->samplerate);
    return true;
}

static void append_block(sound_samples *samples, const float *block, size_t frames, int channels) {
    int merged = channels / samples->channels;
    float *to = samples->values + samples->frames * samples->channels;
    for (size_t i = 0; i < frames * samples->channels; i++) {
        float sum = 0;
        for (int k = 0; k < merged; k++) sum += *block++;
        to[i] = isnan(sum) ? 0 : clampf(sum / (float)merged, -MAX_SAMPLE, MAX_SAMPLE);
    }
    samples->frames += frames;
}

static bool read_frames(SNDFILE *sound, const SF_INFO *header, size_t max_frames, sound_samples *samples,
                        report *report) {
    size_t wanted = (size_t)header->frames < max_frames ? (size_t)header->frames : max_frames;
    samples->values = try_allocate(wanted, sizeof(float) * samples->channels, report);
    if (!samples->values) return false;
    while (samples->frames < wanted) {
        float block[BLOCK_VALUES];
        int frames = mini(BLOCK_VALUES / header->channels, (int)(wanted - samples->frames));
        sf_count_t got = sf_readf_float(sound, block, frames);
        if (sf_error(sound))
            return FAIL(report, "the sound is damaged after %zu samples (%s)", samples->frames, sf_strerror(sound));
        if (got <= 0) break; // An MP3's length can be an estimate.
        append_block(samples, block, (size_t)got, header->channels);
    }
    return samples->frames > 0 || FAIL(report, "the sound has no samples");
}

bool sound_decode(const file_data *file, size_t max_frames, sound_samples *samples, double *seconds, report *report) {
    cursor in = {file->bytes, (sf_count_t)file->size, 0};
    SF_VIRTUAL_IO access = {.get_filelen = cursor_size, .seek = cursor_seek, .read = cursor_read, .tell = cursor_tell};
    SF_INFO header = {0};
    SNDFILE *sound = sf_open_virtual(&access, SFM_READ, &header, &in);
    if (!sound) return FAIL(report, "not a WAV, Ogg, FLAC or MP3 sound, or a damaged one");
    *samples = (sound_samples){.channels = header.channels == 2 ? 2 : 1, .rate = header.samplerate};
    bool ok = check_header(&header, report) && read_frames(sound, &header, max_frames, samples, report);
    sf_close(sound);
    if (ok) {
        *seconds = (double)header.frames / header.samplerate;
    } else {
        free(samples->values);
        *samples = (sound_samples){0};
    }
    return ok;
}

#else

// A build without sound still loads scenes that have some.
bool sound_decode(const file_data *file, size_t max_frames, sound_samples *samples, double *seconds, report *report) {
    (void)file, (void)max_frames, (void)report;
    *samples = (sound_samples){0};
    *seconds = 0;
    return true;
}

#endif
