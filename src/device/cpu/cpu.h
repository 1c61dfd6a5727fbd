// The device for machines with no graphics card: a tile-based rasteriser, which runs the shaders as translated C.
// docs/techniques.md walks through it.
#pragma once

#include "base/workers.h"
#include "device/device.h"

typedef enum cpu_isa { CPU_ISA_BEST, CPU_ISA_PORTABLE } cpu_isa;

/// `workers` must outlive it, and may be null for one thread.
device *cpu_device_create(workers *workers, cpu_isa isa);
