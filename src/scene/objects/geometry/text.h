// `text`: letters in the world, on a label or on the screen.
#pragma once

#include "font/typeset.h"
#include "scene/objects/object.h"

extern const object_type text_type;

/// Opens a font, which the assets then own. A null `path` gives the built-in one. Null on failure.
font *build_font(builder *build, const char *path);

/// White text for the screen, at its top left, that draws `block`. `key` differs whenever the block does.
frame_text text_for_screen(const text_block *block, uint64_t key);
