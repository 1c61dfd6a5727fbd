#include "editor/workspace.h"

#include "editor/file_names.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

bool workspace_say(workspace *work, bool ok, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(work->message, sizeof work->message, format, arguments);
    va_end(arguments);
    work->failed = !ok;
    return ok;
}

static void forget_document(workspace *work) {
    json_object_put(work->document);
    json_object_put(work->values);
    json_object_put(work->unpacked);
    free(work->tree.nodes);
    work->tree = (outline){0};
    work->unpacked = NULL;
}

void workspace_refresh(workspace *work) {
    forget_document(work);
    work->document = parse_document(dio_scene_document(work->scene));
    work->values = json_object_new_object();
    selection *chosen = &work->selected;
    while (chosen->count > 0 && !dio_object_with_id(work->scene, chosen->ids[chosen->count - 1]))
        selection_remove(chosen, chosen->ids[chosen->count - 1]);
}

void workspace_open(workspace *work, dio_scene *scene, const char *input, uint64_t digest) {
    char *schema = dio_schema();
    *work = (workspace){.scene = scene,
                        .schema = json_tokener_parse(schema),
                        .file_digest = digest,
                        .file_names = json_object_new_object()};
    free(schema);
    workspace_refresh(work);
    file_names_note(work->file_names, scene, work->document);
    if (strpbrk(input, "./")) real_folder(input, work->folder);
    // A tree's grammar is JSON too, but is shown in a made-up scene that names it.
    bool is_wrapped = is_string(member_of(entry_of(member_of(work->document, "objects"), 0), "file"), input);
    if (names_scene_file(input) && !is_wrapped) snprintf(work->file, sizeof work->file, "%s", input);
}

static void free_snapshot(snapshot *step) {
    free(step->document);
    selection_free(&step->selected);
}

static void forget(history *steps) {
    while (steps->count > 0) free_snapshot(&steps->steps[--steps->count]);
}

void workspace_close(workspace *work) {
    forget(&work->past);
    forget(&work->future);
    forget_document(work);
    selection_free(&work->selected);
    json_object_put(work->schema);
    json_object_put(work->file_names);
}

static void remember(const workspace *work, history *steps) {
    assert(steps->count <= HISTORY_LENGTH);
    if (steps->count == HISTORY_LENGTH) {
        free_snapshot(&steps->steps[0]);
        memmove(steps->steps, steps->steps + 1, (size_t)--steps->count * sizeof(snapshot));
    }
    steps->steps[steps->count++] =
        (snapshot){strdup(json_of(work->document)), selection_copy(&work->selected), work->revision};
}

static bool record(workspace *work, bool changed, bool copied_parts, const dio_error *error) {
    if (!changed) return workspace_say(work, false, "%s", error->message);
    if (!work->merging) remember(work, &work->past);
    forget(&work->future);
    work->merging = true;
    work->revision = ++work->last_revision;
    if (work->failed) work->message[0] = '\0';
    workspace_refresh(work);
    return !copied_parts ||
           workspace_say(work, true, "The part is now a copy in this scene. Its own file is unchanged");
}

static void rebase(const workspace *work, history *steps, json_object *now_known) {
    for (snapshot *step = steps->steps; step < steps->steps + steps->count; step++) {
        json_object *document = parse_document(step->document);
        file_names_rebase(work->file_names, now_known, document, work->folder);
        free(step->document);
        step->document = strdup(json_of(document));
        json_object_put(document);
    }
}

// The file names of all earlier documents count from the folder that the scene has left.
static void follow_saved_file(workspace *work) {
    real_folder(work->file, work->folder);
    json_object *now_known = json_object_new_object();
    rebase(work, &work->past, now_known);
    rebase(work, &work->future, now_known);
    json_object_put(work->file_names);
    work->file_names = now_known;
    work->saved_elsewhere = false;
}

void workspace_reloaded(workspace *work, dio_scene *scene, uint64_t digest) {
    bool was_unsaved = workspace_is_unsaved(work), file_changed = digest != work->file_digest;
    work->scene = scene;
    work->file_digest = digest;
    work->merging = false;
    if (was_unsaved || file_changed) {
        // Without a step of its own, undoing or redoing an earlier edit would quietly drop the file's change too.
        record(work, true, false, NULL);
        work->merging = false;
        work->saved_revision = work->revision;
    } else {
        workspace_refresh(work);
    }
    if (work->saved_elsewhere) follow_saved_file(work);
    file_names_note(work->file_names, scene, work->document);
    if (was_unsaved) workspace_say(work, false, "The file was loaded again. Undo brings back your unsaved work");
}

