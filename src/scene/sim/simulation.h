// Stepping a scene at a fixed rate, and playing its inputs between the steps.
//
// To show time t, the simulation runs to the first step boundary at or after t, and objects are drawn as they were
// `lag` seconds before it. An input takes effect at the first boundary at or after its own time.
#pragma once

#include "scene/camera/rig.h"
#include "scene/sim/inputs.h"

enum { SIMULATION_LATEST_TIME = 24 * 60 * 60 };

/// It outlasts the objects, which a change may rebuild.
typedef struct simulation {
    double time;    ///< The scene's.
    uint64_t steps; ///< Taken so far.
    float lag;      ///< Less than a step.
    keyboard keys;
    camera_rig rig;
    input_log inputs;
    json_object *unplayed; ///< The document as it was before inputs changed it; null if they have not.
} simulation;

/// Steps and plays inputs up to `seconds`, from the start if that is in the past. The frame is left stale.
bool simulation_advance(scene *world, double seconds, report *out);
/// Back to time 0, before any input.
bool simulation_restart(scene *world, report *out);

/// For freshly built objects: each takes the state of the one in `old` with the same type, name and fixed values, or
/// else is reset.
void simulation_adopt(scene *world, const scene *old);
/// Equal for equal simulated states.
uint64_t simulation_hash(const scene *world);

// During a step the tracks are at the step's time, but the frame and the `worlds` of what moves are stale. These are
// not.

/// Where the object stands. If it moves, its repeats are left out, and so are the waves under it.
matrix simulation_place(const object *self);
float3 simulation_eye(scene *world);
/// Differs between objects and between scene seeds.
uint64_t simulation_seed(const scene *world, const object *self);
