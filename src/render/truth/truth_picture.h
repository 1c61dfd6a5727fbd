// What the ground truth pass found, for the passes that build on it.
#pragma once

#include "render/draw/draw_list.h"

typedef struct truth_picture {
    const view *view;
    const draw_list *list;   ///< Each draw's `id` is its place here, from 1.
    const uint32_t *ids;     ///< Of each draw's object.
    const uint32_t *numbers; ///< Each pixel's draw, or 0. Top row first.
    const float *depths;     ///< Null unless something needs them.
    const texture *depth_buffer;
} truth_picture;
