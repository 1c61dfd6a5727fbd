#include "view/help.h"

#include "ui/ui.h"

#include <json.h>
#include <stdio.h>
#include <string.h>

static const char *text_in(json_object *object, const char *key) {
    return json_object_get_string(json_object_object_get(object, key));
}

static bool is_text(const char *text, const char *wanted) { return text && strcmp(text, wanted) == 0; }

static bool has_type(json_object *description, const char *type) {
    json_object *objects = json_object_object_get(description, "objects");
    for (size_t i = 0; objects && i < json_object_array_length(objects); i++)
        if (is_text(text_in(json_object_array_get_idx(objects, i), "type"), type)) return true;
    return false;
}

scene_controls scene_controls_of(dio_scene *scene) {
    json_object *description = json_tokener_parse(dio_scene_describe(scene));
    const char *controller = text_in(json_object_object_get(description, "camera"), "controller");
    const scene_controls offered = {.flies = is_text(controller, "fly"),
                                    .follows = is_text(controller, "follow"),
                                    .walks = has_type(description, "character"),
                                    .drives = has_type(description, "vehicle")};
    json_object_put(description);
    return offered;
}

void help_toggle(help *shown, dio_scene *scene) {
    shown->visible = !shown->visible;
    if (shown->visible) shown->offered = scene_controls_of(scene);
}

// The first `help` among a key's actions, or else what the first one does.
static void list_binding(const char *key, json_object *actions) {
    static const char *const verbs[] = {"send", "toggle", "set"};
    bool is_list = json_object_is_type(actions, json_type_array);
    size_t count = is_list ? json_object_array_length(actions) : actions != NULL;
    char meaning[256] = "";
    for (size_t i = 0; i < count; i++) {
        json_object *action = is_list ? json_object_array_get_idx(actions, i) : actions;
        if (text_in(action, "help")) {
            ui_card_key(key, text_in(action, "help"));
            return;
        }
        for (size_t j = 0; i == 0 && j < sizeof verbs / sizeof *verbs; j++)
            if (text_in(action, verbs[j]))
                snprintf(meaning, sizeof meaning, "%s %s", verbs[j], text_in(action, verbs[j]));
    }
    if (count > 0) ui_card_key(key, meaning[0] ? meaning : "Move the camera");
}

static void list_bindings(dio_scene *scene) {
    const char *text = dio_scene_get(scene, "keys", NULL);
    json_object *keys = text ? json_tokener_parse(text) : NULL;
    if (json_object_is_type(keys, json_type_object)) {
        json_object_object_foreach(keys, key, actions) list_binding(key, actions);
    }
    json_object_put(keys);
}

void help_list_keys(const help *shown, dio_scene *scene) {
    const scene_controls *offered = &shown->offered;
    if (offered->walks) ui_card_key("W A S D", "Walk; Shift runs");
    if (offered->flies) ui_card_key("W A S D", "Fly; Shift is faster");
    if (offered->drives) {
        ui_card_key("Arrows", "Drive; Ctrl boosts; Shift slows and drifts");
        ui_card_key("Space, V, F", "Headlights, change the view, shock wave");
    }
    if (offered->flies || offered->follows)
        ui_card_key("Click", "Capture the mouse, to look around");
    else
        ui_card_key("Drag", "Orbit");
    if (!offered->follows) ui_card_key("Right drag", "Pan");
    ui_card_key("Wheel", "Zoom");
    list_bindings(scene);
}
