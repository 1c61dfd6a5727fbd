#include "scene/sim/actions.h"

#include "base/text.h"
#include "scene/load/lookup.h"
#include "scene/property/read_properties.h"

static const property action_rows[] = {
    TEXT(action_values, set, .help = "A path, as `-D` takes it, that gets `value`"),
    JSON(action_values, value, .form = "any", .help = "The value that `set` gives"),
    TEXT(action_values, toggle, .help = "A path that goes to the next of `values`, or between true and false"),
    JSON(action_values, values, .form = "list", .absent = "true and false",
         .help = "The values that `toggle` steps through"),
    TEXT(action_values, send, .help = "A [command](#commands) for the object `to`"),
    TEXT(action_values, to, .help = "The name of the object that `send` commands"),
    VEC2(action_values, look, .min = -1e6f, .max = 1e6f, .fixed = true, .unit = "degrees",
         .help = "Turns the view to the right and upward"),
    VEC2(action_values, pan, .min = -1e3f, .max = 1e3f, .fixed = true,
         .help = "Slides the camera to the right and upward, in heights of the picture"),
    FLOAT(action_values, zoom, .initial = {1}, .min = 1e-6f, .max = 1e6f, .fixed = true,
          .help = "Moves the camera nearer: 2 halves its distance"),
    JSON(action_values, fit, .form = "name or true",
         .help = "Fills the picture with the object of this name, or with everything if true"),
    TEXT(action_values, help, .help = "What the window's list of keys says about it"),
};
const property_table action_table = {ROWS(action_values, action_rows)};

object *find_command(const scene *scene, const char *name, const char *command, int *index, report *report) {
    object *receiver = scene_require(scene, name, report);
    if (!receiver) return NULL;
    const char *const *commands = receiver->type->commands;
    suggestion best = {.word = command};
    for (*index = 0; commands && commands[*index]; ++*index) {
        if (text_equal_any_case(command, commands[*index])) return receiver;
        suggestion_offer(&best, commands[*index]);
    }
    if (commands)
        report_error(report, "a %s has no command \"%s\"%s", receiver->type->name, command, suggestion_hint(&best));
    else
        report_error(report, "\"%s\" is a %s, which takes no commands", name, receiver->type->name);
    return NULL;
}

static bool check_send(reader *in, const scene *scene, const action_values *values) {
    if (!values->to) return READ_FAIL(in, "`send` needs `to`, the name of an object");
    int index = 0;
    if (find_command(scene, values->to, values->send, &index, in->load->report)) return true;
    reader_enter_key(in, scene_find(scene, values->to) ? "send" : "to");
    return reader_locate(in);
}

// A number that may be written as true or false is a switch too.
static bool is_switch(const lookup *found, json_object *current) {
    double number = 0;
    return json_object_is_type(current, json_type_boolean) ||
           (found->row && found->row->when_true != 0 && json_number(current, &number));
}

static bool check_toggle(reader *in, const lookup *found, const action_values *values) {
    if (!values->values) {
        json_object *current = lookup_value(found);
        bool ok = is_switch(found, current);
        json_object_put(current);
        return ok || READ_FAIL(in, "%s is not true or false, so `toggle` needs a list of `values`", values->toggle);
    }
    size_t outer_mark = reader_enter_key(in, "values");
    if (json_count(values->values) < 2)
        return READ_FAIL(in, "expected a list of two or more values, not %s", json_brief(values->values));
    for (size_t i = 0; i < json_count(values->values); i++) {
        size_t mark = reader_enter_index(in, i);
        if (!lookup_accepts(in, found, json_object_array_get_idx(values->values, i))) return false;
        reader_leave(in, mark);
    }
    reader_leave(in, outer_mark);
    return true;
}

bool action_moves_camera(json_object *definition) {
    return json_member(definition, "look") || json_member(definition, "pan") || json_member(definition, "zoom") ||
           json_member(definition, "fit");
}

static bool check_fit(reader *in, const scene *scene, json_object *fit) {
    if (!fit || json_object_is_type(fit, json_type_boolean)) return true;
    if (json_text(fit) && scene_require(scene, json_text(fit), in->load->report)) return true;
    reader_enter_key(in, "fit");
    return json_text(fit) ? reader_locate(in)
                          : READ_FAIL(in, "expected true or an object's name, not %s", json_brief(fit));
}

bool action_check(reader *in, const scene *scene, json_object *definition, const action_values *values) {
    if (!!values->set + !!values->toggle + !!values->send + action_moves_camera(definition) != 1)
        return READ_FAIL(in, "an action has one of `set`, `toggle` and `send`, or else moves the camera");
    if (action_moves_camera(definition)) return check_fit(in, scene, values->fit);
    if (values->send) return check_send(in, scene, values);
    lookup found;
    size_t mark = reader_enter_key(in, values->set ? "set" : "toggle");
    if (!lookup_path(scene, NULL, values->set ? values->set : values->toggle, &found, in->load->report))
        return reader_locate(in);
    reader_leave(in, mark);
    if (values->toggle) return check_toggle(in, &found, values);
    if (!json_object_object_get_ex(definition, "value", NULL)) return READ_FAIL(in, "`set` needs a `value`");
    reader_enter_key(in, "value");
    if (!lookup_accepts(in, &found, values->value)) return false;
    reader_leave(in, mark);
    return true;
}

static bool read_action(builder *build, json_object *definition) {
    action_values values = {0};
    return read_properties(&build->in, &action_table, definition, &values) &&
           action_check(&build->in, build->scene, definition, &values);
}

static bool read_binding(builder *build, const char *name, json_object *actions) {
    key_code key = 0;
    if (!key_find(name, &key, build_report(build))) return reader_locate(&build->in);
    if (build->scene->bindings[key]) return READ_FAIL(&build->in, "this key is bound twice; give it one list");
    build->scene->bindings[key] = actions;
    if (actions && !json_object_is_type(actions, json_type_array)) return read_action(build, actions);
    for (size_t i = 0; i < json_count(actions); i++) {
        size_t mark = reader_enter_index(&build->in, i);
        if (!read_action(build, json_object_array_get_idx(actions, i))) return false;
        reader_leave(&build->in, mark);
    }
    return true;
}

bool bindings_build(builder *build) {
    json_object *section = build->scene->values.keys;
    if (!section) return true;
    size_t outer_mark = reader_enter_key(&build->in, "keys");
    if (!json_object_is_type(section, json_type_object))
        return READ_FAIL(&build->in, "expected actions by key name in braces, not %s", json_brief(section));
    json_object_object_foreach(section, name, actions) {
        size_t mark = reader_enter_key(&build->in, name);
        if (!read_binding(build, name, actions)) return false;
        reader_leave(&build->in, mark);
    }
    reader_leave(&build->in, outer_mark);
    return true;
}
