#include "render/suns.h"

#include "base/hash.h"
#include "render/casters.h"
#include "render/renderer.h"

#include <string.h>

static int wrapped(int tile) { return (tile % CASCADE_TILES + CASCADE_TILES) % CASCADE_TILES; }

static view tile_view(const cascade_plan *plan, float cascade_size, int x, int y, int texels) {
    float side = cascade_size / CASCADE_TILES;
    view seen = {.pose = plan->axes,
                 .high = f2(side, side),
                 .orthographic = true,
                 .far = plan->top - plan->bottom,
                 .width = texels,
                 .height = texels,
                 .detail_error = 0.7f,
                 .crowd_detail = 1.5f};
    seen.pose.column[3].xyz = transform_point(&plan->axes, f3(side * (float)x, side * (float)y, plan->top));
    view_finish(&seen);
    return seen;
}

typedef struct stale_tile {
    view seen;
    gpu_pass target;
    bool has_casters;
} stale_tile;

typedef ARRAY(stale_tile) stale_tiles;

// Without `moving`, it looks at the still maps; with it, at the live ones, which start as copies of those.
static void find_stale_tiles(sun_shadows *shadows, const cascade_plan *plan, const cascade *each, int layer,
                             uint64_t still_hash, const caster_set *moving, stale_tiles *stale) {
    int texels = shadows->still.spec.width / CASCADE_TILES;
    for (int y = each->first_tile[1]; y < each->first_tile[1] + CASCADE_TILES; y++)
        for (int x = each->first_tile[0]; x < each->first_tile[0] + CASCADE_TILES; x++) {
            view seen = tile_view(plan, each->size, x, y, texels);
            uint64_t key = HASH_VALUE(HASH_VALUE(still_hash, seen.projection), seen.eye);
            uint64_t movers = moving ? casters_hash(moving, &seen) : 0;
            uint64_t *held = &(moving ? shadows->live_keys : shadows->still_keys)[layer][wrapped(y)][wrapped(x)];
            if (*held == hash_mix(key, movers)) continue;
            *held = hash_mix(key, movers);
            gpu_pass target = {.depth = moving ? &shadows->live : &shadows->still,
                               .layer = layer,
                               .area = {wrapped(x) * texels, wrapped(y) * texels, texels, texels},
                               .clear_depth = !moving};
            PUSH(*stale, (stale_tile){seen, target, !moving || movers});
        }
}

static void redraw_tiles(renderer *engine, const stale_tiles *stale, bool live) {
    // A copy waits for all that has been drawn, so the copies come first.
    if (live)
        EACH(tile, *stale)
            gpu_texture_copy(engine->gpu, &engine->sun_shadows.still, tile->target.layer, tile->target.depth,
                             tile->target.layer, tile->target.area);
    EACH(tile, *stale)
        if (tile->has_casters)
            casters_draw(engine, &tile->seen, live ? ITEMS_MOVING_CASTERS : ITEMS_STILL_CASTERS, &tile->target);
}

static void update_maps(renderer *engine, int layers, uint64_t still_hash, const caster_set *moving) {
    sun_shadows *shadows = &engine->sun_shadows;
    int size = engine->quality->sun_shadow_size, layer = 0;
    gpu_texture *maps = moving ? &shadows->live : &shadows->still;
    if (gpu_texture_ensure(engine->gpu, maps,
                           (gpu_texture_spec){GPU_DEPTH, size, size, .layers = maxi(layers, maps->spec.layers)}))
        memset(moving ? shadows->live_keys : shadows->still_keys, 0, sizeof(tile_keys));
    stale_tiles stale = {0};
    for (const cascade_plan *plan = shadows->plans; plan < shadows->plans + engine->frame->suns.count; plan++) {
        // The widest comes first, so that cascades keep their layers when a finer one is added.
        for (int i = plan->count - 1; i >= 0; i--)
            find_stale_tiles(shadows, plan, &plan->cascades[i], layer++, still_hash, moving, &stale);
    }
    redraw_tiles(engine, &stale, moving != NULL);
    free(stale.items);
    gpu_set_texture(engine->gpu, "u_sun_shadows", maps,
                    (gpu_sampler){GPU_BILINEAR, GPU_REPEAT, GPU_REPEAT, .compare = true});
    gpu_set_texture(engine->gpu, "u_sun_depths", maps,
                    (gpu_sampler){GPU_NEAREST, GPU_REPEAT, GPU_REPEAT, .blocky = true});
}

