// The picture that is kept for a window, and showing it in the window's OpenGL context.
#pragma once

#include "device/device.h"
#include "frame/frame.h"
#include "render/draw/view.h"

#include <diorama/window.h>

typedef struct screen {
    device *device; ///< It borrows the window's context.
    texture kept, atlas, lettering;
    texture depth;     ///< None, unless it is to be presented too.
    float depth_scale; ///< From the kept depth to one minus that of `projection`.
    /// Of the kept picture, in OpenGL's usual convention: from the world to the camera, and from there to clip space.
    matrix world_to_camera, projection;
    ARRAY(frame_text) texts; ///< They are added at the window's own resolution. Each holds a reference to its glyphs.
    byte_array transfer;     ///< Carries a picture from the CPU device.
} screen;

// Each of these goes between device_enter and device_leave.

/// Keeps a copy of an opaque 8-bit picture, with the frame's texts. `depth` may be null.
void screen_keep(screen *screen, const texture *picture, const texture *depth, const frame *frame, const view *view);
void screen_set_atlas(screen *screen, const void *pixels, int width, int height);
/// Stretches what is kept over the window's framebuffer, under the overlays. `margins` are as in dio_draw_options.
void screen_present(screen *screen, int width, int height, const int margins[4], const dio_overlay *overlays,
                    size_t count);
void screen_free(screen *screen);
