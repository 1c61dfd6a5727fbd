#include "view/input.h"

#include "ui/ui.h"
#include "view/scene_keys.h"
#include "view/scenes.h"
#include "view/screenshot.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <math.h>

static const float DEGREES_PER_HEIGHT = 180, ZOOM_PER_NOTCH = 1.15f;
/// Wheel events merge during a stall, and must not add up to a zoom that loses the scene.
static const float MAX_NOTCHES = 30;

static void capture_pointer(viewer *viewer, bool captured) {
    if (viewer->controls.captured == captured) return;
    viewer->controls.captured = captured;
    viewer->controls.dragging = false;
    window_capture_pointer(viewer->window, captured);
    if (captured) viewer_say(viewer, "Move the mouse to look around. Esc releases it");
}

static void toggle_frame_time(viewer *viewer) { viewer->shows_frame_time = !viewer->shows_frame_time; }
static void toggle_help(viewer *viewer) { help_toggle(&viewer->help, viewer->scene); }
static void toggle_pause(viewer *viewer) { viewer->paused = !viewer->paused; }
static void toggle_full_screen(viewer *viewer) { window_toggle_full_screen(viewer->window); }

static void toggle_editor(viewer *viewer) {
    capture_pointer(viewer, false);
    viewer->editing = !viewer->editing;
}

static void next_mode(viewer *viewer) {
    static const char *const names[SHOW_COUNT] = {"The picture", "Wireframe", "Depth", "Normals", "Object ids"};
    viewer->mode = (viewer->mode + 1) % SHOW_COUNT;
    viewer_say(viewer, "%s", names[viewer->mode]);
}

static void next_quality(viewer *viewer) {
    pacer *pace = &viewer->pacer;
    dio_quality was = pace->held_quality;
    pace->held_quality = !pace->holds_quality     ? DIO_QUALITY_LOW
                         : was == DIO_QUALITY_LOW ? DIO_QUALITY_MEDIUM
                                                  : DIO_QUALITY_HIGH;
    pace->holds_quality = !pace->holds_quality || was != DIO_QUALITY_HIGH;
    viewer_say(viewer, "Quality: %s", pace->holds_quality ? quality_name(pace->held_quality) : "adaptive");
}

static void ask_to_quit(viewer *viewer) {
    capture_pointer(viewer, false); // The editor may have a question.
    viewer->quitting |= editor_may_quit(viewer->editor);
}

static void fit(viewer *viewer) {
    if (viewer->editing) return; // The editor fits its own camera.
    dio_error error;
    viewer_check(viewer, dio_scene_fit(viewer->scene, NULL, &error), &error);
}

static void back_out(viewer *viewer) {
    if (viewer->controls.captured)
        capture_pointer(viewer, false);
    else if (viewer->help.visible)
        viewer->help.visible = false;
    else if (window_is_full_screen(viewer->window))
        toggle_full_screen(viewer);
}

typedef struct shortcut {
    int key;
    bool with_control;
    void (*run)(viewer *viewer);
    const char *name, *help;
} shortcut;

// Letters, digits and arrows are left to the scenes.
static const shortcut shortcuts[] = {
    {GLFW_KEY_TAB, false, toggle_editor, "Tab", "The editor"},
    {GLFW_KEY_HOME, false, fit, "Home", "Fit everything in view"},
    {GLFW_KEY_F1, false, toggle_help, "F1", "This help"},
    {GLFW_KEY_F2, false, toggle_frame_time, "F2", "The frame time"},
    {GLFW_KEY_F3, false, next_mode, "F3", "Wireframe, depth, normals, ids"},
    {GLFW_KEY_F4, false, next_quality, "F4", "Quality: low, medium, high, adaptive"},
    {GLFW_KEY_F5, false, scenes_reload, "F5", "Reload"},
    {GLFW_KEY_F9, false, toggle_pause, "F9", "Pause, which lets the picture sharpen"},
    {GLFW_KEY_F11, false, toggle_full_screen, "F11", "Full screen"},
    {GLFW_KEY_F12, false, screenshot_take, "F12", "Save a screenshot"},
    {GLFW_KEY_ESCAPE, false, back_out, "Esc", "Release the mouse, close the help, or leave full screen"},
    {GLFW_KEY_Q, true, ask_to_quit, "Ctrl+Q", "Quit"},
};

