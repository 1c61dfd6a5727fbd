#include "render/present/screen.h"

#include "device/gl/gl.h"
#include "render/present/caption.h"
#include "render/present/overlay.h"
#include "render/shaders.h"

static void write_pixels(device *device, texture *texture, const void *pixels, int width, int height) {
    texture_write(target_ensure(device, texture, FORMAT_RGBA8, width, height), 0, 0, pixels);
}

static void drop_texts(screen *screen) {
    EACH(text, screen->texts) mesh_release(text->glyphs);
    screen->texts.count = 0;
}

static void keep_texts(screen *screen, const frame *frame, const view *view) {
    drop_texts(screen);
    EACH(each, frame->texts) {
        frame_text text = *each;
        if (!caption_place(&text, view)) continue;
        mesh_retain(text.glyphs);
        PUSH(screen->texts, text);
    }
}

// The view's own planes hug the scene, so the host gets more room for its things. Both kinds of depth are linear in
// the same quantity, and are at their far ends together, so one factor converts them.
static void keep_projection(screen *screen, const view *view) {
    const float max_room = 50, usual_near = 0.05f;
    const float near = view->orthographic ? view->near : minf(view->near, maxf(view->near / max_room, usual_near));
    const float2 span = sub2(view->high, view->low), middle = add2(view->high, view->low);
    const float4 shift = f4(middle.x / span.x, middle.y / span.y, 0, 0);
    const float near_by_range = near / (view->far - near); // 0 if the far plane is at infinity.
    matrix *projection = &screen->projection;
    *projection = (matrix){{f4(2 / span.x, 0, 0, 0), f4(0, 2 / span.y, 0, 0)}};
    if (view->orthographic) {
        projection->column[2].z = -2 / (view->far - near);
        projection->column[3] = f4(-shift.x, -shift.y, -1 - 2 * near_by_range, 1);
    } else {
        projection->column[2] = f4(shift.x, shift.y, -1 - 2 * near_by_range, -1);
        projection->column[3].z = -2 * near * (1 + near_by_range);
    }
    screen->world_to_camera = matrix_inverse(&view->pose);
    screen->depth_scale =
        view->orthographic ? 1 : near / view->near * (1 - view->near / view->far) * (1 + near_by_range);
}

static void keep_copy(screen *screen, texture *copy, const texture *source) {
    if (!source) {
        texture_free(copy);
        return;
    }
    const texture_spec spec = source->spec;
    target_ensure(screen->device, copy, spec.format, spec.width, spec.height);
    if (source->device == screen->device) {
        texture_copy(source, copy, 0, whole_texture(source));
        return;
    }
    RESERVE(screen->transfer, (size_t)spec.width * spec.height * texel_size(spec.format));
    texture_read_area(source, whole_texture(source), screen->transfer.items);
    texture_write(copy, 0, 0, screen->transfer.items);
}

void screen_keep(screen *screen, const texture *picture, const texture *depth, const frame *frame, const view *view) {
    keep_copy(screen, &screen->kept, picture);
    keep_copy(screen, &screen->depth, depth);
    keep_projection(screen, view);
    keep_texts(screen, frame, view);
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
    if (screen->depth.storage) gl_write_screen_depth(device, &screen->depth, screen->depth_scale);
    EACH(text, screen->texts) draw_text(screen, text, width, height);
    for (size_t i = 0; i < count; i++) overlay_draw(device, &overlays[i], &screen->atlas, width, height);
}

void screen_free(screen *screen) {
    texture_free(&screen->kept);
    texture_free(&screen->depth);
    texture_free(&screen->atlas);
    texture_free(&screen->lettering);
    drop_texts(screen);
    free(screen->texts.items);
    free(screen->transfer.items);
}
