// The window's state, as far as the editor shares it.
#pragma once

#include <diorama/diorama.h>

typedef struct viewer {
    dio_scene *scene; ///< Null until the first has loaded, and during a reload.
    dio_renderer *renderer;
    char *input;          ///< What the scene was loaded from.
    unsigned scene_loads; ///< Goes up whenever `scene` is reloaded or replaced.
    int width, height;    ///< In pixels, which are also the units of ImGui and of the pointer.
    float scale;          ///< Pixels for one unit of text: 2 on a high-DPI screen.
    bool editing;         ///< Tab toggles it.
    bool paused;
    bool quitting; ///< Set it to close the window without a question.

    // The editor sets these. The first two are cleared before each frame.
    bool pointer_taken, keys_taken; ///< The scene gets no new presses of them.
    bool unsaved;                   ///< Holds back reloads and dropped files, which would lose work.
} viewer;

/// Shows a line for a few seconds.
void viewer_say(viewer *view, const char *format, ...) __attribute__((format(printf, 2, 3)));
/// The same in red and for longer, and on standard error too.
void viewer_complain(viewer *view, const char *message);
/// Call after writing the scene to `path`. That becomes the input, and the write does not cause a reload.
void viewer_note_saved(viewer *view, const char *path);
