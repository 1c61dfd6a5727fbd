// A shadow catcher: the soft shadow of a product photo, on a floor that is not itself seen.
#pragma once

#include "render/draw/context.h"
#include "render/shaders.h"

typedef struct shadow_catcher {
    texture outlines; ///< A layer for each direction of light: where on the floor it is blocked.
    texture sum, blurred;
    box3 floor; ///< What the textures cover.
    float darkness;
    uint64_t key;
} shadow_catcher;

void shadow_catcher_update(const draw_context *context, shadow_catcher *catcher);
/// Darkens the background in the current pass. Nothing lies under the floor, so it hides nothing else.
void shadow_catcher_draw(device *device, const shadow_catcher *catcher, const view_inputs *view);
void shadow_catcher_free(shadow_catcher *catcher);
