// What the editor is told by the window that it runs in, and what it answers. It knows nothing else of that window.
#pragma once

#include <diorama/diorama.h>

typedef struct editor_host {
    dio_scene *scene;
    const char *input;     ///< What the scene was loaded from, or last saved as.
    uint64_t input_digest; ///< The file_digest of a scene file, from before it was read.
    unsigned scene_loads;  ///< Goes up whenever `scene` is reloaded or replaced.
    int width, height;     ///< In pixels, which are also the units of ImGui and of the pointer.
    bool editing;          ///< Otherwise the editor shows only its dialogs.
    bool paused;
    double elapsed; ///< Seconds on the wall's clock since the last frame.
} editor_host;

/// How the scene is to be drawn. All zeros is from its own camera, over the whole window.
typedef struct editor_view {
    int margins[4]; ///< As dio_draw_options has them.
    bool has_camera;
    dio_camera camera;
} editor_view;

/// What came of one frame.
typedef struct editor_result {
    bool pointer_taken, keys_taken; ///< The scene should get no new presses of them.
    bool quit, toggles_pause;
    editor_view view;
    const char *saved_as;            ///< Null unless the scene was saved. Valid until the next frame.
    char message[sizeof(dio_error)]; ///< For the user, or empty.
    bool failed;                     ///< The message is an error.
} editor_result;
