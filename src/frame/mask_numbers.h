// What the instance and part masks call a surface.
#pragma once

#include <stdint.h>

/// Both count from 1 through the whole scene, and stay the same from frame to frame.
typedef struct mask_numbers {
    uint32_t instance; ///< One placed copy of an object.
    uint32_t part;     ///< One node of that copy's model.
} mask_numbers;
