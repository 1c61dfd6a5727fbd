// Opening, reloading and replacing the window's scene.
#include "commands.h"
#include "view/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool scenes_check(session *open, bool ok, const dio_error *error) {
    if (!ok) viewer_complain(&open->view, error->message);
    return ok;
}

void scenes_open(session *open, const char *input) {
    if (open->loading) return;
    open->loading = loader_start(input, open->chosen);
    if (!open->loading) viewer_complain(&open->view, "cannot start a thread to load the scene");
}

static void set_input(session *open, const char *input) {
    char *copy = strdup(input), title[1024];
    if (!copy) return;
    free(open->view.input);
    open->view.input = copy;
    snprintf(title, sizeof title, "%s - Diorama", copy);
    window_set_title(open->window, title);
    watch_stop(&open->watched);
    watch_add(&open->watched, copy, open->chosen->confine);
    open->load_error.message[0] = '\0';
}

void viewer_note_saved(viewer *view, const char *path) {
    session *open = (session *)view;
    open->saved_elsewhere |= strcmp(path, view->input) != 0;
    set_input(open, path);
}

void scenes_save_recording(session *open) {
    dio_error error;
    if (!open->recording || dio_scene_save_inputs(open->view.scene, open->chosen->record, &error)) return;
    open->status = fail_with(&error);
    open->view.quitting = true;
    open->recording = false;
}

static void replace_scene(session *open, dio_scene *scene, const char *input) {
    viewer *view = &open->view;
    bool is_first = !view->scene;
    scenes_save_recording(open);
    dio_scene_destroy(view->scene);
    view->scene = scene;
    view->scene_loads++;
    memset(open->controls.given, 0, sizeof open->controls.given);
    open->arrived = true;
    open->time = is_first ? open->chosen->time : 0;
    open->help.visible = open->saved_elsewhere = false;
    open->recording = is_first && open->chosen->record;
    scenes_save_recording(open); // A path that cannot be written fails now, and not after the session.
    set_input(open, input);
    viewer_say(view, "F1 shows the keys, and Tab the editor");
}

static void finish_loading(session *open) {
    char input[4096];
    snprintf(input, sizeof input, "%s", loader_input(open->loading));
    dio_error error;
    dio_scene *scene = loader_finish(open->loading, &error);
    open->loading = NULL;
    if (scene) {
        replace_scene(open, scene, input);
    } else if (open->view.scene) {
        viewer_complain(&open->view, error.message);
    } else {
        open->status = fail_with(&error);
        open->view.quitting = true;
    }
}

void scenes_reload(session *open) {
    viewer *view = &open->view;
    // Before the files are read, so that no change is missed.
    watch_add(&open->watched, view->input, open->chosen->confine);
    if (open->saved_elsewhere) {
        scenes_open(open, view->input);
        return;
    }
    size_t count = strcmp(view->input, open->chosen->input) == 0 ? open->chosen->override_count : 0;
    if (!dio_scene_reload(view->scene, (const char *const *)open->chosen->overrides, count, &open->load_error)) {
        complain("%s", open->load_error.message);
        return;
    }
    open->load_error.message[0] = '\0';
    view->scene_loads++;
    viewer_say(view, "Reloaded");
}

void scenes_update(session *open) {
    if (open->loading) {
        if (loader_is_done(open->loading)) finish_loading(open);
    } else if (watch_changed(&open->watched, window_seconds())) {
        if (open->view.unsaved)
            viewer_say(&open->view, "The files have changed on disk. F5 reloads them, and loses your edits");
        else
            scenes_reload(open);
    }
}
