// The system's window, through GLFW, and the queue of what the user does in it.
#pragma once

#include <diorama/diorama.h>

typedef enum event_kind {
    EVENT_POINTER, ///< It moved to `x`, `y`, in pixels from the top left.
    EVENT_WHEEL,   ///< It turned by `x` and `y` notches.
    EVENT_BUTTON,  ///< `code` is a GLFW_MOUSE_BUTTON_ constant.
    EVENT_KEY,     ///< `code` is a GLFW_KEY_ constant: a position on a US keyboard. Auto-repeats are left out.
    EVENT_TEXT,    ///< `code` is a Unicode character.
    EVENT_DROP,    ///< A file; see window_dropped_file.
    EVENT_CLOSE,
    EVENT_REDRAW,
} event_kind;

typedef struct event {
    event_kind kind;
    int code;
    int shortcut; ///< Of a key: like `code`, but letters are where the keyboard's layout has them. May be 0, for none.
    bool down;
    float x, y;
} event;

typedef struct window window;

/// With its OpenGL context current. Null on failure, with the cause in `error`.
window *window_open(int width, int height, dio_error *error);
void window_close(window *shown);

/// Queues what has happened. If nothing has, it waits for up to `patience` seconds.
void window_wait(window *shown, double patience);
/// Takes the oldest event, if there is one.
bool window_next_event(window *shown, event *taken);
const char *window_dropped_file(const window *shown);

/// In pixels. Zeros while it is minimised.
void window_size(const window *shown, int *width, int *height);
/// How many pixels the system wants for one unit of text: 2 on a high-DPI screen.
float window_scale(const window *shown);
/// Waits until the OpenGL driver has drawn all that it was given.
void window_finish_drawing(window *shown);
void window_swap(window *shown);
/// Hides the pointer and keeps it in the window. Its events then go on without end in every direction.
void window_capture_pointer(window *shown, bool captured);
void window_set_title(window *shown, const char *title);
bool window_is_full_screen(const window *shown);
void window_toggle_full_screen(window *shown);

/// Since the window was opened.
double window_seconds(void);
