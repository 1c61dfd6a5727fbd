#include "render/submit.h"

#include "render/renderer.h"

void bind_view(renderer *engine, const view *seen) {
    gpu *device = engine->gpu;
    float3 right = seen->pose.column[0].xyz, up = seen->pose.column[1].xyz;
    float3 corner = add_scaled3(scale3(right, seen->low.x), up, seen->low.y);
    const float3 picture[] = {scale3(right, seen->high.x - seen->low.x), scale3(up, seen->high.y - seen->low.y),
                              corner};
    gpu_set(device, "u_picture_plane", picture, sizeof picture);
    GPU_SET(device, "u_projection", seen->projection);
    // Below the lesser, a point light's highlight is lost to rounding.
    GPU_SET(device, "u_smoothest", seen->blurs_highlights ? 0.3f : 0.045f);
    GPU_SET(device, "u_eye", seen->eye);
    GPU_SET(device, "u_handedness", matrix_mirrors(&seen->pose) ? -1.0f : 1.0f);
    GPU_SET(device, "u_forward", seen->forward);
    GPU_SET(device, "u_pixel", f2(1.0f / (float)seen->width, 1.0f / (float)seen->height));
    float pixel = (seen->high.y - seen->low.y) / (float)seen->height;
    GPU_SET(device, "u_pixel_size", seen->orthographic ? f2(pixel, 0) : f2(0, pixel));
    engine->bound_view = seen;
    GPU_SET(device, "u_clip_plane",
            with_w(seen->clip_plane.xyz, seen->clip_plane.w + dot3(seen->clip_plane.xyz, seen->eye)));
}

/// As the vertex shader reads it.
typedef struct instance {
    float4 rows[3]; ///< Into eye-relative world space.
    float4 extra;   ///< See shaders/lib/vertex.glsl.
} instance;

static void write_instances(renderer *engine, const draw *first, const draw *end, float3 eye) {
    instance *instances = allocate((size_t)(end - first), sizeof *instances);
    for (const draw *item = first; item < end; item++) {
        const float4 *columns = item->transform.column;
        instance *entry = &instances[item - first];
        for (int i = 0; i < 3; i++)
            entry->rows[i] = f4(columns[0].at[i], columns[1].at[i], columns[2].at[i], columns[3].at[i] - eye.at[i]);
        entry->extra = f4((float)item->id, item->mirrored ? -1 : 1, item->random, item->full_pixel);
    }
    gpu_buffer_write(&engine->instances, instances, (size_t)(end - first) * sizeof *instances);
    free(instances);
}

static gpu_program *bind_surface(renderer *engine, const draw *item, surface_pass pass) {
    static const char *const pass_names[] = {"PASS_GBUFFER", "PASS_FORWARD", "PASS_SHADOW", "PASS_TRUTH"};
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, pass_names[pass], true);
    if (pass == PASS_FORWARD) text_append(defines, "%s", engine->lighting_defines.items);
    item->kind->bind(engine, item, pass, defines);
    return gpu_program_get(engine->gpu, item->kind->shader, defines->items);
}

static void submit_batch(renderer *engine, const draw *item, gpu_program *program, surface_pass pass,
                         gpu_geometry *geometry) {
    const view *seen = engine->bound_view;
    bool blends = item->stage == STAGE_BLENDED && pass == PASS_FORWARD;
    gpu_pipeline pipeline = {
        .program = program,
        .depth = blends ? GPU_DEPTH_TEST : GPU_DEPTH_WRITE,
        .blend = blends ? GPU_OVER : GPU_REPLACE,
        // A one-sided wall blocks light from either side.
        .cull = item->double_sided || pass == PASS_SHADOW ? GPU_CULL_NONE : GPU_CULL_BACK,
        .clockwise = item->mirrored != matrix_mirrors(&seen->pose),
        .clip_plane = pass != PASS_SHADOW, // Even with none, so that reflections need no shaders of their own.
        .slope_bias = pass == PASS_SHADOW ? 1 : 0,
    };
    if (blends && item->double_sided && item->mesh->topology == MESH_TRIANGLES) { // The far side first.
        pipeline.cull = GPU_CULL_FRONT;
        gpu_draw(engine->gpu, &pipeline, geometry);
        pipeline.cull = GPU_CULL_BACK;
    }
    gpu_draw(engine->gpu, &pipeline, geometry);
}

void submit_range(renderer *engine, const draw *first, const draw *end, const view *seen, surface_pass pass) {
    write_instances(engine, first, end, seen->eye);
    const draw *bound = NULL;
    gpu_program *program = NULL;
    for (const draw *item = first, *next = first; item < end; item = next) {
        bool alone = item->stage == STAGE_BLENDED && item->double_sided;
        for (next++; next < end && !alone && draws_batch(item, next);) next++;

        gpu_geometry geometry = {.instances = (size_t)(next - item)};
        upload_mesh(&engine->uploads, item->mesh, item->level, &geometry);
        if (item->index_count) geometry.count = item->index_count;
        for (size_t i = 0; i < 4; i++)
            geometry.streams[STREAM_INSTANCE + i] =
                (gpu_stream){engine->instances, 4, (size_t)(item - first) * sizeof(instance) + i * sizeof(float4),
                             sizeof(instance), true};
        // The chunks of a terrain and the tiles of a lawn differ in their vertices alone.
        if (!bound || !item->kind->same_for_any_mesh || bound->surface != item->surface)
            program = bind_surface(engine, item, pass);
        bound = item;
        submit_batch(engine, item, program, pass, &geometry);
    }
}

void submit_draws(renderer *engine, const draw_list *list, const view *seen, unsigned stages, surface_pass pass) {
    if (!(list->stages & stages)) return;
    const draw *first = list->draws.items, *end = first + list->draws.count;
    while (!(first->stage & stages)) first++;
    while (!(end[-1].stage & stages)) end--;
    submit_range(engine, first, end, seen, pass);
}
