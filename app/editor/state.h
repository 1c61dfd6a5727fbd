// What the parts of the editor's interface share.
#pragma once

#include "editor/editor.h"
#include "editor/gizmo.h"
#include "editor/widgets.h"

typedef enum inspector_tab { TAB_OBJECT, TAB_MATERIALS, TAB_WORLD, TAB_EFFECTS, TAB_COUNT } inspector_tab;
typedef enum file_purpose { FOR_SAVING, FOR_EXPORT, FOR_IMPORT } file_purpose;
typedef enum question { ASK_NOTHING, ASK_FILE, ASK_OVERWRITE, ASK_COMMENTS, ASK_QUIT } question;

typedef struct dialog {
    question asking;
    file_purpose purpose;
    char path[PATH_SIZE];
    char error[sizeof(dio_error)];
    unsigned edition; ///< Goes up when `path` is replaced, so that its box reads it again.
    bool needs_focus, quits_after;
} dialog;

typedef struct grip {
    int handle;    ///< The one being dragged, or HANDLE_NONE.
    bool clicking; ///< The button went down on the picture, and the pointer has not moved far since.
    vec2s from, last;
    gizmo start;
} grip;

struct editor {
    viewer *view;
    workspace work;
    char *input;          ///< What the workspace's file names count from.
    unsigned scene_loads; ///< The viewer's, when the workspace was last matched to it.
    unsigned revealed;    ///< The selection that the tree last showed.
    int mode, tab;        ///< A gizmo_mode and an inspector_tab.
    grip grip;
    dialog dialog;
    char draft[WIDGET_TEXT_SIZE];
};

void show_tree(editor *self);
void show_inspector(editor *self);
/// The selection's outline, the handles and markers for what has no surface, and what the pointer does to them.
void show_viewport(editor *self, const widget_input *input);
/// The surface in the middle of the picture, where new things are put.
vec3s viewport_spot(const editor *self);

void ask_for_file(editor *self, file_purpose purpose);
/// Saves to the scene's own file, after any question that this needs.
void ask_to_save(editor *self);
void show_dialog(editor *self);
