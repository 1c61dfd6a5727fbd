// Multisample anti-aliasing (MSAA): the resolve. lights/deferred.c lights the samples.
#pragma once

#include "device/device.h"

/// Returns the mean of each pixel's samples, in `radiance` itself or in `spare`. With an `exposure` above 0 they are
/// weighted as tone mapping will compress them, or a highlight would swamp the others.
const texture *msaa_resolve(device *device, const texture *radiance, texture *spare, float exposure);
