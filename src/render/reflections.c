#include "render/reflections.h"

#include "render/renderer.h"
#include "render/water_surface.h"

enum { MAX_REFLECTIONS = 8 };

void reflector_bind(renderer *engine, const reflector *sheet, text_builder *defines) {
    define_if(defines, "REFLECTED", sheet->picture);
    if (!sheet->picture) return;
    gpu_set_texture(engine->gpu, "u_reflection", sheet->picture, GPU_SMOOTH);
    GPU_SET(engine->gpu, "u_reflection_window", sheet->window);
}

static void bind_mirror(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    const reflector *sheet = item->surface;
    if (pass == PASS_FORWARD) reflector_bind(engine, sheet, defines);
    GPU_SET(engine->gpu, "u_mirror_tint", sheet->mirror->tint);
}

static const surface_kind mirror_surface = {SHADER("mirror"), bind_mirror, true};

// The part of the picture, in uv, that a square of 1 m under `transform` covers.
static box3 covered_area(const view *seen, const matrix *transform) {
    static const float2 corners[] = {{{-0.5f, -0.5f}}, {{0.5f, -0.5f}}, {{0.5f, 0.5f}}, {{-0.5f, 0.5f}}};
    float4 clip[4];
    for (int i = 0; i < 4; i++)
        clip[i] = transform4(&seen->projection,
                             with_w(sub3(transform_point(transform, f3(corners[i].x, 0, corners[i].y)), seen->eye), 1));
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

static matrix extent_of(const reflector *sheet, const view *seen) {
    if (sheet->mirror) return sheet->mirror->transform;
    if (!sheet->water->sea) return sheet->water->transform;
    float level = sheet->water->transform.column[3].y;
    return matrix_compose(f3(seen->eye.x, level, seen->eye.z), quaternion_identity(), splat3(2e4f));
}

static float4 plane_of(const matrix *extent) {
    float3 normal = normalize3(cross3(extent->column[2].xyz, extent->column[0].xyz));
    if (dot3(normal, extent->column[1].xyz) < 0) normal = scale3(normal, -1);
    return with_w(normal, -dot3(normal, extent->column[3].xyz));
}

static bool faces_eye(float4 plane, const view *seen) {
    return seen->orthographic ? dot3(plane.xyz, seen->forward) < 0 : dot3(plane.xyz, seen->eye) + plane.w > 0;
}

static void cut_to_unhidden(reflector *sheet, const view *seen, const depth_tiles *tiles) {
    const float widest_bend = 0.04f;
    matrix extent = extent_of(sheet, seen);
    float4 top = plane_of(&extent);
    if (sheet->water && sheet->water->sea) top.w -= sheet->water->sea_options->wave_height;
    if (!faces_eye(top, seen)) return;
    box3 shown = box_grow(unhidden_area(tiles, seen, top), sheet->water ? widest_bend : 0);
    sheet->area = (box3){max3(sheet->area.min, shown.min), min3(sheet->area.max, shown.max)};
}

// The view from behind the sheet, cut down to the pixels of its area. False if there are none.
static bool mirrored_view(const view *seen, reflector *sheet, float resolution, view *result) {
    const matrix extent = extent_of(sheet, seen);
    const box3 area = sheet->area;
    const float4 plane = plane_of(&extent);
    const float3 normal = plane.xyz, center = extent.column[3].xyz;
    if (!(faces_eye(plane, seen) && area.min.x < area.max.x && area.min.y < area.max.y)) return false;
    *result = *seen;
    for (int i = 0; i < 4; i++) {
        float3 *axis = &result->pose.column[i].xyz;
        *axis = add_scaled3(*axis, normal, -2 * dot3(normal, i < 3 ? *axis : sub3(*axis, center)));
    }
    for (int axis = 0; axis < 2; axis++) {
        // Whole blocks of pixels, so that the targets seldom change size and the texels stay put on the screen.
        // Any multiple of 12 is a gpu_steady_size.
        float pixels = resolution * (float)(axis ? seen->height : seen->width), block = 12 / pixels;
        float from = floorf(area.min.at[axis] / block) * block, to = ceilf(area.max.at[axis] / block) * block;
        result->low.at[axis] = mixf(seen->low.at[axis], seen->high.at[axis], from);
        result->high.at[axis] = mixf(seen->low.at[axis], seen->high.at[axis], to);
        *(axis ? &result->height : &result->width) = (int)lroundf((to - from) * pixels);
        sheet->window.at[axis] = 1 / (to - from);
        sheet->window.at[2 + axis] = -from / (to - from);
    }
    result->clip_plane =
        with_w(normal, -dot3(normal, center) - 1e-4f * distance3(seen->eye, center) * (resolution >= 0.5f));
    result->is_main = false;
    view_finish(result);
    return true;
}

static const gpu_texture *draw_nested(renderer *engine, const view *reflected, view_targets *outer, size_t slot) {
    while (outer->nested.count <= slot) PUSH(outer->nested, NEW(view_targets));
    bool timed = engine->timed;
    engine->timed = false;
    draw_view(engine, reflected, outer->nested.items[slot]);
    engine->timed = timed;
    return &outer->nested.items[slot]->radiance;
}

static void reflect_in_mirror(renderer *engine, const view *seen, view_targets *targets, reflector *sheet,
                              size_t *slot) {
    view reflected;
    if (!mirrored_view(seen, sheet, seen->is_main ? engine->quality->mirror_resolution : 1, &reflected)) return;
    reflected.bounces--;
    sheet->picture = draw_nested(engine, &reflected, targets, (*slot)++);
}

static void reflect_in_water(renderer *engine, const view *seen, view_targets *targets, reflector *sheet,
                             size_t *slot) {
    const frame_water *water = sheet->water;
    view reflected;
    float resolution = water->sea ? engine->quality->sea_resolution : engine->quality->water_resolution;
    if (!mirrored_view(seen, sheet, resolution, &reflected)) return;
    reflected.bounces = 0;
    reflected.detail_error *= water->sea ? 2 : 1.3f; // Ripples bend the picture by more than that.
    reflected.crowd_detail *= water->sea ? 0.5f : 0.7f;
    reflected.hides_water = reflected.hides_sun = true;
    reflected.hides_background = water->sea; // Waves reflect the sky by their own normals.
    sheet->picture = draw_nested(engine, &reflected, targets, (*slot)++);
}

static void find_area(reflector *sheet, const view *seen) {
    matrix extent = extent_of(sheet, seen);
    sheet->area = covered_area(seen, &extent);
}

void reflectors_collect(renderer *engine, const view *seen, view_targets *targets) {
    const frame *contents = engine->frame;
    targets->reflectors.count = 0;
    RESERVE(targets->reflectors, contents->mirrors.count + contents->waters.count); // Draws point into it.
    EACH(mirror, contents->mirrors) {
        box3 bounds = box_transform(mirror->mesh->bounds, &mirror->transform);
        if (!view_sees(seen, bounds)) continue;
        reflector *sheet = &targets->reflectors.items[targets->reflectors.count++];
        *sheet = (reflector){.mirror = mirror};
        if (seen->bounces > 0) find_area(sheet, seen);
        draw_list_add(&targets->list, seen, bounds,
                      (draw){.kind = &mirror_surface,
                             .surface = sheet,
                             .mesh = mirror->mesh,
                             .level = -1,
                             .transform = mirror->transform,
                             .id = mirror->id,
                             .stage = STAGE_FORWARD});
    }
    EACH(water, contents->waters) {
        if (seen->hides_water) break;
        reflector *sheet = &targets->reflectors.items[targets->reflectors.count++];
        *sheet = (reflector){.water = water};
        bool is_seen = water_add_draws(engine, &targets->list, sheet, seen);
        if (is_seen && seen->is_main && water->look.reflections) find_area(sheet, seen);
    }
}

void reflections_draw(renderer *engine, const view *seen, view_targets *targets, bool has_depth) {
    bool any = false;
    EACH(sheet, targets->reflectors) any |= sheet->area.min.x < sheet->area.max.x;
    const depth_tiles *tiles = any && has_depth ? look_at_depth(engine, &targets->list, seen, &targets->depth) : NULL;
    EACH(sheet, targets->reflectors)
        if (tiles) cut_to_unhidden(sheet, seen, tiles);
    size_t slot = 0;
    EACH(sheet, targets->reflectors)
        if (slot < MAX_REFLECTIONS)
            (sheet->mirror ? reflect_in_mirror : reflect_in_water)(engine, seen, targets, sheet, &slot);
}
