// A frame's text, as white capitals on a dark card.
#pragma once

#include "frame/frame.h"

typedef struct caption_card {
    int left, top, width, height; ///< In the picture's pixels. It lies wholly within the picture.
    uint8_t *pixels;              ///< sRGB and straight alpha, top row first. Free it.
} caption_card;

/// For a picture of that size. `pixels` is null if there is no text, or no room for it.
caption_card caption_paint(const frame_text *text, int width, int height);
/// Paints it straight onto a picture's pixels, which are laid out as a card's.
void caption_stamp(const frame_text *text, uint8_t *pixels, int width, int height);
