#include "render/present/caption.h"

#include "base/maths.h"
#include "base/memory.h"
#include "render/present/caption_font.h"

#include <string.h>

// In the font's units.
static const float ADVANCE = 6.4f, LINE_HEIGHT = 13.5f, PADDING = 6, MARGIN = 8, PEN_RADIUS = 0.56f, ROUNDING = 3.5f;
static const float CARD_OPACITY = 0.55f, UNITS_IN_PICTURE_HEIGHT = 360;

typedef struct ink {
    int width, height;
    float unit; ///< In pixels.
    float *coverage;
} ink;

static float edge_coverage(float distance_inside) { return clampf(distance_inside + 0.5f, 0, 1); }

static void draw_stroke(ink *sheet, float2 from, float2 to) {
    float radius = PEN_RADIUS * sheet->unit, extent = radius + 1;
    float2 along = sub2(to, from);
    int right = mini((int)(maxf(from.x, to.x) + extent), sheet->width - 1);
    int bottom = mini((int)(maxf(from.y, to.y) + extent), sheet->height - 1);
    for (int y = maxi((int)(minf(from.y, to.y) - extent), 0); y <= bottom; y++)
        for (int x = maxi((int)(minf(from.x, to.x) - extent), 0); x <= right; x++) {
            float2 offset = sub2(f2((float)x + 0.5f, (float)y + 0.5f), from);
            float fraction = clampf(dot2(offset, along) / maxf(dot2(along, along), 1e-6f), 0, 1);
            float *covered = &sheet->coverage[y * sheet->width + x];
            *covered = maxf(*covered, edge_coverage(radius - length2(sub2(offset, scale2(along, fraction)))));
        }
}

static float2 glyph_point(const ink *sheet, float2 origin, const char *digits) {
    return f2(origin.x + (float)(digits[0] - '0') * sheet->unit, origin.y - (float)(digits[1] - '0') * sheet->unit);
}

static void draw_text(ink *sheet, const char *text) {
    for (float column = 0, line = 0; *text; text++) {
        float2 origin =
            scale2(f2(PADDING + column * ADVANCE, PADDING + GLYPH_HEIGHT + line * LINE_HEIGHT), sheet->unit);
        origin = f2(roundf(origin.x), roundf(origin.y)); // So that a letter looks the same everywhere.
        for (const char *point = glyph_strokes(*text); *point; point += point[2] == ' ' ? 3 : 2)
            if (point[2] && point[2] != ' ')
                draw_stroke(sheet, glyph_point(sheet, origin, point), glyph_point(sheet, origin, point + 2));
        column = *text == '\n' ? 0 : column + 1;
        line += *text == '\n';
    }
}

// In the font's units, with the padding.
static float2 measure(const char *text) {
    size_t columns = 0, lines = 0;
    for (; *text; lines++) {
        size_t length = strcspn(text, "\n");
        if (length > columns) columns = length;
        text += length + (text[length] == '\n');
    }
    return f2(((float)columns - 1) * ADVANCE + GLYPH_WIDTH + 2 * PADDING,
              ((float)lines - 1) * LINE_HEIGHT + GLYPH_HEIGHT + 2 * PADDING);
}

static float card_coverage(const ink *sheet, int x, int y) {
    float radius = ROUNDING * sheet->unit;
    float2 to_edge = f2((float)mini(x, sheet->width - 1 - x) + 0.5f, (float)mini(y, sheet->height - 1 - y) + 0.5f);
    return edge_coverage(radius - length2(f2(maxf(radius - to_edge.x, 0), maxf(radius - to_edge.y, 0))));
}

caption_card caption_paint(const frame_text *text, int width, int height) {
    if (!*text->string) return (caption_card){0};
    float2 size = measure(text->string);
    float fitting = minf((float)width / (size.x + 2 * MARGIN), (float)height / (size.y + 2 * MARGIN));
    float unit = minf(maxf((float)height / UNITS_IN_PICTURE_HEIGHT, 1), fitting);
    if (unit < 0.75f) return (caption_card){0};
    ink sheet = {(int)(size.x * unit), (int)(size.y * unit), unit, NULL};
    size_t count = (size_t)sheet.width * sheet.height;
    sheet.coverage = allocate(count, sizeof *sheet.coverage);
    draw_text(&sheet, text->string);
    int margin = (int)(MARGIN * unit);
    caption_card card = {margin + (int)(text->anchor.x * (float)(width - 2 * margin - sheet.width)),
                         margin + (int)(text->anchor.y * (float)(height - 2 * margin - sheet.height)), sheet.width,
                         sheet.height, allocate(count, 4)};
    for (int y = 0, i = 0; y < card.height; y++)
        for (int x = 0; x < card.width; x++, i++) {
            float white = sheet.coverage[i], alpha = white + (1 - white) * CARD_OPACITY * card_coverage(&sheet, x, y);
            memset(&card.pixels[4 * i], (int)(255 * white / maxf(alpha, 1e-6f) + 0.5f), 3);
            card.pixels[4 * i + 3] = (uint8_t)(255 * alpha + 0.5f);
        }
    free(sheet.coverage);
    return card;
}

void caption_stamp(const frame_text *text, uint8_t *pixels, int width, int height) {
    caption_card card = caption_paint(text, width, height);
    const uint8_t *over = card.pixels;
    for (int y = 0; y < card.height; y++)
        for (int x = 0; x < card.width; x++, over += 4) {
            uint8_t *under = pixels + 4 * ((size_t)(card.top + y) * width + card.left + x);
            int kept = under[3] * (255 - over[3]) / 255, alpha = over[3] + kept;
            for (int c = 0; c < 3 && alpha; c++) under[c] = (uint8_t)((over[c] * over[3] + under[c] * kept) / alpha);
            under[3] = (uint8_t)alpha;
        }
    free(card.pixels);
}
