#include "view/cards.h"

#include "ui/ui.h"
#include "view/input.h"

#include <stdio.h>

// As a fraction of the window's width.
static float picture_middle(const viewer *viewer) {
    const int *margins = viewer->view.margins;
    return viewer->width > 0 ? 0.5f + 0.5f * (float)(margins[0] - margins[2]) / (float)viewer->width : 0.5f;
}

static void show_frame_time(const viewer *viewer) {
    const pacer *pace = &viewer->pacer;
    char line[128];
    ui_begin_card("frame time", viewer->editing ? picture_middle(viewer) : 0, viewer->editing ? 0.06f : 0);
    snprintf(line, sizeof line, pace->moving ? "%.1f ms, %.0f a second" : "%.1f ms, now still", 1000 * pace->seconds,
             1 / (pace->seconds + 1e-6));
    ui_card_text(UI_PLAIN, line);
    snprintf(line, sizeof line, "%d x %d at %s, time %.0f s", pace->drawn.width, pace->drawn.height,
             quality_name(pace->drawn.quality), viewer->time);
    ui_card_text(UI_FAINT, line);
    ui_card_text(UI_FAINT, dio_renderer_driver(viewer->renderer));
    ui_end_card();
}

static void show_loading(const viewer *viewer) {
    double seconds = viewer->loading ? loader_seconds(viewer->loading) : 0;
    char line[1024] = "Preparing the first picture";
    if (viewer->loading) snprintf(line, sizeof line, "Loading %s, %.0f s", loader_input(viewer->loading), seconds);
    ui_begin_card("loading", 0.5f, 0.5f);
    ui_card_text(UI_PLAIN, line);
    ui_card_progress_bar(viewer->loading ? viewer->progress : 1);
    ui_end_card();
}

static void show_messages(const viewer *viewer) {
    bool broken = viewer->load_error.message[0], has_notice = viewer->notice.seconds_left > 0;
    if (!broken && !has_notice && !viewer->paused) return;
    ui_begin_card("messages", picture_middle(viewer), 1);
    if (broken) ui_card_text(UI_ALARM, viewer->load_error.message);
    if (broken) ui_card_text(UI_FAINT, "The last good scene stays until the file is mended.");
    if (has_notice) ui_card_text(viewer->notice.alarming ? UI_ALARM : UI_PLAIN, viewer->notice.text);
    if (viewer->paused) ui_card_text(UI_FAINT, "Paused");
    ui_end_card();
}

static void show_help(const viewer *viewer) {
    ui_begin_card("help", 0.5f, 0.5f);
    ui_card_text(UI_HEADING, viewer->editing ? "The editor" : "This scene");
    if (viewer->editing)
        editor_list_keys();
    else
        help_list_keys(&viewer->help, viewer->scene);
    ui_card_text(UI_HEADING, "The window");
    input_list_keys();
    ui_card_key("Drop a file", "Open it");
    ui_end_card();
}

void cards_show(viewer *viewer) {
    if (viewer->shows_frame_time && viewer->scene) show_frame_time(viewer);
    if (viewer->help.visible && viewer->scene) show_help(viewer);
    if (viewer->loading || viewer->arrived) show_loading(viewer);
    show_messages(viewer);
}
