// Which objects a click or a box in the picture stands for.
#pragma once

#include "editor/lens.h"
#include "editor/placing.h"

/// Whether it has no surface, and gets a dot to click on instead.
bool has_marker(const outline_node *node);
/// Where a light is in the world, and which way it shines.
ray light_axis(workspace *work, unsigned id);

/// The surface at that pixel, or 0. A part counts as one object until it, or something in it, is active.
unsigned pick_at(workspace *work, const lens *view, vec2s pixel);
/// Adds to the selection what is centred in the box and not much larger. Parts count as one object.
void pick_within(workspace *work, const lens *view, pixel_box box);
