#include "render/present/caption.h"

#include "mesh/coverage.h"

static const float CARD_PADDING = 0.4f, CARD_ROUNDING = 0.35f; // In ems.
static const float MARGIN = 16;                                // In reference pixels.
/// In pixels to the em. A small picture shrinks text no further than the first, unless it does not fit.
static const float READABLE_SIZE = 11, MIN_SIZE = 4;

bool caption_place(frame_text *text, const view *view) {
    if (!text->is_label) return true;
    const float4 clip = transform4(&view->projection, with_w(sub3(text->position, view->eye), 1));
    text->place = f2(0.5f + 0.5f * clip.x / clip.w, 0.5f - 0.5f * clip.y / clip.w);
    return view_depth(view, text->position) > 0 && isfinite(text->place.x + text->place.y);
}

/// A text's card in the picture, in pixels from the top left.
typedef struct card_layout {
    float2 corner, size;
    float em, padding;
} card_layout;

static card_layout lay_out(const frame_text *text, float2 picture) {
    const float zoom = picture.y / FRAME_TEXT_REFERENCE_HEIGHT, margin = text->is_label ? 0 : MARGIN * zoom;
    const float padding = text->card_opacity > 0 ? CARD_PADDING : 0;
    const float2 ems = add2(text->extent, f2(2 * padding, padding)), room = sub2(picture, f2(2 * margin, 2 * margin));
    float em = maxf(text->size * zoom, minf(text->size, READABLE_SIZE));
    if (!text->is_label) em = minf(em, minf(room.x / ems.x, room.y / ems.y));
    card_layout card = {.size = f2(ceilf(ems.x * em), ceilf(ems.y * em)), .em = em, .padding = padding * em};
    // Whole pixels keep the letters the same wherever the text moves.
    for (int i = 0; i < 2; i++)
        card.corner.at[i] = roundf(margin + text->place.at[i] * room.at[i] - text->anchor.at[i] * card.size.at[i] +
                                   text->offset.at[i] * zoom);
    return card;
}

static float card_coverage(const card_layout *card, float2 point) {
    const float radius = CARD_ROUNDING * card->em;
    const float2 from = sub2(point, card->corner), to = sub2(card->size, from);
    const float2 past = f2(maxf(radius - minf(from.x, to.x), 0), maxf(radius - minf(from.y, to.y), 0));
    return saturate(radius - length2(past) + 0.5f);
}

static void fill_card(const frame_text *text, const card_layout *layout, const float *coverage, caption_card *card) {
    float3 color;
    for (int c = 0; c < 3; c++) color.at[c] = 255 * linear_to_srgb(saturate(text->color.at[c]));
    uint8_t *pixel = card->pixels;
    for (int y = card->top; y < card->top + card->height; y++)
        for (int x = card->left; x < card->left + card->width; x++, pixel += 4) {
            const float ink = *coverage++;
            const float shade = text->card_opacity * card_coverage(layout, f2((float)x + 0.5f, (float)y + 0.5f));
            const float alpha = ink + (1 - ink) * shade, tint = shade > 0 ? ink / alpha : 1;
            for (int c = 0; c < 3; c++) pixel[c] = (uint8_t)(color.at[c] * tint + 0.5f);
            pixel[3] = (uint8_t)(255 * alpha * text->opacity + 0.5f);
        }
}

caption_card caption_paint(const frame_text *text, int width, int height) {
    const card_layout layout = lay_out(text, f2((float)width, (float)height));
    if (text->glyphs->index_count == 0 || !(layout.em >= minf(MIN_SIZE, text->size))) return (caption_card){0};
    const float2 origin =
        add2(layout.corner, f2(layout.padding, roundf(layout.padding / 2 + text->ascent * layout.em)));
    const box3 ink = text->glyphs->bounds; // Accents and slanted letters may reach out of the lines' box.
    const float2 end = add2(layout.corner, layout.size);
    const int left = (int)clampf(minf(layout.corner.x, origin.x + ink.min.x * layout.em), 0, (float)width);
    const int top = (int)clampf(minf(layout.corner.y, origin.y - ink.max.y * layout.em), 0, (float)height);
    const int right = (int)clampf(ceilf(maxf(end.x, origin.x + ink.max.x * layout.em)), 0, (float)width);
    const int bottom = (int)clampf(ceilf(maxf(end.y, origin.y - ink.min.y * layout.em)), 0, (float)height);
    if (left >= right || top >= bottom) return (caption_card){0};
    caption_card card = {left, top, right - left, bottom - top, allocate((size_t)(right - left) * (bottom - top), 4)};
    float *coverage =
        mesh_coverage(text->glyphs, sub2(origin, f2((float)left, (float)top)), layout.em, card.width, card.height);
    fill_card(text, &layout, coverage, &card);
    free(coverage);
    return card;
}

static void stamp(caption_card card, uint8_t *pixels, int width) {
    const uint8_t *over = card.pixels;
    for (int y = 0; y < card.height; y++)
        for (int x = 0; x < card.width; x++, over += 4) {
            uint8_t *under = pixels + 4 * ((size_t)(card.top + y) * width + card.left + x);
            int kept = under[3] * (255 - over[3]) / 255, alpha = over[3] + kept;
            for (int c = 0; c < 3 && alpha; c++) under[c] = (uint8_t)((over[c] * over[3] + under[c] * kept) / alpha);
            under[3] = (uint8_t)alpha;
        }
}

void captions_stamp(const frame *frame, const view *view, uint8_t *pixels) {
    EACH(each, frame->texts) {
        frame_text text = *each;
        if (!caption_place(&text, view)) continue;
        const caption_card card = caption_paint(&text, view->width, view->height);
        stamp(card, pixels, view->width);
        free(card.pixels);
    }
}
