#include "scene/objects/gameplay/vehicle.h"

#include "model/pose.h"
#include "motion/step.h"
#include "scene/describe.h"
#include "scene/objects/gameplay/vehicle_effects.h"
#include "scene/objects/gameplay/vehicle_state.h"
#include "scene/sim/simulation.h"

#include <string.h>

typedef enum vehicle_command { COMMAND_HEADLIGHTS, COMMAND_VIEW, COMMAND_SHOCK_WAVE, COMMAND_RESET } vehicle_command;

static const char *const command_names[] = {"headlights", "view", "shock_wave", "reset", NULL};
static const char *const view_names[VIEW_COUNT] = {"chase", "close", "bonnet"};
static const char *const shadow_names[] = {"none", "hard", "pcf", "pcss", NULL};
/// In the order of vehicle_role.
static const char *const part_names[] = {"wheel_front_left",
                                         "wheel_front_right",
                                         "wheel_rear_left",
                                         "wheel_rear_right",
                                         "chassis",
                                         "headlight*",
                                         "brake_light*",
                                         "boost*",
                                         NULL};

#define HEADLIGHT(field, count, ...) \
    KEY(#field, headlight_values, lamp.field, .kind = PROPERTY_NUMBERS, .width = (count), __VA_ARGS__)

static const property headlight_rows[] = {
    HEADLIGHT(position, 3, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "the front of the body",
              .help = "The left one's position, which the right mirrors"),
    HEADLIGHT(direction, 3, .initial = {0.03f, -0.06f, 1}, SIGNED,
              .help = "The direction in which the left one points"),
    KEY("color", headlight_values, lamp.color, .kind = PROPERTY_COLOR, .width = 3, .initial = {1, 0.93f, 0.8f},
        .help = "Multiplies the intensity"),
    HEADLIGHT(intensity, 1, .initial = {900}, .help = "The strength of each, as a spot light's"),
    HEADLIGHT(range, 1, .initial = {70}, .unit = "m", .help = "Where they have faded to nothing"),
    HEADLIGHT(inner_angle, 1, .initial = {6}, .max = 90, .unit = "degrees",
              .help = "The angle from their axis at which they start to fade"),
    HEADLIGHT(outer_angle, 1, .initial = {24}, .positive = true, .max = 90, .unit = "degrees",
              .help = "The angle at which they end"),
    HEADLIGHT(volumetric, 1, .when_true = 0.05f, .max = 100, .unit = "1/m",
              .help = "Volumetric light, as a spot light's"),
    HEADLIGHT(halo, 1, .when_true = 1, .unit = "m", .help = "The diameter of a glow round each"),
    KEY("shadow", headlight_values, lamp.shadow, .kind = PROPERTY_CHOICE, .choices = shadow_names,
        .when_true = SHADOW_PCF, .help = "The shadow map's filter, as for a spot light"),
};
static const property_table headlight_table = {ROWS(headlight_values, headlight_rows)};

static const property vehicle_rows[] = {
    FLOAT(vehicle_data, max_speed, .initial = {40}, .max = 1000, .unit = "m/s",
          .help = "Its top speed without the boost"),
    FLOAT(vehicle_data, boost_factor, .initial = {1.4f}, .min = 1, .max = 10,
          .help = "How many times faster ctrl makes it"),
    FLOAT(vehicle_data, acceleration, .initial = {UNSET}, .max = 1e4f, .unit = "m/s^2",
          .absent = "a third of `max_speed` a second, and at least 9", .help = "Its acceleration from rest"),
    FLOAT(vehicle_data, grip, .initial = {22}, .max = 1000, .unit = "m/s^2",
          .help = "The sideways acceleration that it can steer with"),
    FLOAT(vehicle_data, max_slope, .initial = {30}, .max = 90, .unit = "degrees", .help = "Anything steeper is a wall"),
    FLOAT(vehicle_data, bounce, .initial = {0.35f}, .max = 1,
          .help = "The fraction of its speed into a wall that it comes back with"),
    VEC2(vehicle_data, size, .initial = {UNSET}, .min = 0.05f, .max = 1e4f, .fixed = true, .unit = "m",
         .absent = "its body's", .help = "The width and length of the capsule that collides"),
    BOOL(vehicle_data, headlights, .help = "Whether the headlights are on at the start"),
    SECTION(vehicle_data, beams, .table = &headlight_table, .absent = "true",
            .help = "The headlights' two spot lights; false for none"),
    SECTION(vehicle_data, sound, .table = &sound_table, .absent = "true", .help = "Its engine's sound; false for none"),
};
static const property_table vehicle_table = {ROWS(vehicle_data, vehicle_rows), .more = &mover_table};

static bool build_vehicle(builder *build, object *self) {
    vehicle_data *data = self->data;
    json_object *sound = json_member(self->definition, "sound");
    data->beams.given |= !json_member(self->definition, "beams");
    data->sound.given |= !sound;
    if (!json_member(sound, "reach")) data->sound.reach = 6; // A car is heard from the chase camera.
    if (!mover_build(build, self, "car.json", "paint") || !sound_build(build, "sound", &data->sound, SYNTH_ENGINE))
        return false;
    if (data->mover.source) data->posed = pose_create(data->mover.source, -1, build_report(build));
    return !data->mover.source || data->posed || reader_locate(&build->in);
}

static bool resolve_vehicle(scene *scene, object *self, report *report) {
    return mover_find_parts(scene, self, part_names, report);
}

static vehicle_options options_of(const object *self) {
    const vehicle_data *data = self->data;
    const float3 size = ((const mover_state *)self->state)->size;
    const float step = is_set(data->mover.step) ? data->mover.step : 0.13f * size.x;
    return (vehicle_options){.max_speed = data->max_speed,
                             .boost = data->boost_factor,
                             .acceleration =
                                 is_set(data->acceleration) ? data->acceleration : maxf(data->max_speed / 3, 9),
                             .grip = data->grip,
                             .width = size.x,
                             .length = size.z,
                             .limits = {radians(data->max_slope), step, data->bounce}};
}

static void arrive(object *self, const scene *scene, bool jumped) {
    const vehicle *car = &((const vehicle_state *)self->state)->now;
    const matrix placed = vehicle_pose(car);
    mover_sample now = {.velocity = car->body.velocity};
    matrix_decompose(&placed, &now.position, &now.rotation, &(float3){0});
    mover_arrive(self, scene, now, jumped);
}

static void go_to_start(object *self, scene *scene) {
    vehicle_state *state = self->state;
    const vehicle_options options = options_of(self);
    state->now = vehicle_start(&options, simulation_colliders(scene), state->mover.start, state->mover.start_heading);
    state->before = state->now;
    arrive(self, scene, true);
}

static void reset_vehicle(object *self, scene *scene) {
    const vehicle_data *data = self->data;
    vehicle_state *state = self->state = NEW(vehicle_state);
    state->mover.chased = true;
    mover_start(self, scene, f3(1.9f, 1.2f, 4.4f));
    if (is_set(data->size.x)) state->mover.size = f3(data->size.x, state->mover.size.y, data->size.y);
    // A wheel's hub is one radius above the ground.
    for (int i = 0; i < WHEEL_COUNT; i++) state->wheel_radii[i] = 0.18f * state->mover.size.x;
    EACH(each, data->mover.parts) {
        if (each->role >= WHEEL_COUNT || each->part->instances.count == 0) continue;
        float hub = each->part->instances.items[0].column[3].y - state->mover.start.y;
        const float min_hub_fraction = 0.01f; // A lower origin is on the ground, and so is no hub.
        if (hub > min_hub_fraction * state->mover.size.x) state->wheel_radii[each->role] = hub;
    }
    go_to_start(self, scene);
}

static void command_vehicle(object *self, int command) {
    vehicle_state *state = self->state;
    switch ((vehicle_command)command) {
    case COMMAND_HEADLIGHTS: state->lights_switched = !state->lights_switched; break;
    case COMMAND_VIEW: state->mover.view = (state->mover.view + 1) % VIEW_COUNT; break;
    case COMMAND_RESET: state->mover.returning = true; break;
    case COMMAND_SHOCK_WAVE:
        memmove(state->shock_times + 1, state->shock_times, (MAX_SHOCK_WAVES - 1) * sizeof(float));
        state->shock_times[0] = SHOCK_WAVE_SECONDS;
    }
}

static vehicle_controls read_controls(object *self, const keyboard *keys) {
    if (!((const mover_data *)self->data)->controlled) return (vehicle_controls){0};
    if (keys->pressed[KEY_SPACE]) command_vehicle(self, COMMAND_HEADLIGHTS);
    if (keys->pressed[KEY_LETTER('v')]) command_vehicle(self, COMMAND_VIEW);
    if (keys->pressed[KEY_LETTER('f')]) command_vehicle(self, COMMAND_SHOCK_WAVE);
    return (vehicle_controls){.throttle = key_axis(keys, KEY_DOWN, KEY_UP),
                              .steer = key_axis(keys, KEY_RIGHT, KEY_LEFT),
                              .boost = key_held(keys, KEY_CTRL),
                              .drift = key_held(keys, KEY_SHIFT)};
}

static void step_vehicle(object *self, scene *scene) {
    vehicle_state *state = self->state;
    if (mover_returns(self)) go_to_start(self, scene);
    const vehicle_options options = options_of(self);
    const vehicle_controls controls = read_controls(self, &scene->simulation.keys);
    state->before = state->now;
    vehicle_step(&state->now, &options, simulation_colliders(scene), controls, STEP_SECONDS);
    arrive(self, scene, false);
    state->boosting = controls.boost && controls.throttle > 0;
    state->throttle = move_toward(state->throttle, fabsf(controls.throttle), 5 * STEP_SECONDS);
    for (int i = 0; i < MAX_SHOCK_WAVES; i++) state->shock_times[i] = maxf(state->shock_times[i] - STEP_SECONDS, 0);
}

static void describe_vehicle(const object *self, json_object *entry) {
    const vehicle_state *state = self->state;
    describe_vector(entry, "velocity", mover_at(self, ((const vehicle_data *)self->data)->fraction).velocity);
    describe_number(entry, "heading", degrees(state->now.heading));
    json_object_object_add(entry, "grounded", json_object_new_boolean(state->now.body.grounded));
    json_object_object_add(entry, "headlights", json_object_new_boolean(headlights_are_on(self)));
    json_object_object_add(entry, "view", json_object_new_string(view_names[state->mover.view]));
}

static void destroy_vehicle(object *self) {
    pose_destroy(((vehicle_data *)self->data)->posed);
    mover_destroy(self);
}

const object_type vehicle_type = {"vehicle",
                                  "A car that the arrow keys drive",
                                  &vehicle_table,
                                  .build = build_vehicle,
                                  .resolve = resolve_vehicle,
                                  .reset = reset_vehicle,
                                  .step = step_vehicle,
                                  .locate = mover_locate,
                                  .hash = mover_hash,
                                  .free_state = free,
                                  .commands = command_names,
                                  .run_command = command_vehicle,
                                  .update = vehicle_update,
                                  .emit = vehicle_emit,
                                  .describe = describe_vehicle,
                                  .destroy = destroy_vehicle};
