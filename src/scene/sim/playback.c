#include "scene/sim/playback.h"

#include "scene/camera/control.h"
#include "scene/emit.h"
#include "scene/live/change.h"
#include "scene/live/refresh.h"
#include "scene/sim/run_actions.h"
#include "scene/sim/simulation.h"

/// Times this close are the same, so that frame 3 at 30 a second is step 6 and not a hair after it.
static const double SAME_TIME = 1e-7;

static const double MAX_TIME = 1e6;
enum { MAX_SIMULATED_TIME = 24 * 60 * 60 }; // Reaching a time takes every step before it.

static uint64_t boundary_of(double seconds) {
    return (uint64_t)fmax(ceil((seconds - SAME_TIME) * STEPS_PER_SECOND), 0);
}

static bool play(scene *scene, input_event event, report *report) {
    scene->simulation.time = event.time;
    camera_catch_up(scene);
    if (event.action) return actions_run(scene, event.action, report);
    scene->simulation.keys.down[event.key] = event.down;
    scene->simulation.keys.pressed[event.key] |= event.down;
    return camera_notice_keys(scene, report) && (!event.down || actions_run(scene, scene->bindings[event.key], report));
}

bool simulation_restart(scene *scene, report *report) {
    simulation *run = &scene->simulation;
    if (!scene_refresh(scene, report) || !scene_undo_play(scene, report)) return false;
    *run = (simulation){.inputs = {.events = run->inputs.events}};
    EACH(each, scene->simulated) object_drop_state(*each);
    if (scene->simulated.count > 0 && !scene_emit_objects(scene, 0, report)) return false;
    simulation_reset_stateless(scene);
    return true;
}

// Steps and plays inputs up to `seconds`, from the start if that is in the past. The frame is left stale.
static bool simulation_advance(scene *scene, double seconds, report *report) {
    simulation *run = &scene->simulation;
    if (scene->simulated.count > 0 && seconds > MAX_SIMULATED_TIME)
        return FAIL(report,
                    "%s: the time %g is past the limit of %d seconds for a scene in which something is simulated",
                    scene->path, seconds, MAX_SIMULATED_TIME);
    input_log *log = &run->inputs;
    bool undoes_input = log->played > 0 && log->events.items[log->played - 1].time > seconds + SAME_TIME;
    bool undoes_step = boundary_of(seconds) < run->steps;
    if ((undoes_input || (undoes_step && scene->simulated.count > 0)) && !simulation_restart(scene, report))
        return false;
    run->lag = 0;
    bool ok = true;
    while (ok && log->played < log->events.count && log->events.items[log->played].time <= seconds + SAME_TIME) {
        input_event event = log->events.items[log->played++];
        simulation_step_until(scene, boundary_of(event.time));
        ok = play(scene, event, report);
        if (!ok) seconds = event.time;
    }
    simulation_step_until(scene, boundary_of(seconds));
    run->steps = boundary_of(seconds);
    run->time = seconds;
    run->lag = (float)fmax((double)run->steps / STEPS_PER_SECOND - seconds - SAME_TIME, 0);
    return ok;
}

bool scene_set_time(scene *scene, double seconds, report *report) {
    if (!(seconds >= 0 && seconds <= MAX_TIME))
        return FAIL(report, "%s: the time %.9g is not within the limits of 0 and %.0f seconds", scene->path, seconds,
                    MAX_TIME);
    if (!scene_refresh(scene, report)) return false;
    // After a failed input the frame must still show the scene as it was left.
    bool advanced = simulation_advance(scene, seconds, report);
    struct report ignored = {0};
    if (!scene_emit_objects(scene, scene->simulation.time, advanced ? report : &ignored)) return false;
    scene_emit_sections(scene);
    scene->stale.frame = false;
    return advanced;
}

bool scene_settle(scene *scene, report *report) {
    return !scene->stale.frame || scene_set_time(scene, scene->simulation.time, report);
}
