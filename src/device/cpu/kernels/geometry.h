// The geometry stage: transforms a cluster's vertices, culls its triangles a vector at a time, and bins the rest.
#pragma once

#include "device/cpu/bins.h"
#include "device/cpu/kernels/lanes.h"

#define bin_cluster FOR_THIS_ISA(bin_cluster)

void bin_cluster(const recording *recording, bin_job *job, draw_cursor at);
