// Flat triangles that are textured, coloured and clipped, for user interfaces.
#pragma once

#include "gpu/gpu.h"
#include "render/render.h"

#include <diorama/diorama.h>

typedef struct overlay_resources {
    gpu_texture atlas;
    gpu_buffer vertices;
} overlay_resources;

/// Enters the context itself.
bool overlay_set_atlas(renderer *engine, const void *pixels, int width, int height, report *out);
/// Draws into the current pass, which is `width` by `height`. A null `texture` is the atlas.
void overlay_draw(renderer *engine, const dio_overlay *overlays, size_t count, const gpu_texture *texture, int width,
                  int height);
void overlay_resources_free(overlay_resources *resources);
