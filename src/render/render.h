// Turns frames into pixels. A picture depends on its frame and request alone, never on what was drawn before.
#pragma once

#include "render/quality.h"

typedef struct renderer renderer;

typedef enum render_channel {
    CHANNEL_COLOR,    ///< 4 bytes: tone-mapped sRGB and straight alpha.
    CHANNEL_RADIANCE, ///< 4 floats: linear, with premultiplied alpha.
    CHANNEL_DEPTH,    ///< 1 float.
    CHANNEL_NORMAL,   ///< 3 floats.
    CHANNEL_ID,       ///< 1 uint32_t.
} render_channel;

typedef struct render_request {
    camera camera;
    int width, height;
    quality_level quality;
    render_channel channel;
    bool wireframe; ///< For the screen only.
    bool timed;     ///< Wait after each pass, to fill in the statistics' times.
} render_request;

enum { MAX_TIMED_PASSES = 32 };

/// Of the last call to render.
typedef struct render_statistics {
    struct {
        const char *name;
        double milliseconds;
    } passes[MAX_TIMED_PASSES];
    int pass_count;
    size_t shadow_draws; ///< Meshes drawn into shadow maps.
    size_t hidden_draws; ///< Meshes left out because others hid them.
} render_statistics;

/// `borrow` is for drawing in the OpenGL context that is current, in place of one of its own.
renderer *renderer_create(bool borrow, report *out);
void renderer_destroy(renderer *engine);
const char *renderer_driver(const renderer *engine);
const render_statistics *renderer_statistics(const renderer *engine);

/// Writes width x height pixels, top row first. If `pixels` is null, it keeps the picture for screen_present instead.
bool render(renderer *engine, const frame *contents, const render_request *request, void *pixels, report *out);
/// Right after a render of ids: the depths and normals that the same pass found.
bool renderer_read_truth(renderer *engine, float *depths, float3 *normals, report *out);
