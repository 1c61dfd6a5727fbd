// The roof over a reflection probe. A box seldom fits a room, and what lies on top of the roof is not in the room.
#pragma once

#include "render/draw/context.h"

enum { ROOF_SIZE = 64 };

/// Heights above the middle of the box, in rows along X, from its -X -Z corner.
typedef struct probe_roof {
    float heights[ROOF_SIZE * ROOF_SIZE];
    float lowest; ///< Above the box if the probe is out of doors.
} probe_roof;

/// Draws the frame from above.
void probe_roof_find(const draw_context *context, const frame_probe *probe, probe_roof *roof);
