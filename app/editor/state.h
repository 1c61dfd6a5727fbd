// What the parts of the editor's interface share.
#pragma once

#include "editor/gizmo.h"
#include "editor/host.h"
#include "editor/saving.h"
#include "editor/widgets.h"

typedef enum inspector_tab { TAB_OBJECT, TAB_MATERIALS, TAB_WORLD, TAB_EFFECTS, TAB_COUNT } inspector_tab;
typedef enum file_purpose { FOR_SAVING, FOR_EXPORT, FOR_IMPORT } file_purpose;
typedef enum question { ASK_NOTHING, ASK_FILE, ASK_OVERWRITE, ASK_QUIT } question;

typedef struct dialog {
    question asking;
    file_purpose purpose;
    char path[PATH_SIZE];
    char error[sizeof(dio_error)];
    unsigned revision; ///< Goes up when `path` is replaced, so that its box reads it again.
    overwrite_warning warning;
    bool needs_focus, quits_after;
} dialog;

typedef struct grip {
    int handle;    ///< The one being dragged, or HANDLE_NONE.
    bool clicking; ///< The button went down on the picture, and the pointer has not moved far since.
    vec2s from, last;
    gizmo start;
} grip;

typedef struct editor {
    editor_host host;     ///< For this frame.
    editor_result result; ///< Of this frame, so far.
    workspace work;
    char *input;          ///< What the workspace's file names count from. Null after saving under another name.
    unsigned scene_loads; ///< The host's, when the workspace was last matched to it.
    unsigned revealed;    ///< The selection that the tree last showed.
    int mode, tab;        ///< A gizmo_mode and an inspector_tab.
    grip grip;
    dialog dialog;
    char draft[WIDGET_TEXT_SIZE];
} editor;
