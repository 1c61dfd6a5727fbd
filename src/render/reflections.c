#include "render/reflections.h"

#include "render/renderer.h"
#include "render/water_surface.h"

enum { MOST_REFLECTIONS = 8 };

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

// The view from behind the sheet, cut down to the pixels that the sheet covers. False if there are none.
static bool mirrored_view(const view *seen, const matrix *sheet, float resolution, view *result, float4 *window) {
    float3 normal = normalize3(cross3(sheet->column[2].xyz, sheet->column[0].xyz)), center = sheet->column[3].xyz;
    if (dot3(normal, sheet->column[1].xyz) < 0) normal = scale3(normal, -1);
    float facing = seen->orthographic ? -dot3(normal, seen->forward) : dot3(normal, sub3(seen->eye, center));
    box3 area = covered_area(seen, sheet);
    if (!(facing > 0 && area.min.x < area.max.x && area.min.y < area.max.y)) return false;
    *result = *seen;
    for (int i = 0; i < 4; i++) {
        float3 *axis = &result->pose.column[i].xyz;
        *axis = add_scaled3(*axis, normal, -2 * dot3(normal, i < 3 ? *axis : sub3(*axis, center)));
    }
    for (int axis = 0; axis < 2; axis++) {
        // Whole blocks of pixels, so that the targets seldom change size and the texels stay put on the screen.
        float pixels = resolution * (float)(axis ? seen->height : seen->width), block = 16 / pixels;
        float from = floorf(area.min.at[axis] / block) * block, to = ceilf(area.max.at[axis] / block) * block;
        result->low.at[axis] = mixf(seen->low.at[axis], seen->high.at[axis], from);
        result->high.at[axis] = mixf(seen->low.at[axis], seen->high.at[axis], to);
        *(axis ? &result->height : &result->width) = (int)lroundf((to - from) * pixels);
        window->at[axis] = 1 / (to - from);
        window->at[2 + axis] = -from / (to - from);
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
    if (!mirrored_view(seen, &sheet->mirror->transform, seen->is_main ? engine->quality->mirror_resolution : 1,
                       &reflected, &sheet->window))
        return;
    reflected.bounces--;
    sheet->picture = draw_nested(engine, &reflected, targets, (*slot)++);
}

static void reflect_in_water(renderer *engine, const view *seen, view_targets *targets, reflector *sheet,
                             size_t *slot) {
    const frame_water *water = sheet->water;
    matrix extent = water->transform;
    if (water->sea)
        extent = matrix_compose(f3(seen->eye.x, extent.column[3].y, seen->eye.z), quaternion_identity(), splat3(2e4f));
    view reflected;
    float resolution = water->sea ? engine->quality->sea_resolution : engine->quality->water_resolution;
    if (!mirrored_view(seen, &extent, resolution, &reflected, &sheet->window)) return;
    reflected.bounces = 0;
    reflected.detail_error *= water->sea ? 2 : 1.3f; // Ripples bend the picture by more than that.
    reflected.crowd_detail *= water->sea ? 0.5f : 0.7f;
    reflected.hides_water = reflected.hides_sun = true;
    reflected.hides_background = water->sea; // Waves reflect the sky by their own normals.
    sheet->picture = draw_nested(engine, &reflected, targets, (*slot)++);
}

void reflections_draw(renderer *engine, const view *seen, view_targets *targets) {
    const frame *contents = engine->frame;
    targets->reflectors.count = 0;
    RESERVE(targets->reflectors, contents->mirrors.count + contents->waters.count); // Draws point into it.
    size_t slot = 0;
    EACH(mirror, contents->mirrors) {
        box3 bounds = box_transform(mirror->mesh->bounds, &mirror->transform);
        if (!view_sees(seen, bounds)) continue;
        reflector *sheet = &targets->reflectors.items[targets->reflectors.count++];
        *sheet = (reflector){.mirror = mirror};
        if (seen->bounces > 0 && slot < MOST_REFLECTIONS) reflect_in_mirror(engine, seen, targets, sheet, &slot);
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
        if (is_seen && seen->is_main && water->look.reflections && slot < MOST_REFLECTIONS)
            reflect_in_water(engine, seen, targets, sheet, &slot);
    }
}
