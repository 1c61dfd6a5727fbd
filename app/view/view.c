// diorama view: the window's loop.
#include "commands.h"
#include "view/session.h"
#include "view/ui.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>

/// After a longer stall, the scene falls behind the clock instead of leaping.
static const double LONGEST_STEP = 0.5;
/// A still scene is looked at this often, for the start of a track or a change on disk.
static const double IDLE_SECONDS = 1.0 / 30;

static volatile sig_atomic_t interrupted;

// The loop then ends as usual, so that a recording is written. A second signal ends the program at once.
static void on_interrupt(int number) {
    interrupted = true;
    signal(number, SIG_DFL);
}

static void interface_frame(session *open, double elapsed) {
    viewer *view = &open->view;
    view->pointer_taken = view->keys_taken = false;
    ui_begin_frame(view->width, view->height, elapsed);
    editor_frame(open->editor);
    cards_show(open);
    ui_end_frame();
}

// With a frame of the interface for each event, no click or key is lost however slow the pictures are.
static void handle_events(session *open) {
    for (event happened; window_next_event(open->window, &happened);) {
        ui_take_event(&happened);
        interface_frame(open, 0);
        input_handle(open, &happened);
    }
}

static void advance(session *open, double elapsed) {
    viewer *view = &open->view;
    if (!view->paused) open->time += fmin(elapsed, LONGEST_STEP);
    dio_error error;
    if (!scenes_check(open, dio_scene_set_time(view->scene, open->time, &error), &error)) view->paused = true;
    if (scenes_check(open, dio_speakers_play(open->speakers, view->scene, &error), &error)) return;
    dio_speakers_close(open->speakers);
    open->speakers = NULL;
}

static bool draw_if_needed(session *open) {
    static const dio_channel channels[SHOW_COUNT] = {
        [SHOW_DEPTH] = DIO_CHANNEL_DEPTH, [SHOW_NORMALS] = DIO_CHANNEL_NORMAL, [SHOW_IDS] = DIO_CHANNEL_ID};
    viewer *view = &open->view;
    uint64_t settings = (uint64_t)view->width << 32 | (uint64_t)view->height << 8 | open->mode;
    if (!pacer_plan(&open->pacer, dio_scene_fingerprint(view->scene) ^ settings, view->width, view->height,
                    window_seconds()))
        return false;
    dio_draw_options wanted = open->pacer.drawn;
    wanted.channel = channels[open->mode];
    wanted.wireframe = open->mode == SHOW_WIREFRAME;
    dio_error error;
    scenes_check(open, dio_draw(view->renderer, view->scene, &wanted, &error), &error);
    return true;
}

static bool present_if_needed(session *open, bool drew, dio_error *error) {
    size_t count = 0;
    bool changed = false;
    const dio_overlay *overlays = ui_overlays(&count, &changed);
    if (!drew && !changed && !open->exposed) return true;
    open->exposed = false;
    if (!dio_present(open->view.renderer, open->view.width, open->view.height, overlays, count, error)) return false;
    window_swap(open->window);
    return true;
}

static bool follow_screen(session *open, dio_error *error) {
    viewer *view = &open->view;
    window_size(open->window, &view->width, &view->height);
    if (view->scale == window_scale(open->window)) return true;
    view->scale = window_scale(open->window);
    return ui_set_scale(view->scale, view->renderer, error);
}

static bool run(session *open, dio_error *error) {
    viewer *view = &open->view;
    bool drew = false;
    for (double last = window_seconds(); !view->quitting && !interrupted;) {
        window_wait(open->window, drew ? 0 : IDLE_SECONDS);
        double start = window_seconds(), elapsed = start - last;
        last = start;
        if (!follow_screen(open, error)) return false;
        scenes_update(open);
        handle_events(open); // They happened during the last picture, so the next one already shows their effect.
        if (view->scene) advance(open, elapsed);
        open->notice.seconds_left -= fmin(elapsed, LONGEST_STEP);
        interface_frame(open, elapsed);
        bool visible = view->width > 0 && view->height > 0 && !view->quitting;
        drew = visible && view->scene && !open->arrived && draw_if_needed(open);
        open->arrived = false;
        if (visible && !present_if_needed(open, drew, error)) return false;
        if (drew) pacer_record(&open->pacer, window_seconds() - start, window_seconds());
    }
    return true;
}

int command_view(const options *chosen) {
    dio_error error;
    session open = {.chosen = chosen,
                    .window = window_open(chosen->width, chosen->height, &error),
                    .pacer = {.holds_quality = chosen->has_quality, .held_quality = chosen->quality}};
    if (!open.window) {
        complain("%s. This needs none: diorama render %s -o picture.png", error.message, chosen->input);
        return EXIT_FAILED;
    }
    signal(SIGINT, on_interrupt);
    signal(SIGTERM, on_interrupt);
    scenes_open(&open, chosen->input);
    ui_create();
    open.editor = editor_create(&open.view);
    open.view.renderer = dio_renderer_create_in_context(&error);
    open.speakers = dio_speakers_open(print_warning, NULL);
    if (!open.view.renderer || !run(&open, &error)) open.status = fail_with(&error);
    scenes_close(&open);
    dio_speakers_close(open.speakers);
    dio_scene_destroy(open.view.scene);
    dio_renderer_destroy(open.view.renderer);
    editor_destroy(open.editor);
    ui_destroy();
    free(open.view.input);
    window_close(open.window);
    if (open.loading) dio_scene_destroy(loader_finish(open.loading, &error));
    return open.status;
}
