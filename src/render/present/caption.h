// A frame's text, painted to be laid over the finished picture.
#pragma once

#include "frame/frame.h"
#include "render/draw/view.h"

/// Turns a label's `position` into its `place` in the view's picture. False if the view does not see it.
bool caption_place(frame_text *text, const view *view);

typedef struct caption_card {
    int left, top, width, height; ///< In the picture's pixels. It lies wholly within the picture.
    uint8_t *pixels;              ///< sRGB and straight alpha, top row first. Free it.
} caption_card;

/// Of a placed text, for a picture of that size. `pixels` is null if none of it shows.
caption_card caption_paint(const frame_text *text, int width, int height);
/// Paints all of the frame's texts straight onto the view's pixels, which are laid out as a card's.
void captions_stamp(const frame *frame, const view *view, uint8_t *pixels);
