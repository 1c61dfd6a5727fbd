// Lets a test stand between a renderer and its device.
#pragma once

#include "api/api.h"
#include "device/backend.h"

static inline device *device_of(const dio_renderer *renderer) {
    return (device *)((const char *)renderer_device(renderer->core) - offsetof(device, info));
}

/// Sends the device's calls through `spy`, whose functions the caller may then replace. Returns the real ones.
static inline const device_backend *spy_on(const dio_renderer *renderer, device_backend *spy) {
    const device_backend *real = device_of(renderer)->backend;
    *spy = *real;
    device_of(renderer)->backend = spy;
    return real;
}
