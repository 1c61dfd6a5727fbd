// Times laps through a ring of gates, which count only in order and in the right direction.
#pragma once

#include "base/maths.h"

typedef struct lap_gate {
    float3 position;
    float radius;
} lap_gate;

/// All zeros is the state before the start.
typedef struct lap_timer {
    int lap; ///< The one under way, from 1. The first gate starts it.
    size_t next_gate;
    double lap_start;
    double last, best; ///< 0 until a lap is done.
} lap_timer;

/// Something went straight between two places during the `seconds` that began at `time`. A gate is a disc that faces
/// from the gate before it to the one after. There are three or more.
void lap_timer_advance(lap_timer *timer, const lap_gate *gates, size_t gate_count, float3 from, float3 to, double time,
                       double seconds);
