// The scene being edited, its selection and its history. Undoing puts back an earlier copy of the whole document.
#pragma once

#include "editor/paths.h"
#include "editor/values.h"

#include <diorama/diorama.h>

enum { HISTORY_LENGTH = 200 };

typedef struct snapshot {
    char *document;
    unsigned selected, revision;
} snapshot;

typedef struct history {
    snapshot steps[HISTORY_LENGTH];
    int count;
} history;

typedef struct workspace {
    dio_scene *scene;
    json_object *schema;
    json_object *document; ///< A copy of the scene's. Each change replaces it, and nothing alters it.
    json_object *defaults; ///< By path, for this document.
    unsigned selected;     ///< An object's id, or 0.
    history past, future;
    unsigned revision, saved_revision, last_revision;
    bool merging;           ///< The next change joins the last one's step.
    char file[PATH_SIZE];   ///< Where saving writes; empty if that has to be asked.
    uint64_t file_digest;   ///< Of that file, when it was last loaded or saved.
    char folder[PATH_SIZE]; ///< What the document's file names count from; empty for a shipped world.
    char message[sizeof(dio_error)];
    bool failed; ///< The message is an error.
} workspace;

/// `input` is what the scene was loaded from, and `digest` its file_digest from before it was read.
/// The scene stays the caller's.
void workspace_open(workspace *work, dio_scene *scene, const char *input, uint64_t digest);
void workspace_close(workspace *work);
/// Goes on with a scene that was loaded again from the same input. If it differs, that is a step of the history.
void workspace_reloaded(workspace *work, dio_scene *scene, uint64_t digest);
/// Catches up with changes that were made to the scene from elsewhere.
void workspace_refresh(workspace *work);

// Changes take over their JSON. One that the scene refuses leaves its error in `message`, and is no step.

bool workspace_set(workspace *work, const char *path, json_object *value);
bool workspace_replace(workspace *work, json_object *document);
/// Goes on with a step by replacing a key in the selected object's `definition`, without writing the whole document.
bool workspace_drag(workspace *work, json_object *definition, const char *key, json_object *value);
/// Until this is called, changes merge into one step of the history, as those of one drag should.
void workspace_end_step(workspace *work);
void workspace_undo(workspace *work);
void workspace_redo(workspace *work);
static inline bool workspace_is_unsaved(const workspace *work) { return work->revision != work->saved_revision; }

/// The value in effect where the document has none, or null.
json_object *workspace_default(workspace *work, const char *path);
/// An entry of the schema's `$defs`.
json_object *workspace_definition(const workspace *work, const char *name);

/// Leaves a message for the user, and returns `ok`.
bool workspace_say(workspace *work, bool ok, const char *format, ...) __attribute__((format(printf, 3, 4)));
