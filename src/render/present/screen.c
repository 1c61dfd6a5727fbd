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

/// In pixels from the window's top left.
typedef struct screen_box {
    int left, top, right, bottom;
} screen_box;

// One triangle of twice the size, clipped to the box. `top_v` is 1 for a picture that is stored bottom row first.
static void draw_box(screen *screen, screen_box box, const texture *picture, float top_v, uint8_t tint, int width,
                     int height) {
    const float x = (float)box.left, y = (float)box.top;
    const dio_overlay_vertex corners[] = {{x, y, 0, top_v, {tint, tint, tint, 255}},
                                          {2 * (float)box.right - x, y, 2, top_v, {tint, tint, tint, 255}},
                                          {x, 2 * (float)box.bottom - y, 0, 2 - 3 * top_v, {tint, tint, tint, 255}}};
    const dio_overlay overlay = {corners, 3, box.left, box.top, box.right, box.bottom};
    overlay_draw(screen->device, &overlay, picture, width, height);
}

static void draw_text(screen *screen, const frame_text *text, screen_box area, int width, int height) {
    caption_card card = caption_paint(text, area.right - area.left, area.bottom - area.top);
    if (!card.pixels) return;
    write_pixels(screen->device, &screen->lettering, card.pixels, card.width, card.height);
    free(card.pixels);
    const int left = area.left + card.left, top = area.top + card.top;
    draw_box(screen, (screen_box){left, top, left + card.width, top + card.height}, &screen->lettering, 0, 255, width,
             height);
}

static void draw_picture(screen *screen, screen_box area, int width, int height) {
    const texture *kept = &screen->kept;
    if (area.right - area.left == width && area.bottom - area.top == height) {
        const bool fits = kept->spec.width == width && kept->spec.height == height;
        const stretch_inputs stretch =
            STRETCH_INPUTS(.target_texel = f2(1.0f / (float)width, 1.0f / (float)height), .blurs = false,
                           .source = sampled(kept, fits ? SAMPLER_NEAREST : SAMPLER_BILINEAR));
        device_draw_fullscreen(screen->device, stretch_shader(&stretch), (pipeline){0});
        return;
    }
    const screen_box margins[] = {{0, 0, width, area.top},
                                  {0, area.top, area.left, area.bottom},
                                  {area.right, area.top, width, area.bottom},
                                  {0, area.bottom, width, height}};
    for (size_t i = 0; i < COUNT_OF(margins); i++) draw_box(screen, margins[i], kept, 1, 0, width, height);
    draw_box(screen, area, kept, 1, 255, width, height);
}

void screen_present(screen *screen, int width, int height, const int margins[4], const dio_overlay *overlays,
                    size_t count) {
    static const uint8_t dark_grey[] = {23, 26, 28, 255}, white[] = {255, 255, 255, 255};
    device *device = screen->device;
    if (!screen->kept.storage) write_pixels(device, &screen->kept, dark_grey, 1, 1);
    if (!screen->atlas.storage) screen_set_atlas(screen, white, 1, 1);
    const int left = mini(margins[0], width - 1), top = mini(margins[1], height - 1);
    const screen_box area = {left, top, maxi(width - margins[2], left + 1), maxi(height - margins[3], top + 1)};
    gl_begin_screen_pass(device, width, height);
    draw_picture(screen, area, width, height);
    if (screen->depth.storage) gl_write_screen_depth(device, &screen->depth, screen->depth_scale);
    EACH(text, screen->texts) draw_text(screen, text, area, width, height);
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
