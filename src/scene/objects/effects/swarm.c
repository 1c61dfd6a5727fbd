#include "scene/objects/effects/swarm.h"

#include "base/text.h"
#include "motion/swarm.h"
#include "scene/camera/control.h"
#include "scene/describe.h"
#include "scene/objects/effects/sound.h"
#include "scene/objects/transform.h"
#include "scene/sim/simulation.h"

typedef struct swarm_data {
    swarm_options options;
    const char *attract;
    bool attracted;
    int seed;
    float prewarm, floor, size, glow, intensity, range;
    sound_values sound;
    const object *target; ///< Null for the camera, or for none.
    float lag;
} swarm_data;

static const char *const command_names[] = {"release", "attract", "clear", "pause", "resume", "die", NULL};

#define OPTION(field, ...) KEY(#field, swarm_data, options.field, __VA_ARGS__)
#define NUMBERS(count) .kind = PROPERTY_NUMBERS, .width = (count)
#define RANGE NUMBERS(2), .broadcast = true

static const property swarm_rows[] = {
    OPTION(count, .kind = PROPERTY_INT, .fixed = true, .initial = {200}, .max = SWARM_MAX,
           .help = "How many insects there are"),
    OPTION(spawn_time, NUMBERS(1), .initial = {5}, .max = 3600, .fixed = true, .unit = "s",
           .help = "How long it takes for all to come out"),
    OPTION(respawn, .kind = PROPERTY_BOOL, .help = "After the command `clear`, they come out again over `spawn_time`"),
    FLOAT(swarm_data, prewarm, .max = 600, .fixed = true, .unit = "s", .help = "How long it has flown by time 0"),
    INT(swarm_data, seed, SIGNED, .help = "Varies it"),
    OPTION(region, NUMBERS(3), .initial = {12, 3, 12}, .max = 1e5f, .broadcast = true, .fixed = true, .unit = "m",
           .help = "The size of the box in which they come out"),
    TEXT(swarm_data, attract, .absent = "its own centre",
         .help = "What they gather round: `camera` or an object's name"),
    BOOL(swarm_data, attracted, .initial = {true}, .fixed = true,
         .help = "False makes them wait for the command `attract`, as they do with no `attract` key"),
    OPTION(radius, NUMBERS(1), .initial = {3}, .max = 1e5f, .unit = "m",
           .help = "Farther than this from their target, they are pulled toward it"),
    OPTION(pull, RANGE, .initial = {0.5f, 2.2f}, .max = 1000, .unit = "m/s^2",
           .help = "Each has its own pull from this range"),
    OPTION(wander, NUMBERS(1), .initial = {1.4f}, .max = 1000, .unit = "m/s^2",
           .help = "The greatest random acceleration"),
    OPTION(turn_time, RANGE, .initial = {0.4f, 1.6f}, .max = 3600, .unit = "s",
           .help = "The range of times from one random acceleration to the next"),
    OPTION(drag, NUMBERS(1), .initial = {1}, .max = 1000, .unit = "1/s", .help = "Slows them"),
    FLOAT(swarm_data, floor, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "none",
          .help = "A height in the world that they stay above, as they do above what the swarm is `on`"),
    OPTION(clearance, NUMBERS(1), .initial = {0.4f}, .max = 1e4f, .unit = "m",
           .help = "How far above the floor they like to be"),
    OPTION(color, .kind = PROPERTY_COLOR, .width = 3, .initial = {0.68f, 1, 0.08f},
           .help = "The colour of their light"),
    OPTION(color_variation, NUMBERS(1), .initial = {0.3f}, .max = 1, .help = "How much warmer or cooler each may be"),
    OPTION(pulse, NUMBERS(1), .initial = {0.7f}, .max = 1, .help = "The fraction of the light that comes and goes"),
    OPTION(pulse_time, RANGE, .initial = {1.6f, 3.4f}, .min = 0.01f, .max = 3600, .unit = "s",
           .help = "The range of their pulses' lengths"),
    FLOAT(swarm_data, size, .initial = {0.05f}, .max = 1e4f, .unit = "m", .help = "The diameter of an insect's glow"),
    FLOAT(swarm_data, glow, .initial = {8}, .help = "That glow's radiance"),
    FLOAT(swarm_data, intensity, .initial = {0.08f},
          .help = "The strength of each one's light, as a point light's. 0 gives none"),
    FLOAT(swarm_data, range, .initial = {2.5f}, .positive = true, .max = 1e4f, .unit = "m",
          .help = "Where that has faded to nothing"),
    OPTION(death_time, NUMBERS(1), .initial = {2.5f}, .max = 3600, .unit = "s", .help = "The longest that dying takes"),
    OPTION(spark_rate, NUMBERS(1), .initial = {6}, .max = STEPS_PER_SECOND, .unit = "1/s",
           .help = "Sparks from each dying insect"),
    SECTION(swarm_data, sound, .table = &sound_table, .help = "Each insect's sound"),
};
static const property_table swarm_table = {ROWS(swarm_data, swarm_rows)};

static bool build_swarm(builder *build, object *self) {
    return sound_build(build, "sound", &((swarm_data *)self->data)->sound, SYNTH_CHIRP);
}

static bool check_swarm(const scene *scene, const object *self, report *report) {
    long total = 0;
    EACH(each, scene->simulated) {
        if ((*each)->type == &swarm_type) total += ((const swarm_data *)(*each)->data)->options.count;
        if (*each == self) break;
    }
    return total <= SWARM_MAX ||
           FAIL(report, "%s.count: %ld insects in all is past a scene's limit of %d", self->place, total, SWARM_MAX);
}

