// A thin layer over OpenGL 3.3: textures, buffers, programs, passes and draws.
//
// Depth is reversed everywhere: clip-space z runs from w at the near plane to 0 at the far one, which spreads a
// float's precision evenly. Failures are kept until gpu_check, so calls in between need no checking.
#pragma once

#include "base/maths.h"
#include "base/report.h"

#include <stdint.h>

typedef struct gpu gpu;
typedef struct gpu_program gpu_program;

typedef struct gpu_driver {
    char name[128];
    bool software, borrowed;
    int largest_texture, largest_table, texture_units;
} gpu_driver;

/// A context with no window: on a graphics card if there is one, else on Mesa's software driver.
gpu *gpu_create(report *out);
/// Works in the context that is current, which the caller keeps current for every later call.
gpu *gpu_borrow(report *out);
/// Call between gpu_enter and gpu_leave, in place of the latter.
void gpu_destroy(gpu *device);
const gpu_driver *gpu_describe(const gpu *device);

/// Every call below goes between these two, on one thread.
void gpu_enter(gpu *device);
void gpu_leave(gpu *device);

/// Reports, and forgets, the first failure since the last check.
bool gpu_check(gpu *device, report *out);
/// Waits until everything drawn so far is done.
void gpu_finish(gpu *device);

// Textures

typedef enum gpu_format {
    GPU_RGBA8,
    GPU_SRGBA8,
    GPU_RGBA32F,
    GPU_R32F,
    GPU_R32UI,
    GPU_RG32UI,
    GPU_RGBA32UI,
    GPU_DEPTH
} gpu_format;

typedef struct gpu_texture_spec {
    gpu_format format;
    int width, height;
    int layers; ///< 0 for a plain texture, else an array.
    int levels; ///< 0 means 1.
} gpu_texture_spec;

/// The next multiple of three. The software driver compiles a shader again whenever a side of something that it reads
/// becomes, or stops being, a power of two, so sizes that vary keep clear of those.
static inline int gpu_steady_size(int size) { return (size + 2) / 3 * 3; }

/// All zeros is no texture.
typedef struct gpu_texture {
    unsigned name, kind;
    gpu_texture_spec spec;
} gpu_texture;

/// Makes `texture` match `spec`. Returns true if that lost its contents.
bool gpu_texture_ensure(gpu *device, gpu_texture *texture, gpu_texture_spec spec);
/// The first row is at v = 0.
void gpu_texture_write(const gpu_texture *texture, int level, int layer, const void *pixels);
/// The same for a part of a plain texture's first level.
void gpu_texture_write_square(const gpu_texture *texture, int x, int y, int side, const void *pixels);
/// Reads what was drawn, top row first.
void gpu_texture_read(gpu *device, const gpu_texture *texture, void *pixels);
/// Fills its smaller levels from level 0.
void gpu_texture_make_mips(const gpu_texture *texture);
void gpu_texture_free(gpu_texture *texture);

/// In pixels from the bottom left corner.
typedef struct gpu_area {
    int x, y, width, height;
} gpu_area;

/// Reads the bottom row first, and leaves the current pass as it is.
void gpu_texture_read_area(gpu *device, const gpu_texture *texture, gpu_area area, void *pixels);
/// Copies an area to the same place in another texture or layer of the same format. Ends the current pass.
void gpu_texture_copy(gpu *device, const gpu_texture *from, int from_layer, const gpu_texture *to, int to_layer,
                      gpu_area area);

// Buffers

/// All zeros is empty.
typedef struct gpu_buffer {
    unsigned name;
} gpu_buffer;

void gpu_buffer_write(gpu_buffer *buffer, const void *bytes, size_t size);
void gpu_buffer_free(gpu_buffer *buffer);

/// An array that shaders read through a samplerBuffer: the cheapest fetch that the software driver has.
typedef struct gpu_table {
    gpu_buffer buffer;
    gpu_texture texture;
} gpu_table;

void gpu_table_write(gpu_table *table, gpu_format format, const void *entries, size_t count);
/// Makes room for entries that any thread may write in place until gpu_table_close. Null if there is no memory.
void *gpu_table_open(gpu_table *table, gpu_format format, size_t count);
void gpu_table_close(const gpu_table *table);
void gpu_table_free(gpu_table *table);

// Programs and their inputs

