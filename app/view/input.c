// What keys and the mouse do: first the window's own commands, and the rest goes to the scene.
#include "view/session.h"
#include "view/ui.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <ctype.h>
#include <math.h>
#include <stdio.h>

static const float DEGREES_PER_HEIGHT = 180, ZOOM_PER_NOTCH = 1.15f;

static void toggle_frame_time(session *open) { open->shows_frame_time = !open->shows_frame_time; }
static void toggle_editor(session *open) { open->view.editing = !open->view.editing; }
static void toggle_pause(session *open) { open->view.paused = !open->view.paused; }
static void toggle_full_screen(session *open) { window_toggle_full_screen(open->window); }

static void next_mode(session *open) {
    static const char *const names[SHOW_COUNT] = {"The picture", "Wireframe", "Depth", "Normals", "Object ids"};
    open->mode = (open->mode + 1) % SHOW_COUNT;
    viewer_say(&open->view, "%s", names[open->mode]);
}

static void next_quality(session *open) {
    pacer *pace = &open->pacer;
    dio_quality was = pace->held_quality;
    pace->held_quality = !pace->holds_quality     ? DIO_QUALITY_LOW
                         : was == DIO_QUALITY_LOW ? DIO_QUALITY_MEDIUM
                                                  : DIO_QUALITY_HIGH;
    pace->holds_quality = !pace->holds_quality || was != DIO_QUALITY_HIGH;
    viewer_say(&open->view, "Quality: %s", pace->holds_quality ? quality_name(pace->held_quality) : "adaptive");
}

static void ask_to_quit(session *open) { open->view.quitting |= editor_may_quit(open->editor); }

static void fit(session *open) {
    dio_error error;
    scenes_check(open, dio_scene_fit(open->view.scene, NULL, &error), &error);
}

static void back_out(session *open) {
    if (open->help.visible)
        open->help.visible = false;
    else if (window_is_full_screen(open->window))
        toggle_full_screen(open);
}

typedef struct shortcut {
    int key;
    bool with_control;
    void (*run)(session *open);
    const char *name, *help;
} shortcut;

// Letters, digits and arrows are left to the scenes.
static const shortcut shortcuts[] = {
    {GLFW_KEY_TAB, false, toggle_editor, "Tab", "The editor"},
    {GLFW_KEY_HOME, false, fit, "Home", "Fit everything in view"},
    {GLFW_KEY_F1, false, help_toggle, "F1", "This help"},
    {GLFW_KEY_F2, false, toggle_frame_time, "F2", "The frame time"},
    {GLFW_KEY_F3, false, next_mode, "F3", "Wireframe, depth, normals, ids"},
    {GLFW_KEY_F4, false, next_quality, "F4", "Quality: low, medium, high, adaptive"},
    {GLFW_KEY_F5, false, scenes_reload, "F5", "Reload"},
    {GLFW_KEY_F9, false, toggle_pause, "F9", "Pause, which lets the picture sharpen"},
    {GLFW_KEY_F11, false, toggle_full_screen, "F11", "Full screen"},
    {GLFW_KEY_F12, false, screenshot_take, "F12", "Save a screenshot"},
    {GLFW_KEY_ESCAPE, false, back_out, "Esc", "Close the help, or leave full screen"},
    {GLFW_KEY_Q, true, ask_to_quit, "Ctrl+Q", "Quit"},
};

enum { SHORTCUT_COUNT = sizeof shortcuts / sizeof *shortcuts };

void input_list_keys(void) {
    for (int i = 0; i < SHORTCUT_COUNT; i++) ui_card_key(shortcuts[i].name, shortcuts[i].help);
}

static bool run_shortcut(session *open, int key) {
    const bool *held = open->controls.held;
    if (held[GLFW_KEY_LEFT_ALT]) return false; // Alt+Tab and Alt+F4 are the system's.
    for (const shortcut *each = shortcuts; each < shortcuts + SHORTCUT_COUNT; each++) {
        if (each->key != key || (each->with_control && !held[GLFW_KEY_LEFT_CONTROL] && !held[GLFW_KEY_RIGHT_CONTROL]))
            continue;
        if (open->view.scene || each->run == ask_to_quit) each->run(open);
        return true;
    }
    return false;
}

