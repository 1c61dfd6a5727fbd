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
    // Before the files are read, so that no change is missed.
    if (!open->view.input || strcmp(input, open->view.input) == 0) watch_start(&open->watched, input);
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
}

void viewer_note_saved(viewer *view, const char *path) {
    session *open = (session *)view;
    set_input(open, path);
    watch_start(&open->watched, view->input);
    open->load_error.message[0] = '\0';
}

static void replace_scene(session *open, dio_scene *scene, const char *input) {
    viewer *view = &open->view;
    bool is_first = !view->scene, is_reload = !is_first && strcmp(input, view->input) == 0;
    dio_scene_destroy(view->scene);
    view->scene = scene;
    view->scene_loads++;
    memset(open->controls.given, 0, sizeof open->controls.given);
    open->time = is_first ? open->chosen->time : 0;
    if (!is_first && !is_reload) watch_start(&open->watched, input);
    set_input(open, input);
    viewer_say(view, is_reload ? "Reloaded" : "F1 shows the keys, and Tab the editor");
}

static void finish_loading(session *open) {
    char input[4096];
    snprintf(input, sizeof input, "%s", loader_input(open->loading));
    dio_error error;
    dio_scene *scene = loader_finish(open->loading, &error);
    open->loading = NULL;
    if (scene) {
        open->load_error.message[0] = '\0';
        replace_scene(open, scene, input);
    } else if (!open->view.scene) {
        open->status = fail_with(&error);
        open->view.quitting = true;
    } else if (strcmp(input, open->view.input) == 0) {
        open->load_error = error;
        complain("%s", error.message);
    } else {
        viewer_complain(&open->view, error.message);
    }
}

void scenes_update(session *open) {
    if (open->loading) {
        if (loader_is_done(open->loading)) finish_loading(open);
    } else if (watch_changed(&open->watched, window_seconds())) {
        if (open->view.unsaved)
            viewer_say(&open->view, "The files have changed on disk. F5 reloads them, and loses your edits");
        else
            scenes_open(open, open->view.input);
    }
}
