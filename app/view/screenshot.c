#include "view/session.h"

#include <stdio.h>
#include <unistd.h>

// Drawn afresh, since the window's own picture may be a coarse one.
void screenshot_take(session *open) {
    viewer *view = &open->view;
    char path[32];
    int number = 1;
    do snprintf(path, sizeof path, "diorama-%d.png", number++);
    while (access(path, F_OK) == 0);
    dio_render_options request = {.width = view->width, .height = view->height};
    if (open->pacer.holds_quality) request.quality = open->pacer.held_quality;
    dio_error error;
    dio_image *picture = dio_render(view->renderer, view->scene, &request, &error);
    if (scenes_check(open, picture && dio_image_save(picture, path, &error), &error))
        viewer_say(view, "Saved %s", path);
    dio_image_destroy(picture);
}
