#include "render/surfaces/terrain.h"

#include "nature/tufts.h"
#include "render/draw/surface.h"
#include "render/surfaces/grass.h"

static texture_binding stretched_map(const surface_context *context, image *map, bool srgb) {
    return sampled(upload_image(context->draw->uploads, (image_upload){map, srgb, .mipmaps = true}),
                   (sampler){.filter = FILTER_BILINEAR_MIP});
}

static texture_binding layer_array(const surface_context *context, const frame_terrain *terrain, bool colors) {
    image *layers[TERRAIN_MAX_LAYERS];
    for (int i = 0; i < terrain->layer_count; i++)
        layers[i] = colors ? terrain->layers[i].color : terrain->layers[i].surface;
    return sampled(upload_array(context->draw->uploads, layers, terrain->layer_count, colors),
                   repeating_sampler(context, false));
}

// The grass that covers most of the terrain takes its place in the distance. Null if it has none.
static const frame_grass *main_grass(const frame *frame, const frame_terrain *terrain) {
    const frame_grass *best = NULL;
    float max_blades = 0;
    EACH(grass, frame->grasses) {
        float3 size = box_size(grass->ground_bounds);
        float blades = size.x * size.z * grass->options->density * grass->options->filter.coverage;
        if (grass->ground_id != terrain->id || blades <= max_blades) continue;
        best = grass;
        max_blades = blades;
    }
    return best;
}

static terrain_inputs inputs_of(const surface_context *context, const frame_terrain *terrain) {
    float4 rotation, layer_scales = {0};
    float3 position, scale;
    matrix_decompose(&terrain->transform, &position, &rotation, &scale);
    for (int i = 0; i < terrain->layer_count; i++) layer_scales.at[i] = 1 / terrain->layers[i].tile_size;
    const frame_grass *grass = main_grass(context->draw->frame, terrain);
    const box3 field = grass ? grass->ground_bounds : terrain->bounds;
    const float3 center = sub3(box_center(field), context->view->eye), x_axis = terrain->transform.column[0].xyz;
    return TERRAIN_INPUTS(.uv_per_metre = f2(1 / terrain->field->size.x, 1 / terrain->field->size.y),
                          .rotation = f2(x_axis.x / scale.x, x_axis.z / scale.x),
                          .slope_scale = f2(scale.y / scale.x, scale.y / scale.z), .wet_height = terrain->wet_height,
                          .specular = terrain->material->specular,
                          .color_variation = terrain->weights || terrain->material->triplanar > 0,
                          .layer_scales = layer_scales, .is_flat_shaded = terrain->material->flat_shaded,
                          .far_grass_center = f2(center.x, center.z),
                          .far_grass_uv_per_metre = f2(1 / box_size(field).x, 1 / box_size(field).z),
                          .far_grass_thinning = grass ? 1 / grass_full_pixel(grass, context->view) : 0,
                          .tufts_per_metre = grass ? 1 / (TUFTS_SIDE * grass->options->height) : 0,
                          .normals = stretched_map(context, terrain->normals, false),
                          .splat_map = stretched_map(context, terrain->weights, false),
                          .tint = stretched_map(context, terrain->tint, true),
                          .far_grass = stretched_map(context, grass ? grass_far_texture(grass->field) : NULL, true),
                          .tufts = sampled(
                              upload_image(context->draw->uploads,
                                           (image_upload){grass ? grass_tufts(grass->field) : NULL, .mipmaps = true}),
                              repeating_sampler(context, false)),
                          .layer_colors = layer_array(context, terrain, true),
                          .layer_surfaces = layer_array(context, terrain, false));
}

static bool use_terrain_shader(const surface_context *context, const draw *item) {
    device *device = context->draw->device;
    const view_inputs *view = &context->view_inputs;
    if (context->pass == PASS_GBUFFER || context->pass == PASS_HIT || context->with_albedo) {
        const terrain_inputs terrain = inputs_of(context, item->surface);
        device_use_shader(device, context->with_albedo        ? terrain_albedo_shader(&terrain, view)
                                  : context->pass == PASS_HIT ? terrain_hit_shader(&terrain, view)
                                                              : terrain_gbuffer_shader(&terrain, view));
    } else {
        device_use_shader(device,
                          context->pass == PASS_SHADOW ? terrain_shadow_shader(view) : terrain_truth_shader(view));
    }
    return false;
}

static const surface_kind terrain_surface = {use_terrain_shader, .same_for_any_mesh = true, .needs_gbuffer = true};

typedef struct chunk_test {
    const view *view;
    const matrix *transform;
} chunk_test;

static bool chunk_is_seen(box3 bounds, void *context) {
    const chunk_test *test = context;
    return view_sees(test->view, box_transform(bounds, test->transform));
}

void terrain_add_draws(draw_list *list, const frame_terrain *terrain, const view *view) {
    if (!view_sees(view, terrain->bounds)) return;
    matrix to_local = matrix_inverse(&terrain->transform);
    // A chunk's error is that of its worst point, and its shading does not come from its triangles.
    float allowed =
        (view->orthographic ? 1.5f : 2.5f) * view->lod_error * (view->high.y - view->low.y) / (float)view->height;
    chunk_test test = {view, &terrain->transform};
    terrain_view asked = {transform_point(&to_local, view->eye),
                          view->orthographic ? 0 : allowed,
                          view->orthographic ? allowed / matrix_max_scale(&terrain->transform) : 0,
                          chunk_is_seen,
                          &test,
                          view->orthographic || terrain->material->flat_shaded ? 0 : 0.3f};
    terrain_chunks chunks = {0};
    report ignored = {0}; // It can only run out of memory, and then draws the chunks that it has.
    terrain_select(terrain->chunks, &asked, &chunks, &ignored);
    EACH(chunk, chunks) {
        PUSH(list->held, *chunk);
        draw_list_add(list, view, box_transform((*chunk)->bounds, &terrain->transform),
                      (draw){.kind = &terrain_surface,
                             .surface = terrain,
                             .mesh = *chunk,
                             .transform = terrain->transform,
                             .id = terrain->id,
                             .numbers = terrain->numbers,
                             .stage = STAGE_DEFERRED});
    }
    free(chunks.items);
}
