// WAV, Ogg, FLAC and MP3, through libsndfile.
#pragma once

#include "audio/clips/samples.h"
#include "base/file.h"

/// Twenty minutes at 48 kHz.
enum { SOUND_MAX_FRAMES = 20 * 60 * 48000 };

/// Decodes up to `max_frames` from the start, and gives the whole file's length in `seconds`.
/// More than two channels are averaged into one. On failure there is nothing to free.
bool sound_decode(const file_data *file, size_t max_frames, sound_samples *samples, double *seconds, report *report);
