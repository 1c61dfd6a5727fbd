// Filling outlines, their coverage, and fonts that cannot be trusted.
#include "support/support.h"

#include "base/random.h"
#include "font/default_font.h"
#include "font/typeset.h"
#include "mesh/coverage.h"
#include "mesh/outline.h"

#include <freetype/freetype.h>

static float cross2(float2 a, float2 b) { return a.x * b.y - a.y * b.x; }

static int winding_number(const outline_edge *edges, size_t count, float2 point) {
    int winding = 0;
    for (const outline_edge *edge = edges; edge < edges + count; edge++) {
        const float side = cross2(sub2(edge->to, edge->from), sub2(point, edge->from));
        winding += (edge->from.y <= point.y && edge->to.y > point.y && side > 0) -
                   (edge->from.y > point.y && edge->to.y <= point.y && side < 0);
    }
    return winding;
}

static int triangles_over(const mesh *flat, float2 point) {
    int count = 0;
    for (size_t i = 0; i < flat->index_count; i += 3) {
        bool inside = true;
        for (size_t j = 0; j < 3; j++) {
            const float3 a = flat->positions[flat->indices[i + j]], b = flat->positions[flat->indices[i + (j + 1) % 3]];
            inside &= cross2(f2(b.x - a.x, b.y - a.y), f2(point.x - a.x, point.y - a.y)) > 0;
        }
        count += inside;
    }
    return count;
}

TEST(tangled_contours_are_covered_once_where_they_wind) {
    random_stream random = random_start(1, 0);
    for (int round = 0; round < 100; round++) {
        outline_edge edges[14];
        for (int i = 0; i < 14; i++) edges[i].from = f2(random_unit(&random), random_unit(&random));
        for (int i = 0; i < 14; i++) edges[i].to = edges[i / 7 * 7 + (i + 1) % 7].from;
        mesh *filled = outline_fill(edges, 14, &(report){0});
        assert_non_null(filled);
        for (int i = 0; i < 100; i++) {
            const float2 point = f2(random_unit(&random), random_unit(&random));
            assert_int_equal(triangles_over(filled, point), winding_number(edges, 14, point) != 0);
        }
        mesh_release(filled);
    }
}

TEST(glyphs_cover_the_pixels_that_freetype_fills) {
    enum { EM = 64, SIDE = 96, LEFT = 16, BASELINE = 72 };
    FT_Library library = NULL;
    FT_Face face = NULL;
    assert_int_equal(FT_Init_FreeType(&library), 0);
    assert_int_equal(FT_New_Memory_Face(library, (const FT_Byte *)default_font, (FT_Long)default_font_size, 0, &face),
                     0);
    FT_Set_Pixel_Sizes(face, EM, EM);
    font *opened = font_open(NULL, NULL, &(report){0});
    static const uint32_t characters[] = {'A', 'g', '8', '@', '%', 0xe9, 0x416, 0x3be, 0x2605};
    for (size_t i = 0; i < COUNT_OF(characters); i++) {
        assert_int_equal(FT_Load_Char(face, characters[i], FT_LOAD_RENDER | FT_LOAD_NO_HINTING), 0);
        const FT_Bitmap *theirs = &face->glyph->bitmap;
        const glyph *ours = font_glyph(opened, characters[i], &(report){0});
        float *coverage = mesh_coverage(ours->shape, f2(LEFT, BASELINE), EM, SIDE, SIDE);
        for (int at = 0; at < SIDE * SIDE; at++) {
            const unsigned x = at % SIDE - LEFT - face->glyph->bitmap_left,
                           y = at / SIDE - BASELINE + face->glyph->bitmap_top;
            ASSERT_NEAR(coverage[at],
                        x < theirs->width && y < theirs->rows ? theirs->buffer[y * theirs->pitch + x] / 255.0 : 0,
                        0.12);
        }
        ASSERT_NEAR(ours->advance * EM, face->glyph->advance.x / 64.0, 0.02);
        free(coverage);
    }
    font_close(opened);
    FT_Done_FreeType(library);
}

static float2 size_of(font *chosen, const char *text) {
    text_block block;
    assert_true(typeset(text, (text_style){.font = chosen}, &block, &(report){0}));
    mesh_release(block.glyphs);
    return block.size;
}

TEST(text_is_kerned_composed_and_broken_into_lines) {
    font *opened = font_open(NULL, NULL, &(report){0});
    assert_true(size_of(opened, "AV").x < size_of(opened, "A").x + size_of(opened, "V").x - 0.03f);
    ASSERT_NEAR(size_of(opened, "e\xcc\x81").x, size_of(opened, "é").x, 0);
    ASSERT_NEAR(size_of(opened, "i\tx").x, size_of(opened, "WW\tx").x, 0);
    ASSERT_NEAR(size_of(opened, "ab\r\nabc").x, size_of(opened, "abc").x, 0);
    assert_true(size_of(opened, "a\na").y > 2 * size_of(opened, "a").y);
    font_close(opened);
}

TEST(a_damaged_font_is_read_or_refused) {
    random_stream random = random_start(2, 0);
    int refused = 0, rounds = 60;
    for (int round = 0; round < rounds; round++) {
        uint8_t *bytes = copy_bytes(default_font, default_font_size);
        // The tables' directory comes first, and the Latin glyphs soon after.
        for (int i = 0; i < (round % 2 ? 8 : 2000); i++)
            bytes[(size_t)(random_unit(&random) * (round % 2 ? 330 : 90000))] = (uint8_t)(256 * random_unit(&random));
        report report = {0};
        font *opened = font_open(&(file_access){0}, scratch_bytes("damaged.ttf", bytes, default_font_size), &report);
        text_block block = {0};
        const bool ok = opened && typeset("Quartz @ 8&é", (text_style){.font = opened}, &block, &report);
        assert_true(ok ? isfinite(block.size.x + block.size.y) : report.error[0] != '\0');
        refused += !ok;
        mesh_release(block.glyphs);
        font_close(opened);
        free(bytes);
    }
    assert_in_range(refused, 1, rounds - 1);
}

RUN_TESTS(cmocka_unit_test(tangled_contours_are_covered_once_where_they_wind),
          cmocka_unit_test(glyphs_cover_the_pixels_that_freetype_fills),
          cmocka_unit_test(text_is_kerned_composed_and_broken_into_lines),
          cmocka_unit_test(a_damaged_font_is_read_or_refused))
