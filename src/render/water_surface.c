#include "render/water_surface.h"

#include "base/hash.h"
#include "image/mipmaps.h"
#include "render/renderer.h"

static const float HORIZON = 65536;

static void write_with_mips(gpu *device, gpu_texture *texture, image *picture) {
    mip_chain chain;
    report ignored = {0};
    if (!mip_chain_build(picture, (mip_options){0}, &chain, &ignored)) return;
    gpu_texture_ensure(device, texture,
                       (gpu_texture_spec){GPU_RGBA32F, picture->width, picture->height, .levels = chain.count});
    for (int level = 0; level < chain.count; level++) gpu_texture_write(texture, level, 0, chain.levels[level]->pixels);
    mip_chain_free(&chain);
}

static const ocean_textures *upload_ocean(renderer *engine, const frame_water *water) {
    water_resources *resources = &engine->water;
    size_t index = (size_t)(water - engine->frame->waters.items);
    while (resources->oceans.count <= index) PUSH(resources->oceans, (ocean_textures){0});
    ocean_textures *textures = &resources->oceans.items[index];
    uint64_t key = HASH_VALUE(hash_mix(engine->frame->edition, (uintptr_t)water->sea), engine->frame->time);
    if (textures->key != key) {
        write_with_mips(engine->gpu, &textures->displacement, ocean_displacement(water->sea));
        write_with_mips(engine->gpu, &textures->surface, ocean_surface(water->sea));
        textures->key = key;
    }
    return textures;
}

/// How finely a view draws an ocean. It is u_sea_grid in shaders/lib/ocean.glsl.
typedef struct ocean_grid {
    float cells;              ///< Along a node.
    float reach;              ///< A node is split while the eye is within this many of its widths.
    float pretended_distance; ///< Gives an orthographic view the detail of a perspective one with such pixels.
    float flat_beyond;        ///< From this distance on, waves are too small to see in outline.
} ocean_grid;

static ocean_grid grid_for(const view *seen, const ocean_options *options) {
    ocean_grid grid = {8, seen->detail_error == 0 ? 8 : seen->detail_error < 1 ? 4 : 2, 0, 4 * HORIZON};
    if (seen->orthographic) grid.pretended_distance = view_pixel_size(seen, 0) * (float)seen->height;
    if (seen->orthographic || seen->detail_error == 0) return grid;
    float error_angle = seen->detail_error * (seen->high.y - seen->low.y) / (float)seen->height;
    if (error_angle > 0.004f) grid.cells = 4;
    grid.flat_beyond = maxf(0.5f * options->wave_height, 0.01f) / error_angle;
    return grid;
}

static void bind_ocean(renderer *engine, const frame_water *water) {
    gpu *device = engine->gpu;
    const ocean_options *options = water->sea_options;
    const ocean_textures *textures = upload_ocean(engine, water);
    const gpu_sampler tiling = {GPU_TRILINEAR, .wrap_u = GPU_REPEAT, .wrap_v = GPU_REPEAT};
    gpu_sampler sharpened = renderer_map_sampler(engine, true);
    sharpened.level_bias -= 1; // At a low angle, plain mip-mapping wipes out the waves that run across the view.
    gpu_set_texture(device, "u_sea_displacement", &textures->displacement, tiling);
    gpu_set_texture(device, "u_sea_surface", &textures->surface, sharpened);
    GPU_SET(device, "u_sea", f3(1 / options->patch, (float)options->resolution, engine->frame->calm ? 0 : 1));
    GPU_SET(device, "u_sea_grid", grid_for(engine->bound_view, options));
    float speed = length2(options->wind);
    GPU_SET(device, "u_sea_motion",
            f3(options->wind.x / maxf(speed, 1e-3f), options->wind.y / maxf(speed, 1e-3f),
               maxf(options->wave_height, 0.01f)));
}

static void bind_flow(renderer *engine, const frame_water *water) {
    const float cycle = 2.5f; // Seconds for which a layer of ripples drifts before it starts again.
    gpu_set_texture(engine->gpu, "u_flow_map",
                    upload_image(&engine->uploads, (image_upload){.source = water->flow_map}), GPU_SMOOTH);
    float3 along_x = scale3(normalize3(water->transform.column[0].xyz), water->flow_speed * cycle);
    GPU_SET(engine->gpu, "u_flow",
            f3(along_x.x, along_x.z, engine->frame->calm ? 0 : (float)fmod(engine->frame->time / cycle, 1)));
}