static bool set_in_scene(dio_scene *scene, unsigned id, const char *path, json_object *value, dio_error *error) {
    return id ? dio_object_set(scene, dio_object_with_id(scene, id), path, json_of(value), error)
              : dio_scene_set(scene, path, json_of(value), error);
}

bool workspace_set(workspace *work, unsigned id, const char *path, json_object *value) {
    dio_error error;
    const bool copies = workspace_is_shipped(work, id);
    bool changed = !copies || dio_scene_set_document(work->scene, json_of(workspace_document_with(work, id)), &error);
    changed = changed && set_in_scene(work->scene, id, path, value, &error);
    if (copies && !changed) dio_scene_set_document(work->scene, json_of(work->document), NULL);
    json_object_put(value);
    return record(work, changed, copies, &error);
}

bool workspace_drag(workspace *work, unsigned id, const char *key, json_object *value) {
    json_object *definition = outline_definition_in(workspace_outline(work), id, work->document);
    if (!work->merging || !member_of(definition, key)) return workspace_set(work, id, key, value);
    dio_error error;
    if (!set_in_scene(work->scene, id, key, value, &error)) {
        json_object_put(value);
        return workspace_say(work, false, "%s", error.message);
    }
    json_object_object_add(definition, key, value);
    json_object_put(work->values);
    work->values = json_object_new_object();
    work->revision = ++work->last_revision;
    return true;
}

bool workspace_replace(workspace *work, json_object *document, bool copies_parts) {
    dio_error error;
    bool changed = dio_scene_set_document(work->scene, json_of(document), &error);
    json_object_put(document);
    return record(work, changed, copies_parts, &error);
}

void workspace_end_step(workspace *work) {
    if (work->merging) file_names_note(work->file_names, work->scene, work->document);
    work->merging = false;
}

static void travel(workspace *work, history *from, history *to) {
    if (from->count == 0) return;
    workspace_end_step(work);
    snapshot target = from->steps[from->count - 1];
    dio_error error;
    if (!dio_scene_set_document(work->scene, target.document, &error)) {
        workspace_say(work, false, "%s", error.message);
        return;
    }
    from->count--;
    free(target.document);
    remember(work, to);
    selection_free(&work->selected);
    work->selected = target.selected;
    work->revision = target.revision;
    work->message[0] = '\0';
    workspace_refresh(work);
}

void workspace_undo(workspace *work) { travel(work, &work->past, &work->future); }
void workspace_redo(workspace *work) { travel(work, &work->future, &work->past); }

json_object *workspace_value(workspace *work, unsigned id, const char *path) {
    char key[PATH_SIZE + 16];
    snprintf(key, sizeof key, "%u %s", id, path);
    json_object *value = NULL;
    if (json_object_object_get_ex(work->values, key, &value)) return value;
    const char *text = id ? dio_object_get(work->scene, dio_object_with_id(work->scene, id), path, NULL)
                          : dio_scene_get(work->scene, path, NULL);
    value = text ? json_tokener_parse(text) : NULL;
    json_object_object_add(work->values, key, value);
    return value;
}

const outline *workspace_outline(workspace *work) {
    if (!work->tree.nodes) work->tree = outline_of(work->scene);
    return &work->tree;
}

json_object *workspace_document_with(workspace *work, unsigned id) {
    if (!outline_at(workspace_outline(work), id)->in_part) return work->document;
    if (work->unpacked && work->unpacked_for == id) return work->unpacked;
    json_object_put(work->unpacked);
    work->unpacked_for = id;
    return work->unpacked = parse_document(dio_scene_unpacked_document(work->scene, &id, 1));
}

bool workspace_is_shipped(workspace *work, unsigned id) {
    const unsigned includer = id ? outline_includer(workspace_outline(work), id) : 0;
    if (includer == id) return false;
    const char *file = string_of(workspace_value(work, includer, "file")); // A built-in body has none.
    return !file || strncmp(file_names_find(work->file_names, "file", file), "builtin:", strlen("builtin:")) == 0;
}

json_object *workspace_definition(const workspace *work, const char *name) {
    return member_of(member_of(work->schema, "$defs"), name);
}
