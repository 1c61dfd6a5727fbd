// TrueType and OpenType fonts, whose glyphs become flat meshes. Lengths are in ems.
//
// FreeType reads them, since a font may come from a stranger. Hinting is off, so none of a font's bytecode runs.
#pragma once

#include "base/file_access.h"
#include "mesh/mesh.h"

/// It keeps the glyphs that it has made, so only one thread may use it at a time.
typedef struct font font;

/// A null `path` gives the built-in font, DejaVu Sans.
font *font_open(const file_access *files, const char *path, report *report);
/// Accepts null.
void font_close(font *font);

typedef struct font_metrics {
    float ascent, descent; ///< From the baseline to the top and the bottom of a line. Neither is negative.
} font_metrics;

font_metrics font_measure(const font *font);

typedef struct glyph {
    const mesh *shape; ///< Its origin is on the baseline.
    float advance;
    unsigned index;
} glyph;

bool font_has(const font *font, uint32_t code_point);
/// For a character that it lacks, its mark for those. Null on failure. It lasts as long as the font.
const glyph *font_glyph(font *font, uint32_t code_point, report *report);
/// What to add to the advance between two of its glyphs.
float font_kerning(const font *font, const glyph *left, const glyph *right);
