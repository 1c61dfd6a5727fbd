// The stages of the pipeline, as the folder `kernels` is compiled for one instruction set.
#pragma once

#include "device/cpu/bins.h"
#include "device/ray.h"

/// Some jobs' triangles, ready for the rasteriser.
typedef struct binned_work {
    const recording *recording;
    tile_grid grid;
    const bin_job *jobs;
    int job_count;
} binned_work;

typedef struct kernel_set {
    int isa; ///< Which of a shader's `cpu_programs` goes with it.
    /// Transforms and culls one cluster of one instance, and adds what is left to the job's triangles and entries.
    void (*bin_cluster)(const recording *recording, bin_job *job, draw_cursor at);
    /// Rasterises and shades one tile. `scratch` is the thread's own: zeros at first, and aligned to 64 bytes.
    void (*draw_tile)(const binned_work *work, int tile, void *scratch);
    size_t scratch_size;
    /// Runs a full-screen shader over an area.
    void (*draw_area)(const recording *recording, const bound_shader *shader, const pipeline *pipeline, rectangle area);

    // For rays. A hit's `instance` counts within `instances`.
    /// Gives gl_Position.xyz of a draw's first vertices.
    void (*place_vertices)(const recorded_draw *draw, const instance_data *instance, size_t count, float3 *positions);
    void (*shade_hits)(const recorded_draw *draw, const instance_data *instances, ray_hit *const *hits, int count);
    /// Whether it passes the alpha test.
    bool (*covers_hit)(const recorded_draw *draw, const instance_data *instances, ray_hit *hit);
    /// Runs a full-screen shader along one row.
    void (*shade_items)(const bound_shader *shader, int count, shader_output *outputs);
} kernel_set;

extern const kernel_set kernels_portable, kernels_avx2;
