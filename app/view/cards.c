// The text that the window shows over the picture.
#include "view/session.h"
#include "view/ui.h"

#include <json.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double SECONDS_TO_READ = 3, SECONDS_TO_READ_ERROR = 8, SHORTEST_LOAD_SHOWN = 0.25;

void viewer_say(viewer *view, const char *format, ...) {
    notice *shown = &((session *)view)->notice;
    *shown = (notice){.until = window_seconds() + SECONDS_TO_READ};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shown->text, sizeof shown->text, format, arguments);
    va_end(arguments);
}

void viewer_complain(viewer *view, const char *message) {
    notice *shown = &((session *)view)->notice;
    if (strcmp(shown->text, message) != 0) complain("%s", message);
    viewer_say(view, "%s", message);
    shown->alarming = true;
    shown->until = window_seconds() + SECONDS_TO_READ_ERROR;
}

static const char *text_in(json_object *object, const char *key) {
    return json_object_get_string(json_object_object_get(object, key));
}

// The first `help` among a key's actions, or else what the first one does.
static void list_binding(const char *key, json_object *actions) {
    bool is_list = json_object_is_type(actions, json_type_array);
    size_t count = is_list ? json_object_array_length(actions) : actions != NULL;
    char meaning[256] = "";
    for (size_t i = 0; i < count; i++) {
        json_object *action = is_list ? json_object_array_get_idx(actions, i) : actions;
        if (text_in(action, "help")) {
            snprintf(meaning, sizeof meaning, "%s", text_in(action, "help"));
            break;
        }
        if (i > 0) continue;
        if (text_in(action, "send"))
            snprintf(meaning, sizeof meaning, "Send %s to %s", text_in(action, "send"), text_in(action, "to"));
        else if (text_in(action, "toggle"))
            snprintf(meaning, sizeof meaning, "Switch %s", text_in(action, "toggle"));
        else if (text_in(action, "set"))
            snprintf(meaning, sizeof meaning, "Set %s", text_in(action, "set"));
    }
    if (count > 0) ui_card_key(key, meaning);
}

static void list_bindings(dio_scene *scene) {
    const char *text = dio_scene_get(scene, "keys", NULL);
    json_object *keys = text ? json_tokener_parse(text) : NULL;
    if (json_object_is_type(keys, json_type_object)) {
        json_object_object_foreach(keys, key, actions) list_binding(key, actions);
    }
    json_object_put(keys);
}

static void show_help(session *open) {
    ui_begin_card("help", 0.5f, 0.5f);
    ui_card_text(UI_HEADING, "This scene");
    list_bindings(open->view.scene);
    ui_card_text(UI_HEADING, "The window");
    input_list_keys();
    ui_end_card();
}

static void show_frame_time(const session *open) {
    const pacer *pace = &open->pacer;
    char line[128];
    ui_begin_card("frame time", open->view.editing ? 0.5f : 0, open->view.editing ? 0.06f : 0);
    snprintf(line, sizeof line, pace->moving ? "%.1f ms, %.0f a second" : "%.1f ms, now still", 1000 * pace->seconds,
             1 / (pace->seconds + 1e-6));
    ui_card_text(UI_PLAIN, line);
    snprintf(line, sizeof line, "%d x %d at %s, time %.1f s", pace->drawn.width, pace->drawn.height,
             quality_name(pace->drawn.quality), open->time);
    ui_card_text(UI_FAINT, line);
    ui_card_text(UI_FAINT, dio_renderer_driver(open->view.renderer));
    ui_end_card();
}

static void show_loading(const session *open) {
    double seconds = loader_seconds(open->loading);
    char line[1024];
    snprintf(line, sizeof line, "Loading %s, %.0f s", loader_input(open->loading), seconds);
    ui_begin_card("loading", 0.5f, 0.5f);
    ui_card_text(UI_PLAIN, line);
    ui_card_busy_bar(seconds);
    ui_end_card();
}

static void show_messages(const session *open) {
    bool broken = open->load_error.message[0], has_notice = window_seconds() < open->notice.until;
    if (!broken && !has_notice && !open->view.paused) return;
    ui_begin_card("messages", 0.5f, 1);
    if (broken) ui_card_text(UI_ALARM, open->load_error.message);
    if (broken) ui_card_text(UI_FAINT, "The last good scene stays until the file is mended.");
    if (has_notice) ui_card_text(open->notice.alarming ? UI_ALARM : UI_PLAIN, open->notice.text);
    if (open->view.paused) ui_card_text(UI_FAINT, "Paused");
    ui_end_card();
}

void cards_show(session *open) {
    if (open->shows_frame_time && open->view.scene) show_frame_time(open);
    if (open->shows_help && open->view.scene) show_help(open);
    if (open->loading && (!open->view.scene || loader_seconds(open->loading) > SHORTEST_LOAD_SHOWN)) show_loading(open);
    show_messages(open);
}
