#include "font/typeset.h"

#include "base/text.h"

#include <string.h>
#include <utf8proc.h>

static const float TAB_STOP = 3, MIN_TAB = 0.4f, LEADING = 0.08f;

typedef struct placed_glyph {
    const glyph *glyph;
    float x;
    size_t line;
} placed_glyph;

typedef struct layout {
    ARRAY(placed_glyph) glyphs;
    ARRAY(float) widths; ///< Of each line. The last is where the pen is.
    const font *last_font;
    size_t vertex_count, index_count;
    uint32_t missing, right_to_left;
} layout;

static bool add_character(layout *page, text_style style, int32_t code, report *report) {
    const utf8proc_property_t *traits = utf8proc_get_property(code);
    float *pen = &page->widths.items[page->widths.count - 1];
    if (traits->category == UTF8PROC_CATEGORY_CC || traits->ignorable) {
        if (code == '\t') *pen = (floorf((*pen + MIN_TAB) / TAB_STOP) + 1) * TAB_STOP;
        if (code == '\n') PUSH(page->widths, 0);
        page->last_font = NULL;
        return true;
    }
    const bool falls_back = style.fallback && !font_has(style.font, code) && font_has(style.fallback, code);
    font *chosen = falls_back ? style.fallback : style.font;
    const glyph *next = font_glyph(chosen, code, report);
    if (!next) return false;
    if (next->index == 0 && !page->missing) page->missing = code;
    if ((traits->bidi_class == UTF8PROC_BIDI_CLASS_R || traits->bidi_class == UTF8PROC_BIDI_CLASS_AL) &&
        !page->right_to_left)
        page->right_to_left = code;
    if (chosen == page->last_font) *pen += font_kerning(chosen, page->glyphs.items[page->glyphs.count - 1].glyph, next);
    PUSH(page->glyphs, (placed_glyph){next, *pen, page->widths.count - 1});
    *pen += next->advance;
    page->last_font = chosen;
    page->vertex_count += next->shape->vertex_count;
    page->index_count += next->shape->index_count;
    return page->vertex_count <= TYPESET_MAX_VERTICES ||
           FAIL(report, "the text's glyphs are past the limit of %d vertices", TYPESET_MAX_VERTICES);
}

static bool lay_out(layout *page, const char *utf8, text_style style, report *report) {
    PUSH(page->widths, 0);
    for (size_t count = 0; *utf8; count++) {
        if (count == TYPESET_MAX_CHARACTERS)
            return FAIL(report, "the text is past the limit of %d characters", TYPESET_MAX_CHARACTERS);
        int32_t code = 0;
        const utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)utf8, -1, &code);
        if (length <= 0) return FAIL(report, "the text is not UTF-8");
        utf8 += length;
        if (!add_character(page, style, code, report)) return false;
    }
    return true;
}

static bool join_glyphs(const layout *page, text_style style, text_block *block, report *report) {
    const font_metrics metrics = font_measure(style.font);
    const float line_height = metrics.ascent + metrics.descent + LEADING;
    *block = (text_block){mesh_create(page->vertex_count, page->index_count, 0, report),
                          f2(0, (float)page->widths.count * line_height - LEADING), metrics.ascent, page->missing,
                          page->right_to_left};
    if (!block->glyphs) return false;
    EACH(width, page->widths) block->size.x = maxf(block->size.x, *width);
    uint32_t *index = block->glyphs->indices, first = 0;
    EACH(each, page->glyphs) {
        const mesh *shape = each->glyph->shape;
        const float indent = style.align * (block->size.x - page->widths.items[each->line]);
        const float3 origin = f3(indent + each->x, -(float)each->line * line_height, 0);
        for (size_t i = 0; i < shape->index_count; i++) *index++ = first + shape->indices[i];
        for (size_t i = 0; i < shape->vertex_count; i++)
            block->glyphs->positions[first++] = add3(origin, shape->positions[i]);
    }
    mesh_changed(block->glyphs);
    return true;
}

bool typeset(const char *text, text_style style, text_block *block, report *report) {
    char *composed = text_to_utf8(text, strlen(text));
    layout page = {0};
    const bool ok = lay_out(&page, composed, style, report) && join_glyphs(&page, style, block, report);
    free(page.glyphs.items);
    free(page.widths.items);
    free(composed);
    return ok;
}
