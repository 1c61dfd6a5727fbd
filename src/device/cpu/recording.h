// The draws of a pass that are waiting to be run. They run together, so that a pixel that many cover is shaded once.
#pragma once

#include "device/cpu/clusters.h"
#include "device/cpu/storage.h"

typedef struct vertex_stream {
    const float *floats; ///< The caller's.
    int components;      ///< 0 if there is no stream.
} vertex_stream;

/// A shader, and the device's copies of its groups of inputs.
typedef struct bound_shader {
    const struct cpu_program *program;
    const void *inputs[SHADER_MAX_GROUPS];
} bound_shader;

typedef struct recorded_draw {
    const bound_shader *shader;
    pipeline pipeline;
    vertex_stream streams[MAX_VERTEX_STREAMS];
    const cpu_indices *indices;
    uint32_t primitive_count, cluster_count;
    uint32_t first_instance, instance_count;
} recorded_draw;

typedef struct recording {
    const cpu_texture *colors[PASS_MAX_COLORS], *depth;
    int layer, samples;
    rectangle viewport;
    bool clear_colors, clear_depth; ///< Still to be done.
    ARRAY(recorded_draw) draws;
    ARRAY(instance_data) instances;
} recording;
