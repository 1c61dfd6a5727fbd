#include "editor/workspace.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_NESTING = 260 };

bool workspace_say(workspace *work, bool ok, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it misses the va_start above.
    vsnprintf(work->message, sizeof work->message, format, arguments);
    va_end(arguments);
    work->failed = !ok;
    return ok;
}

void workspace_refresh(workspace *work) {
    json_object_put(work->document);
    json_object_put(work->defaults);
    json_tokener *reader = json_tokener_new_ex(MAX_NESTING);
    work->document = json_tokener_parse_ex(reader, dio_scene_document(work->scene), -1);
    json_tokener_free(reader);
    work->defaults = json_object_new_object();
    dio_object chosen;
    if (!dio_scene_object(work->scene, work->selected, &chosen) || chosen.in_part) work->selected = 0;
}

void workspace_open(workspace *work, dio_scene *scene, const char *input, uint64_t digest) {
    char *schema = dio_schema();
    *work = (workspace){.scene = scene, .schema = json_tokener_parse(schema), .file_digest = digest};
    free(schema);
    workspace_refresh(work);
    if (strpbrk(input, "./")) real_folder(input, work->folder);
    // A tree's grammar is JSON too, but is shown in a made-up scene that names it.
    bool is_wrapped = is_string(member_of(entry_of(member_of(work->document, "objects"), 0), "file"), input);
    if (names_scene_file(input) && !is_wrapped) snprintf(work->file, sizeof work->file, "%s", input);
}

static void forget(history *steps) {
    while (steps->count > 0) free(steps->steps[--steps->count].document);
}

void workspace_close(workspace *work) {
    forget(&work->past);
    forget(&work->future);
    json_object_put(work->schema);
    json_object_put(work->document);
    json_object_put(work->defaults);
}

static void remember(const workspace *work, history *steps) {
    assert(steps->count <= HISTORY_LENGTH);
    if (steps->count == HISTORY_LENGTH) {
        free(steps->steps[0].document);
        memmove(steps->steps, steps->steps + 1, (size_t)--steps->count * sizeof(snapshot));
    }
    steps->steps[steps->count++] = (snapshot){strdup(json_of(work->document)), work->selected, work->revision};
}

static bool record(workspace *work, bool changed, const dio_error *error) {
    if (!changed) return workspace_say(work, false, "%s", error->message);
    if (!work->merging) remember(work, &work->past);
    forget(&work->future);
    work->merging = true;
    work->revision = ++work->last_revision;
    work->message[0] = '\0';
    workspace_refresh(work);
    return true;
}

void workspace_reloaded(workspace *work, dio_scene *scene, uint64_t digest) {
    bool was_unsaved = workspace_is_unsaved(work), file_changed = digest != work->file_digest;
    work->scene = scene;
    work->file_digest = digest;
    work->merging = false;
    if (!was_unsaved && !file_changed) {
        workspace_refresh(work);
        return;
    }
    // Without a step of its own, undoing or redoing an earlier edit would quietly drop the file's change too.
    record(work, true, NULL);
    work->merging = false;
    work->saved_revision = work->revision;
    if (was_unsaved) workspace_say(work, false, "The file was loaded again. Undo brings back your unsaved work");
}

bool workspace_set(workspace *work, const char *path, json_object *value) {
    dio_error error;
    bool changed = dio_scene_set(work->scene, path, json_of(value), &error);
    json_object_put(value);
    return record(work, changed, &error);
}

bool workspace_drag(workspace *work, json_object *definition, const char *key, json_object *value) {
    dio_error error;
    if (!dio_object_set(work->scene, dio_object_with_id(work->scene, work->selected), key, json_of(value), &error)) {
        json_object_put(value);
        return workspace_say(work, false, "%s", error.message);
    }
    json_object_object_add(definition, key, value);
    work->revision = ++work->last_revision;
    return true;
}

bool workspace_replace(workspace *work, json_object *document) {
    dio_error error;
    bool changed = dio_scene_set_document(work->scene, json_of(document), &error);
    json_object_put(document);
    return record(work, changed, &error);
}

void workspace_end_step(workspace *work) { work->merging = false; }

static void travel(workspace *work, history *from, history *to) {
    if (from->count == 0) return;
    snapshot target = from->steps[from->count - 1];
    dio_error error;
    if (!dio_scene_set_document(work->scene, target.document, &error)) {
        workspace_say(work, false, "%s", error.message);
        return;
    }
    from->count--;
    free(target.document);
    remember(work, to);
    work->selected = target.selected;
    work->revision = target.revision;
    work->merging = false;
    work->message[0] = '\0';
    workspace_refresh(work);
}

void workspace_undo(workspace *work) { travel(work, &work->past, &work->future); }
void workspace_redo(workspace *work) { travel(work, &work->future, &work->past); }

json_object *workspace_default(workspace *work, const char *path) {
    json_object *value = NULL;
    if (json_object_object_get_ex(work->defaults, path, &value)) return value;
    const char *text = dio_scene_get(work->scene, path, NULL);
    value = text ? json_tokener_parse(text) : NULL;
    json_object_object_add(work->defaults, path, value);
    return value;
}

json_object *workspace_definition(const workspace *work, const char *name) {
    return member_of(member_of(work->schema, "$defs"), name);
}
