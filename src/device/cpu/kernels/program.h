// What the rasteriser and the shaders that tools/shaders translates hand each other.
#pragma once

#include "device/cpu/kernels/gather.h"
#include "device/cpu/recording.h"

enum { BATCH_TRIANGLES = 64, MAX_VARYINGS = 32 };

/// One number for each vertex. The rows of a position kernel are x, y, z, w, the clip distance and the point size.
typedef float vertex_row[CLUSTER_MAX_VERTICES + 8];
enum { ROW_CLIP_DISTANCE = 4, ROW_POINT_SIZE, POSITION_ROWS };

_Static_assert(3 * BATCH_TRIANGLES <= (int)CLUSTER_MAX_VERTICES, "A row holds a batch's corners.");

/// Both lists of indices are padded to whole vectors.
typedef struct vertex_batch {
    const vertex_stream *streams;
    const uint32_t *vertices;
    const instance_data *instances;
    const uint32_t *instance_indices; ///< A position kernel has none: all its vertices belong to the first instance.
    int count;
} vertex_batch;

/// Triangles of one draw that show in one tile. Each array has an entry for each, and a vector to spare.
typedef struct triangle_batch {
    /// A corner's weight at a pixel is its plane's a x + b y + c, over the sum of the three.
    float planes[3][3][BATCH_TRIANGLES + LANES];
    float facing[BATCH_TRIANGLES + LANES]; ///< Positive for the front.
    float2 origin;                         ///< Of that x and y, in the target.
    int count;
    vertex_row varyings[MAX_VARYINGS]; ///< All first corners, then all second ones, then all third ones.
} triangle_batch;

/// The pixels that a fragment kernel shades at once.
typedef struct fragment_group {
    vfloat x, y;    ///< gl_FragCoord.
    vint mask;      ///< The lanes in use. The kernel takes away those that it discards.
    vint triangles; ///< Counted from `first_triangle`, and below LANES.
    vint samples;   ///< A bit for each that the fragment covers, if the target is multisampled.
    vtexel colors[PASS_MAX_COLORS];
    int first_triangle;
    bool is_run; ///< Its lanes are one block of a tile, or in a full-screen draw follow one another along a row.
} fragment_group;

typedef void vertex_kernel(const void *const *inputs, const vertex_batch *in, vertex_row *out);
/// A full-screen shader has no `batch`.
typedef void fragment_kernel(const void *const *inputs, const triangle_batch *batch, fragment_group *groups, int count);

typedef struct cpu_stages {
    vertex_kernel *varyings;
    fragment_kernel *fragments;
    int varying_count;
    int point_coord_rows[2]; ///< Where the rasteriser is to put gl_PointCoord, or -1.
    uint32_t flat_rows;      ///< A bit for each varying that takes the first corner's value.
} cpu_stages;

typedef struct cpu_program {
    vertex_kernel *position;
    const cpu_stages *shading;
    const cpu_stages *coverage; ///< Only what decides whether it discards. Null if it never does.
} cpu_program;

INLINE vtexel fetch_attribute(const vertex_batch *in, int at, int location, int count) {
    const vertex_stream *stream = &in->streams[location];
    vtexel value = {0};
    if (stream->components < count) return value;
    addresses from;
    UNROLLED for (int i = 0; i < LANES; i++) from.at[i] =
        (const char *)(stream->floats + (size_t)in->vertices[at + i] * stream->components);
    if (count == 4) return gather_quads(&from, 0);
    if (count > 1) {
        const vpair first = gather_pair(&from, 0);
        value = (vtexel){{first.left, first.right}};
    }
    if (count != 2) value.c[count - 1] = gather(&from, (size_t)(count - 1) * sizeof(float));
    return value;
}

INLINE vtexel fetch_instance(const vertex_batch *in, int at, int vector) {
    addresses from;
    UNROLLED for (int i = 0; i < LANES; i++) from.at[i] = (const char *)&in->instances[in->instance_indices[at + i]];
    return gather_quads(&from, (size_t)vector * sizeof(float4));
}

/// Each lane's own entry of one of a batch's arrays.
INLINE vfloat of_triangle(const fragment_group *group, const float *values) {
    return load_window(values + group->first_triangle, group->triangles);
}

INLINE vfloat of_corner(const fragment_group *group, const triangle_batch *batch, int varying, int corner) {
    return of_triangle(group, batch->varyings[varying] + corner * batch->count);
}
