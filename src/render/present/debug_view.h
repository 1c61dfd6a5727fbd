// Pictures for a window that are not the scene as it is lit.
#pragma once

#include "render/request.h"
#include "render/truth/ground_truth.h"

/// A transparent picture laid over a chequerboard. Returns `target`.
const texture *chequerboard_draw(device *device, texture *target, const texture *picture);
/// A channel of the ground truth in false colours, or clay for CHANNEL_COLOR. Returns `target`.
const texture *false_color_draw(device *device, texture *target, const truth_targets *truth, const view *view,
                                const render_request *request, float mid_grey_depth);
