// Particles and insects: soft quads that face the camera, sorted, and faded where they meet geometry.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct sprite_resources {
    gpu_buffer instances;
    image *noise;
} sprite_resources;

/// Into the current pass. Reads the bound G-buffer's depth.
void sprites_draw(renderer *engine, const view *seen);
void sprite_resources_free(sprite_resources *resources);
