// diorama view: the window's loop.
#include "commands.h"
#include "editor/paths.h"
#include "ui/ui.h"
#include "view/cards.h"
#include "view/input.h"
#include "view/scenes.h"
#include "view/viewer.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

/// After a longer stall, the scene falls behind the clock instead of leaping.
static const double MAX_STEP_SECONDS = 0.5;
/// A still scene is looked at this often, for the start of a track or a change on disk.
static const double IDLE_SECONDS = 1.0 / 30;

static volatile sig_atomic_t interrupted;

// The loop then ends as usual, so that a recording is written. A second signal ends the program at once.
static void on_interrupt(int number) {
    interrupted = true;
    signal(number, SIG_DFL);
}

static void run_editor(viewer *viewer, double elapsed) {
    editor_result result = editor_frame(viewer->editor, &(editor_host){.scene = viewer->scene,
                                                                       .input = viewer->input,
                                                                       .input_digest = viewer->input_digest,
                                                                       .scene_loads = viewer->scene_loads,
                                                                       .width = viewer->width,
                                                                       .height = viewer->height,
                                                                       .editing = viewer->editing,
                                                                       .paused = viewer->paused,
                                                                       .elapsed = elapsed});
    viewer->view = result.view;
    viewer->paused ^= result.toggles_pause;
    viewer->pointer_taken = result.pointer_taken;
    viewer->keys_taken = result.keys_taken;
    viewer->quitting |= result.quit;
    if (result.saved_as) scenes_note_saved(viewer, result.saved_as);
    if (*result.message && result.failed) viewer_complain(viewer, result.message);
    if (*result.message && !result.failed) viewer_say(viewer, "%s", result.message);
}

static void interface_frame(viewer *viewer, double elapsed) {
    viewer->pointer_taken = viewer->keys_taken = false;
    ui_begin_frame(viewer->width, viewer->height, elapsed);
    if (viewer->scene) run_editor(viewer, elapsed);
    cards_show(viewer);
    ui_end_frame();
}

// With a frame of the interface for each event, no click or key is lost however slow the pictures are.
static void handle_events(viewer *viewer) {
    for (event happened; window_next_event(viewer->window, &happened);) {
        ui_take_event(&happened);
        interface_frame(viewer, 0);
        input_handle(viewer, &happened);
    }
}

static void advance(viewer *viewer, double elapsed) {
    if (!viewer->paused) viewer->time += fmin(elapsed, MAX_STEP_SECONDS);
    dio_error error;
    // Under the editor's camera the scene gets no inputs to catch up with.
    const bool rests = viewer->view.has_camera && viewer->paused && viewer->time == dio_scene_time(viewer->scene);
    if (!rests && !viewer_check(viewer, dio_scene_set_time(viewer->scene, viewer->time, &error), &error))
        viewer->paused = true;
    if (viewer_check(viewer, dio_speakers_play(viewer->speakers, viewer->scene, &error), &error)) return;
    dio_speakers_close(viewer->speakers);
    viewer->speakers = NULL;
}

// It changes whenever the picture would.
static uint64_t picture_fingerprint(const viewer *viewer, int width, int height) {
    uint64_t hash = dio_scene_fingerprint(viewer->scene);
    const int settings[] = {width, height, (int)viewer->mode, viewer->view.margins[0], viewer->view.margins[1]};
    hash = digest_bytes(hash, settings, sizeof settings);
    return viewer->view.has_camera ? digest_bytes(hash, &viewer->view.camera, sizeof viewer->view.camera) : hash;
}

