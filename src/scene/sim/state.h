// The state of a fixed-timestep simulation, apart from that of each object.
// To draw time t, the simulation runs to the first step boundary at or after t, and objects are drawn as they were
// `lag` seconds before it. An input takes effect at the first boundary at or after its own time.
#pragma once

#include "motion/step.h"
#include "scene/camera/rig.h"
#include "scene/sim/input_log.h"

/// The simulation outlasts the objects, which a change may rebuild.
typedef struct simulation {
    double time;    ///< The scene's time.
    uint64_t steps; ///< Taken so far.
    float lag;      ///< Less than a step.
    keyboard keys;
    camera_rig rig;
    input_log inputs;
    json_object *unplayed; ///< The top level's definition before inputs changed the scene; null if they have not.
} simulation;

/// How far through the last step the scene is drawn, from 0 to 1.
static inline float step_fraction(const simulation *run) { return 1 - run->lag * STEPS_PER_SECOND; }
