// Particles and insects: soft quads that face the camera, sorted, and faded where they meet geometry.
#pragma once

#include "render/draw/surface.h"

typedef struct sprite_resources {
    buffer quad;
    image *noise;
} sprite_resources;

/// Into the current pass. `ambient` is the environment's mean irradiance over pi, which lights smoke.
void sprites_draw(const surface_context *context, sprite_resources *resources, float3 ambient);
void sprite_resources_free(sprite_resources *resources);
