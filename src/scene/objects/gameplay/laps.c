#include "scene/objects/gameplay/laps.h"

#include "base/hash.h"
#include "motion/lap_timer.h"
#include "motion/step.h"
#include "scene/describe.h"
#include "scene/objects/gameplay/mover.h"
#include "scene/objects/geometry/text.h"

enum { MAX_GATES = 1000 };

typedef struct laps_data {
    const char *vehicle;
    value_list gates;
    float radius;

    const object *timed;
    lap_gate *placed;
    lap_timer timer; ///< As of the scene's time, which may be just before the end of the last step.
    double current;
    float speed;
    font *font;
    text_builder reading;
    text_block clock;
} laps_data;

typedef struct laps_state {
    lap_timer before, now;
} laps_state;

static const char *const command_names[] = {"reset", NULL};

static const property laps_rows[] = {
    TEXT(laps_data, vehicle, .absent = "the first vehicle or character", .help = "The name of what is timed"),
    POINTS(laps_data, gates, .width = 3, .min = 3, .max = MAX_GATES, .unit = "m", .absent = "required",
           .help = "Points to pass in order. The first is the start and finish line"),
    FLOAT(laps_data, radius, .initial = {12}, .positive = true, .fixed = true, .unit = "m",
          .help = "How near to each it must pass"),
};
static const property_table laps_table = {ROWS(laps_data, laps_rows)};

static bool build_laps(builder *build, object *self) {
    laps_data *data = self->data;
    data->font = build_font(build, NULL);
    return data->font != NULL;
}

static bool resolve_laps(scene *scene, object *self, report *report) {
    laps_data *data = self->data;
    if (data->gates.count == 0) return FAIL(report, "laps need `gates`: three or more [x, y, z] points");
    if (self->instances.count != 1) return FAIL(report, "laps cannot be repeated or scattered");
    data->timed = data->vehicle ? require_mover(scene, data->vehicle, report) : first_mover(&scene->objects);
    if (!data->timed)
        return data->vehicle ? FAIL_WITHIN(report, "vehicle") : FAIL(report, "the scene has no vehicle to time");
    data->placed = store_keep(&scene->store, allocate(data->gates.count, sizeof *data->placed));
    const float3 *points = data->gates.items;
    for (size_t i = 0; i < data->gates.count; i++)
        data->placed[i] = (lap_gate){transform_point(self->instances.items, points[i]), data->radius};
    return true;
}

static void reset_laps(object *self, scene *scene) {
    (void)scene;
    self->state = NEW(laps_state);
}

static void command_laps(object *self, int command) {
    if (command == 0) *(laps_state *)self->state = (laps_state){0};
}

static void step_laps(object *self, scene *scene) {
    (void)scene;
    const laps_data *data = self->data;
    laps_state *state = self->state;
    const mover_state *mover = data->timed->state;
    state->before = state->now;
    // The time comes from the mover's own count of steps, since the mover may come after this object in the list.
    lap_timer_advance(&state->now, data->placed, data->gates.count, mover->before.position, mover->now.position,
                      ((double)mover->steps - 1) / STEPS_PER_SECOND, 1.0 / STEPS_PER_SECOND);
}

static uint64_t hash_laps(uint64_t hash, const object *self) {
    const lap_timer *timer = &((const laps_state *)self->state)->now;
    return hash_bytes(hash_mix(hash, timer->next_gate), &timer->lap_start, sizeof timer->lap_start);
}

static void append_time(text_builder *text, const char *label, double seconds, bool known) {
    const long hundredths = (long)(seconds * 100);
    if (known)
        text_append(text, "%s\t%ld:%02ld.%02ld\n", label, hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
    else
        text_append(text, "%s\t–:––.––\n", label);
}

static void typeset_clock(laps_data *data) {
    text_builder *text = &data->reading;
    text->count = 0;
    text_append(text, "Lap\t%d\n", maxi(data->timer.lap, 1));
    append_time(text, "Time", data->current, true);
    append_time(text, "Last", data->timer.last, data->timer.lap > 1);
    append_time(text, "Best", data->timer.best, data->timer.lap > 1);
    text_append(text, "%ld km/h", lroundf(data->speed * 3.6f));
    mesh_release(data->clock.glyphs);
    data->clock.glyphs = NULL;
    typeset(text->items, (text_style){.font = data->font}, &data->clock, &(report){0});
}

static void update_laps(object *self, scene *scene) {
    laps_data *data = self->data;
    const laps_state *state = self->state;
    if (state) {
        data->timer = state->now.lap_start > scene->frame.time ? state->before : state->now;
        data->current = data->timer.lap > 0 ? scene->frame.time - data->timer.lap_start : 0;
        data->speed = length3(mover_at(data->timed, step_fraction(&scene->simulation)).velocity);
    }
    typeset_clock(data);
}

static void emit_laps(const object *self, const matrix *transform, frame *frame) {
    (void)transform;
    const laps_data *data = self->data;
    if (!data->clock.glyphs) return; // There was no memory for it.
    frame_text clock = text_for_screen(&data->clock, hash_text(0, data->reading.items));
    clock.place = clock.anchor = f2(1, 0);
    clock.size = 22;
    clock.card_opacity = 0.55f;
    frame_add_text(frame, clock);
}

static void destroy_laps(object *self) {
    laps_data *data = self->data;
    mesh_release(data->clock.glyphs);
    free(data->reading.items);
}

static void describe_laps(const object *self, json_object *entry) {
    const laps_data *data = self->data;
    describe_count(entry, "lap", (size_t)data->timer.lap);
    describe_count(entry, "next_gate", data->timer.next_gate);
    describe_number(entry, "current", data->current);
    describe_number(entry, "last", data->timer.last);
    describe_number(entry, "best", data->timer.best);
}

const object_type laps_type = {"laps",
                               "Times a vehicle's laps, and shows them in the picture's corner",
                               &laps_table,
                               .build = build_laps,
                               .destroy = destroy_laps,
                               .resolve = resolve_laps,
                               .reset = reset_laps,
                               .step = step_laps,
                               .hash = hash_laps,
                               .free_state = free,
                               .commands = command_names,
                               .run_command = command_laps,
                               .update = update_laps,
                               .emit = emit_laps,
                               .describe = describe_laps};
