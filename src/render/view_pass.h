// Draws the lit scene from one view: the camera's, a mirror's or a probe's.
//
// Plain opaque surfaces go through a G-buffer and are lit once for each pixel. The rest are lit as they are drawn.
#pragma once

#include "render/bounce/bounce_pass.h"
#include "render/environment/ibl.h"
#include "render/environment/ssr.h"
#include "render/lights/swarm_light.h"
#include "render/lights/volumetric_light.h"
#include "render/post/ssao.h"
#include "render/shadows/shadow_catcher.h"
#include "render/shadows/sun_shadows.h"
#include "render/surfaces/planar_reflections.h"
#include "render/surfaces/sprites.h"

/// What all views share. Each part is keyed on all that it depends on.
typedef struct scene_caches {
    ibl ibl;
    sun_shadows sun_shadows;
    lamp_shadows lamp_shadows;
    shadow_catcher shadow_catcher;
    ocean_cache oceans;
    sprite_resources sprites;
} scene_caches;

typedef struct view_context {
    draw_context draw;
    scene_caches *caches;
    texture_format hdr_format;
    pass_timer *timer; ///< May be null.
    probe_stage probe_stage;
    const texture *traced; ///< If not null, the triangles' radiance from the path tracer, which takes their place.
} view_context;

/// One view's working memory.
typedef struct view_targets {
    texture gbuffer; ///< As shaders/gbuffer.glsl lays it out.
    texture depth, radiance;
    const texture *readable_gbuffer; ///< With one sample: itself, or the copy.
    texture gbuffer_copy, resolved;
    texture behind_water, behind_glass; ///< Copies of the radiance from before those are drawn.
    draw_list list;
    depth_tiles depth_tiles;
    lamp_lists lamps;
    bounce_targets bounce;
    ssao_targets ssao;
    ssr_targets ssr;
    swarm_light_targets swarm_light;
    volumetric_targets volumetric_light;
    reflector_list reflectors;
    ARRAY(struct view_targets *) reflections;
} view_targets;

/// Brings the suns' and the lamps' shadow maps up to date, for views like this one.
void shadows_update(const view_context *context, const view *view, float focus);
/// Whether it has points or lines, which rays cannot meet.
bool frame_has_strokes(const frame *frame);
/// Returns the radiance, with premultiplied alpha.
const texture *view_draw(const view_context *context, const view *view, view_targets *targets);
/// The G-buffer of the last view_draw. It holds every opaque surface if the frame has anything that reads its depth.
gbuffer_inputs view_gbuffer(const view_targets *targets);

void view_targets_free(view_targets *targets);
void scene_caches_free(scene_caches *caches);
