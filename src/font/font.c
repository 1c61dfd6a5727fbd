#include "font/font.h"

#include "base/file.h"
#include "base/map.h"
#include "font/default_font.h"
#include "mesh/outline.h"

#include <freetype/freetype.h>
#include <freetype/ftoutln.h>
#include <string.h>

enum { MAX_FILE_MIB = 128, MAX_CURVE_STEPS = 32 };
static const float CURVE_TOLERANCE = 0.001f; // A pixel, in letters as high as the picture.
static const float MAX_EXTENT = 16;          // No honest glyph reaches so far from its origin.

struct font {
    FT_Library library; ///< Each has its own, so that there is no shared state.
    FT_Face face;
    uint8_t *bytes; ///< A copy of the file, which may change while the font is open.
    float em;       ///< One of the font's units.
    map glyphs;
};

// FreeType knows many old formats, whose readers are better left unused.
static bool is_sfnt(const file_data *file) {
    static const char *const tags[] = {"\0\1\0\0", "OTTO", "true", "ttcf"};
    for (size_t i = 0; i < COUNT_OF(tags) && file->size >= 4; i++)
        if (memcmp(file->bytes, tags[i], 4) == 0) return true;
    return false;
}

static bool open_face(font *font, const uint8_t *bytes, size_t size, report *report) {
    FT_Error error = FT_Init_FreeType(&font->library);
    if (!error) error = FT_New_Memory_Face(font->library, bytes, (FT_Long)size, 0, &font->face);
    if (error) return FAIL(report, "the font is damaged (FreeType's error 0x%02x)", (unsigned)error);
    if (!FT_IS_SCALABLE(font->face) || font->face->units_per_EM == 0) return FAIL(report, "the font has no outlines");
    if (!font->face->charmap) return FAIL(report, "the font has no table of Unicode characters");
    font->em = 1.0f / (float)font->face->units_per_EM;
    return true;
}

static bool copy_and_open(font *font, const file_data *file, report *report) {
    if (!is_sfnt(file)) return FAIL(report, "it is not a TrueType or OpenType font (.ttf, .otf or .ttc)");
    if (file->size > (size_t)MAX_FILE_MIB << 20) return FAIL(report, "past the limit of %d MiB", MAX_FILE_MIB);
    font->bytes = try_allocate(file->size, 1, report);
    return font->bytes && open_face(font, memcpy(font->bytes, file->bytes, file->size), file->size, report);
}

font *font_open(const file_access *files, const char *path, report *report) {
    file_data file = {0};
    if (path && !file_open(files, path, &file, report)) return NULL;
    font *opened = NEW(font);
    const bool ok = path ? copy_and_open(opened, &file, report) || FAIL_WITHIN(report, "%s", path)
                         : open_face(opened, (const uint8_t *)default_font, default_font_size, report);
    file_close(&file);
    if (ok) return opened;
    font_close(opened);
    return NULL;
}

static void destroy_glyph(void *doomed) {
    mesh_release((mesh *)((glyph *)doomed)->shape);
    free(doomed);
}

void font_close(font *font) {
    if (!font) return;
    map_free(&font->glyphs, destroy_glyph);
    FT_Done_FreeType(font->library);
    free(font->bytes);
    free(font);
}

font_metrics font_measure(const font *font) {
    return (font_metrics){clampf((float)font->face->ascender * font->em, 0.5f, MAX_EXTENT),
                          clampf((float)-font->face->descender * font->em, 0, MAX_EXTENT)};
}

/// Turns an outline's curves into edges. Each callback returns nonzero to stop.
typedef struct pen {
    float em;
    float2 at;
    ARRAY(outline_edge) edges;
} pen;

static float2 in_ems(const pen *pen, const FT_Vector *point) {
    return f2(clampf((float)point->x * pen->em, -MAX_EXTENT, MAX_EXTENT),
              clampf((float)point->y * pen->em, -MAX_EXTENT, MAX_EXTENT));
}

