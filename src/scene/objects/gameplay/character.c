#include "scene/objects/gameplay/character.h"

#include "motion/character.h"
#include "motion/gait.h"
#include "motion/step.h"
#include "scene/camera/control.h"
#include "scene/describe.h"
#include "scene/objects/gameplay/character_model.h"
#include "scene/objects/gameplay/mover.h"
#include "scene/objects/geometry/model.h"
#include "scene/sim/simulation.h"

typedef struct character_data {
    mover_data mover;
    float max_speed, run_factor, max_slope, bounce, height, radius;
    character_model body;
    float3 velocity; ///< As last drawn.
} character_data;

typedef struct character_state {
    mover_state mover;
    character before, now;
    model_gait gait_before, gait_now;
} character_state;

static const char *const command_names[] = {"reset", NULL};

/// In the order of gait_joint.
static const char *const joint_names[JOINT_COUNT + 1] = {"pelvis",         "spine",      "neck",        "cloak",
                                                         "cloak_hem",      "hip_left",   "hip_right",   "knee_left",
                                                         "knee_right",     "ankle_left", "ankle_right", "shoulder_left",
                                                         "shoulder_right", "elbow_left", "elbow_right", NULL};

#define CLIP(key, which, ...) \
    KEY(key, character_data, body.choices[which], .kind = PROPERTY_JSON, .form = "name, index or false", __VA_ARGS__)

static const property character_rows[] = {
    FLOAT(character_data, max_speed, .initial = {1.9f}, .max = 1000, .unit = "m/s", .help = "Its walking speed"),
    FLOAT(character_data, run_factor, .initial = {2.4f}, .min = 1, .max = 10,
          .help = "How many times faster shift makes it"),
    FLOAT(character_data, max_slope, .initial = {45}, .max = 90, .unit = "degrees",
          .help = "Anything steeper is a wall"),
    FLOAT(character_data, bounce, .max = 1, .help = "The fraction of its speed into a wall that it comes back with"),
    FLOAT(character_data, height, .initial = {UNSET}, .min = 0.05f, .max = 1e4f, .fixed = true, .unit = "m",
          .absent = "its body's", .help = "The height of the capsule that collides"),
    FLOAT(character_data, radius, .initial = {UNSET}, .min = 0.01f, .max = 1e4f, .fixed = true, .unit = "m",
          .absent = "suits its body", .help = "The radius of that capsule"),
    CLIP("idle", CLIP_IDLE, .absent = "one named like it", .help = "The model's skeletal animation clip for standing"),
    CLIP("walk", CLIP_WALK, .absent = "one named like it, or else the first", .help = "Its clip for walking"),
    CLIP("run", CLIP_RUN, .absent = "one named like it", .help = "Its clip for running. Without one, it walks faster"),
    KEY("files", character_data, body.files, .kind = PROPERTY_LIST, .table = &pose_file_table, .max = MAX_POSE_FILES,
        .help = "In place of `file`: models of one walk cycle, as a flip-book. It stands as the first"),
    KEY("fps", character_data, body.fps, .kind = PROPERTY_NUMBERS, .width = 1, .initial = {24}, .max = 1000,
        .help = "Pages of the flip-book a second, when it walks"),
};
static const property_table character_table = {ROWS(character_data, character_rows), .more = &mover_table};

static bool build_character(builder *build, object *self) {
    character_data *data = self->data;
    return mover_build(build, self, data->body.files.count > 0 ? NULL : "wanderer.json", "cloak") &&
           character_model_build(build, &data->body, data->mover.source);
}

static bool resolve_character(scene *scene, object *self, report *report) {
    return mover_find_parts(scene, self, joint_names, report);
}

static character_options options_of(const object *self) {
    const character_data *data = self->data;
    const float3 size = ((const mover_state *)self->state)->size;
    const float step = is_set(data->mover.step) ? data->mover.step : 0.22f * size.y;
    return (character_options){.max_speed = data->max_speed,
                               .run = data->run_factor,
                               .radius =
                                   is_set(data->radius) ? data->radius : maxf(minf(size.x, size.z) / 2, size.y / 6),
                               .height = size.y,
                               .limits = {radians(data->max_slope), step, data->bounce}};
}

static void arrive(object *self, const scene *scene, bool jumped) {
    const character *now = &((const character_state *)self->state)->now;
    mover_arrive(self, scene,
                 (mover_sample){now->position, now->velocity, quaternion_from_axis_angle(f3(0, 1, 0), now->heading)},
                 jumped);
}