static void bind_water(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    const reflector *sheet = item->surface;
    const frame_water *water = sheet->water;
    define_if(defines, "OCEAN", water->sea);
    (water->sea ? bind_ocean : bind_flow)(engine, water);
    if (pass != PASS_FORWARD) return;
    reflector_bind(engine, sheet, defines);
    gpu_set_texture(engine->gpu, "u_ripples",
                    upload_image(&engine->uploads, (image_upload){water->ripples, .mipmaps = true}),
                    renderer_map_sampler(engine, false));
    GPU_SET(engine->gpu, "u_water_color", with_w(water->look.color, 1 / water->look.clarity));
    GPU_SET(engine->gpu, "u_water_finish",
            f4(water->look.roughness, water->look.foam, water->ripple_strength, 1 / water->ripple_size));
}

static const surface_kind water_surface = {SHADER("water"), bind_water, true};

// A square of 1 m, in 1, 4 or 8 cells a side.
static mesh *patch_of(water_resources *resources, uint32_t cells) {
    mesh **kept = &resources->patches[cells / 4];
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
    water_resources *resources;
    draw_list *list;
    const view *seen;
    draw node;
    ocean_grid grid;
    float smallest, swell;
} ocean_search;

// Strugar's continuous levels of detail: the vertex shader folds a node's grid into its parent's before they meet.
static void search_nodes(ocean_search *search, float3 corner, float size) {
    const view *seen = search->seen;
    const ocean_grid *grid = &search->grid;
    box3 level = {corner, add3(corner, f3(size, 0, size))}, bounds = box_grow(level, search->swell);
    if (!view_sees(seen, bounds)) return;
    float distance = seen->orthographic ? grid->pretended_distance : box_distance(level, seen->eye);
    bool is_flat = distance > grid->flat_beyond;
    if (size > search->smallest && distance < (is_flat ? 0.3f : grid->reach) * size) {
        for (int i = 0; i < 4; i++)
            search_nodes(search, add_scaled3(corner, f3((float)(i & 1), 0, (float)(i >> 1)), size / 2), size / 2);
        return;
    }
    // Flat nodes share no vertices with their neighbours, so they overlap them.
    float overlap = is_flat ? 0.03f * distance : 0;
    search->node.transform =
        matrix_compose(sub3(corner, f3(overlap, 0, overlap)), quaternion_identity(), splat3(size + 2 * overlap));
    search->node.mesh = patch_of(search->resources, is_flat ? 1 : (uint32_t)grid->cells);
    if (search->node.mesh) draw_list_add(search->list, seen, bounds, search->node);
}

bool water_add_draws(renderer *engine, draw_list *list, const reflector *sheet, const view *seen) {
    const frame_water *water = sheet->water;
    size_t before = list->draws.count;
    draw item = {.kind = &water_surface,
                 .surface = sheet,
                 .mesh = water->mesh,
                 .level = -1,
                 .transform = water->transform,
                 .id = water->id,
                 .stage = STAGE_WATER,
                 .double_sided = true};
    if (!water->sea) {
        box3 bounds = box_transform(water->mesh->bounds, &water->transform);
        if (view_sees(seen, bounds)) draw_list_add(list, seen, bounds, item);
        return list->draws.count > before;
    }
    const ocean_options *options = water->sea_options;
    ocean_search search = {&engine->water, list, seen, item, .grid = grid_for(seen, options)};
    search.smallest = search.grid.cells * options->patch / (float)options->resolution;
    search.swell = options->wave_height * (1.5f + options->choppiness);
    float3 center = f3(roundf(seen->eye.x / HORIZON) * HORIZON, water->transform.column[3].y,
                       roundf(seen->eye.z / HORIZON) * HORIZON);
    for (int i = 0; i < 4; i++)
        search_nodes(&search, add_scaled3(center, f3((float)(i & 1) - 1, 0, (float)(i >> 1) - 1), HORIZON), HORIZON);
    return list->draws.count > before;
}

void water_resources_free(water_resources *resources) {
    EACH(textures, resources->oceans) {
        gpu_texture_free(&textures->displacement);
        gpu_texture_free(&textures->surface);
    }
    free(resources->oceans.items);
    for (size_t i = 0; i < COUNT_OF(resources->patches); i++) mesh_release(resources->patches[i]);
}
