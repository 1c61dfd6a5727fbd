#include "render/present/screen.h"

#include "device/gl/gl.h"
#include "render/present/caption.h"
#include "render/present/overlay.h"
#include "render/shaders.h"

static void write_pixels(device *device, texture *texture, const void *pixels, int width, int height) {
    texture_write(target_ensure(device, texture, FORMAT_RGBA8, width, height), 0, 0, pixels);
}

void screen_keep(screen *screen, const texture *picture, const frame *frame) {
    target_ensure(screen->device, &screen->kept, FORMAT_RGBA8, picture->spec.width, picture->spec.height);
    texture_copy(picture, &screen->kept, 0, whole_texture(picture));
    screen->texts.count = 0;
    EACH(text, frame->texts) PUSH(screen->texts, *text);
}

void screen_set_atlas(screen *screen, const void *pixels, int width, int height) {
    write_pixels(screen->device, &screen->atlas, pixels, width, height);
}

static void draw_text(screen *screen, const frame_text *text, int width, int height) {
    caption_card card = caption_paint(text, width, height);
    if (!card.pixels) return;
    write_pixels(screen->device, &screen->lettering, card.pixels, card.width, card.height);
    free(card.pixels);
    // One triangle of twice the size, clipped to the card.
    const float x = (float)card.left, y = (float)card.top;
    const dio_overlay_vertex corners[] = {{x, y, 0, 0, {255, 255, 255, 255}},
                                          {x + 2 * (float)card.width, y, 2, 0, {255, 255, 255, 255}},
                                          {x, y + 2 * (float)card.height, 0, 2, {255, 255, 255, 255}}};
    const dio_overlay overlay = {corners, 3, card.left, card.top, card.left + card.width, card.top + card.height};
    overlay_draw(screen->device, &overlay, &screen->lettering, width, height);
}

void screen_present(screen *screen, int width, int height, const dio_overlay *overlays, size_t count) {
    static const uint8_t dark_grey[] = {23, 26, 28, 255}, white[] = {255, 255, 255, 255};
    device *device = screen->device;
    const texture *kept = &screen->kept;
    if (!kept->storage) write_pixels(device, &screen->kept, dark_grey, 1, 1);
    if (!screen->atlas.storage) screen_set_atlas(screen, white, 1, 1);
    const bool fits = kept->spec.width == width && kept->spec.height == height;
    const stretch_inputs stretch =
        STRETCH_INPUTS(.target_texel = f2(1.0f / (float)width, 1.0f / (float)height), .blurs = false,
                       .source = sampled(kept, fits ? SAMPLER_NEAREST : SAMPLER_BILINEAR));
    gl_begin_screen_pass(device, width, height);
    device_draw_fullscreen(device, stretch_shader(&stretch), (pipeline){0});
    EACH(text, screen->texts) draw_text(screen, text, width, height);
    for (size_t i = 0; i < count; i++) overlay_draw(device, &overlays[i], &screen->atlas, width, height);
}

void screen_free(screen *screen) {
    texture_free(&screen->kept);
    texture_free(&screen->atlas);
    texture_free(&screen->lettering);
    free(screen->texts.items);
}
