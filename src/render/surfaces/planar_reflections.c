#include "render/surfaces/planar_reflections.h"

#include "render/surfaces/mirror.h"

static const float BLOCK_PIXELS = 12;
static const float MAX_BEND = 0.04f; // In uv: how far ripples shift what is reflected or refracted.

// The part of the picture, in uv, that a square of 1 m under `transform` covers.
static box3 covered_area(const view *view, const matrix *transform) {
    static const float2 corners[] = {{{-0.5f, -0.5f}}, {{0.5f, -0.5f}}, {{0.5f, 0.5f}}, {{-0.5f, 0.5f}}};
    float4 clip[4];
    for (int i = 0; i < 4; i++)
        clip[i] = transform4(&view->projection,
                             with_w(sub3(transform_point(transform, f3(corners[i].x, 0, corners[i].y)), view->eye), 1));
    box3 area = box_empty();
    for (int i = 0; i < 4; i++) {
        float4 a = clip[i], b = clip[(i + 1) % 4];
        float ahead = a.w - a.z, next_ahead = b.w - b.z; // Of the near plane.
        if (ahead >= 0) area = box_add(area, scale3(a.xyz, 1 / a.w));
        if ((ahead >= 0) == (next_ahead >= 0)) continue;
        float4 cut = mix4(a, b, ahead / (ahead - next_ahead));
        area = box_add(area, scale3(cut.xyz, 1 / maxf(cut.w, 1e-9f)));
    }
    area = (box3){max3(area.min, splat3(-1)), min3(area.max, splat3(1))};
    return (box3){add_scaled3(splat3(0.5f), area.min, 0.5f), add_scaled3(splat3(0.5f), area.max, 0.5f)};
}

static matrix extent_of(const reflector *sheet, const view *view) {
    if (sheet->mirror) return sheet->mirror->transform;
    if (!sheet->water->sea) return sheet->water->transform;
    float level = sheet->water->transform.column[3].y;
    return matrix_compose(f3(view->eye.x, level, view->eye.z), quaternion_identity(), splat3(2e4f));
}

static float4 plane_of(const matrix *extent) {
    float3 normal = normalize3(cross3(extent->column[2].xyz, extent->column[0].xyz));
    if (dot3(normal, extent->column[1].xyz) < 0) normal = scale3(normal, -1);
    return with_w(normal, -dot3(normal, extent->column[3].xyz));
}

// From under water, the surface mirrors the bed.
static float4 facing_plane(const reflector *sheet, const matrix *extent, const view *view) {
    const float4 plane = plane_of(extent);
    return sheet->water && sheet->water == view->submerged_in ? with_w(f3(0, -1, 0), extent->column[3].y) : plane;
}

static bool faces_eye(float4 plane, const view *view) {
    return view->orthographic ? dot3(plane.xyz, view->forward) < 0 : dot3(plane.xyz, view->eye) + plane.w > 0;
}

void reflector_cull(reflector *sheet, const view *view, const depth_tiles *tiles) {
    matrix extent = extent_of(sheet, view);
    float4 top = facing_plane(sheet, &extent, view);
    if (sheet->water && sheet->water->sea) top.w -= sheet->water->sea_options->wave_height;
    if (!faces_eye(top, view)) return;
    box3 shown = box_grow(unoccluded_area(tiles, view, top), sheet->water ? MAX_BEND : 0);
    sheet->area = (box3){max3(sheet->area.min, shown.min), min3(sheet->area.max, shown.max)};
}

