#include "scene/sim/run_actions.h"

#include "scene/camera/control.h"
#include "scene/live/change.h"
#include "scene/live/refresh.h"
#include "scene/sim/actions.h"
#include <assert.h>

// Unlike json_object_equal, it takes 1 and 1.0 for the same, and numbers only as exactly as the scene keeps them.
static bool same_value(json_object *a, json_object *b) {
    static const double FLOAT_PRECISION = 1e-7;
    double x = 0, y = 0;
    if (json_number(a, &x) && json_number(b, &y)) return fabs(x - y) <= FLOAT_PRECISION * fabs(x);
    if (json_count(a) == 0 || json_count(a) != json_count(b)) return json_object_equal(a, b);
    for (size_t i = 0; i < json_count(a); i++)
        if (!same_value(json_object_array_get_idx(a, i), json_object_array_get_idx(b, i))) return false;
    return true;
}

static bool toggle(scene *scene, const char *path, json_object *values, report *report) {
    json_object *current = NULL;
    if (!scene_get(scene, NULL, path, &current, report)) return false;
    size_t count = json_count(values), at = 0;
    while (at < count && !same_value(current, json_object_array_get_idx(values, at))) at++;
    json_object *next = count ? json_object_get(json_object_array_get_idx(values, at + 1 < count ? at + 1 : 0))
                              : json_object_new_boolean(!json_object_get_boolean(current));
    bool ok = scene_set_in_play(scene, path, next, report) && scene_refresh(scene, report);
    json_object_put(next);
    json_object_put(current);
    return ok;
}

static const char *text_of(json_object *definition, const char *key) {
    return json_object_get_string(json_member(definition, key));
}

static float2 pair_of(json_object *definition, const char *key) {
    json_object *list = json_member(definition, key);
    if (json_count(list) != 2) return f2(0, 0);
    return f2((float)json_object_get_double(json_object_array_get_idx(list, 0)),
              (float)json_object_get_double(json_object_array_get_idx(list, 1)));
}

static bool move_camera(scene *scene, json_object *definition, report *report) {
    json_object *fit = json_member(definition, "fit");
    double zoom = 1;
    json_number(json_member(definition, "zoom"), &zoom);
    camera_move move = {pair_of(definition, "look"), pair_of(definition, "pan"), (float)zoom,
                        json_object_get_boolean(fit), NULL};
    if (json_text(fit)) move.subject = scene_require(scene, json_text(fit), report);
    if (json_text(fit) && !move.subject) return FAIL_WITHIN(report, "%s", scene->path);
    return camera_apply_move(scene, move, report);
}

static bool run_action(scene *scene, json_object *definition, report *report) {
    if (action_moves_camera(definition)) return move_camera(scene, definition, report);
    const char *set = text_of(definition, "set"), *toggled = text_of(definition, "toggle");
    if (set)
        return scene_set_in_play(scene, set, json_member(definition, "value"), report) && scene_refresh(scene, report);
    if (toggled) return toggle(scene, toggled, json_member(definition, "values"), report);
    int command = 0;
    object *receiver = find_command(scene, text_of(definition, "to"), text_of(definition, "send"), &command, report);
    if (!receiver) return FAIL_WITHIN(report, "%s", scene->path);
    assert(receiver->state && receiver->type->run_command);
    receiver->type->run_command(receiver, command);
    return true;
}

bool actions_run(scene *scene, json_object *actions, report *report) {
    json_object_get(actions); // A change may free the document that they are part of.
    bool ok = !json_object_is_type(actions, json_type_object) || run_action(scene, actions, report);
    for (size_t i = 0; ok && i < json_count(actions); i++)
        ok = run_action(scene, json_object_array_get_idx(actions, i), report);
    json_object_put(actions);
    return ok;
}
