#pragma once

#include "base/memory.h"

/// Decoded sound, nominally within -1..1. Free `values`.
typedef struct sound_samples {
    float *values; ///< A frame holds one for each channel, left first.
    size_t frames;
    int channels; ///< 1 or 2.
    int rate;     ///< Frames a second.
} sound_samples;
