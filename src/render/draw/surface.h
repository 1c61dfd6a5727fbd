// A kind of surface. Its shader describes a point of it, and surfaces/passes.glsl does the rest.
#pragma once

#include "render/draw/context.h"
#include "render/draw/draw_list.h"
#include "render/shaders.h"

/// What a surface's shader is asked to produce.
typedef enum surface_pass { PASS_GBUFFER, PASS_FORWARD, PASS_SHADOW, PASS_TRUTH, PASS_HIT } surface_pass;

/// What lights the surfaces of one view.
typedef struct view_lighting {
    environment_inputs environment;
    suns_inputs suns;
    lamps_inputs lamps;
    screen_space_inputs screen_space;
    gbuffer_inputs gbuffer;
    const texture *scene_behind; ///< A copy of the picture so far, for water and glass.
} view_lighting;

/// How a mesh changes shape by the next frame.
typedef struct surface_motion {
    float seconds;
    const buffer *vertex_shifts; ///< In its own space. Null if only the wind moves it.
} surface_motion;

typedef struct surface_context {
    const draw_context *draw;
    const view *view;
    surface_pass pass;
    const view_lighting *lighting; ///< Only for PASS_FORWARD.
    view_inputs view_inputs;
    wind_inputs wind;
    bool wireframe;

    // Only for PASS_TRUTH.
    bool with_albedo, ignores_depth;
    const surface_motion *motion; ///< If not null, each point's shift is written in the albedo's place.
} surface_context;

struct surface_kind {
    /// Calls device_use_shader for `item`. Returns whether that shader may discard.
    bool (*use_shader)(const surface_context *context, const draw *item);
    bool same_for_any_mesh; ///< It looks only at the draw's `surface`.
    bool needs_gbuffer;     ///< It has no shader for PASS_FORWARD.
};

/// How a repeating, mip-mapped texture is sampled. `shows_mips` if steps between its mip levels would be seen.
static inline sampler repeating_sampler(const surface_context *context, bool shows_mips) {
    const quality *quality = context->draw->quality;
    bool trilinear = !device_describe(context->draw->device)->is_software ||
                     (shows_mips ? quality->trilinear_colors : quality->trilinear_always);
    return (sampler){trilinear ? FILTER_TRILINEAR : FILTER_BILINEAR_MIP, ADDRESS_REPEAT, ADDRESS_REPEAT,
                     .mip_bias = context->view->mip_bias};
}
