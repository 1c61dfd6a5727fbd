#include "ui/window.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
// A laptop's drivers look for these, and then run the program on the discrete GPU.
__declspec(dllexport) unsigned long NvOptimusEnablement = 1;
__declspec(dllexport) int AmdPowerXpressRequestHighPerformance = 1;
#endif

enum { QUEUE_SIZE = 4096 };

typedef struct area {
    int x, y, width, height;
} area;

struct window {
    GLFWwindow *handle;
    event queue[QUEUE_SIZE];
    size_t taken, queued;
    char *dropped;
    GLFWglproc gl_finish;
    area windowed; ///< Where it returns to from full screen.
};

// Only the end of a run of movements matters.
static void push(GLFWwindow *handle, event happened) {
    window *shown = glfwGetWindowUserPointer(handle);
    event *last = shown->queued > shown->taken ? &shown->queue[(shown->queued - 1) % QUEUE_SIZE] : NULL;
    bool merges = last && last->kind == happened.kind;
    if (merges && happened.kind == EVENT_WHEEL) {
        last->x += happened.x;
        last->y += happened.y;
    } else if (merges && (happened.kind == EVENT_POINTER || happened.kind == EVENT_REDRAW)) {
        *last = happened;
    } else if (shown->queued - shown->taken < QUEUE_SIZE) {
        shown->queue[shown->queued++ % QUEUE_SIZE] = happened;
    }
}

static void on_pointer(GLFWwindow *handle, double x, double y) {
    int units = 0, pixels = 0; // They differ on macOS and Wayland.
    glfwGetWindowSize(handle, &units, NULL);
    glfwGetFramebufferSize(handle, &pixels, NULL);
    double scale = units > 0 ? (double)pixels / units : 1;
    push(handle, (event){EVENT_POINTER, .x = (float)(x * scale), .y = (float)(y * scale)});
}

static void report_pointer(GLFWwindow *handle) {
    double x = 0, y = 0;
    glfwGetCursorPos(handle, &x, &y);
    on_pointer(handle, x, y);
}

static void on_wheel(GLFWwindow *handle, double x, double y) {
    push(handle, (event){EVENT_WHEEL, .x = (float)x, .y = (float)y});
}

static void on_button(GLFWwindow *handle, int button, int action, int modifiers) {
    (void)modifiers;
    push(handle, (event){EVENT_BUTTON, .code = button, .down = action == GLFW_PRESS});
}

// The capital that the key has in the current layout, or 0 if that is not one of A to Z.
static int latin_letter(int key) {
    const char *name = glfwGetKeyName(key, 0);
    return name && name[0] >= 'a' && name[0] <= 'z' && !name[1] ? name[0] - 'a' + GLFW_KEY_A : 0;
}

// A letter that the layout lacks, as a Cyrillic one lacks all, stays at its US position.
static int shortcut_key(int key) {
    int letter = latin_letter(key);
    if (letter) return letter;
    if (key < GLFW_KEY_A || key > GLFW_KEY_Z) return key;
    for (const char *other = "ABCDEFGHIJKLMNOPQRSTUVWXYZ',-./;=[\\]`"; *other; other++) // These keys' codes are ASCII.
        if (latin_letter(*other) == key) return 0;
    return key;
}

static void on_key(GLFWwindow *handle, int key, int scancode, int action, int modifiers) {
    (void)scancode, (void)modifiers;
    if (key != GLFW_KEY_UNKNOWN && action != GLFW_REPEAT)
        push(handle, (event){EVENT_KEY, .code = key, .shortcut = shortcut_key(key), .down = action == GLFW_PRESS});
}

static void on_text(GLFWwindow *handle, unsigned character) {
    push(handle, (event){EVENT_TEXT, .code = (int)character});
}

static void on_drop(GLFWwindow *handle, int count, const char **paths) {
    window *shown = glfwGetWindowUserPointer(handle);
    free(shown->dropped);
    shown->dropped = count > 0 ? strdup(paths[0]) : NULL;
    if (shown->dropped) push(handle, (event){.kind = EVENT_DROP});
}

static void on_close(GLFWwindow *handle) { push(handle, (event){.kind = EVENT_CLOSE}); }
static void on_refresh(GLFWwindow *handle) { push(handle, (event){.kind = EVENT_REDRAW}); }

