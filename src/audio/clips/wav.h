// The layout of a WAV file of 16-bit stereo: a header, then the frames.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { WAV_HEADER_SIZE = 44, WAV_FRAME_SIZE = 4 };

void wav_put_header(uint8_t *to, size_t frames, int rate);
/// Clips what lies outside -1..1.
void wav_put_frames(uint8_t *to, const float *stereo, size_t frames);
