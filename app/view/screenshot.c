#include "view/screenshot.h"

#include <stdio.h>
#include <unistd.h>

// Drawn afresh, since the window's own picture may be a coarse one.
void screenshot_take(viewer *viewer) {
    char path[32];
    int number = 1;
    do snprintf(path, sizeof path, "diorama-%d.png", number++);
    while (access(path, F_OK) == 0);
    dio_render_options request = {.camera = viewer_camera(viewer)};
    viewer_picture_size(viewer, &request.width, &request.height);
    if (viewer->pacer.holds_quality) request.quality = viewer->pacer.held_quality;
    dio_error error;
    dio_image *picture = dio_render(viewer->renderer, viewer->scene, &request, &error);
    if (viewer_check(viewer, picture && dio_image_save(picture, path, &error), &error))
        viewer_say(viewer, "Saved %s", path);
    dio_image_destroy(picture);
}
