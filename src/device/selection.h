// Which device a renderer gets.
#pragma once

#include "base/workers.h"
#include "device/device.h"

/// `name` is auto, cpu, gl or gl:N. If it is null, DIORAMA_DEVICE names one, or else it is auto: OpenGL on a graphics
/// card, and otherwise the CPU device. If `borrowed` is not null, it is the only OpenGL device on offer.
device *device_select(const char *name, device *borrowed, workers *workers, report *report);
