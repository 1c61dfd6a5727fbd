// Clips as OpenAL holds them, each made when it is first heard. Call these inside the device.
#pragma once

#include "audio/clips/clip.h"
#include "base/map.h"

typedef struct clip_buffer {
    unsigned name;
    size_t frames;
    int rate;
    int players; ///< Kept by the caller.
} clip_buffer;

/// The clip's buffer: in mono if it is to be placed in space, otherwise in stereo. Null on failure.
clip_buffer *clip_buffer_get(map *buffers, const sound_clip *clip, bool spatial, report *report);

/// Drops the buffers that nothing plays.
void clip_buffers_sweep(map *buffers);