void sun_shadows_update(renderer *engine, const view *camera_view, float focus) {
    const frame *contents = engine->frame;
    box3 casters = box_empty();
    bool any_moves = false;
    EACH(item, contents->items) {
        if (!item_passes(item, ITEMS_CASTERS)) continue;
        casters = box_union(casters, item->bounds);
        any_moves |= item->moves;
    }
    EACH(land, contents->terrains) {
        if (!land->casts_shadow) continue;
        casters = box_union(casters, land->bounds);
        any_moves |= land->moves;
    }
    int layers = 0;
    for (size_t i = 0; i < contents->suns.count; i++) {
        const light *sun = &contents->suns.items[i];
        cascade_plan *plan = &engine->sun_shadows.plans[i];
        plan->count = 0;
        if (sun->shadow != SHADOW_NONE && !box_is_empty(casters))
            *plan = cascades_plan(sun->direction, casters, contents->bounds, camera_view, focus,
                                  engine->quality->sun_shadow_size);
        layers += plan->count;
    }
    if (layers == 0) return;
    caster_set still = casters_gather(contents, ITEMS_STILL_CASTERS, NULL),
               moving = casters_gather(contents, ITEMS_MOVING_CASTERS, NULL);
    uint64_t still_hash = hash_mix(casters_hash(&still, NULL), contents->stock);
    update_maps(engine, layers, still_hash, NULL);
    if (any_moves) update_maps(engine, layers, still_hash, &moving);
    free(still.items.items);
    free(moving.items.items);
}

void suns_define(const renderer *engine, text_builder *defines) {
    const frame *contents = engine->frame;
    text_append(defines, "#define SUN_COUNT %zu\n", contents->suns.count);
    for (size_t i = 0; i < contents->suns.count; i++) {
        shadow_filter filter = engine->sun_shadows.plans[i].count ? contents->suns.items[i].shadow : SHADOW_NONE;
        if (engine->quality->soft_shadow_taps == 0 && filter != SHADOW_NONE) filter = SHADOW_HARD;
        text_append(defines, "#define SUN_%zu_FILTER %d\n", i, filter);
    }
    text_append(defines, "#define SUN_MAP_SIZE %d.0\n#define SOFT_TAPS %d\n", engine->quality->sun_shadow_size,
                engine->quality->soft_shadow_taps);
}

/// In light space, relative to the eye.
typedef struct sun_uniforms {
    float4 suns[FRAME_MAX_SUNS][4];
    float3 squares[FRAME_MAX_SUNS][MAX_CASCADES], maps[FRAME_MAX_SUNS][MAX_CASCADES];
} sun_uniforms;

// PCSS looks for blockers as far aside as the sun's disc lets the tallest one reach.
static float search_radius(const light *sun, box3 bounds) {
    if (sun->shadow != SHADOW_PCSS) return 0;
    return tanf(sun->angular_size / 2) * box_size(bounds).y / maxf(fabsf(sun->direction.y), 0.3f);
}

static void describe_cascades(const cascade_plan *plan, float3 eye, float margin, float3 *squares, float3 *maps) {
    for (int i = 0; i < plan->count; i++) { // Widest first, as in the layers.
        const cascade *each = &plan->cascades[plan->count - 1 - i];
        float size = each->size, reach = cascade_reach(each) - clampf(margin, 0.004f * size, 0.05f * size);
        squares[i] = f3(each->center.x - eye.x, each->center.y - eye.y, reach);
        maps[i] = f3(eye.x / size - floorf(eye.x / size), eye.y / size - floorf(eye.y / size), 1 / size);
    }
}

void suns_bind(renderer *engine, const view *seen) {
    sun_uniforms values = {0};
    size_t count = engine->frame->suns.count;
    for (size_t i = 0, layer = 0; i < count; i++) {
        const light *sun = &engine->frame->suns.items[i];
        const cascade_plan *plan = &engine->sun_shadows.plans[i];
        values.suns[i][0] = with_w(scale3(sun->direction, -1), tanf(sun->angular_size / 2));
        values.suns[i][1] = with_w(scale3(sun->color, sun->intensity), (float)layer);
        if (plan->count == 0) continue;
        matrix to_light = matrix_transpose(&plan->axes);
        float3 eye = transform_point(&to_light, seen->eye);
        float depth_scale = 1 / (plan->top - plan->bottom), search = search_radius(sun, engine->frame->bounds);
        values.suns[i][2] = with_w(plan->axes.column[0].xyz, search);
        values.suns[i][3] = f4(depth_scale, (eye.z - plan->bottom) * depth_scale, seen->detail_error, 0);
        describe_cascades(plan, eye, search, values.squares[i], values.maps[i]);
        layer += (size_t)plan->count;
    }
    gpu_set(engine->gpu, "u_suns", values.suns, count * sizeof *values.suns);
    gpu_set(engine->gpu, "u_cascade_squares", values.squares, count * sizeof *values.squares);
    gpu_set(engine->gpu, "u_cascade_maps", values.maps, count * sizeof *values.maps);
}

void sun_shadows_free(sun_shadows *shadows) {
    gpu_texture_free(&shadows->still);
    gpu_texture_free(&shadows->live);
}
