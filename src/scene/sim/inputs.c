#include "scene/sim/inputs.h"

#include "scene/scene.h"
#include "scene/sim/actions.h"

#include <string.h>

typedef struct event_values {
    json_object *time; ///< A float would be too coarse for a long recording.
    const char *press, *release;
} event_values;

static const property event_rows[] = {
    JSON(event_values, time, .unit = "s", .help = "When it happens"),
    TEXT(event_values, press, .help = "A key that goes down"),
    TEXT(event_values, release, .help = "A key that comes up"),
};
static const property_table event_table = {ROWS(event_values, event_rows)};

void input_log_free(input_log *log) {
    EACH(event, log->events) json_object_put(event->action);
    free(log->events.items);
    *log = (input_log){0};
}

// After all that are no later, so that events of one time keep their order.
static void add_event(input_log *log, input_event event) {
    PUSH(log->events, event);
    input_event *events = log->events.items;
    size_t at = log->events.count - 1;
    while (at > log->played && events[at - 1].time > event.time) at--;
    memmove(events + at + 1, events + at, (log->events.count - 1 - at) * sizeof event);
    events[at] = event;
}

// A file's events are sorted afterwards, since putting each in its place could take quadratic time.
static void append_event(input_log *log, input_event event) {
    event.order = log->events.count;
    PUSH(log->events, event);
}

static int earlier_first(const void *left, const void *right) {
    const input_event *a = left, *b = right;
    if (a->time != b->time) return a->time < b->time ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static bool read_key_event(reader *in, const char *name, bool down, double time, input_log *log) {
    if (!name) return true;
    input_event event = {.time = time, .down = down};
    size_t mark = reader_enter_key(in, down ? "press" : "release");
    if (!key_find(name, &event.key, in->load->report)) return reader_locate(in);
    reader_leave(in, mark);
    append_event(log, event);
    return true;
}

static bool read_event(reader *in, const scene *world, json_object *entry, input_log *log) {
    event_values values = {0};
    action_values action = {0};
    const property_target targets[] = {{&event_table, &values}, {&action_table, &action}};
    if (!read_properties_into(in, entry, targets, COUNT_OF(targets))) return false;
    double time = 0;
    if (values.time && !(json_number(values.time, &time) && time >= 0)) {
        reader_enter_key(in, "time");
        return READ_FAIL(in, "expected seconds from 0, not %s", json_brief(values.time));
    }
    bool acts = action.set || action.toggle || action.send || action_moves_camera(entry);
    if (!acts && !values.press && !values.release)
        return READ_FAIL(in, "expected `press`, `release`, `send`, `set`, `toggle`, `look`, `pan`, `zoom` or `fit`");
    if (acts && !action_check(in, world, entry, &action)) return false;
    if (acts) append_event(log, (input_event){.time = time, .action = json_object_get(entry)});
    return read_key_event(in, values.press, true, time, log) && read_key_event(in, values.release, false, time, log);
}

static bool read_events(reader *in, const scene *world, json_object *list, input_log *log) {
    if (!json_object_is_type(list, json_type_array))
        return READ_FAIL(in, "expected a list like [{\"time\": 0, \"press\": \"up\"}], not %s", json_brief(list));
    for (size_t i = 0; i < json_count(list); i++) {
        size_t mark = reader_enter_index(in, i);
        if (!read_event(in, world, json_object_array_get_idx(list, i), log)) return false;
        reader_leave(in, mark);
    }
    if (log->events.count > 1) qsort(log->events.items, log->events.count, sizeof(input_event), earlier_first);
    return true;
}

bool scene_load_inputs(scene *world, const char *path, report *out) {
    json_object *list = json_read(world->files, path, out);
    if (!list) return false;
    reader in = {.load = &(loader){out, NULL, world->files}, .file = path};
    input_log log = {0};
    bool ok = read_events(&in, world, list, &log) && simulation_restart(world, out);
    free(in.place.items);
    json_object_put(list);
    input_log_free(ok ? &world->simulation.inputs : &log);
    if (ok) world->simulation.inputs = log;
    return ok && scene_set_time(world, 0, out);
}

static bool happen_now(scene *world, input_event event, report *out) {
    event.time = world->simulation.time;
    add_event(&world->simulation.inputs, event);
    return scene_set_time(world, event.time, out);
}

bool scene_press(scene *world, const char *key, bool down, report *out) {
    input_event event = {.down = down};
    return key_find(key, &event.key, out) && happen_now(world, event, out);
}

bool scene_move_camera(scene *world, const char *key, json_object *value, report *out) {
    json_object *action = json_object_new_object();
    json_object_object_add(action, key, value);
    action_values values = {0};
    reader in = {.load = &(loader){out, NULL, world->files}, .file = world->path};
    bool ok = read_properties(&in, &action_table, action, &values) && action_check(&in, world, action, &values);
    free(in.place.items);
    if (!ok) json_object_put(action);
    return ok && happen_now(world, (input_event){.action = action}, out);
}

bool scene_send(scene *world, const char *name, const char *command, report *out) {
    int index = 0;
    if (!find_command(world, name, command, &index, out)) return FAIL_WITHIN(out, "%s", world->path);
    json_object *action = json_object_new_object();
    json_object_object_add(action, "send", json_object_new_string(command));
    json_object_object_add(action, "to", json_object_new_string(name));
    return happen_now(world, (input_event){.action = action}, out);
}
