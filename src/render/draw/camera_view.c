#include "render/draw/camera_view.h"

// An ocean has no bounds, so it counts as far as an orthographic view of that width can meet it.
static box3 sea_in_view(const frame_water *water, const camera *camera, float width) {
    float3 eye = camera->pose.column[3].xyz;
    float level = water->transform.column[3].y, swell = 2 * water->sea_options->wave_height;
    float radius = camera->orthographic > 0
                       ? (fabsf(eye.y - level) + width + swell) / maxf(fabsf(camera->pose.column[2].y), 0.05f)
                       : 0;
    return box_around(f3(eye.x, level, eye.z), maxf(radius, swell));
}

static box3 visible_bounds(const frame *frame, const camera *camera, float width) {
    box3 bounds = frame->bounds;
    EACH(sprite, frame->sprites) bounds = box_union(bounds, box_around(sprite->position, sprite->size));
    EACH(lamp, frame->lamps)
        if (lamp->volumetric > 0) bounds = box_union(bounds, box_around(lamp->position, lamp->range));
    EACH(water, frame->waters)
        if (water->sea) bounds = box_union(bounds, sea_in_view(water, camera, width));
    return box_is_empty(bounds) || box_radius(bounds) == 0 ? box_grow(box_add(bounds, camera->pose.column[3].xyz), 1)
                                                           : bounds;
}

// A rectangle does not say how deep it is, and a room may lie under it. It counts as deep as it is wide.
static bool lies_over(const frame_water *water, float3 eye) {
    const float4 *axes = water->transform.column;
    const float3 offset = sub3(eye, axes[3].xyz);
    const float width = length3(axes[0].xyz), length = length3(axes[2].xyz);
    return water_is_level(water) && fabsf(dot3(offset, axes[0].xyz)) < 0.5f * square(width) &&
           fabsf(dot3(offset, axes[2].xyz)) < 0.5f * square(length) && -offset.y < minf(width, length);
}

// The nearest surface above the eye is the one that it is under.
static void find_water_above(const frame *frame, view *view) {
    EACH(water, frame->waters) {
        float height = water->transform.column[3].y;
        if (water->sea) height += ocean_sample(water->sea, f2(view->eye.x, view->eye.z)).height;
        if (height <= view->eye.y || !(water->sea || lies_over(water, view->eye))) continue;
        if (view->submerged_in && view->surface_height < height) continue;
        view->submerged_in = water;
        view->surface_height = height;
    }
}

view camera_view(const frame *frame, const camera *camera, int width, int height) {
    const camera_window window = camera_window_of(camera, (float)width / (float)height);
    const float2 half = f2(maxf(-window.low.x, window.high.x), maxf(-window.low.y, window.high.y));
    view view = {.pose = camera->pose,
                 .low = window.low,
                 .high = window.high,
                 .orthographic = camera->orthographic > 0,
                 .near = camera->near,
                 .far = camera->far,
                 .width = width,
                 .height = height,
                 .is_main = true};
    box3 bounds = visible_bounds(frame, camera, 2 * length2(half));
    float3 eye = camera->pose.column[3].xyz;
    // Nothing in the picture can be nearer along the axis than this.
    float nearest = box_distance(bounds, eye) / sqrtf(1 + dot2(half, half)), radius = box_radius(bounds);
    if (view.near == 0 && !view.orthographic) view.near = maxf(0.5f * nearest, minf(0.05f, 0.001f * radius));
    // A mirror can put things at twice their distance and more.
    float farthest =
        (distance3(eye, box_center(bounds)) + radius) * (frame->mirrors.count + frame->waters.count > 0 ? 4 : 1.01f);
    if (view.far <= view.near) view.far = view.orthographic ? view.near + farthest : INFINITY;
    view_finish(&view);
    if (!view.orthographic) find_water_above(frame, &view);
    return view;
}
