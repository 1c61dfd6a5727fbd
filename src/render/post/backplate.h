// Lays the finished picture over a colour or a photo, which so escapes tone mapping.
#pragma once

#include "render/draw/context.h"

/// `picture` is sRGB with straight alpha. Returns `target`, which is opaque.
const texture *backplate_draw(const draw_context *context, texture *target, const texture *picture);
