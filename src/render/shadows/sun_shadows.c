#include "render/shadows/sun_shadows.h"

#include "render/shadows/casters.h"
#include "render/shadows/cloud_shadows.h"

#include <string.h>

static int wrapped(int tile) { return (tile % CASCADE_TILES + CASCADE_TILES) % CASCADE_TILES; }

static view tile_view(const cascade_plan *plan, float cascade_size, int x, int y, int texels) {
    float side = cascade_size / CASCADE_TILES;
    view view = {.pose = plan->axes,
                 .high = f2(side, side),
                 .orthographic = true,
                 .far = plan->top - plan->bottom,
                 .width = texels,
                 .height = texels,
                 .lod_error = 0.7f,
                 .foliage_detail = 1.5f};
    view.pose.column[3].xyz = transform_point(&plan->axes, f3(side * (float)x, side * (float)y, plan->top));
    view_finish(&view);
    return view;
}

typedef struct map_update {
    const draw_context *context;
    sun_shadows *shadows;
    caster_set *still, *moving;
    uint64_t static_hash;
} map_update;

static void update_tile(const map_update *update, const view *view, int layer, int x, int y) {
    shadow_tiles *tiles = &update->shadows->tiles, *backups = &update->shadows->backups;
    const uint64_t static_key = HASH_VALUE(HASH_VALUE(update->static_hash, view->projection), view->eye);
    const uint64_t movers = casters_hash(update->moving, view),
                   key = movers ? hash_mix(static_key, movers) : static_key;
    uint64_t *held = &tiles->keys[layer][y][x], *backed_up = &backups->keys[layer][y][x];
    if (*held == key) return;
    render_pass pass = {"sun shadow", .depth = &tiles->maps, .layer = layer,
                        .viewport = {x * view->width, y * view->height, view->width, view->height},
                        .clear_depth = true};
    if (*held != static_key && *backed_up == static_key)
        texture_copy(&backups->maps, &tiles->maps, layer, pass.viewport);
    else if (*held != static_key)
        casters_draw(update->context, update->still, view, &pass);
    *held = key;
    if (!movers) return;
    if (*backed_up != static_key) texture_copy(&tiles->maps, &backups->maps, layer, pass.viewport);
    *backed_up = static_key;
    pass.clear_depth = false;
    casters_draw(update->context, update->moving, view, &pass);
}

static void ensure_tiles(const draw_context *context, shadow_tiles *tiles, int layers) {
    const int size = context->quality->sun_shadow_size;
    const texture_spec spec = {FORMAT_DEPTH, size, size, .layers = maxi(layers, tiles->maps.spec.layers)};
    if (texture_ensure(context->device, &tiles->maps, spec)) memset(tiles->keys, 0, sizeof tiles->keys);
}

static void update_maps(const map_update *update, int layers) {
    sun_shadows *shadows = update->shadows;
    ensure_tiles(update->context, &shadows->tiles, layers);
    if (!box_is_empty(update->moving->bounds)) ensure_tiles(update->context, &shadows->backups, layers);
    const int texels = update->context->quality->sun_shadow_size / CASCADE_TILES;
    int layer = 0;
    for (const cascade_plan *plan = shadows->plans; plan < shadows->plans + FRAME_MAX_SUNS; plan++)
        // The widest comes first, so that cascades keep their layers when a finer one is added.
        for (int i = plan->count - 1; i >= 0; i--, layer++)
            for (int tile = 0; tile < CASCADE_TILES * CASCADE_TILES; tile++) {
                const cascade *cascade = &plan->cascades[i];
                const int x = cascade->first_tile[0] + tile % CASCADE_TILES,
                          y = cascade->first_tile[1] + tile / CASCADE_TILES;
                const view view = tile_view(plan, cascade->size, x, y, texels);
                update_tile(update, &view, layer, wrapped(x), wrapped(y));
            }
}

void sun_shadows_update(const draw_context *context, sun_shadows *shadows, const view *camera_view, float focus) {
    const frame *frame = context->frame;
    bool any_casts = false;
    EACH(sun, frame->suns) any_casts |= sun->shadow != SHADOW_NONE;
    memset(shadows->plans, 0, sizeof shadows->plans);
    shadows->has_maps = false;
    if (!any_casts) return;
    caster_set still = casters_gather(frame, CASTERS_STATIC, NULL),
               moving = casters_gather(frame, CASTERS_DYNAMIC, NULL);
    const box3 bounds = box_union(still.bounds, moving.bounds);
    int layers = 0;
    for (size_t i = 0; i < frame->suns.count && !box_is_empty(bounds); i++) {
        const light *sun = &frame->suns.items[i];
        if (sun->shadow == SHADOW_NONE) continue;
        shadows->plans[i] =
            cascades_plan(sun->direction, bounds, frame->bounds, camera_view, focus, context->quality->sun_shadow_size);
        layers += shadows->plans[i].count;
    }
    const uint64_t hash = hash_mix(draw_context_hash(context), casters_hash(&still, NULL));
    shadows->has_maps = layers > 0;
    if (shadows->has_maps) update_maps(&(map_update){context, shadows, &still, &moving, hash}, layers);
    crown_sway_update(context, &shadows->sway, shadows->plans);
    casters_free(&still);
    casters_free(&moving);
}

