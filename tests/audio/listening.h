// Makes test tones, and measures recordings as libsndfile reads them.
#pragma once

#include "support/program.h"

#include <sndfile.h>

enum { LEFT, RIGHT, RATE = 48000, PLAIN_WAV = SF_FORMAT_WAV | SF_FORMAT_FLOAT };

static const double TONE_LEVEL = 0.25;

/// One second, which starts at a crest. Each further channel is an octave above the last.
static inline const char *tone_file(const char *name, int format, int rate, int channels, double frequency) {
    const char *path = scratch_path(name);
    SNDFILE *file = sf_open(path, SFM_WRITE, &(SF_INFO){.samplerate = rate, .channels = channels, .format = format});
    REQUIRE(file, "%s: %s", name, sf_strerror(NULL));
    float *values = allocate((size_t)rate * channels, sizeof *values);
    for (int i = 0; i < rate; i++)
        for (int k = 0; k < channels; k++)
            values[i * channels + k] = (float)(TONE_LEVEL * cos(2 * M_PI * frequency * (1 << k) * i / rate));
    sf_writef_float(file, values, rate);
    sf_close(file);
    free(values);
    return path;
}

typedef struct recording {
    const float *values;
    long frames;
} recording;

static inline recording read_recording(const char *path) {
    SF_INFO header = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &header);
    REQUIRE(file && header.channels == 2 && header.samplerate == RATE, "%s is not stereo at 48 kHz", path);
    float *values = keep_until_end(allocate(2 * (size_t)header.frames, sizeof *values), free);
    recording heard = {values, sf_readf_float(file, values, header.frames)};
    sf_close(file);
    return heard;
}

/// A scene whose camera stands at the origin and looks down -Z.
static inline const char *scene_file(const char *objects) {
    return scratch_text(
        "scene.json",
        text_of("{\"camera\": {\"position\": [0, 0, 0], \"target\": [0, 0, -1]}, \"objects\": [%s]}", objects));
}

/// Takes a scene file and flags.
#define RECORD(...)                                                                             \
    __extension__({                                                                             \
        ASSERT_STATUS(DIORAMA("render", __VA_ARGS__, "--audio", scratch_path("heard.wav")), 0); \
        read_recording(scratch_path("heard.wav"));                                              \
    })

/// The amplitude of one frequency in one ear, over a tenth of a second.
static inline double level_of(recording heard, int ear, double frequency, double start) {
    enum { WINDOW = RATE / 10 };
    long first = lround(start * RATE);
    REQUIRE(first + WINDOW <= heard.frames, "the recording is too short");
    double x = 0, y = 0;
    for (long i = first; i < first + WINDOW; i++) {
        x += heard.values[2 * i + ear] * cos(2 * M_PI * frequency * (double)i / RATE);
        y += heard.values[2 * i + ear] * sin(2 * M_PI * frequency * (double)i / RATE);
    }
    return 2 * hypot(x, y) / WINDOW;
}
