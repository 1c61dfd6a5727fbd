// What lies behind the public API's opaque types.
#pragma once

#include "image/codec.h"
#include "render/render.h"
#include "scene/scene.h"

#include <diorama/diorama.h>

struct dio_scene {
    scene *contents;
    json_object *description;
};

struct dio_image {
    dio_channel channel;
    raster raster;
};

/// Copies a failure to the caller's `error`, if there is one. Returns `ok`.
bool api_outcome(bool ok, const report *out, dio_error *error);

/// With zeroed pixels.
dio_image *api_image_create(int width, int height, dio_channel channel, report *out);