static bool draw_if_needed(viewer *viewer) {
    static const dio_channel channels[SHOW_COUNT] = {
        [SHOW_DEPTH] = DIO_CHANNEL_DEPTH, [SHOW_NORMALS] = DIO_CHANNEL_NORMAL, [SHOW_IDS] = DIO_CHANNEL_ID};
    int width = 0, height = 0;
    viewer_picture_size(viewer, &width, &height);
    if (!pacer_plan(&viewer->pacer, picture_fingerprint(viewer, width, height), width, height, window_seconds()))
        return false;
    dio_draw_options wanted = viewer->pacer.drawn;
    wanted.camera = viewer_camera(viewer);
    memcpy(wanted.margins, viewer->view.margins, sizeof wanted.margins);
    wanted.channel = channels[viewer->mode];
    wanted.wireframe = viewer->mode == SHOW_WIREFRAME;
    dio_error error;
    viewer_check(viewer, dio_draw(viewer->renderer, viewer->scene, &wanted, &error), &error);
    return true;
}

static bool present_if_needed(viewer *viewer, bool drew, dio_error *error) {
    size_t count = 0;
    bool changed = false;
    const dio_overlay *overlays = ui_overlays(&count, &changed);
    if (!drew && !changed && !viewer->exposed) return true;
    viewer->exposed = false;
    if (!dio_present(viewer->renderer, viewer->width, viewer->height, overlays, count, error)) return false;
    window_swap(viewer->window);
    return true;
}

static bool follow_screen(viewer *viewer, dio_error *error) {
    window_size(viewer->window, &viewer->width, &viewer->height);
    if (viewer->scale == window_scale(viewer->window)) return true;
    viewer->scale = window_scale(viewer->window);
    return ui_set_scale(viewer->scale, viewer->renderer, error);
}

static bool run(viewer *viewer, dio_error *error) {
    bool drew = false;
    for (double last = window_seconds(); !viewer->quitting && !interrupted;) {
        window_wait(viewer->window, drew ? 0 : IDLE_SECONDS);
        double start = window_seconds(), elapsed = start - last;
        last = start;
        if (!follow_screen(viewer, error)) return false;
        scenes_update(viewer);
        handle_events(viewer); // They happened during the last picture, so the next one already shows their effect.
        if (viewer->scene) advance(viewer, elapsed);
        viewer->notice.seconds_left -= fmin(elapsed, MAX_STEP_SECONDS);
        interface_frame(viewer, elapsed);
        bool visible = viewer->width > 0 && viewer->height > 0 && !viewer->quitting;
        drew = visible && viewer->scene && !viewer->arrived && draw_if_needed(viewer);
        viewer->arrived = false;
        if (drew) window_finish_drawing(viewer->window);
        double drawing = window_seconds() - start;
        if (visible && !present_if_needed(viewer, drew, error)) return false;
        if (drew) pacer_record(&viewer->pacer, drawing, window_seconds() - start, window_seconds());
    }
    return true;
}

int command_view(const options *chosen) {
    dio_error error;
    viewer viewer = {.chosen = chosen,
                     .window = window_open(chosen->width, chosen->height, &error),
                     .pacer = {.holds_quality = chosen->has_quality, .held_quality = chosen->quality}};
    if (!viewer.window) {
        complain("%s. This needs none: diorama render %s -o picture.png", error.message, chosen->input);
        return EXIT_FAILED;
    }
    signal(SIGINT, on_interrupt);
    signal(SIGTERM, on_interrupt);
    scenes_open(&viewer, chosen->input);
    ui_create();
    viewer.editor = editor_create();
    dio_renderer_options in_window = chosen->renderer;
    in_window.in_context = true;
    viewer.renderer = dio_renderer_create_with(&in_window, &error);
    viewer.speakers = dio_speakers_open(print_warning, NULL);
    if (!viewer.renderer || !run(&viewer, &error)) viewer.status = fail_with(&error);
    scenes_close(&viewer);
    dio_speakers_close(viewer.speakers);
    dio_scene_destroy(viewer.scene);
    dio_renderer_destroy(viewer.renderer);
    editor_destroy(viewer.editor);
    ui_destroy();
    free(viewer.input);
    window_close(viewer.window);
    if (viewer.loading) dio_scene_destroy(loader_finish(viewer.loading, &error));
    return viewer.status;
}