static void go_to_start(object *self, scene *scene) {
    character_state *state = self->state;
    const character_options options = options_of(self);
    state->now = character_start(&options, simulation_colliders(scene), state->mover.start, state->mover.start_heading);
    state->before = state->now;
    arrive(self, scene, true);
}

static void reset_character(object *self, scene *scene) {
    const character_data *data = self->data;
    character_state *state = NEW(character_state);
    self->state = state;
    mover_start(self, scene, f3(0.6f, 1.8f, 0.6f));
    if (is_set(data->height)) state->mover.size.y = data->height;
    go_to_start(self, scene);
}

static character_controls read_controls(const object *self, const scene *scene) {
    if (!((const mover_data *)self->data)->controlled) return (character_controls){0};
    const keyboard *keys = &scene->simulation.keys;
    character_controls controls = {.forward = key_axis(keys, KEY_LETTER('s'), KEY_LETTER('w')),
                                   .right = key_axis(keys, KEY_LETTER('a'), KEY_LETTER('d')),
                                   .view_heading = ((const mover_state *)self->state)->start_heading,
                                   .run = key_held(keys, KEY_SHIFT)};
    if (controls.forward != 0 || controls.right != 0) camera_heading(scene, &controls.view_heading);
    return controls;
}

static void step_character(object *self, scene *scene) {
    const character_data *data = self->data;
    character_state *state = self->state;
    if (mover_returns(self)) go_to_start(self, scene);
    const character_options options = options_of(self);
    const collision_world *solids = simulation_colliders(scene);
    state->before = state->now;
    character_step(&state->now, &options, solids, read_controls(self, scene), STEP_SECONDS);
    arrive(self, scene, false);

    state->gait_before = state->gait_now;
    model_gait *gait = &state->gait_now;
    gait->effort = state->now.pace * options.height / maxf(options.max_speed, 1e-3f);
    gait->run_from = options.run;
    gait->cycle = fmodf(gait->cycle + character_model_rate(&data->body, *gait) * STEP_SECONDS, 1);
}

static void command_character(object *self, int command) { ((mover_state *)self->state)->returning |= command == 0; }

/// Forward from one fraction of a cycle to the next, past 1 if need be.
static float mix_cycle(float from, float to, float fraction) {
    return fmodf(mixf(from, to + (to < from), fraction), 1);
}

static void update_character(object *self, scene *scene) {
    character_data *data = self->data;
    const character_state *state = self->state;
    const float fraction = step_fraction(&scene->simulation);
    gait_pose joints = {0};
    model_gait gait = {0};
    if (state) {
        const character *before = &state->before, *now = &state->now;
        joints = gait_at(mix_cycle(before->stride, now->stride, fraction), mixf(before->pace, now->pace, fraction),
                         mixf(before->falling, now->falling, fraction));
        joints.rise *= state->mover.size.y / maxf(state->mover.scale.y, 1e-6f);
        gait = state->gait_now;
        gait.cycle = mix_cycle(state->gait_before.cycle, gait.cycle, fraction);
        data->velocity = mover_at(self, fraction).velocity;
    }
    mover_interpolate(self, scene);
    character_model_pose(&data->body, gait, scene->frame.time);
    EACH(joint, data->mover.parts) {
        joint->part->joint_turn = joints.turns[joint->role];
        joint->part->joint_shift = f3(0, joint->role == JOINT_BODY ? joints.rise : 0, 0);
    }
}

static void emit_character(const object *self, const matrix *transform, frame *frame) {
    mover_emit_pose(self, ((const character_data *)self->data)->body.current, transform, frame);
}

static const pose *character_skeleton(const object *self, matrix *within) {
    *within = mover_model_transform(self);
    return ((const character_data *)self->data)->body.current;
}

static void describe_character(const object *self, json_object *entry) {
    const character *now = &((const character_state *)self->state)->now;
    describe_vector(entry, "velocity", ((const character_data *)self->data)->velocity);
    describe_number(entry, "heading", degrees(now->heading));
    json_object_object_add(entry, "grounded", json_object_new_boolean(now->body.grounded));
}

static void destroy_character(object *self) {
    character_model_free(&((character_data *)self->data)->body);
    mover_destroy(self);
}

const object_type character_type = {"character",
                                    "Walks with W A S D, and runs with shift",
                                    &character_table,
                                    .build = build_character,
                                    .resolve = resolve_character,
                                    .reset = reset_character,
                                    .step = step_character,
                                    .locate = mover_locate,
                                    .hash = mover_hash,
                                    .free_state = free,
                                    .commands = command_names,
                                    .run_command = command_character,
                                    .update = update_character,
                                    .emit = emit_character,
                                    .skeleton = character_skeleton,
                                    .describe = describe_character,
                                    .destroy = destroy_character};
