// What the parts of the editor's interface share.
#pragma once

#include "editor/browser.h"
#include "editor/camera.h"
#include "editor/gizmo.h"
#include "editor/host.h"
#include "editor/rows.h"
#include "editor/saving.h"

typedef enum inspector_tab { TAB_OBJECT, TAB_MATERIALS, TAB_WORLD, TAB_EFFECTS, TAB_COUNT } inspector_tab;
typedef enum file_purpose { FOR_SAVING, FOR_EXPORT, FOR_IMPORT, FOR_KEY } file_purpose;
typedef enum question { ASK_NOTHING, ASK_FILE, ASK_OVERWRITE, ASK_QUIT } question;

/// In font sizes: how far the pointer may move during a click.
#define CLICK_SLACK 0.3f

/// Where a new object goes.
typedef struct destination {
    unsigned parent;
    vec3s position;
} destination;

typedef struct dialog {
    question asking;
    file_purpose purpose;
    browser files;
    char path[PATH_SIZE]; ///< The answer.
    char error[sizeof(dio_error)];
    unsigned revision; ///< Goes up when the name is replaced, so that its box reads it again.
    overwrite_warning warning;
    bool needs_focus, quits_after;
    destination imported_to;
    setting *key; ///< The one that a file is picked for. It is retained.
} dialog;

/// What the left button is doing in the picture.
typedef struct grip {
    enum { GRIP_NOTHING, GRIP_CLICK, GRIP_BOX, GRIP_HANDLE } kind;
    int handle;
    vec2s from, last;
    gizmo start;
    gizmo_followers followers;
} grip;

typedef struct navigation {
    editor_camera camera;
    bool has_moved;          ///< Until then it starts from the scene's camera whenever the editor opens.
    bool shows_scene_camera; ///< The scene then gets its keys, too.
    enum { DRAG_NOTHING, DRAG_LOOK, DRAG_ORBIT } drag;
    int button;
    vec2s from, last;
    bool is_click; ///< That button has done nothing yet.
    float speed;   ///< Of flight: distances to the pivot a second.
} navigation;

typedef struct tree_panel {
    char search[128];
    bool wants_search; ///< Its box takes the keyboard.
    unsigned revealed; ///< The active object when it was last shown.
    unsigned pressed;  ///< The row that the button went down on, or 0.
    bool dragging;
    vec2s from;
} tree_panel;

typedef struct panel_layout {
    float widths[2];   ///< Of the left and the right panel, in font sizes.
    int resized;       ///< 1 or 2 while that panel's edge is dragged.
    pixel_box picture; ///< What they leave.
} panel_layout;

typedef struct editor {
    editor_host host;     ///< For this frame.
    editor_result result; ///< Of this frame, so far.
    widget_input input;   ///< Likewise.
    workspace work;
    char *source;         ///< What the scene was loaded from, or last saved as.
    unsigned scene_loads; ///< The host's, when the workspace was last matched to it.
    bool was_editing;
    int mode, tab; ///< A gizmo_mode and an inspector_tab.
    panel_layout layout;
    navigation navigation;
    grip grip;
    tree_panel tree;
    dialog dialog;
    bool opens_menu;  ///< The context menu, in this frame.
    vec2s menu_pixel; ///< Where in the picture it adds things.
    row_memory rows;
} editor;

static inline vec2s pointer_of(const editor *self) { return (vec2s){{self->input.x, self->input.y}}; }
static inline bool has_left(const editor *self, vec2s pixel) {
    return glms_vec2_distance(pointer_of(self), pixel) >= CLICK_SLACK * widget_font_size();
}
static inline bool points_at_picture(const editor *self) {
    return !self->input.over_panel && !self->layout.resized && box_holds(self->layout.picture, pointer_of(self));
}
