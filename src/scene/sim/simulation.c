#include "scene/sim/simulation.h"

#include "model/pose.h"
#include "motion/step.h"
#include "scene/load/change.h"
#include "scene/objects/types.h"
#include "scene/sim/actions.h"

/// Times this close are the same, so that frame 3 at 30 a second is step 6 and not a hair after it.
static const double SAME_TIME = 1e-7;

static uint64_t boundary_of(double seconds) {
    return (uint64_t)fmax(ceil((seconds - SAME_TIME) * STEPS_PER_SECOND), 0);
}

static void apply_tracks(scene *world) {
    world->frame.time = (double)world->simulation.steps / STEPS_PER_SECOND;
    EACH(keyed, world->store.tracks) track_apply(keyed, world->frame.time);
}

static void step_until(scene *world, uint64_t boundary) {
    simulation *run = &world->simulation;
    while (run->steps < boundary) {
        run->steps = world->simulated.count > 0 ? run->steps + 1 : boundary;
        if (world->simulated.count > 0) apply_tracks(world);
        EACH(each, world->simulated) (*each)->type->step(*each, world);
        if (world->viewpoint.followed) follow_step(world);
        memset(run->keys.pressed, 0, sizeof run->keys.pressed);
    }
}

static bool play(scene *world, input_event event, report *out) {
    world->simulation.time = event.time;
    camera_rig_catch_up(world);
    if (event.action) return actions_run(world, event.action, out);
    world->simulation.keys.down[event.key] = event.down;
    world->simulation.keys.pressed[event.key] |= event.down;
    return camera_rig_notice_keys(world, out) && (!event.down || actions_run(world, world->bindings[event.key], out));
}

bool simulation_advance(scene *world, double seconds, report *out) {
    simulation *run = &world->simulation;
    if (world->simulated.count > 0 && seconds > SIMULATION_LATEST_TIME)
        return FAIL(out, "%s: the time %g is past the limit of %d seconds for a scene in which something is simulated",
                    world->path, seconds, SIMULATION_LATEST_TIME);
    input_log *log = &run->inputs;
    bool undoes_input = log->played > 0 && log->events.items[log->played - 1].time > seconds + SAME_TIME;
    bool undoes_step = boundary_of(seconds) < run->steps;
    if ((undoes_input || (undoes_step && world->simulated.count > 0)) && !simulation_restart(world, out)) return false;
    run->lag = 0;
    bool ok = true;
    while (ok && log->played < log->events.count && log->events.items[log->played].time <= seconds + SAME_TIME) {
        input_event event = log->events.items[log->played++];
        step_until(world, boundary_of(event.time));
        ok = play(world, event, out);
        if (!ok) seconds = event.time;
    }
    step_until(world, boundary_of(seconds));
    run->steps = boundary_of(seconds);
    run->time = seconds;
    run->lag = (float)fmax((double)run->steps / STEPS_PER_SECOND - seconds - SAME_TIME, 0);
    return ok;
}

static void reset_stateless(scene *world) {
    if (world->simulated.count > 0) apply_tracks(world);
    EACH(each, world->simulated)
        if (!(*each)->state) (*each)->type->reset(*each, world);
}

bool simulation_restart(scene *world, report *out) {
    simulation *run = &world->simulation;
    if (run->unplayed && !scene_rebuild(world, document_copy(run->unplayed), out)) return false;
    json_object_put(run->unplayed);
    *run = (simulation){.inputs = {.events = run->inputs.events}};
    EACH(each, world->simulated) object_drop_state(*each);
    if (world->simulated.count > 0 && !scene_emit_objects(world, 0, out)) return false;
    reset_stateless(world);
    return true;
}

static uint64_t identity_of(const scene *world, const object *self) {
    uint64_t hash = hash_text(hash_mix(0, (uint64_t)world->values.seed), self->type->name);
    // Something that moves by itself starts again if it is put somewhere else.
    static const char *const start_keys[] = {"position", "rotation", "scale", "on"};
    for (size_t i = 0; self->type->locate && i < COUNT_OF(start_keys); i++)
        hash = hash_text(hash, json_object_to_json_string(json_member(self->definition, start_keys[i])));
    return properties_hash(hash_text(hash, self->values.name ? self->values.name : ""), self->type->table, self->data);
}

void simulation_adopt(scene *world, const scene *old) {
    EACH(each, world->objects)
        if ((*each)->type->step) PUSH(world->simulated, *each);
    // Those of one identity pair off in order: each takes the next free key.
    map donors = {0};
    const bool at_start = world->simulation.steps == 0 && world->simulation.inputs.played == 0;
    EACH(each, old->simulated) {
        if (at_start && (*each)->type->locate) continue; // What it stands on may have moved.
        uint64_t key = identity_of(old, *each);
        while (map_get(&donors, key)) key++;
        map_add(&donors, key, *each);
    }
    EACH(each, world->simulated) {
        object *donor = NULL;
        for (uint64_t key = identity_of(world, *each); (donor = map_get(&donors, key)) && !donor->state;) key++;
        if (!donor) continue;
        (*each)->state = donor->state;
        donor->state = NULL;
    }
    map_free(&donors, NULL);
    reset_stateless(world);
}

uint64_t simulation_hash(const scene *world) {
    uint64_t hash = 0;
    EACH(each, world->simulated) hash = (*each)->type->hash(hash, *each);
    return hash;
}

matrix simulation_place(const object *self) {
    if (self->type->locate && self->state) return self->type->locate(self);
    if (!self->moves && self->worlds.count > 0) return self->worlds.items[0];
    const object_values *values = &self->values;
    matrix placed =
        matrix_compose(values->position, quaternion_from_euler(scale3(values->rotation, radians(1))), values->scale);
    if (self->parent) {
        matrix outer = simulation_place(self->parent);
        placed = matrix_multiply(&outer, &placed);
    }
    const object *support = self->type->spreads ? NULL : self->on;
    float3 *origin = &placed.column[3].xyz;
    ground_point point;
    if (support && (support->type->heaves || support->moves))
        origin->y = simulation_place(support).column[3].y + values->position.y;
    else if (support && support->ground.sample(support->ground.context, f2(origin->x, origin->z), &point))
        origin->y = point.position.y + values->position.y;
    return placed;
}

float3 simulation_eye(scene *world) {
    const viewpoint *chosen = &world->viewpoint;
    if (!chosen->model || world->simulation.rig.taken) return scene_camera(world, 16.0f / 9).pose.column[3].xyz;
    object *owner = world->objects.items[chosen->model->id - 1];
    owner->type->update(owner, world);
    matrix placed = simulation_place(owner);
    return transform_point(&placed, model_object_pose(owner)->cameras.items[chosen->model_camera].pose.column[3].xyz);
}

uint64_t simulation_seed(const scene *world, const object *self) {
    uint64_t hash = hash_mix(0, (uint64_t)world->values.seed);
    // A name keeps an object's randomness when others are added before it. Copies of a part differ by their parents.
    for (; self; self = self->parent)
        hash = self->values.name ? hash_text(hash, self->values.name) : hash_mix(hash, self->sibling_index);
    return hash;
}
