// Terrain: the chunks that a view needs, and the surface that terrain.glsl draws.
#pragma once

#include "frame/landscape.h"
#include "render/draw/draw_list.h"

void terrain_add_draws(draw_list *list, const frame_terrain *terrain, const view *view);
