// The text that the window shows over the picture.
#include "view/session.h"
#include "view/ui.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double SECONDS_TO_READ = 3, SECONDS_TO_READ_ERROR = 8;

void viewer_say(viewer *view, const char *format, ...) {
    notice *shown = &((session *)view)->notice;
    *shown = (notice){.seconds_left = SECONDS_TO_READ};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shown->text, sizeof shown->text, format, arguments);
    va_end(arguments);
}

void viewer_complain(viewer *view, const char *message) {
    notice *shown = &((session *)view)->notice;
    if (strcmp(shown->text, message) != 0) complain("%s", message);
    viewer_say(view, "%s", message);
    shown->alarming = true;
    shown->seconds_left = SECONDS_TO_READ_ERROR;
}

static void show_frame_time(const session *open) {
    const pacer *pace = &open->pacer;
    char line[128];
    ui_begin_card("frame time", open->view.editing ? 0.5f : 0, open->view.editing ? 0.06f : 0);
    snprintf(line, sizeof line, pace->moving ? "%.1f ms, %.0f a second" : "%.1f ms, now still", 1000 * pace->seconds,
             1 / (pace->seconds + 1e-6));
    ui_card_text(UI_PLAIN, line);
    snprintf(line, sizeof line, "%d x %d at %s, time %.0f s", pace->drawn.width, pace->drawn.height,
             quality_name(pace->drawn.quality), open->time);
    ui_card_text(UI_FAINT, line);
    ui_card_text(UI_FAINT, dio_renderer_driver(open->view.renderer));
    ui_end_card();
}

static void show_loading(const session *open) {
    double seconds = open->loading ? loader_seconds(open->loading) : 0;
    char line[1024] = "Preparing the first picture";
    if (open->loading) snprintf(line, sizeof line, "Loading %s, %.0f s", loader_input(open->loading), seconds);
    ui_begin_card("loading", 0.5f, 0.5f);
    ui_card_text(UI_PLAIN, line);
    ui_card_progress_bar(open->loading ? open->progress : 1);
    ui_end_card();
}

static void show_messages(const session *open) {
    bool broken = open->load_error.message[0], has_notice = open->notice.seconds_left > 0;
    if (!broken && !has_notice && !open->view.paused) return;
    ui_begin_card("messages", 0.5f, 1);
    if (broken) ui_card_text(UI_ALARM, open->load_error.message);
    if (broken) ui_card_text(UI_FAINT, "The last good scene stays until the file is mended.");
    if (has_notice) ui_card_text(open->notice.alarming ? UI_ALARM : UI_PLAIN, open->notice.text);
    if (open->view.paused) ui_card_text(UI_FAINT, "Paused");
    ui_end_card();
}

void cards_show(session *open) {
    if (open->shows_frame_time && open->view.scene) show_frame_time(open);
    if (open->help.visible && open->view.scene) help_show(open);
    if (open->loading || open->arrived) show_loading(open);
    show_messages(open);
}
