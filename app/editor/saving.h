// Writing the scene, and what the user should be told first.
#pragma once

#include "editor/workspace.h"

/// Whether a JSON file has comments, which saving over it would drop.
bool file_has_comments(const char *path);

typedef enum overwrite_loss {
    LOSS_NOTHING,
    LOSS_COMMENTS,    ///< Those of the scene's own file.
    LOSS_CHANGES,     ///< Another program has written to the file since the user last saw it.
    LOSS_FILE,        ///< Some other file.
    LOSS_OBJ_SIDECARS ///< The material library or the textures beside an OBJ file, and any such file itself.
} overwrite_loss;

/// What the user has been told that a write would destroy. All zeros is nothing.
typedef struct overwrite_warning {
    overwrite_loss loss;
    uint64_t digest; ///< Of the files as they were then. Consent holds only for those bytes.
    bool repeated;   ///< They changed while an earlier warning was showing.
} overwrite_warning;

/// Whether saving there destroys no more than `warning` says. If it does, `warning` becomes the one to show next.
/// Call it right before each write.
bool may_save(const workspace *work, const char *path, overwrite_warning *warning);
bool may_export(const char *path, overwrite_warning *warning);

/// Writes the scene file, whole or not at all, and makes it the one that is saved to from now on.
bool save_scene(workspace *work, const char *path);
bool export_scene(workspace *work, const char *path);
