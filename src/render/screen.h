// The picture that is kept for a window, and showing it there.
#pragma once

#include "render/overlay.h"
#include "render/view.h"

typedef struct screen_targets {
    gpu_texture kept, edges, lettering;
    char caption[sizeof((frame *)NULL)->caption]; ///< It is added at the window's own resolution.
} screen_targets;

/// Keeps a finished picture, laid over a chequerboard if its background is transparent.
void screen_keep_picture(renderer *engine, const gpu_texture *picture);
/// Draws and keeps a wireframe, or a channel of the ground truth in false colours.
void screen_keep_geometry(renderer *engine, const view *seen, const render_request *request);
/// Stretches what is kept over a borrowed context's framebuffer, under the overlays. Enters the context itself.
bool screen_present(renderer *engine, int width, int height, const dio_overlay *overlays, size_t count, report *out);
void screen_targets_free(screen_targets *targets);
