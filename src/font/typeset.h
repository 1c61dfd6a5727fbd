// Lays text out in lines, from left to right, with kerning and tab stops. Lengths are in ems.
#pragma once

#include "font/font.h"

enum { TYPESET_MAX_CHARACTERS = 10000, TYPESET_MAX_VERTICES = 1 << 22 };

typedef struct text_style {
    font *font;
    font *fallback; ///< For characters that the first lacks. May be null.
    float align;    ///< From 0, flush left, to 1, flush right.
} text_style;

typedef struct text_block {
    mesh *glyphs; ///< An owned reference. It faces +Z, and its origin is the left end of the first baseline.
    float2 size;  ///< Of the lines' box.
    float ascent; ///< From the first baseline up to the top of that box.
    /// The first character that no font has, and the first of a script that runs the other way; or zeros.
    uint32_t missing, right_to_left;
} text_block;

bool typeset(const char *text, text_style style, text_block *block, report *report);