// PCSS looks for blockers as far aside as the sun's disc lets the tallest one reach.
static float search_radius(const light *sun, box3 bounds) {
    const float min_elevation_sine = 0.3f;
    if (sun->shadow != SHADOW_PCSS) return 0;
    return tanf(sun->angular_size / 2) * box_size(bounds).y / maxf(fabsf(sun->direction.y), min_elevation_sine);
}

// `eye` is in light space. A filter that reaches `margin` aside stays within the cascade.
static shader_cascade describe_cascade(const cascade *cascade, float3 eye, float margin) {
    const float size = cascade->size, min_margin = 0.004f * size, max_margin = 0.05f * size;
    return SHADER_CASCADE(.center = f2(cascade->center.x - eye.x, cascade->center.y - eye.y),
                          .uv_offset = f2(eye.x / size - floorf(eye.x / size), eye.y / size - floorf(eye.y / size)),
                          .half_size = cascade_half_size(cascade) - clampf(margin, min_margin, max_margin),
                          .uv_scale = 1 / size);
}

suns_inputs suns_inputs_of(const sun_shadows *shadows, const sky_dome *sky, const frame *frame, const quality *quality,
                           const view *view) {
    const sampler tiled = {FILTER_BILINEAR, ADDRESS_REPEAT, .address_v = ADDRESS_REPEAT};
    const sampler unfiltered = {FILTER_NEAREST, ADDRESS_REPEAT, ADDRESS_REPEAT, .magnify_nearest = true};
    const texture *maps = shadows->has_maps ? &shadows->tiles.maps : NULL;
    const shader_cloud_shadows clouds = cloud_shadows_of(sky, frame, view);
    const texture *crowns = maps && shadows->sway.area.size > 0 ? &shadows->sway.crowns : NULL;
    suns_inputs suns =
        SUNS_INPUTS(.count = (int)frame->suns.count, .has_pcf = false, .has_pcss = false,
                    .map_size = (float)quality->sun_shadow_size, .map_texel = 1 / (float)quality->sun_shadow_size,
                    .pcss_taps = quality->pcss_taps, .clouds = clouds,
                    .sway = crown_sway_of(&shadows->sway, shadows->plans, frame, view->eye),
                    .shadow_maps = sampled(maps, tiled), .depths = sampled(maps, unfiltered),
                    .cloud_dome = sampled(clouds.strength > 0 ? &sky->coarse : NULL, SAMPLER_BILINEAR),
                    .crowns = sampled(crowns, SAMPLER_NEAREST));
    for (int i = 0, layer = 0; i < suns.count; layer += shadows->plans[i++].count) {
        const light *sun = &frame->suns.items[i];
        const cascade_plan *plan = &shadows->plans[i];
        const shadow_filter filter = plan->count == 0 ? SHADOW_NONE : quality->pcss_taps ? sun->shadow : SHADOW_HARD;
        const matrix to_light = matrix_transpose(&plan->axes);
        const float3 eye = transform_point(&to_light, view->eye);
        const float depth_scale = plan->count ? 1 / (plan->top - plan->bottom) : 0;
        const float radius = search_radius(sun, frame->bounds);
        suns.at[i] = SHADER_SUN(.toward = scale3(sun->direction, -1), .tan_radius = tanf(sun->angular_size / 2),
                                .color = scale3(sun->color, sun->intensity), .shadow = filter,
                                .x_axis = plan->axes.column[0].xyz, .y_axis = plan->axes.column[1].xyz,
                                .search_radius = radius, .first_layer = (float)layer, .depth_scale = depth_scale,
                                .depth_offset = (eye.z - plan->bottom) * depth_scale, .cascade_count = plan->count);
        for (int j = 0; j < plan->count; j++)
            suns.cascades[MAX_CASCADES * i + j] = describe_cascade(&plan->cascades[plan->count - 1 - j], eye, radius);
        suns.has_pcf |= filter == SHADOW_PCF;
        suns.has_pcss |= filter == SHADOW_PCSS;
    }
    return suns;
}

void sun_shadows_free(sun_shadows *shadows) {
    texture_free(&shadows->tiles.maps);
    texture_free(&shadows->backups.maps);
    texture_free(&shadows->sway.crowns);
}
