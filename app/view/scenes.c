#include "view/scenes.h"

#include "view/scene_keys.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool start_loading(viewer *viewer, const char *input, dio_scene *reloaded) {
    if (viewer->loading) return false;
    viewer->loading = loader_start(input, viewer->chosen, reloaded, &viewer->progress);
    if (!viewer->loading) viewer_complain(viewer, "cannot start a thread to load the scene");
    return viewer->loading != NULL;
}

void scenes_open(viewer *viewer, const char *input) { start_loading(viewer, input, NULL); }

static void set_input(viewer *viewer, const char *input) {
    char *copy = strdup(input), title[1024];
    if (!copy) return;
    free(viewer->input);
    viewer->input = copy;
    snprintf(title, sizeof title, "%s - Diorama", copy);
    window_set_title(viewer->window, title);
    viewer->load_error.message[0] = '\0';
}

void scenes_note_saved(viewer *viewer, const char *path) {
    if (strcmp(path, viewer->input) != 0) {
        viewer->saved_elsewhere = true;
        watch_add(&viewer->watched, path);
    }
    watch_accept(&viewer->watched);
    set_input(viewer, path);
}

// Writes the file that --record names, if this scene is the one that it is for.
static void save_recording(viewer *viewer) {
    dio_error error;
    if (!viewer->recording || dio_scene_save_inputs(viewer->scene, viewer->chosen->record, &error)) return;
    viewer->status = fail_with(&error);
    viewer->quitting = true;
    viewer->recording = false;
}

static void replace_scene(viewer *viewer, dio_scene *scene, const char *input) {
    bool is_first = !viewer->scene;
    save_recording(viewer);
    dio_scene_destroy(viewer->scene);
    viewer->scene = scene;
    viewer->scene_loads++;
    memset(viewer->controls.given, 0, sizeof viewer->controls.given);
    viewer->arrived = true;
    viewer->time = is_first ? viewer->chosen->time : 0;
    viewer->help.visible = viewer->saved_elsewhere = false;
    viewer->recording = is_first && viewer->chosen->record;
    save_recording(viewer); // A path that cannot be written fails now, and not at the end.
    set_input(viewer, input);
    watch_stop(&viewer->watched);
    viewer_say(viewer, "F1 shows the keys, and Tab the editor");
}

static void take_back_scene(viewer *viewer, dio_scene *scene, const dio_error *failure) {
    viewer->scene = scene;
    scene_keys_release_lost(viewer);
    if (failure) {
        viewer->load_error = *failure;
        complain("%s", failure->message);
        return;
    }
    viewer->load_error.message[0] = '\0';
    viewer->scene_loads++;
    viewer_say(viewer, "Reloaded");
}

static void finish_loading(viewer *viewer) {
    char input[4096];
    snprintf(input, sizeof input, "%s", loader_input(viewer->loading));
    uint64_t digest = loader_digest(viewer->loading);
    dio_error error;
    dio_scene *reloaded = loader_reloaded(viewer->loading), *scene = loader_finish(viewer->loading, &error);
    viewer->loading = NULL;
    // The present scene could be edited meanwhile. Loading its own file again is a step of its history; another is not.
    if (scene && !reloaded && editor_has_unsaved_work(viewer->editor) && strcmp(input, viewer->input) != 0) {
        dio_scene_destroy(scene);
        viewer_complain(viewer, "The file was not opened, since you have edited this scene. Save or undo first");
        return;
    }
    if (scene) viewer->input_digest = digest;
    if (reloaded) {
        take_back_scene(viewer, reloaded, scene ? NULL : &error);
    } else if (scene) {
        replace_scene(viewer, scene, input);
    } else if (viewer->scene) {
        viewer_complain(viewer, error.message);
    } else {
        viewer->status = fail_with(&error);
        viewer->quitting = true;
    }
}

void scenes_reload(viewer *viewer) {
    const double unnoticed_seconds = 0.3; // After that the window goes on with the last picture, and shows progress.
    watch_accept(&viewer->watched);       // Before the files are read, so that no change is missed.
    if (viewer->saved_elsewhere) {
        scenes_open(viewer, viewer->input);
    } else if (start_loading(viewer, viewer->input, viewer->scene)) {
        viewer->scene = NULL;
        if (loader_wait(viewer->loading, unnoticed_seconds)) finish_loading(viewer);
    }
}

void scenes_update(viewer *viewer) {
    if (viewer->loading) {
        if (loader_wait(viewer->loading, 0)) finish_loading(viewer);
        return;
    }
    watch_add_scene(&viewer->watched, viewer->scene);
    if (!watch_changed(&viewer->watched, window_seconds())) return;
    if (editor_has_unsaved_work(viewer->editor))
        viewer_say(viewer, "The files have changed on disk. F5 reloads them, and Undo then brings back your edits");
    else
        scenes_reload(viewer);
}

void scenes_close(viewer *viewer) {
    if (viewer->loading && loader_reloaded(viewer->loading)) finish_loading(viewer);
    save_recording(viewer);
    watch_stop(&viewer->watched);
}
