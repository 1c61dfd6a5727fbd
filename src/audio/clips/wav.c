#include "audio/clips/wav.h"

#include "base/maths.h"

static uint8_t *put_number(uint8_t *to, size_t number, int size) {
    for (int i = 0; i < size; i++) *to++ = (uint8_t)(number >> 8 * i);
    return to;
}

static uint8_t *put_tag(uint8_t *to, const char *tag) {
    while (*tag) *to++ = (uint8_t)*tag++;
    return to;
}

void wav_put_header(uint8_t *to, size_t frames, int rate) {
    enum { FORMAT_SIZE = 16, INTEGER_PCM = 1, CHANNELS = 2, BITS = 16 };
    to = put_number(put_tag(to, "RIFF"), WAV_HEADER_SIZE - 8 + frames * WAV_FRAME_SIZE, 4);
    to = put_number(put_tag(to, "WAVEfmt "), FORMAT_SIZE, 4);
    to = put_number(to, INTEGER_PCM, 2);
    to = put_number(to, CHANNELS, 2);
    to = put_number(to, (size_t)rate, 4);
    to = put_number(to, (size_t)rate * WAV_FRAME_SIZE, 4);
    to = put_number(to, WAV_FRAME_SIZE, 2);
    to = put_number(to, BITS, 2);
    put_number(put_tag(to, "data"), frames * WAV_FRAME_SIZE, 4);
}

void wav_put_frames(uint8_t *to, const float *stereo, size_t frames) {
    for (size_t i = 0; i < 2 * frames; i++)
        to = put_number(to, (uint16_t)lrintf(clampf(stereo[i] * 32768, INT16_MIN, INT16_MAX)), 2);
}
