// Draws with shapes.glsl.
#pragma once

#include "device/checks.h"

/// Its primitives share no vertices.
typedef struct shapes {
    primitive primitive;
    const float4 *positions; ///< In clip space.
    const float *values;     ///< Null for zeros.
    size_t vertex_count;
    const instance_data *instances; ///< Null for one that is not shifted.
    size_t instance_count;
    shape_inputs inputs;
} shapes;

/// Adds up how often each pixel is covered, in the alpha of the first target.
#define COUNTING ((pipeline){.blend = BLEND_ADD})

/// Clears new targets, and leaves the pass open.
static inline render_pass begin_shapes(device *device, int width, int height) {
    const texture *values = new_target(device, FORMAT_RGBA32F, width, height);
    const render_pass pass = {"shapes", .colors = {values, new_target(device, FORMAT_RGBA32F, width, height)},
                              .depth = new_target(device, FORMAT_DEPTH, width, height), .clear_colors = true,
                              .clear_depth = true};
    device_begin_pass(device, &pass);
    return pass;
}

/// The same with one multisampled colour target.
static inline render_pass begin_multisampled(device *device, int width, int height) {
    texture_spec spec = {FORMAT_RGBA32F, width, height, .usage = USAGE_TARGET, .samples = MSAA_SAMPLES};
    render_pass pass = {"samples", .colors = {new_texture(device, spec)}, .clear_colors = true, .clear_depth = true};
    spec.format = FORMAT_DEPTH;
    pass.depth = new_texture(device, spec);
    device_begin_pass(device, &pass);
    return pass;
}

static inline const float4 *read_sample(device *device, const texture *source, int sample) {
    const texture *target = new_target(device, FORMAT_RGBA32F, source->spec.width, source->spec.height);
    const pick_inputs pick = PICK_INPUTS(.number = sample, .source = sampled(source, SAMPLER_NEAREST));
    device_begin_pass(device, &(render_pass){"one sample", .colors = {target}});
    device_draw_fullscreen(device, one_sample_shader(&pick), (pipeline){0});
    return read_all(target);
}

static inline void draw_shapes(device *device, pipeline pipeline, const shapes *shapes) {
    static const instance_data unshifted;
    uint32_t *indices = allocate(shapes->vertex_count, sizeof *indices);
    for (uint32_t i = 0; i < shapes->vertex_count; i++) indices[i] = i;
    geometry geometry = {.index_count = shapes->vertex_count,
                         .instances = shapes->instances ? shapes->instances : &unshifted,
                         .instance_count = shapes->instances ? shapes->instance_count : 1};
    buffer_set_vertices(device, &geometry.streams[0], shapes->positions->at, shapes->vertex_count, 4);
    if (shapes->values) buffer_set_vertices(device, &geometry.streams[1], shapes->values, shapes->vertex_count, 1);
    buffer_set_indices(device, &geometry.indices, indices, shapes->vertex_count, shapes->primitive);
    device_use_shader(device, shapes_shader(&shapes->inputs));
    device_draw(device, &pipeline, &geometry);
    device_finish(device);
    buffer_free(&geometry.indices);
    for (int i = 0; i < 2; i++) buffer_free(&geometry.streams[i]);
    free(indices);
}

/// x and y are in pixels from the target's corner.
static inline float4 clip_position(float x, float y, float depth, float w, int width, int height) {
    return scale4(f4(2 * x / (float)width - 1, 2 * y / (float)height - 1, depth, 1), w);
}
