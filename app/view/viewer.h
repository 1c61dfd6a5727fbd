// The state of an open window, and its messages to the user.
#pragma once

#include "editor/editor.h"
#include "options.h"
#include "ui/window.h"
#include "view/help.h"
#include "view/loader.h"
#include "view/pacer.h"
#include "view/watch.h"

typedef enum display_mode { SHOW_PICTURE, SHOW_WIREFRAME, SHOW_DEPTH, SHOW_NORMALS, SHOW_IDS, SHOW_COUNT } display_mode;

enum { MAX_KEY_CODES = 512 };

typedef struct controls {
    bool held[MAX_KEY_CODES], given[MAX_KEY_CODES]; ///< Down; and down as far as the scene knows.
    float x, y;                                     ///< The pointer.
    bool dragging;
    int drag_button;
    bool captured; ///< The pointer is hidden, and looks round with no button held.
} controls;

typedef struct notice {
    char text[sizeof(dio_error)];
    bool alarming;
    double seconds_left;
} notice;

typedef struct viewer {
    const options *chosen;
    window *window;
    dio_renderer *renderer;
    dio_speakers *speakers;
    int width, height; ///< In pixels.
    float scale;       ///< Pixels for one unit of text: 2 on a high-DPI screen.
    bool exposed;      ///< The system has lost what the window showed.
    bool quitting;     ///< Set it to close the window without a question.
    int status;        ///< The program's exit status.

    dio_scene *scene;      ///< Null until the first has loaded, and during a reload.
    char *input;           ///< What the scene was loaded from, or last saved as.
    uint64_t input_digest; ///< See editor_host.
    unsigned scene_loads;  ///< Goes up whenever `scene` is reloaded or replaced.
    double time;           ///< The scene's.
    bool paused;

    loader *loading; ///< Null unless a scene is on its way.
    load_progress progress;
    bool arrived; ///< Its first picture, which compiles shaders, is yet to be announced.
    watch watched;
    dio_error load_error; ///< Empty if the last load succeeded.
    bool saved_elsewhere; ///< The input is no longer the file that the scene was read from.
    bool recording;

    editor *editor;
    bool editing;                   ///< Tab toggles it.
    bool pointer_taken, keys_taken; ///< By the editor, in this frame.
    editor_view view;

    controls controls;
    pacer pacer;
    display_mode mode;
    help help;
    bool shows_frame_time;
    notice notice;
} viewer;

/// In pixels: what the editor's panels leave of the window.
void viewer_picture_size(const viewer *viewer, int *width, int *height);
/// The editor's camera, or null for the scene's own.
const dio_camera *viewer_camera(const viewer *viewer);

/// Shows a line for a few seconds.
void viewer_say(viewer *viewer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/// The same in red and for longer, and on standard error too.
void viewer_complain(viewer *viewer, const char *message);
/// Returns `ok`. If it is false, shows the error.
bool viewer_check(viewer *viewer, bool ok, const dio_error *error);
