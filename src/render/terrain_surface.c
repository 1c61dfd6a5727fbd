#include "render/terrain_surface.h"

#include "render/grass_draws.h"
#include "render/picture_sets.h"
#include "render/renderer.h"

static void bind_layers(renderer *engine, const frame_terrain *land, text_builder *defines) {
    picture_set sets[TERRAIN_MAX_LAYERS];
    image *colors[TERRAIN_MAX_LAYERS], *surfaces[TERRAIN_MAX_LAYERS];
    float4 scales = {0};
    for (int i = 0; i < land->layer_count; i++) {
        colors[i] = land->layers[i].color;
        surfaces[i] = land->layers[i].surface;
        sets[i] = (picture_set){{{.source = colors[i], .srgb = true}, {.source = surfaces[i]}}, 2};
        scales.at[i] = 1 / land->layers[i].tile_size;
    }
    GPU_SET(engine->gpu, "u_layer_scales", scales);
    const image *color = land->layers[0].color, *surface = land->layers[0].surface;
    if (table_is_faster(&engine->uploads, color, land->layer_count) && color->width == surface->width &&
        color->height == surface->height) {
        bind_table(engine, sets, land->layer_count, defines);

        return;
    }
    gpu_set_texture(engine->gpu, "u_layer_colors", upload_layers(&engine->uploads, colors, land->layer_count, true),
                    renderer_map_sampler(engine, false));
    gpu_set_texture(engine->gpu, "u_layer_surfaces",
                    upload_layers(&engine->uploads, surfaces, land->layer_count, false),
                    renderer_map_sampler(engine, false));
}

static void bind_whole(renderer *engine, const char *name, image *picture, bool srgb) {
    if (picture)
        gpu_set_texture(engine->gpu, name,
                        upload_image(&engine->uploads, (image_upload){picture, srgb, .mipmaps = true}),
                        (gpu_sampler){.filter = GPU_BILINEAR_MIP});
}

// The grass that covers most of the land takes its place in the distance.
static void bind_far_grass(renderer *engine, const frame_terrain *land, text_builder *defines) {
    const frame_grass *widest = NULL;
    float most = 0;
    EACH(lawn, engine->frame->grasses) {
        float3 size = box_size(lawn->ground_bounds);
        float blades = size.x * size.z * lawn->options->density * lawn->options->filter.coverage;
        if (lawn->ground_id != land->id || blades <= most) continue;
        widest = lawn;
        most = blades;
    }
    image *picture = widest ? grass_far_texture(widest->field) : NULL;
    if (!picture) return;
    define_if(defines, "FAR_GRASS", true);
    bind_whole(engine, "u_far_grass", picture, true);
    float3 center = sub3(box_center(widest->ground_bounds), engine->bound_view->eye),
           size = box_size(widest->ground_bounds);
    GPU_SET(engine->gpu, "u_far_grass_area", f4(center.x, center.z, 1 / size.x, 1 / size.z));
    GPU_SET(engine->gpu, "u_far_grass_thinning", 1 / grass_full_pixel(widest, engine->bound_view));
}

static void bind_terrain(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    const frame_terrain *land = item->surface;
    if (pass != PASS_GBUFFER) return;
    define_if(defines, "LAYERS", land->weights);
    define_if(defines, "TINT", land->tint);
    define_if(defines, "FLAT_SHADED", land->material->flat_shaded);
    bind_layers(engine, land, defines);
    bind_whole(engine, "u_terrain_normals", land->normals, false);
    bind_whole(engine, "u_terrain_weights", land->weights, false);
    bind_whole(engine, "u_terrain_tint", land->tint, true);
    bind_far_grass(engine, land, defines);
    float4 rotation;
    float3 position, scale;
    matrix_decompose(&land->transform, &position, &rotation, &scale);
    float2 turn = f2(land->transform.column[0].x / scale.x, land->transform.column[0].z / scale.x);
    GPU_SET(engine->gpu, "u_terrain_size", land->field->size);
    GPU_SET(engine->gpu, "u_terrain_turn", f4(turn.x, turn.y, scale.y / scale.x, scale.y / scale.z));
    GPU_SET(engine->gpu, "u_terrain_finish",
            f3(land->wet_height, land->material->specular, land->weights || land->material->triplanar > 0));
}

static const surface_kind terrain_surface = {SHADER("terrain"), bind_terrain, true};

typedef struct chunk_test {
    const view *seen;
    const matrix *transform;
} chunk_test;

static bool chunk_is_seen(box3 bounds, void *context) {
    const chunk_test *test = context;
    return view_sees(test->seen, box_transform(bounds, test->transform));
}

void terrain_add_draws(draw_list *list, const frame_terrain *land, const view *seen) {
    if (!view_sees(seen, land->bounds)) return;
    matrix to_local = matrix_inverse(&land->transform);
    // A chunk's error is that of its worst point, and its shading does not come from its triangles.
    float allowed =
        (seen->orthographic ? 1.5f : 2.5f) * seen->detail_error * (seen->high.y - seen->low.y) / (float)seen->height;
    chunk_test test = {seen, &land->transform};
    terrain_view asked = {transform_point(&to_local, seen->eye),
                          seen->orthographic ? 0 : allowed,
                          seen->orthographic ? allowed / matrix_max_scale(&land->transform) : 0,
                          chunk_is_seen,
                          &test,
                          seen->orthographic || land->material->flat_shaded ? 0 : 0.3f};
    terrain_chunks chunks = {0};
    report ignored = {0}; // It can only run out of memory, and then draws the chunks that it has.
    terrain_select(land->chunks, &asked, &chunks, &ignored);
    EACH(chunk, chunks) {
        PUSH(list->held, *chunk);
        draw_list_add(list, seen, box_transform((*chunk)->bounds, &land->transform),
                      (draw){.kind = &terrain_surface,
                             .surface = land,
                             .mesh = *chunk,
                             .level = -1,
                             .transform = land->transform,
                             .id = land->id,
                             .stage = STAGE_DEFERRED});
    }
    free(chunks.items);
}
