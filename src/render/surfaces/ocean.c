#include "render/surfaces/ocean.h"

#include "image/mipmaps.h"

static void write_with_mips(device *device, texture *texture, image *map) {
    mip_chain chain;
    report ignored = {0};
    if (!mip_chain_build(map, (mip_options){0}, &chain, &ignored)) return;
    texture_ensure(device, texture, (texture_spec){FORMAT_RGBA32F, map->width, map->height, .mips = chain.count});
    for (int level = 0; level < chain.count; level++) texture_write(texture, level, 0, chain.levels[level]->pixels);
    mip_chain_free(&chain);
}

const ocean_maps *ocean_upload(ocean_cache *cache, device *device, const frame *frame, const frame_water *water) {
    while (cache->maps.count < frame->waters.count) PUSH(cache->maps, (ocean_maps){0});
    ocean_maps *maps = &cache->maps.items[water - frame->waters.items];
    const uint64_t key = HASH_VALUE(water_hash(frame->revision, water), frame->time);
    if (maps->key != key) {
        write_with_mips(device, &maps->displacement, ocean_displacement(water->sea));
        write_with_mips(device, &maps->surface, ocean_surface(water->sea));
        maps->key = key;
    }
    return maps;
}

/// How finely a view draws an ocean.
typedef struct ocean_grid {
    float cells;                 ///< Along a node.
    float split_distance;        ///< A node is split while the eye is within this many of its widths.
    float orthographic_distance; ///< Gives an orthographic view the detail of a perspective one with such pixels.
    float flat_beyond;           ///< From this distance on, waves are too small to see in outline.
} ocean_grid;

static ocean_grid grid_for(const view *view, const ocean_options *options) {
    ocean_grid grid = {8, view->lod_error == 0 ? 8 : view->lod_error < 1 ? 4 : 2, 0, 4 * OCEAN_HORIZON};
    if (view->orthographic) grid.orthographic_distance = view_pixel_size(view, 0) * (float)view->height;
    if (view->orthographic || view->lod_error == 0) return grid;
    float error_angle = view->lod_error * (view->high.y - view->low.y) / (float)view->height;
    if (error_angle > 0.004f) grid.cells = 4;
    grid.flat_beyond = maxf(0.5f * options->wave_height, 0.01f) / error_angle;
    return grid;
}

ocean_inputs ocean_inputs_of(const surface_context *context, const ocean_options *options, const ocean_maps *maps) {
    const ocean_grid grid = grid_for(context->view, options);
    sampler sharpened = repeating_sampler(context, true);
    sharpened.mip_bias -= 1; // At a low angle, plain mip-mapping wipes out the waves that run across the view.
    return OCEAN_INPUTS(.patches_per_metre = 1 / options->patch, .resolution = (float)options->resolution,
                        .wave_scale = context->draw->frame->calm ? 0 : 1,
                        .wave_height = maxf(options->wave_height, 0.01f),
                        .wind_direction = scale2(options->wind, 1 / maxf(length2(options->wind), 1e-3f)),
                        .cells = grid.cells, .split_distance = grid.split_distance,
                        .orthographic_distance = grid.orthographic_distance, .flat_beyond = grid.flat_beyond,
                        .displacement = sampled(&maps->displacement, (sampler){FILTER_TRILINEAR, ADDRESS_REPEAT,
                                                                               .address_v = ADDRESS_REPEAT}),
                        .surface = sampled(&maps->surface, sharpened));
}

// A square of 1 m, in 1, 4 or 8 cells a side.
static mesh *patch_of(ocean_cache *cache, uint32_t cells) {
    mesh **kept = &cache->patches[cells / 4];
    if (*kept) return *kept;
    const uint32_t side = cells + 1;
    report ignored = {0};
    mesh *patch = mesh_create((size_t)side * side, (size_t)6 * cells * cells, 0, &ignored);
    for (uint32_t i = 0, *next = patch ? patch->indices : NULL; patch && i < side * side; i++) {
        uint32_t x = i % side, z = i / side;
        patch->positions[i] = f3((float)x / (float)cells, 0, (float)z / (float)cells);
        const uint32_t cell[] = {i, i + side, i + side + 1, i, i + side + 1, i + 1};
        for (int corner = 0; corner < 6 && x < cells && z < cells; corner++) *next++ = cell[corner];
    }
    return *kept = patch;
}

typedef struct ocean_search {
    ocean_cache *cache;
    draw_list *list;
    const view *view;
    draw node;
    ocean_grid grid;
    float smallest, swell;
} ocean_search;

// Strugar's continuous LOD: the vertex shader folds a node's grid into its parent's before they meet.
static void search_nodes(ocean_search *search, float3 corner, float size) {
    const view *view = search->view;
    const ocean_grid *grid = &search->grid;
    box3 level = {corner, add3(corner, f3(size, 0, size))}, bounds = box_grow(level, search->swell);
    if (!view_sees(view, bounds)) return;
    float distance = view->orthographic ? grid->orthographic_distance : box_distance(level, view->eye);
    bool is_flat = distance > grid->flat_beyond;
    if (size > search->smallest && distance < (is_flat ? 0.3f : grid->split_distance) * size) {
        for (int i = 0; i < 4; i++)
            search_nodes(search, add_scaled3(corner, f3((float)(i & 1), 0, (float)(i >> 1)), size / 2), size / 2);
        return;
    }
    // Flat nodes share no vertices with their neighbours, so they overlap them.
    float overlap = is_flat ? 0.03f * distance : 0;
    search->node.transform =
        matrix_compose(sub3(corner, f3(overlap, 0, overlap)), quaternion_identity(), splat3(size + 2 * overlap));
    search->node.mesh = patch_of(search->cache, is_flat ? 1 : (uint32_t)grid->cells);
    if (search->node.mesh) draw_list_add(search->list, view, bounds, search->node);
}

void ocean_add_draws(draw_list *list, ocean_cache *cache, const frame_water *water, draw node, const view *view) {
    const ocean_options *options = water->sea_options;
    ocean_search search = {cache, list, view, node, .grid = grid_for(view, options)};
    search.smallest = search.grid.cells * options->patch / (float)options->resolution;
    search.swell = ocean_swell(options);
    float3 center = f3(roundf(view->eye.x / OCEAN_HORIZON) * OCEAN_HORIZON, water->transform.column[3].y,
                       roundf(view->eye.z / OCEAN_HORIZON) * OCEAN_HORIZON);
    for (int i = 0; i < 4; i++)
        search_nodes(&search, add_scaled3(center, f3((float)(i & 1) - 1, 0, (float)(i >> 1) - 1), OCEAN_HORIZON),
                     OCEAN_HORIZON);
}

void ocean_cache_free(ocean_cache *cache) {
    EACH(maps, cache->maps) {
        texture_free(&maps->displacement);
        texture_free(&maps->surface);
    }
    free(cache->maps.items);
    for (size_t i = 0; i < COUNT_OF(cache->patches); i++) mesh_release(cache->patches[i]);
}
