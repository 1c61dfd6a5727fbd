// The scene being edited, its selection and its history. Undoing puts back an earlier copy of the whole document.
#pragma once

#include "editor/outline.h"
#include "editor/paths.h"

enum { HISTORY_LENGTH = 200 };

typedef struct snapshot {
    char *document;
    selection selected;
    unsigned revision;
} snapshot;

typedef struct history {
    snapshot steps[HISTORY_LENGTH];
    int count;
} history;

typedef struct workspace {
    dio_scene *scene;
    json_object *schema;
    json_object *document; ///< A copy of the scene's. Each change replaces it, and only a drag alters it.
    selection selected;

    // These are worked out when they are first asked for, and last until the next change.
    json_object *values; ///< By id and path.
    outline tree;
    json_object *unpacked;
    unsigned unpacked_for;

    history past, future;
    unsigned revision, saved_revision, last_revision;
    bool merging;            ///< The next change joins the last one's step.
    char file[PATH_SIZE];    ///< Where saving writes; empty if that has to be asked.
    uint64_t file_digest;    ///< Of that file, when it was last loaded or saved.
    bool saved_elsewhere;    ///< That is not the file that the scene was read from.
    char folder[PATH_SIZE];  ///< What the document's file names count from; empty for a shipped world.
    json_object *file_names; ///< Of all the documents so far: see file_names.h.
    char message[sizeof(dio_error)];
    bool failed; ///< The message is an error.
} workspace;

/// `input` is what the scene was loaded from, and `digest` its file_digest from before it was read.
/// The scene stays the caller's.
void workspace_open(workspace *work, dio_scene *scene, const char *input, uint64_t digest);
void workspace_close(workspace *work);
/// Goes on with a scene that was loaded again from its input, or from the file that it was saved as. If it differs,
/// that is a step of the history.
void workspace_reloaded(workspace *work, dio_scene *scene, uint64_t digest);
/// Catches up with changes that were made to the scene from elsewhere.
void workspace_refresh(workspace *work);

// Changes take over their JSON. One that the scene refuses leaves its error in `message`, and is no step.
// A path starts at the object `id`, or at the top if that is 0.

/// In a shipped part, this first copies the part into the scene. In any other part it becomes one of the `overrides`.
bool workspace_set(workspace *work, unsigned id, const char *path, json_object *value);
/// The same for a key of an object, but quicker when it goes on with a step.
bool workspace_drag(workspace *work, unsigned id, const char *key, json_object *value);
/// `copies_parts` says that the document has parts written out, which the user is told.
bool workspace_replace(workspace *work, json_object *document, bool copies_parts);
/// Until this is called, changes merge into one step of the history, as those of one drag should.
void workspace_end_step(workspace *work);
void workspace_undo(workspace *work);
void workspace_redo(workspace *work);
static inline bool workspace_is_unsaved(const workspace *work) { return work->revision != work->saved_revision; }

/// The value as it is written, or else the one in effect, or else null.
json_object *workspace_value(workspace *work, unsigned id, const char *path);
const outline *workspace_outline(workspace *work);
/// A document that holds the object: the scene's, or one with the parts that it lies in written out.
json_object *workspace_document_with(workspace *work, unsigned id);
/// Whether it lies in a part that is built into the library.
bool workspace_is_shipped(workspace *work, unsigned id);
/// An entry of the schema's `$defs`.
json_object *workspace_definition(const workspace *work, const char *name);

/// Leaves a message for the user, and returns `ok`.
bool workspace_say(workspace *work, bool ok, const char *format, ...) __attribute__((format(printf, 3, 4)));