// The view from behind the sheet, cut down to the pixels of its area. False if there are none.
static bool mirrored_view(const view *view, reflector *sheet, float resolution, struct view *result) {
    const matrix extent = extent_of(sheet, view);
    const box3 area = sheet->area;
    const float4 plane = facing_plane(sheet, &extent, view);
    const float3 normal = plane.xyz, center = extent.column[3].xyz;
    if (!(faces_eye(plane, view) && area.min.x < area.max.x && area.min.y < area.max.y)) return false;
    *result = *view;
    for (int i = 0; i < 4; i++) {
        float3 *axis = &result->pose.column[i].xyz;
        *axis = add_scaled3(*axis, normal, -2 * dot3(normal, i < 3 ? *axis : sub3(*axis, center)));
    }
    for (int axis = 0; axis < 2; axis++) {
        // Whole blocks of pixels, so that the targets seldom change size and the texels stay put on the screen.
        float pixels = resolution * (float)(axis ? view->height : view->width), block = BLOCK_PIXELS / pixels;
        float from = floorf(area.min.at[axis] / block) * block, to = ceilf(area.max.at[axis] / block) * block;
        result->low.at[axis] = mixf(view->low.at[axis], view->high.at[axis], from);
        result->high.at[axis] = mixf(view->low.at[axis], view->high.at[axis], to);
        *(axis ? &result->height : &result->width) = (int)lroundf((to - from) * pixels);
        sheet->uv_scale.at[axis] = 1 / (to - from);
        sheet->uv_offset.at[axis] = -from / (to - from);
    }
    result->clip_plane =
        with_w(normal, -dot3(normal, center) - 1e-4f * distance3(view->eye, center) * (resolution >= 0.5f));
    result->is_main = false;
    view_finish(result);
    return true;
}

bool reflected_view(reflector *sheet, const view *outer, const quality *quality, view *result) {
    if (sheet->mirror) {
        if (!mirrored_view(outer, sheet, outer->is_main ? quality->mirror_resolution : 1, result)) return false;
        result->bounces--;
        return true;
    }
    const bool is_ocean = sheet->water->sea;
    if (!mirrored_view(outer, sheet, is_ocean ? quality->sea_resolution : quality->water_resolution, result))
        return false;
    result->bounces = result->samples = 0;
    result->lod_error *= is_ocean ? 2 : 1.3f; // Ripples bend the picture by more than that.
    result->foliage_detail *= is_ocean ? 0.5f : 0.7f;
    result->hides_water = result->hides_sun = true;
    result->hides_background = is_ocean && !outer->submerged_in; // Waves reflect the sky by their own normals.
    return true;
}

static void find_area(reflector *sheet, const view *view) {
    matrix extent = extent_of(sheet, view);
    sheet->area = covered_area(view, &extent);
}

rectangle refracted_area(const frame *frame, const view *view) {
    const rectangle whole = {0, 0, view->width, view->height};
    box3 area = box_empty();
    EACH(water, frame->waters) {
        const matrix extent = extent_of(&(reflector){.water = water}, view);
        area = box_union(area, covered_area(view, &extent));
        if (!water->sea) continue;
        // Crests rise toward the horizon, and past it only if they are as high as the eye.
        const float swell = ocean_swell(water->sea_options);
        if (view->orthographic || view->eye.y < extent.column[3].y + swell) return whole;
        const matrix crests = matrix_compose(f3(view->eye.x, extent.column[3].y + swell, view->eye.z),
                                             quaternion_identity(), splat3(4 * OCEAN_HORIZON));
        area = box_union(area, covered_area(view, &crests));
    }
    if (view->submerged_in || box_is_empty(area)) return whole;
    area = box_grow(area, MAX_BEND);
    const int left = maxi((int)(area.min.x * (float)view->width) - 1, 0),
              bottom = maxi((int)(area.min.y * (float)view->height) - 1, 0);
    return (rectangle){left, bottom, mini((int)(area.max.x * (float)view->width) + 2, view->width) - left,
                       mini((int)(area.max.y * (float)view->height) + 2, view->height) - bottom};
}

void reflectors_collect(reflector_list *reflectors, draw_list *list, const draw_context *context, ocean_cache *oceans,
                        const view *view) {
    const frame *frame = context->frame;
    reflectors->count = 0;
    RESERVE(*reflectors, frame->mirrors.count + frame->waters.count); // Draws point into it.
    EACH(mirror, frame->mirrors) {
        reflector *sheet = &reflectors->items[reflectors->count++];
        *sheet = (reflector){.mirror = mirror};
        if (mirror_add_draw(list, sheet, view) && view->bounces > 0) find_area(sheet, view);
    }
    EACH(water, frame->waters) {
        if (view->hides_water) break;
        reflector *sheet = &reflectors->items[reflectors->count++];
        *sheet = (reflector){.water = water};
        bool is_seen = water_add_draws(list, sheet, context, oceans, view);
        if (is_seen && view->is_main && water->material.reflections) find_area(sheet, view);
    }
}
