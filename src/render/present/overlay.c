#include "render/present/overlay.h"

#include "base/memory.h"
#include "render/shaders.h"

void overlay_draw(device *device, const dio_overlay *overlay, const texture *atlas, int width, int height) {
    const int left = clampi(overlay->left, 0, width), right = clampi(overlay->right, 0, width);
    const int top = clampi(overlay->top, 0, height), bottom = clampi(overlay->bottom, 0, height);
    const size_t count = overlay->vertex_count;
    if (count == 0 || left >= right || top >= bottom) return;
    float4 *places = allocate(2 * count, sizeof *places), *colors = places + count;
    uint32_t *indices = allocate(count, sizeof *indices);
    for (uint32_t i = 0; i < count; i++) {
        const dio_overlay_vertex given = overlay->vertices[i];
        places[i] = f4(given.x, given.y, given.u, given.v);
        colors[i] = scale4(f4(given.color[0], given.color[1], given.color[2], given.color[3]), 1.0f / 255);
        indices[i] = i;
    }
    geometry geometry = {
        .index_count = count, .instances = &(instance_data){.vectors = {f4(0, 0, 0, 0)}}, .instance_count = 1};
    buffer_set_vertices(device, &geometry.streams[0], places->at, count, 4);
    buffer_set_vertices(device, &geometry.streams[1], colors->at, count, 4);
    buffer_set_indices(device, &geometry.indices, indices, count, PRIMITIVE_TRIANGLES);
    const overlay_inputs inputs = OVERLAY_INPUTS(.target_texel = f2(1.0f / (float)width, 1.0f / (float)height),
                                                 .atlas = sampled(atlas, SAMPLER_BILINEAR));
    device_use_shader(device, overlay_shader(&inputs));
    device_draw(device,
                &(pipeline){.blend = BLEND_OVER, .scissor = {left, height - bottom, right - left, bottom - top}},
                &geometry);
    buffer_free(&geometry.streams[0]);
    buffer_free(&geometry.streams[1]);
    buffer_free(&geometry.indices);
    free(places);
    free(indices);
}
