// The device for graphics cards, on OpenGL 3.3. This folder alone names OpenGL.
#pragma once

#include "device/device.h"

/// In a headless context of its own.
device *gl_device_create(report *report);
/// In the context that is current, which the caller keeps current for every later call.
device *gl_device_borrow(report *report);
/// Begins a pass into the framebuffer that the owner of a borrowed context has bound.
void gl_begin_screen_pass(device *device, int width, int height);
