// The tiles of grass that a view needs.
#pragma once

#include "frame/landscape.h"
#include "render/draw/draw_list.h"

/// The size of a pixel at which the blades start to thin out.
float grass_full_pixel(const frame_grass *grass, const view *view);
void grass_add_draws(draw_list *list, const frame_grass *grass, const view *view);
