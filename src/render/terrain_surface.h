// Terrain: the chunks that a view needs, and the surface that shaders/terrain.glsl draws.
#pragma once

#include "render/draw_list.h"

void terrain_add_draws(draw_list *list, const frame_terrain *land, const view *seen);
