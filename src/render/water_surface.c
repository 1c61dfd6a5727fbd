#include "render/water_surface.h"

#include "base/hash.h"
#include "image/mipmaps.h"
#include "render/renderer.h"

enum { PATCH_CELLS = 8 };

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

// A node is split while the eye is within this many of its widths.
static float split_reach(const view *seen) { return seen->detail_error == 0 ? 8 : seen->detail_error < 1 ? 4 : 2; }

// An orthographic view is given the detail of a perspective one with pixels of the same size.
static float pretended_distance(const view *seen) {
    return seen->orthographic ? view_pixel_size(seen, 0) * (float)seen->height : 0;
}

static void bind_ocean(renderer *engine, const frame_water *water) {
    gpu *device = engine->gpu;
    const ocean_options *options = water->sea_options;
    const ocean_textures *textures = upload_ocean(engine, water);
    const gpu_sampler tiling = {GPU_TRILINEAR, .wrap_u = GPU_REPEAT, .wrap_v = GPU_REPEAT};
    gpu_sampler sharpened = tiling; // At a low angle, plain mip-mapping wipes out the waves that run across the view.
    sharpened.level_bias = engine->level_bias - 1;
    gpu_set_texture(device, "u_sea_displacement", &textures->displacement, tiling);
    gpu_set_texture(device, "u_sea_surface", &textures->surface, sharpened);
    GPU_SET(device, "u_sea", f3(1 / options->patch, (float)options->resolution, engine->frame->calm ? 0 : 1));
    GPU_SET(device, "u_sea_grid",
            f3(PATCH_CELLS, split_reach(engine->bound_view), pretended_distance(engine->bound_view)));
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

static mesh *make_patch(void) {
    enum { SIDE = PATCH_CELLS + 1 };
    report ignored = {0};
    mesh *patch = mesh_create((size_t)SIDE * SIDE, (size_t)6 * PATCH_CELLS * PATCH_CELLS, 0, &ignored);
    for (uint32_t i = 0, *next = patch ? patch->indices : NULL; patch && i < SIDE * SIDE; i++) {
        uint32_t x = i % SIDE, z = i / SIDE;
        patch->positions[i] = f3((float)x / PATCH_CELLS, 0, (float)z / PATCH_CELLS);
        const uint32_t cell[] = {i, i + SIDE, i + SIDE + 1, i, i + SIDE + 1, i + 1};
        for (int corner = 0; corner < 6 && x < PATCH_CELLS && z < PATCH_CELLS; corner++) *next++ = cell[corner];
    }
    return patch;
}

typedef struct ocean_search {
    draw_list *list;
    const view *seen;
    draw node;
    float smallest, swell;
} ocean_search;

// Strugar's continuous levels of detail: the vertex shader folds a node's grid into its parent's before they meet.
static void search_nodes(ocean_search *search, float3 corner, float size) {
    const view *seen = search->seen;
    box3 flat = {corner, add3(corner, f3(size, 0, size))}, bounds = box_grow(flat, search->swell);
    if (!view_sees(seen, bounds)) return;
    float distance = seen->orthographic ? pretended_distance(seen) : box_distance(flat, seen->eye);
    if (size > search->smallest && distance < split_reach(seen) * size) {
        for (int i = 0; i < 4; i++)
            search_nodes(search, add_scaled3(corner, f3((float)(i & 1), 0, (float)(i >> 1)), size / 2), size / 2);
        return;
    }
    search->node.transform = matrix_compose(corner, quaternion_identity(), splat3(size));
    draw_list_add(search->list, seen, bounds, search->node);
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
    if (!engine->water.patch) engine->water.patch = make_patch();
    item.mesh = engine->water.patch;
    const ocean_options *options = water->sea_options;
    ocean_search search = {list, seen, item, PATCH_CELLS * options->patch / (float)options->resolution,
                           options->wave_height * (1.5f + options->choppiness)};
    float3 center = f3(roundf(seen->eye.x / HORIZON) * HORIZON, water->transform.column[3].y,
                       roundf(seen->eye.z / HORIZON) * HORIZON);
    for (int i = 0; item.mesh && i < 4; i++)
        search_nodes(&search, add_scaled3(center, f3((float)(i & 1) - 1, 0, (float)(i >> 1) - 1), HORIZON), HORIZON);
    return list->draws.count > before;
}

void water_resources_free(water_resources *resources) {
    EACH(textures, resources->oceans) {
        gpu_texture_free(&textures->displacement);
        gpu_texture_free(&textures->surface);
    }
    free(resources->oceans.items);
    mesh_release(resources->patch);
}
