// A font of strokes, which is sharp at any size. It has capitals, digits and common punctuation.
#pragma once

enum { GLYPH_WIDTH = 4, GLYPH_HEIGHT = 8 };

/// Lines of points, with a space between lines. A point is two digits: x from the left and y up from the base line.
/// Small letters give their capitals, and unknown characters a blank.
const char *glyph_strokes(char character);
