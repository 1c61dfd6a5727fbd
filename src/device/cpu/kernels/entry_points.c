#include "device/cpu/kernel_set.h"

#include "device/cpu/kernels/fullscreen.h"
#include "device/cpu/kernels/geometry.h"
#include "device/cpu/kernels/hits.h"
#include "device/cpu/kernels/raster.h"

const kernel_set FOR_THIS_ISA(kernels) = {LANES == 8,     bin_cluster, draw_tile,  sizeof(tile), draw_area,
                                          place_vertices, shade_hits,  covers_hit, shade_items};
