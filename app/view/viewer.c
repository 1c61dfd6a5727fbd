#include "view/viewer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double SECONDS_TO_READ = 3, SECONDS_TO_READ_ERROR = 8;

void viewer_picture_size(const viewer *viewer, int *width, int *height) {
    const int *margins = viewer->view.margins;
    *width = viewer->width - margins[0] - margins[2];
    *height = viewer->height - margins[1] - margins[3];
}

const dio_camera *viewer_camera(const viewer *viewer) { return viewer->view.has_camera ? &viewer->view.camera : NULL; }

void viewer_say(viewer *viewer, const char *format, ...) {
    notice *shown = &viewer->notice;
    *shown = (notice){.seconds_left = SECONDS_TO_READ};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shown->text, sizeof shown->text, format, arguments);
    va_end(arguments);
}

void viewer_complain(viewer *viewer, const char *message) {
    notice *shown = &viewer->notice;
    if (strcmp(shown->text, message) != 0) complain("%s", message);
    viewer_say(viewer, "%s", message);
    shown->alarming = true;
    shown->seconds_left = SECONDS_TO_READ_ERROR;
}

bool viewer_check(viewer *viewer, bool ok, const dio_error *error) {
    if (!ok) viewer_complain(viewer, error->message);
    return ok;
}