static void on_resize(GLFWwindow *handle, int width, int height) {
    (void)width, (void)height;
    on_refresh(handle);
}

static window *fail(const char *what, dio_error *error) {
    const char *cause = NULL;
    glfwGetError(&cause);
    snprintf(error->message, sizeof error->message, "%s (%s)", what, cause ? cause : "out of memory");
    glfwTerminate();
    return NULL;
}

window *window_open(int width, int height, dio_error *error) {
    if (!glfwInit()) return fail("there is no display for a window", error);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    GLFWwindow *handle = glfwCreateWindow(width, height, "Diorama", NULL, NULL);
    window *shown = handle ? calloc(1, sizeof *shown) : NULL;
    if (!shown) return fail("cannot open a window with OpenGL 3.3", error);
    shown->handle = handle;
    glfwSetWindowUserPointer(handle, shown);
    glfwSetCursorPosCallback(handle, on_pointer);
    glfwSetScrollCallback(handle, on_wheel);
    glfwSetMouseButtonCallback(handle, on_button);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_text);
    glfwSetDropCallback(handle, on_drop);
    glfwSetWindowCloseCallback(handle, on_close);
    glfwSetWindowRefreshCallback(handle, on_refresh);
    glfwSetFramebufferSizeCallback(handle, on_resize);
    glfwMakeContextCurrent(handle);
    glfwSwapInterval(1);
    shown->gl_finish = glfwGetProcAddress("glFinish");
    report_pointer(handle);
    return shown;
}

// GLFW stays up until the program ends. Unloading Mesa's driver would strand memory that it never frees.
void window_close(window *shown) {
    glfwDestroyWindow(shown->handle);
    free(shown->dropped);
    free(shown);
}

static bool has_events(const window *shown) { return shown->taken < shown->queued; }

void window_wait(window *shown, double patience) {
    if (patience > 0 && !has_events(shown))
        glfwWaitEventsTimeout(patience);
    else
        glfwPollEvents();
}

bool window_next_event(window *shown, event *taken) {
    if (!has_events(shown)) return false;
    *taken = shown->queue[shown->taken++ % QUEUE_SIZE];
    return true;
}

const char *window_dropped_file(const window *shown) { return shown->dropped; }

void window_size(const window *shown, int *width, int *height) {
    glfwGetFramebufferSize(shown->handle, width, height);
    if (glfwGetWindowAttrib(shown->handle, GLFW_ICONIFIED)) *width = *height = 0;
}

float window_scale(const window *shown) {
    float scale = 1;
    glfwGetWindowContentScale(shown->handle, &scale, NULL);
    return scale > 1 ? scale : 1;
}

void window_finish_drawing(window *shown) { shown->gl_finish(); }

void window_swap(window *shown) { glfwSwapBuffers(shown->handle); }

void window_capture_pointer(window *shown, bool captured) {
    glfwSetInputMode(shown->handle, GLFW_CURSOR, captured ? GLFW_CURSOR_DISABLED : GLFW_CURSOR_NORMAL);
    if (!captured) report_pointer(shown->handle); // It is back where it was captured.
}

void window_set_title(window *shown, const char *title) { glfwSetWindowTitle(shown->handle, title); }

bool window_is_full_screen(const window *shown) { return glfwGetWindowMonitor(shown->handle); }

static GLFWmonitor *monitor_under(area place) {
    int count = 0, x = place.x + place.width / 2, y = place.y + place.height / 2;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        area work;
        glfwGetMonitorWorkarea(monitors[i], &work.x, &work.y, &work.width, &work.height);
        if (x >= work.x && x < work.x + work.width && y >= work.y && y < work.y + work.height) return monitors[i];
    }
    return glfwGetPrimaryMonitor();
}

void window_toggle_full_screen(window *shown) {
    area *place = &shown->windowed;
    if (window_is_full_screen(shown)) {
        glfwSetWindowMonitor(shown->handle, NULL, place->x, place->y, place->width, place->height, GLFW_DONT_CARE);
        return;
    }
    glfwGetWindowPos(shown->handle, &place->x, &place->y);
    glfwGetWindowSize(shown->handle, &place->width, &place->height);
    GLFWmonitor *monitor = monitor_under(*place);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (mode) glfwSetWindowMonitor(shown->handle, monitor, 0, 0, mode->width, mode->height, mode->refreshRate);
}

double window_seconds(void) { return glfwGetTime(); }
