#include "render/camera_view.h"

// An ocean has no bounds, so it counts as far as an orthographic view of that width can meet it.
static box3 sea_in_view(const frame_water *water, const camera *lens, float width) {
    float3 eye = lens->pose.column[3].xyz;
    float level = water->transform.column[3].y, swell = 2 * water->sea_options->wave_height;
    float reach = lens->orthographic > 0
                      ? (fabsf(eye.y - level) + width + swell) / maxf(fabsf(lens->pose.column[2].y), 0.05f)
                      : 0;
    return box_around(f3(eye.x, level, eye.z), maxf(reach, swell));
}

static box3 visible_bounds(const frame *contents, const camera *lens, float width) {
    box3 bounds = contents->bounds;
    EACH(sprite, contents->sprites) bounds = box_union(bounds, box_around(sprite->position, sprite->size));
    EACH(lamp, contents->lamps)
        if (lamp->volumetric > 0) bounds = box_union(bounds, box_around(lamp->position, lamp->range));
    EACH(water, contents->waters)
        if (water->sea) bounds = box_union(bounds, sea_in_view(water, lens, width));
    return box_is_empty(bounds) || box_radius(bounds) == 0 ? box_grow(box_add(bounds, lens->pose.column[3].xyz), 1)
                                                           : bounds;
}

view camera_view(const frame *contents, const camera *lens, int width, int height) {
    float half_height = lens->orthographic > 0 ? lens->orthographic / 2 : tanf(lens->fov / 2);
    float2 half = f2(half_height * (float)width / (float)height, half_height);
    view seen = {.pose = lens->pose,
                 .low = scale2(half, -1),
                 .high = half,
                 .orthographic = lens->orthographic > 0,
                 .near = lens->near,
                 .far = lens->far,
                 .width = width,
                 .height = height,
                 .is_main = true};
    box3 bounds = visible_bounds(contents, lens, 2 * length2(half));
    float3 eye = lens->pose.column[3].xyz;
    // Nothing in the picture can be nearer along the axis than this.
    float nearest = box_distance(bounds, eye) / sqrtf(1 + dot2(half, half)), radius = box_radius(bounds);
    if (seen.near == 0 && !seen.orthographic) seen.near = maxf(0.5f * nearest, minf(0.05f, 0.001f * radius));
    // A mirror can put things at twice their distance and more.
    float reach = (distance3(eye, box_center(bounds)) + radius) *
                  (contents->mirrors.count + contents->waters.count > 0 ? 4 : 1.01f);
    if (seen.far <= seen.near) seen.far = seen.orthographic ? seen.near + reach : INFINITY;
    view_finish(&seen);
    return seen;
}
