// The tiles of grass that a view needs.
#pragma once

#include "render/draw_list.h"

void grass_add_draws(draw_list *list, const frame_grass *lawn, const view *seen);
