// What a caller asks the renderer for.
#pragma once

#include "model/camera.h"
#include "render/quality.h"

typedef enum render_channel {
    CHANNEL_COLOR,    ///< 4 bytes: tone-mapped sRGB and straight alpha.
    CHANNEL_RADIANCE, ///< 4 floats: linear, with premultiplied alpha.
    CHANNEL_DEPTH,    ///< 1 float.
    CHANNEL_NORMAL,   ///< 3 floats.
    CHANNEL_ID,       ///< 1 uint32_t.
    CHANNEL_INSTANCE, ///< 1 uint32_t.
    CHANNEL_PART,     ///< 1 uint32_t.
    CHANNEL_FLOW,     ///< 2 floats.
    CHANNEL_ALBEDO,   ///< 3 floats.
    CHANNEL_COUNT,
} render_channel;

/// Is told the fraction of a path traced picture that is done, and returns whether to go on.
typedef struct render_progress {
    bool (*tell)(float fraction, void *user); ///< May be null.
    void *user;
} render_progress;

typedef struct render_request {
    camera camera;
    int width, height;
    quality_level quality;
    render_channel channel;
    bool wireframe;   ///< For the screen only.
    bool keeps_depth; ///< Likewise: the depth is presented with the picture.
    bool full_detail; ///< No LOD, for benchmarks.
    bool timed;       ///< Wait after each pass, to fill in the statistics' times.
    bool is_repeat;   ///< The last request was the same but for its channel, so its paths still serve.
    render_progress progress;
} render_request;
