// What any pass that draws the frame's geometry needs.
#pragma once

#include "frame/frame.h"
#include "render/quality.h"
#include "render/resources/uploads.h"
#include "render/statistics.h"

typedef struct draw_context {
    device *device;
    workers *workers;
    uploads *uploads;
    const frame *frame;
    const quality *quality;
    render_statistics *statistics;
} draw_context;

/// The start of a key for anything that is drawn and kept.
static inline uint64_t draw_context_hash(const draw_context *context) {
    return hash_mix(context->frame->generation, (uintptr_t)context->quality);
}