enum { SHORTCUT_COUNT = sizeof shortcuts / sizeof *shortcuts };

void input_list_keys(void) {
    for (int i = 0; i < SHORTCUT_COUNT; i++) ui_card_key(shortcuts[i].name, shortcuts[i].help);
}

static bool run_shortcut(viewer *viewer, int key) {
    const bool *held = viewer->controls.held;
    if (held[GLFW_KEY_LEFT_ALT]) return false; // Alt+Tab and Alt+F4 are the system's.
    for (const shortcut *each = shortcuts; each < shortcuts + SHORTCUT_COUNT; each++) {
        if (each->key != key || (each->with_control && !held[GLFW_KEY_LEFT_CONTROL] && !held[GLFW_KEY_RIGHT_CONTROL]))
            continue;
        if (viewer->scene || each->run == ask_to_quit) each->run(viewer);
        return true;
    }
    return false;
}

static void handle_key(viewer *viewer, int key, int shortcut_key, bool down) {
    viewer->controls.held[key] = down;
    if (down && ui_wants_keys()) return;
    if (down && (run_shortcut(viewer, shortcut_key) || viewer->keys_taken)) return;
    scene_keys_give(viewer, key, down);
}

static bool pointer_is_free(const viewer *viewer) {
    return viewer->scene && (viewer->controls.captured || (!viewer->pointer_taken && !ui_wants_pointer()));
}

static void handle_button(viewer *viewer, int button, bool down) {
    controls *mouse = &viewer->controls;
    if (!down && button == mouse->drag_button) mouse->dragging = false;
    if (!down || !pointer_is_free(viewer)) return;
    if (button == GLFW_MOUSE_BUTTON_LEFT && !viewer->editing && !mouse->captured) {
        const scene_controls offered = scene_controls_of(viewer->scene);
        capture_pointer(viewer, offered.flies || offered.follows);
    }
    mouse->dragging = true;
    mouse->drag_button = button;
}

static void handle_pointer(viewer *viewer, float x, float y) {
    controls *mouse = &viewer->controls;
    float height = fmaxf((float)viewer->height, 1), right = (x - mouse->x) / height, up = (mouse->y - y) / height;
    mouse->x = x;
    mouse->y = y;
    if (!(mouse->dragging || mouse->captured) || !viewer->scene || viewer->pointer_taken) return;
    dio_error error;
    bool ok = !mouse->dragging || mouse->drag_button == GLFW_MOUSE_BUTTON_LEFT
                  ? dio_scene_look(viewer->scene, right * DEGREES_PER_HEIGHT, up * DEGREES_PER_HEIGHT, &error)
                  : dio_scene_pan(viewer->scene, -right, -up, &error);
    viewer_check(viewer, ok, &error);
}

static void handle_wheel(viewer *viewer, float notches) {
    if (notches == 0 || !pointer_is_free(viewer)) return;
    dio_error error;
    float factor = powf(ZOOM_PER_NOTCH, fminf(fmaxf(notches, -MAX_NOTCHES), MAX_NOTCHES));
    viewer_check(viewer, dio_scene_zoom(viewer->scene, factor, &error), &error);
}

static void handle_drop(viewer *viewer) {
    if (editor_has_unsaved_work(viewer->editor))
        viewer_say(viewer, "Save or undo your edits before opening another file");
    else
        scenes_open(viewer, window_dropped_file(viewer->window));
}

void input_handle(viewer *viewer, const event *happened) {
    switch (happened->kind) {
    case EVENT_POINTER: handle_pointer(viewer, happened->x, happened->y); break;
    case EVENT_BUTTON: handle_button(viewer, happened->code, happened->down); break;
    case EVENT_WHEEL: handle_wheel(viewer, happened->y); break;
    case EVENT_KEY: handle_key(viewer, happened->code, happened->shortcut, happened->down); break;
    case EVENT_DROP: handle_drop(viewer); break;
    case EVENT_CLOSE: ask_to_quit(viewer); break;
    case EVENT_REDRAW: viewer->exposed = true; break;
    case EVENT_TEXT: break;
    }
}
