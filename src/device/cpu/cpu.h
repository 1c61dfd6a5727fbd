// The device for machines with no graphics card: a tile-based rasteriser, which runs the shaders as translated C.
// docs/techniques.md walks through it.
#pragma once

#include "base/workers.h"
#include "device/device.h"

typedef enum cpu_isa { CPU_ISA_BEST, CPU_ISA_PORTABLE } cpu_isa;

/// `workers` must outlive it, and may be null for one thread.
device *cpu_device_create(workers *workers, cpu_isa isa);

// For device/rays, which traces draws in place of rasterising them.

const struct kernel_set *cpu_device_kernels(device *device);
/// With the shader in use, and with no pipeline or instances.
struct recorded_draw cpu_device_describe_draw(device *device, const geometry *geometry);
