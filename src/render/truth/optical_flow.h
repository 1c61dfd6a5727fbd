// Optical flow: how far each visible point moves in the picture by the next frame.
#pragma once

#include "frame/snapshot.h"
#include "render/draw/context.h"
#include "render/truth/truth_picture.h"

typedef struct next_frame {
    frame_snapshot surfaces;
    camera camera;
} next_frame;

/// In pixels, right and down. It is zero where nothing is, and for a point that passes behind the camera.
bool optical_flow_write(const draw_context *context, const truth_picture *picture, const next_frame *next, float2 *flow,
                        report *report);
