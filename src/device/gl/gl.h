// The device for graphics cards, on OpenGL 3.3. This folder alone names OpenGL.
#pragma once

#include "device/device.h"
#include "device/gl/context.h"

/// In a headless context of its own, on graphics card number `card` (from 0) or as GL_BEST_DRIVER or
/// GL_ANY_CARD chooses. Whatever context the host program has current is current again after each device_leave.
///
/// In a forked child of a process that has used OpenGL this fails, and so does entering a device that it inherited:
/// call device_check straight after device_enter, and if that fails call nothing but device_leave.
device *gl_device_create(int card, report *report);
/// In the context that is current, which the caller keeps current for every later call.
device *gl_device_borrow(report *report);
/// Begins a pass into the framebuffer that the owner of a borrowed context has bound.
void gl_begin_screen_pass(device *device, int width, int height);
/// Right after a full-screen draw in that pass: stretches a depth texture over its depth buffer, as 1 - scale * depth.
void gl_write_screen_depth(device *device, const texture *reversed, float scale);
