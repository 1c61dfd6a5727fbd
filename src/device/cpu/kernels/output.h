// The last stage: blends shaded fragments into the colour targets.
#pragma once

#include "device/cpu/kernels/program.h"

#define write_groups FOR_THIS_ISA(write_groups)

/// `run_width` is how many of a run's lanes lie in one row. No sample is in a group twice.
void write_groups(const recording *recording, blend_mode blend, const fragment_group *groups, int count, int run_width);
