// Oceans and flowing water: their draws, and the surface that shaders/water.glsl draws.
#pragma once

#include "render/reflections.h"

typedef struct ocean_textures {
    gpu_texture displacement, surface;
    uint64_t key;
} ocean_textures;

typedef struct water_resources {
    mesh *patches[3];             ///< The grids that the nodes of an ocean's quadtree draw.
    ARRAY(ocean_textures) oceans; ///< One for each of the frame's waters.
} water_resources;

/// Returns whether any of it is in view.
bool water_add_draws(renderer *engine, draw_list *list, const reflector *sheet, const view *seen);
void water_resources_free(water_resources *resources);
