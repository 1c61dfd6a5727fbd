// What a render did, and how long each pass took.
#pragma once

#include "device/device.h"

enum { MAX_TIMED_PASSES = 32 };

typedef struct render_statistics {
    struct {
        const char *name;
        double milliseconds;
    } passes[MAX_TIMED_PASSES];
    int pass_count;
    size_t triangles;      ///< Submitted for all views, but not for shadow maps.
    size_t shadow_draws;   ///< Meshes drawn into shadow maps.
    size_t occluded_draws; ///< Meshes that occlusion culling left out.
} render_statistics;

typedef struct pass_timer {
    device *device;
    render_statistics *statistics;
    double start;
} pass_timer;

/// Waits for the device, and books the time since the last call under `name`. Does nothing if `timer` is null.
void pass_timer_lap(pass_timer *timer, const char *name);