// By its place on a US keyboard, so that W A S D lie together in every layout. Null if scenes have no name for it.
static const char *scene_key_name(int key, char spelled[8]) {
    static const char *const names[MAX_KEY_CODES] = {[GLFW_KEY_UP] = "up",
                                                     [GLFW_KEY_DOWN] = "down",
                                                     [GLFW_KEY_LEFT] = "left",
                                                     [GLFW_KEY_RIGHT] = "right",
                                                     [GLFW_KEY_SPACE] = "space",
                                                     [GLFW_KEY_LEFT_SHIFT] = "shift",
                                                     [GLFW_KEY_RIGHT_SHIFT] = "shift",
                                                     [GLFW_KEY_LEFT_CONTROL] = "ctrl",
                                                     [GLFW_KEY_RIGHT_CONTROL] = "ctrl",
                                                     [GLFW_KEY_LEFT_ALT] = "alt",
                                                     [GLFW_KEY_RIGHT_ALT] = "alt",
                                                     [GLFW_KEY_ENTER] = "enter",
                                                     [GLFW_KEY_BACKSPACE] = "backspace",
                                                     [GLFW_KEY_DELETE] = "delete",
                                                     [GLFW_KEY_INSERT] = "insert",
                                                     [GLFW_KEY_END] = "end",
                                                     [GLFW_KEY_PAGE_UP] = "page_up",
                                                     [GLFW_KEY_PAGE_DOWN] = "page_down",
                                                     [GLFW_KEY_F6] = "f6",
                                                     [GLFW_KEY_F7] = "f7",
                                                     [GLFW_KEY_F8] = "f8",
                                                     [GLFW_KEY_F10] = "f10"};
    if (key <= GLFW_KEY_SPACE || key > GLFW_KEY_GRAVE_ACCENT) return names[key];
    snprintf(spelled, 8, "%c", tolower(key)); // These keys' codes are ASCII.
    return spelled;
}

static void give_key(session *open, int key, bool down) {
    char spelled[8];
    const char *name = scene_key_name(key, spelled);
    if (!name || !open->view.scene || open->controls.given[key] == down) return;
    open->controls.given[key] = down;
    dio_error error;
    scenes_check(open, (down ? dio_scene_press : dio_scene_release)(open->view.scene, name, &error), &error);
}

void input_release_lost_keys(session *open) {
    for (int key = 0; key < MAX_KEY_CODES; key++)
        if (!open->controls.held[key]) give_key(open, key, false);
}

static void handle_key(session *open, int key, int shortcut_key, bool down) {
    open->controls.held[key] = down;
    if (down && ui_wants_keys()) return;
    if (down && (run_shortcut(open, shortcut_key) || open->view.keys_taken)) return;
    give_key(open, key, down);
}

static bool pointer_is_free(const session *open) {
    return open->view.scene && !open->view.pointer_taken && !ui_wants_pointer();
}

static void handle_button(session *open, int button, bool down) {
    controls *mouse = &open->controls;
    if (!down && button == mouse->drag_button) mouse->dragging = false;
    if (!down || !pointer_is_free(open)) return;
    mouse->dragging = true;
    mouse->drag_button = button;
}

static void handle_pointer(session *open, float x, float y) {
    controls *mouse = &open->controls;
    float height = fmaxf((float)open->view.height, 1), right = (x - mouse->x) / height, up = (mouse->y - y) / height;
    mouse->x = x;
    mouse->y = y;
    if (!mouse->dragging || !open->view.scene || open->view.pointer_taken) return;
    dio_error error;
    bool ok = mouse->drag_button == GLFW_MOUSE_BUTTON_LEFT
                  ? dio_scene_look(open->view.scene, right * DEGREES_PER_HEIGHT, up * DEGREES_PER_HEIGHT, &error)
                  : dio_scene_pan(open->view.scene, -right, -up, &error);
    scenes_check(open, ok, &error);
}

static void handle_wheel(session *open, float notches) {
    if (notches == 0 || !pointer_is_free(open)) return;
    dio_error error;
    float factor = powf(ZOOM_PER_NOTCH, fminf(fmaxf(notches, -30), 30));
    scenes_check(open, dio_scene_zoom(open->view.scene, factor, &error), &error);
}

static void handle_drop(session *open) {
    if (open->view.unsaved)
        viewer_say(&open->view, "Save or undo your edits before opening another file");
    else
        scenes_open(open, window_dropped_file(open->window));
}

void input_handle(session *open, const event *happened) {
    switch (happened->kind) {
    case EVENT_POINTER: handle_pointer(open, happened->x, happened->y); break;
    case EVENT_BUTTON: handle_button(open, happened->code, happened->down); break;
    case EVENT_WHEEL: handle_wheel(open, happened->y); break;
    case EVENT_KEY: handle_key(open, happened->code, happened->shortcut, happened->down); break;
    case EVENT_DROP: handle_drop(open); break;
    case EVENT_CLOSE: ask_to_quit(open); break;
    case EVENT_REDRAW: open->exposed = true; break;
    case EVENT_TEXT: break;
    }
}
