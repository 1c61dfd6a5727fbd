#include "scene/sim/inputs.h"

#include "scene/property/read_properties.h"
#include "scene/sim/actions.h"
#include "scene/sim/playback.h"

typedef struct event_values {
    json_object *time; ///< A float would be too coarse for a long recording.
    const char *press, *release;
} event_values;

static const property event_rows[] = {
    JSON(event_values, time, .unit = "s", .form = "number", .absent = "0", .help = "When it happens, in seconds"),
    TEXT(event_values, press, .help = "A key that goes down"),
    TEXT(event_values, release, .help = "A key that comes up"),
};
const property_table event_table = {ROWS(event_values, event_rows)};

static bool read_key_event(reader *in, const char *name, bool down, double time, input_log *log) {
    if (!name) return true;
    input_event event = {.time = time, .down = down};
    size_t mark = reader_enter_key(in, down ? "press" : "release");
    if (!key_find(name, &event.key, in->load->report)) return reader_locate(in);
    reader_leave(in, mark);
    input_log_append(log, event);
    return true;
}

static bool read_event(reader *in, const scene *scene, json_object *entry, input_log *log) {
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
    if (acts && !action_check(in, scene, entry, &action)) return false;
    if (acts) input_log_append(log, (input_event){.time = time, .action = json_object_get(entry)});
    return read_key_event(in, values.press, true, time, log) && read_key_event(in, values.release, false, time, log);
}

static bool read_events(reader *in, const scene *scene, json_object *list, input_log *log) {
    if (!json_object_is_type(list, json_type_array))
        return READ_FAIL(in, "expected a list like [{\"time\": 0, \"press\": \"up\"}], not %s", json_brief(list));
    for (size_t i = 0; i < json_count(list); i++) {
        size_t mark = reader_enter_index(in, i);
        if (!read_event(in, scene, json_object_array_get_idx(list, i), log)) return false;
        reader_leave(in, mark);
    }
    input_log_sort(log);
    return true;
}

bool scene_load_inputs(scene *scene, const char *path, report *report) {
    json_object *list = json_read(scene->files, path, report);
    if (!list) return false;
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = path};
    input_log log = {0};
    bool ok = read_events(&in, scene, list, &log) && simulation_restart(scene, report);
    free(in.place.items);
    json_object_put(list);
    input_log_free(ok ? &scene->simulation.inputs : &log);
    if (ok) scene->simulation.inputs = log;
    return ok && scene_set_time(scene, 0, report);
}

static bool happen_now(scene *scene, input_event event, report *report) {
    event.time = scene->simulation.time;
    input_log_insert(&scene->simulation.inputs, event);
    return scene_set_time(scene, event.time, report);
}

bool scene_press(scene *scene, const char *key, bool down, report *report) {
    input_event event = {.down = down};
    return key_find(key, &event.key, report) && happen_now(scene, event, report);
}

bool scene_move_camera(scene *scene, const char *key, json_object *value, report *report) {
    json_object *action = json_object_new_object();
    json_object_object_add(action, key, value);
    action_values values = {0};
    reader in = {.load = &(loader){report, NULL, scene->files}, .file = scene->path};
    bool ok = read_properties(&in, &action_table, action, &values) && action_check(&in, scene, action, &values);
    free(in.place.items);
    if (!ok) json_object_put(action);
    return ok && happen_now(scene, (input_event){.action = action}, report);
}

bool scene_send(scene *scene, const char *name, const char *command, report *report) {
    int index = 0;
    if (!find_command(scene, name, command, &index, report)) return FAIL_WITHIN(report, "%s", scene->path);
    json_object *action = json_object_new_object();
    json_object_object_add(action, "send", json_object_new_string(command));
    json_object_object_add(action, "to", json_object_new_string(name));
    return happen_now(scene, (input_event){.action = action}, report);
}