// An object that is called "Camera" comes first, but none can take the word itself.
static bool follows_camera(const swarm_data *data) {
    return data->attract && !data->target && text_equal_any_case(data->attract, "camera");
}

static bool resolve_swarm(scene *scene, object *self, report *report) {
    swarm_data *data = self->data;
    if (!data->attract || strcmp(data->attract, "camera") == 0) return true;
    data->target = scene_require(scene, data->attract, report);
    return data->target || follows_camera(data) || FAIL_WITHIN(report, "attract");
}

static swarm_environment surroundings_of(const object *self, scene *scene) {
    const swarm_data *data = self->data;
    swarm_environment around = {.place = object_step_transform(self),
                                .floor = is_set(data->floor) ? data->floor : -ANY};
    around.target = follows_camera(data) ? camera_step_position(scene)
                    : data->target       ? object_step_transform(data->target).column[3].xyz
                                         : around.place.column[3].xyz;
    // Ground that moves is not known between frames, so it counts as level.
    if (self->on && (self->on->moves || self->on->type->has_waves))
        around.floor = maxf(around.floor, object_step_transform(self->on).column[3].y);
    else if (self->on)
        around.ground = &self->on->ground;
    return around;
}

static void step_swarm(object *self, scene *scene) {
    swarm_environment around = surroundings_of(self, scene);
    swarm_step(self->state, &((const swarm_data *)self->data)->options, &around, scene->workers);
}

static void reset_swarm(object *self, scene *scene) {
    const swarm_data *data = self->data;
    swarm *flock = self->state = NEW(swarm);
    swarm_environment around = surroundings_of(self, scene);
    swarm_start(flock, &data->options, &around, hash_mix(simulation_seed(scene, self), (uint64_t)data->seed));
    if (data->attract && data->attracted) swarm_obey(flock, &data->options, SWARM_ATTRACT);
    for (int i = (int)ceilf(data->prewarm * STEPS_PER_SECOND); i > 0; i--)
        swarm_step(flock, &data->options, &around, scene->workers);
}

static void command_swarm(object *self, int command) {
    swarm_obey(self->state, &((const swarm_data *)self->data)->options, (swarm_command)command);
}

static uint64_t hash_swarm(uint64_t hash, const object *self) { return swarm_hash(hash, self->state); }

static void free_swarm(void *state) {
    swarm_free(state);
    free(state);
}

static void update_swarm(object *self, scene *scene) {
    const swarm *flock = self->state;
    ((swarm_data *)self->data)->lag = flock && !flock->stood_still ? scene->simulation.lag : 0;
}

static void emit_insect(const object *self, int index, const insect *one, frame *frame) {
    const swarm_data *data = self->data;
    PUSH(frame->sprites, (frame_sprite){.position = one->position,
                                        .size = data->size,
                                        .color = scale3(one->color, data->glow),
                                        .opacity = 1,
                                        .additive = true});
    const matrix in_place = matrix_identity();
    light source = {.kind = LIGHT_POINT,
                    .position = one->position,
                    .color = one->color,
                    .intensity = data->intensity,
                    .range = data->range,
                    .in_swarm = true};
    if (data->intensity > 0) frame_add_light(frame, source, &in_place);
    if (!data->sound.given) return;
    // Each insect has its own pitch and its own place in the clip, or they would sound as one.
    frame_voice voice = sound_voice(&data->sound, self, (uint64_t)index, one->position);
    voice.volume *= one->presence;
    voice.pitch *= 1 + 0.12f * wave(one->variant * 53);
    if (voice.loop) voice.start_time -= 60.0 * one->variant;
    PUSH(frame->voices, voice);
}

static void emit_swarm(const object *self, const matrix *transform, frame *frame) {
    const swarm_data *data = self->data;
    const swarm *flock = self->state;
    if (!flock || transform != self->instances.items) return; // Further instances would gather in the same place.
    insect one;
    for (int i = 0; i < flock->count; i++)
        if (swarm_get(flock, &data->options, i, data->lag, &one)) emit_insect(self, i, &one, frame);
    particle spark;
    for (size_t at = 0; at < particles_slot_count(&flock->sparks); at++)
        if (particles_get(&flock->sparks, at, data->lag, &spark))
            PUSH(frame->sprites, (frame_sprite){.position = spark.position,
                                                .size = spark.size * data->size,
                                                .color = scale3(spark.tint, data->glow),
                                                .opacity = 1 - spark.age / spark.life,
                                                .stretch = scale3(spark.velocity, 0.03f),
                                                .additive = true});
}

static void describe_swarm(const object *self, json_object *entry) {
    const swarm_data *data = self->data;
    const swarm *flock = self->state;
    size_t alive = 0;
    float3 centre = object_step_transform(self).column[3].xyz;
    insect one;
    for (int i = 0; i < flock->count; i++)
        if (swarm_get(flock, &data->options, i, data->lag, &one))
            centre = mix3(centre, one.position, 1 / (float)++alive);
    describe_count(entry, "alive", alive);
    describe_count(entry, "sparks", particles_stats(&flock->sparks, data->lag).alive);
    describe_vector(entry, "centre", centre);
}

const object_type swarm_type = {"swarm",
                                "Fireflies, each of them a light",
                                &swarm_table,
                                .build = build_swarm,
                                .check = check_swarm,
                                .resolve = resolve_swarm,
                                .reset = reset_swarm,
                                .step = step_swarm,
                                .hash = hash_swarm,
                                .free_state = free_swarm,
                                .commands = command_names,
                                .run_command = command_swarm,
                                .update = update_swarm,
                                .emit = emit_swarm,
                                .describe = describe_swarm};
