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

static bool start_loading(session *open, const char *input, dio_scene *reloaded) {
    if (open->loading) return false;
    open->loading = loader_start(input, open->chosen, reloaded, &open->progress);
    if (!open->loading) viewer_complain(&open->view, "cannot start a thread to load the scene");
    return open->loading != NULL;
}

void scenes_open(session *open, const char *input) { start_loading(open, input, NULL); }

static void set_input(session *open, const char *input) {
    char *copy = strdup(input), title[1024];
    if (!copy) return;
    free(open->view.input);
    open->view.input = copy;
    snprintf(title, sizeof title, "%s - Diorama", copy);
    window_set_title(open->window, title);
    open->load_error.message[0] = '\0';
}

void viewer_note_saved(viewer *view, const char *path) {
    session *open = (session *)view;
    if (strcmp(path, view->input) != 0) {
        open->saved_elsewhere = true;
        watch_add(&open->watched, path);
    }
    watch_accept(&open->watched);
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
    watch_stop(&open->watched);
    viewer_say(view, "F1 shows the keys, and Tab the editor");
}

static void take_back_scene(session *open, dio_scene *scene, const dio_error *failure) {
    open->view.scene = scene;
    input_release_lost_keys(open);
    if (failure) {
        open->load_error = *failure;
        complain("%s", failure->message);
        return;
    }
    open->load_error.message[0] = '\0';
    open->view.scene_loads++;
    viewer_say(&open->view, "Reloaded");
}

static void finish_loading(session *open) {
    char input[4096];
    snprintf(input, sizeof input, "%s", loader_input(open->loading));
    dio_error error;
    dio_scene *reloaded = loader_reloaded(open->loading), *scene = loader_finish(open->loading, &error);
    open->loading = NULL;
    if (reloaded) {
        take_back_scene(open, reloaded, scene ? NULL : &error);
    } else if (scene) {
        replace_scene(open, scene, input);
    } else if (open->view.scene) {
        viewer_complain(&open->view, error.message);
    } else {
        open->status = fail_with(&error);
        open->view.quitting = true;
    }
}

void scenes_reload(session *open) {
    const double unnoticed_seconds = 0.3; // After that the window goes on with the last picture, and shows progress.
    viewer *view = &open->view;
    watch_accept(&open->watched); // Before the files are read, so that no change is missed.
    if (open->saved_elsewhere) {
        scenes_open(open, view->input);
    } else if (start_loading(open, view->input, view->scene)) {
        view->scene = NULL;
        if (loader_wait(open->loading, unnoticed_seconds)) finish_loading(open);
    }
}

void scenes_update(session *open) {
    if (open->loading) {
        if (loader_wait(open->loading, 0)) finish_loading(open);
        return;
    }
    watch_add_scene(&open->watched, open->view.scene);
    if (!watch_changed(&open->watched, window_seconds())) return;
    if (open->view.unsaved)
        viewer_say(&open->view, "The files have changed on disk. F5 reloads them, and loses your edits");
    else
        scenes_reload(open);
}

void scenes_close(session *open) {
    if (open->loading && loader_reloaded(open->loading)) finish_loading(open);
    scenes_save_recording(open);
    watch_stop(&open->watched);
}
