// Full-screen draws, which need no rasteriser: the shader runs along the rows.
#pragma once

#include "device/cpu/kernels/lanes.h"
#include "device/cpu/recording.h"

#define draw_area FOR_THIS_ISA(draw_area)

void draw_area(const recording *recording, const bound_shader *shader, const pipeline *pipeline, rectangle area);