static int draw_to(pen *pen, float2 end) {
    PUSH(pen->edges, (outline_edge){pen->at, end});
    pen->at = end;
    return pen->edges.count > OUTLINE_MAX_EDGES;
}

static float2 mix2(float2 a, float2 b, float t) { return add2(a, scale2(sub2(b, a), t)); }

// Wang's formula gives the number of steps, and de Casteljau's algorithm the points.
static int draw_bezier(pen *pen, const float2 *controls, int degree) {
    float bend = 0;
    for (int i = 1; i < degree; i++)
        bend = maxf(bend, length2(sub2(add2(controls[i - 1], controls[i + 1]), scale2(controls[i], 2))));
    const int steps =
        (int)clampf(ceilf(sqrtf((float)(degree * (degree - 1)) * bend / (8 * CURVE_TOLERANCE))), 1, MAX_CURVE_STEPS);
    for (int step = 1; step < steps; step++) {
        float2 points[4];
        memcpy(points, controls, (size_t)(degree + 1) * sizeof *points);
        for (int left = degree; left > 0; left--)
            for (int i = 0; i < left; i++) points[i] = mix2(points[i], points[i + 1], (float)step / (float)steps);
        draw_to(pen, points[0]);
    }
    return draw_to(pen, controls[degree]);
}

static int move_to(const FT_Vector *end, void *user) {
    pen *pen = user;
    pen->at = in_ems(pen, end);
    return 0;
}

static int line_to(const FT_Vector *end, void *user) { return draw_to(user, in_ems(user, end)); }

static int conic_to(const FT_Vector *control, const FT_Vector *end, void *user) {
    pen *pen = user;
    return draw_bezier(pen, (float2[]){pen->at, in_ems(pen, control), in_ems(pen, end)}, 2);
}

static int cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *end, void *user) {
    pen *pen = user;
    return draw_bezier(pen, (float2[]){pen->at, in_ems(pen, first), in_ems(pen, second), in_ems(pen, end)}, 3);
}

static mesh *load_shape(font *font, unsigned index, report *report) {
    static const FT_Outline_Funcs callbacks = {move_to, line_to, conic_to, cubic_to, 0, 0};
    pen pen = {.em = font->em};
    FT_Error error = FT_Load_Glyph(font->face, index, FT_LOAD_NO_SCALE | FT_LOAD_NO_HINTING | FT_LOAD_NO_AUTOHINT);
    if (!error) error = FT_Outline_Decompose(&font->face->glyph->outline, &callbacks, &pen);
    mesh *shape = NULL;
    if (error && pen.edges.count <= OUTLINE_MAX_EDGES)
        report_error(report, "it is damaged (FreeType's error 0x%02x)", (unsigned)error);
    else
        shape = outline_fill(pen.edges.items, pen.edges.count, report);
    free(pen.edges.items);
    return shape;
}

bool font_has(const font *font, uint32_t code_point) { return FT_Get_Char_Index(font->face, code_point) != 0; }

const glyph *font_glyph(font *font, uint32_t code_point, report *report) {
    const unsigned index = FT_Get_Char_Index(font->face, code_point);
    const glyph *kept = map_get(&font->glyphs, index);
    if (kept) return kept;
    glyph made = {load_shape(font, index, report), .index = index};
    if (!made.shape) {
        report_prefix(report, "the font's glyph for U+%04X", code_point);
        return NULL;
    }
    made.advance = clampf((float)font->face->glyph->advance.x * font->em, 0, MAX_EXTENT);
    return map_add(&font->glyphs, index, copy_bytes(&made, sizeof made));
}

float font_kerning(const font *font, const glyph *left, const glyph *right) {
    FT_Vector shift = {0};
    FT_Get_Kerning(font->face, left->index, right->index, FT_KERNING_UNSCALED, &shift);
    return clampf((float)shift.x * font->em, -left->advance, 1);
}
