#include "render/overlay.h"

#include "render/renderer.h"

typedef struct overlay_vertex {
    float4 place_and_uv, color;
} overlay_vertex;

static void write_atlas(renderer *engine, const void *pixels, int width, int height) {
    ensure_target(engine, &engine->overlay.atlas, GPU_RGBA8, width, height);
    gpu_texture_write(&engine->overlay.atlas, 0, 0, pixels);
}

bool overlay_set_atlas(renderer *engine, const void *pixels, int width, int height, report *out) {
    gpu_enter(engine->gpu);
    write_atlas(engine, pixels, width, height);
    bool ok = gpu_check(engine->gpu, out);
    gpu_leave(engine->gpu);
    return ok;
}

static void write_vertices(gpu_buffer *buffer, const dio_overlay *overlays, size_t count) {
    ARRAY(overlay_vertex) all = {0};
    for (const dio_overlay *each = overlays; each < overlays + count; each++)
        for (size_t i = 0; i < each->vertex_count; i++) {
            dio_overlay_vertex given = each->vertices[i];
            float4 color = f4(given.color[0], given.color[1], given.color[2], given.color[3]);
            PUSH(all, (overlay_vertex){f4(given.x, given.y, given.u, given.v), scale4(color, 1.0f / 255)});
        }
    gpu_buffer_write(buffer, all.items, all.count * sizeof *all.items);
    free(all.items);
}

void overlay_draw(renderer *engine, const dio_overlay *overlays, size_t count, const gpu_texture *texture, int width,
                  int height) {
    static const uint8_t white[] = {255, 255, 255, 255};
    overlay_resources *resources = &engine->overlay;
    if (count == 0) return;
    if (!resources->atlas.name) write_atlas(engine, white, 1, 1);
    write_vertices(&resources->vertices, overlays, count);
    gpu_set_texture(engine->gpu, "u_source", texture ? texture : &resources->atlas, GPU_SMOOTH);
    GPU_SET(engine->gpu, "u_pixel", f2(1.0f / (float)width, 1.0f / (float)height));
    gpu_pipeline pipeline = {.program = gpu_program_get(engine->gpu, SHADER("overlay"), ""), .blend = GPU_OVER};
    size_t offset = 0;
    for (const dio_overlay *each = overlays; each < overlays + count; each++) {
        int left = clampi(each->left, 0, width), right = clampi(each->right, 0, width);
        int top = clampi(each->top, 0, height), bottom = clampi(each->bottom, 0, height);
        gpu_clip((gpu_area){left, height - bottom, right - left, bottom - top});
        gpu_geometry geometry = {.count = each->vertex_count};
        for (size_t i = 0; i < 2; i++)
            geometry.streams[i] =
                (gpu_stream){resources->vertices, 4, offset + i * sizeof(float4), sizeof(overlay_vertex), false};
        gpu_draw(engine->gpu, &pipeline, &geometry);
        offset += each->vertex_count * sizeof(overlay_vertex);
    }
}

void overlay_resources_free(overlay_resources *resources) {
    gpu_texture_free(&resources->atlas);
    gpu_buffer_free(&resources->vertices);
}
