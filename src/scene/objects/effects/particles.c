#include "scene/objects/effects/particles.h"

#include "base/file.h"
#include "base/noise.h"
#include "scene/describe.h"
#include "scene/objects/effects/emitter.h"
#include "scene/objects/transform.h"
#include "scene/property/read_properties.h"
#include "scene/sim/simulation.h"

enum { MAIN, EMBERS, SMOKE, TRAIL, EMITTERS };
enum { MAX_PREWARM = 60 };

typedef struct flame_light {
    bool given;
    light source;
    float flicker;
} flame_light;

typedef struct particles_data {
    emitter_values emitters[EMITTERS]; ///< First, since the object's own keys go on with the main emitter's.
    int preset, seed;
    float prewarm;
    flame_light light;
    float lag;
    matrix unplace; ///< From where the particles are simulated to the object's own space.
} particles_data;

typedef struct particles_state {
    particles systems[EMITTERS];
} particles_state;

static const char *const preset_names[] = {"none", "fire", "smoke", "sparks", "dust", NULL};
static const char *const shadow_names[] = {"none", "hard", "pcf", "pcss", NULL};

#define SOURCE(key, field, ...) KEY(key, flame_light, source.field, __VA_ARGS__)

static const property light_rows[] = {
    SOURCE("intensity", intensity, .kind = PROPERTY_NUMBERS, .width = 1, .initial = {5},
           .help = "Its average strength, as a point light's"),
    SOURCE("color", color, .kind = PROPERTY_COLOR, .width = 3, .initial = {1, 0.5f, 0.18f},
           .help = "Multiplies the intensity"),
    SOURCE("range", range, .kind = PROPERTY_NUMBERS, .width = 1, .initial = {10}, .unit = "m",
           .help = "Where it has faded to nothing"),
    SOURCE("offset", position, .kind = PROPERTY_NUMBERS, .width = 3, SIGNED, .unit = "m",
           .help = "Its position relative to the emitter"),
    SOURCE("shadow", shadow, .kind = PROPERTY_CHOICE, .choices = shadow_names, .when_true = SHADOW_PCF,
           .help = "The shadow map's filter, as for a point light"),
    FLOAT(flame_light, flicker, .initial = {0.35f}, .max = 1, .help = "The fraction by which it brightens and dims"),
};
static const property_table light_table = {ROWS(flame_light, light_rows)};

#define EMITTER(key, index, text) \
    KEY(key, particles_data, emitters[index], .kind = PROPERTY_SECTION, .table = &emitter_table, .help = (text))

static const property particles_rows[] = {
    CHOICE(particles_data, preset, .choices = preset_names, .fixed = true, .help = "Gives the other keys' defaults"),
    INT(particles_data, seed, SIGNED, .help = "Varies it"),
    FLOAT(particles_data, prewarm, .initial = {UNSET}, .max = MAX_PREWARM, .fixed = true, .unit = "s",
          .absent = "until it is in full flow; 0 with a `burst`", .help = "How long it has run by time 0"),
    EMITTER("embers", EMBERS, "A second emitter in the same place"),
    EMITTER("smoke", SMOKE, "A third emitter in the same place"),
    EMITTER("trail", TRAIL, "Particles that the main emitter's particles shed"),
    SECTION(particles_data, light, .table = &light_table, .help = "A point light that flickers"),
};
static const property_table particles_table = {ROWS(particles_data, particles_rows), .more = &emitter_table};

// Reads what `preset` has and `given` lacks, also within sections.
static bool fill_in(reader *in, const property_table *table, json_object *preset, json_object *given, void *values) {
    EACH_ROW(row, table) {
        json_object *preset_value = json_member(preset, row->name), *own = json_member(given, row->name);
        void *field = (char *)values + row->offset;
        if (preset_value && !own && !read_property(in, row, preset_value, field)) return false;
        if (preset_value && own && row->kind == PROPERTY_SECTION && !fill_in(in, row->table, preset_value, own, field))
            return false;
    }
    return true;
}

static bool build_particles(builder *build, object *self) {
    particles_data *data = self->data;
    data->emitters[MAIN].given = true;
    if (data->preset == 0) return true;
    char *path = format_text(BUILTIN_PREFIX "src/scene/presets/%s.json", preset_names[data->preset]);
    json_object *preset = json_read(build->in.load->files, path, build_report(build));
    bool ok = preset && fill_in(&build->in, &particles_table, preset, self->definition, data);
    json_object_put(preset);
    free(path);
    return ok;
}

static float longest_life(const emitter_values *values) {
    return values->given ? maxf(values->motion.life.x, values->motion.life.y) : 0;
}

static double max_alive(const particles_data *data) {
    double counts[EMITTERS], total = 0;
    for (int i = 0; i < EMITTERS; i++) {
        const emitter_values *values = &data->emitters[i];
        counts[i] = values->given ? (double)values->motion.rate * longest_life(values) + values->motion.burst : 0;
        total += i == TRAIL ? counts[TRAIL] * counts[MAIN] : counts[i];
    }
    return total;
}