/// Compiles a built-in shader file on first use. The file defines vertex_main under VERTEX and main under FRAGMENT,
/// and may `#include "other files"`, each once. `defines` is GLSL text that goes first. Null if it does not compile.
gpu_program *gpu_program_get(gpu *device, const char *path, const char *defines);

typedef enum gpu_filter { GPU_NEAREST, GPU_BILINEAR, GPU_BILINEAR_MIP, GPU_TRILINEAR } gpu_filter;
typedef enum gpu_wrap { GPU_CLAMP, GPU_REPEAT, GPU_MIRROR } gpu_wrap;

typedef struct gpu_sampler {
    gpu_filter filter; ///< For minifying.
    gpu_wrap wrap_u, wrap_v;
    int blocky;  ///< Magnify without blending texels.
    int compare; ///< For shadow samplers: 1 where the given depth is at least as near as the stored one.
    float level_bias;
} gpu_sampler;

/// Equal for samplers that are the same.
uint64_t gpu_sampler_key(gpu_sampler sampler);

#define GPU_EXACT ((gpu_sampler){.filter = GPU_NEAREST, .blocky = true})
#define GPU_SMOOTH ((gpu_sampler){.filter = GPU_BILINEAR})

/// A uniform is set by name, and holds for every program until it is set again.
void gpu_set(gpu *device, const char *name, const void *floats, size_t size);
void gpu_set_texture(gpu *device, const char *name, const gpu_texture *texture, gpu_sampler sampler);

/// Takes a float, a vector, a matrix or an array of them.
#define GPU_SET(device, name, ...)                                   \
    do {                                                             \
        const __typeof__(__VA_ARGS__) uniform_value = (__VA_ARGS__); \
        gpu_set(device, name, &uniform_value, sizeof uniform_value); \
    } while (0)

// Drawing

enum { GPU_MAX_COLORS = 2, GPU_MAX_STREAMS = 12 };

typedef struct gpu_pass {
    const gpu_texture *colors[GPU_MAX_COLORS], *depth;
    int layer;
    gpu_area area;                  ///< All zeros for the whole target.
    bool clear_colors, clear_depth; ///< To zeros, which for depth is farthest.
} gpu_pass;

void gpu_begin_pass(gpu *device, const gpu_pass *pass);
/// A pass into the framebuffer that the owner of a borrowed context has bound.
void gpu_begin_screen_pass(gpu *device, int width, int height);
/// For the rest of the pass, leaves what is outside `area` alone.
void gpu_clip(gpu_area area);
/// While on, triangles are drawn as their edges, a little nearer than their faces.
void gpu_outline(gpu *device, bool on);

typedef enum gpu_depth_test {
    GPU_DEPTH_IGNORE,
    GPU_DEPTH_WRITE,  ///< Keep what is at least as near, and record it.
    GPU_DEPTH_TEST,   ///< The same without recording.
    GPU_DEPTH_BEHIND, ///< Keep what lies behind something.
} gpu_depth_test;

typedef enum gpu_blend { GPU_REPLACE, GPU_OVER, GPU_ADD } gpu_blend; ///< GPU_OVER takes premultiplied alpha.
typedef enum gpu_cull { GPU_CULL_NONE, GPU_CULL_BACK, GPU_CULL_FRONT } gpu_cull;
typedef enum gpu_primitive { GPU_TRIANGLES, GPU_LINES, GPU_POINTS } gpu_primitive;

typedef struct gpu_pipeline {
    gpu_program *program;
    gpu_depth_test depth;
    gpu_blend blend;
    gpu_cull cull;
    bool clockwise;   ///< Front faces run clockwise, as in a mirror.
    bool clip_plane;  ///< Obey gl_ClipDistance[0].
    float slope_bias; ///< Pushes depth away by this many pixels' worth of its slope.
} gpu_pipeline;

/// Floats for the vertex input of the same location.
typedef struct gpu_stream {
    gpu_buffer buffer;
    int components; ///< 0 for an unused location.
    size_t offset, stride;
    bool per_instance;
} gpu_stream;

typedef struct gpu_geometry {
    gpu_primitive primitive;
    gpu_stream streams[GPU_MAX_STREAMS];
    gpu_buffer indices; ///< 32-bit; if empty, the vertices are drawn in order.
    size_t count, instances;
} gpu_geometry;

void gpu_draw(gpu *device, const gpu_pipeline *pipeline, const gpu_geometry *geometry);
/// Draws three vertices with no inputs, for shaders that cover the pass themselves.
void gpu_draw_screen(gpu *device, const gpu_pipeline *pipeline);
