// A point of view with its projection: the camera's, a mirror's or a shadow map's.
//
// Shaders work relative to the eye, so that a scene far from the origin keeps its precision.
#pragma once

#include "render/shaders.h"

typedef struct view {
    matrix pose;      ///< It looks down its own -Z. It may mirror.
    float2 low, high; ///< The picture's corners: at distance 1, or at any distance if orthographic.
    bool orthographic;
    float near, far; ///< `far` may be infinite in perspective.
    int width, height;
    float lod_error;             ///< The screen-space error, in pixels; 0 draws everything in full.
    float foliage_detail;        ///< Above 1, leaves and blades thin out later.
    float mip_bias, noise_shift; ///< For one sample of a supersampled picture.
    bool is_main;                ///< The camera's own, which alone gets SSAO and reflections in water.
    int samples;                 ///< MSAA_SAMPLES, or 0 for one.
    float resolve_exposure;      ///< See post/msaa.h.
    int bounces;                 ///< How many mirrors deep it may look.
    bool blurs_highlights;       ///< Its few pixels would take a sharp one for a flood of light.
    bool hides_water, hides_sun, hides_background;
    const struct frame_water *submerged_in; ///< The water that the camera is under, or null,
    float surface_height;                   ///< and the height in the world of its surface there.
    float4 clip_plane;                      ///< Only where dot(xyz, p) + w >= 0 is drawn. All zeros keeps everything.

    // view_finish works these out.
    float3 eye, forward;
    matrix projection; ///< From eye-relative world space to clip space.
    float4 planes[7];  ///< In world space, facing inward.
} view;

/// Call after changing any of the first group of members.
void view_finish(view *view);
/// The same view moved by a fraction of a pixel.
view view_shifted(view view, float2 pixels);

bool view_sees(const view *view, box3 box);
/// Around a box in the picture's u and v, and in stored depth.
box3 view_project(const view *view, box3 box);
/// The pixels that hold a box, in a target of that size. False if the view does not see it.
bool view_scissor(const view *view, box3 box, int width, int height, rectangle *scissor);
view_inputs view_inputs_of(const view *view);

/// How wide one pixel is at that distance.
static inline float view_pixel_size(const view *view, float distance) {
    return (view->high.y - view->low.y) / (float)view->height * (view->orthographic ? 1 : maxf(distance, view->near));
}

static inline float view_depth(const view *view, float3 point) { return dot3(sub3(point, view->eye), view->forward); }