static bool check_particles(const scene *scene, const object *self, report *report) {
    double total = 0;
    EACH(each, scene->simulated)
        if ((*each)->type == &particles_type) total += max_alive((*each)->data);
    // The blame goes to an object that has at least the mean count.
    if (total <= PARTICLES_MAX || max_alive(self->data) * (double)scene->simulated.count < total) return true;
    return FAIL(report, "%s.rate: rates times lives come to %.0f particles, which is past a scene's limit of %d",
                self->place, total, PARTICLES_MAX);
}

static void step_particles(object *self, scene *scene) {
    const particles_data *data = self->data;
    particles *systems = ((particles_state *)self->state)->systems;
    matrix place = object_step_transform(self);
    for (int i = 0; i < EMITTERS; i++) {
        if (!data->emitters[i].given) {
            particles_free(&systems[i]);
            continue;
        }
        particle_options options = data->emitters[i].motion;
        options.wind = scale3(f3(scene->values.wind.x, 0, scene->values.wind.y), data->emitters[i].wind);
        if (i == TRAIL)
            particles_step_trail(&systems[i], &options, &place, &systems[MAIN], scene->workers);
        else
            particles_step(&systems[i], &options, &place, scene->workers);
    }
}

static float default_prewarm(const emitter_values emitters[EMITTERS]) {
    if (emitters[MAIN].motion.burst > 0) return 0;
    float longest = maxf(longest_life(&emitters[EMBERS]), longest_life(&emitters[SMOKE]));
    return minf(maxf(longest, longest_life(&emitters[MAIN]) + longest_life(&emitters[TRAIL])), MAX_PREWARM);
}

static void reset_particles(object *self, scene *scene) {
    const particles_data *data = self->data;
    particles_state *state = self->state = NEW(particles_state);
    uint64_t seed = hash_mix(simulation_seed(scene, self), (uint64_t)data->seed);
    for (int i = 0; i < EMITTERS; i++) state->systems[i].seed = hash_mix(seed, (uint64_t)i);
    float prewarm = is_set(data->prewarm) ? data->prewarm : default_prewarm(data->emitters);
    for (int i = (int)ceilf(prewarm * STEPS_PER_SECOND); i > 0; i--) step_particles(self, scene);
}

static void free_particles(void *state) {
    for (int i = 0; i < EMITTERS; i++) particles_free(&((particles_state *)state)->systems[i]);
    free(state);
}

static uint64_t hash_particles(uint64_t hash, const object *self) {
    for (int i = 0; i < EMITTERS; i++) hash = particles_hash(hash, &((particles_state *)self->state)->systems[i]);
    return hash;
}

static void update_particles(object *self, scene *scene) {
    particles_data *data = self->data;
    matrix place = object_step_transform(self);
    data->unplace = matrix_inverse(&place);
    data->lag = scene->simulation.lag;
}

// The light stands still, so that its shadow map need not be drawn again.
static void emit_flame_light(const flame_light *values, uint32_t seed, const matrix *transform, frame *frame) {
    float time = (float)fmod(frame->time, 3600), scale = matrix_max_scale(transform);
    float waver = noise2(f2(time * 2.3f, 0.37f), seed) + 0.7f * noise2(f2(time * 9.1f, 5.61f), seed);
    light source = values->source;
    source.kind = LIGHT_POINT;
    source.intensity *= scale * scale * (1 + values->flicker * clampf(waver, -1, 1));
    source.range *= scale;
    frame_add_light(frame, source, transform);
}

// Every instance draws the one simulation.
static void emit_particles(const object *self, const matrix *transform, frame *frame) {
    const particles_data *data = self->data;
    const particles_state *state = self->state;
    if (!state) return;
    matrix shift = matrix_multiply(transform, &data->unplace);
    for (int i = 0; i < EMITTERS; i++)
        if (data->emitters[i].given) emitter_emit(&data->emitters[i], &state->systems[i], data->lag, &shift, frame);
    uint64_t seed = hash_mix(state->systems[MAIN].seed, (uint64_t)(transform - self->instances.items));
    if (data->light.given) emit_flame_light(&data->light, (uint32_t)seed, transform, frame);
}

static void describe_particles(const object *self, json_object *entry) {
    const particles *systems = ((const particles_state *)self->state)->systems;
    float lag = ((const particles_data *)self->data)->lag;
    particle_stats counts[EMITTERS];
    for (int i = 0; i < EMITTERS; i++) counts[i] = particles_stats(&systems[i], lag);
    describe_count(entry, "alive", counts[MAIN].alive);
    describe_count(entry, "sparks", counts[EMBERS].alive + counts[TRAIL].alive);
    describe_count(entry, "smoke", counts[SMOKE].alive);
    describe_vector(entry, "centre",
                    counts[MAIN].alive ? counts[MAIN].center : object_step_transform(self).column[3].xyz);
}

const object_type particles_type = {"particles",
                                    "Fire, smoke, sparks, dust, or particles of your own",
                                    &particles_table,
                                    .build = build_particles,
                                    .check = check_particles,
                                    .reset = reset_particles,
                                    .step = step_particles,
                                    .hash = hash_particles,
                                    .free_state = free_particles,
                                    .update = update_particles,
                                    .emit = emit_particles,
                                    .describe = describe_particles};
