// The soft shadow of a product photo, on a floor that is not itself seen.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct ground_shadow {
    gpu_texture outlines; ///< A layer for each direction of light: where on the floor it is blocked.
    gpu_texture sum, blurred;
    box3 floor; ///< What the textures cover.
    uint64_t key;
} ground_shadow;

void ground_shadow_update(renderer *engine);
/// Darkens the background. Nothing lies under the floor, so it hides nothing else.
void ground_shadow_draw(renderer *engine, const view *seen);
void ground_shadow_free(ground_shadow *shadow);
