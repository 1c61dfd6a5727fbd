// What the renderer draws with: textures, buffers, passes and draws.
//
// Depth is reversed everywhere: clip-space z runs from w at the near plane to 0 at the far one, which spreads a
// float's precision evenly. Failures are kept until device_check, so calls in between need no checking.
#pragma once

#include "base/report.h"
#include "device/shader.h"

typedef struct device device;

typedef enum device_kind { DEVICE_GL, DEVICE_CPU } device_kind;

typedef struct device_info {
    device_kind kind;
    char name[128];
    bool is_software;
    bool shares_memory; ///< It reads textures and buffers where they lie, and reading a target back does not stall it.
    bool can_multisample;
    int max_texture_size, max_buffer_texels, texture_units;
} device_info;

const device_info *device_describe(const device *device);
/// Call between device_enter and device_leave, in place of the latter.
void device_destroy(device *device);

/// Every call below goes between these two, on one thread.
void device_enter(device *device);
void device_leave(device *device);

/// Reports, and forgets, the first failure since the last check.
bool device_check(device *device, report *report);
/// Waits until everything drawn so far is done.
void device_finish(device *device);

// Textures. Row 0 is at v = 0, and at the bottom of a target.

/// Makes `texture` match `spec`. Returns true if that lost its contents.
bool texture_ensure(device *device, texture *texture, texture_spec spec);
/// The same for a plain texture to draw into. Returns `target`.
const texture *target_ensure(device *device, texture *target, texture_format format, int width, int height);
/// A texture of these mip levels. If the device shares memory, they must stay as they are until it is freed.
void texture_share(device *device, texture *texture, texture_spec spec, const void *const *mips);
/// Makes `texture` a buffer texture that holds a copy of the texels.
void texture_fill_buffer(device *device, texture *texture, texture_format format, const void *texels, size_t count);
void texture_write(const texture *texture, int mip, int layer, const void *pixels);
/// The same for a part of a plain texture's first level.
void texture_write_area(const texture *texture, rectangle area, const void *pixels);
/// Reads what was drawn, top row first. The current pass goes on.
void texture_read(const texture *texture, void *pixels);
/// The same for a part, bottom row first.
void texture_read_area(const texture *texture, rectangle area, void *pixels);
/// Where a depth target lies, bottom row first, if the device shares memory. It is valid until the next draw.
const float *texture_depths(const texture *texture);
/// Copies an area of one layer to the same place in a texture of the same format. Ends the current pass.
void texture_copy(const texture *from, const texture *to, int layer, rectangle area);
/// What a sampler2D can read of a texture that may be multisampled. That is the texture itself or a copy in `spare`,
/// and holds for each pixel one of its samples, or their mean. It may end the current pass.
const texture *texture_single_sampled(const texture *source, texture *spare);
/// Fills its smaller levels from level 0.
void texture_make_mips(const texture *texture);
void texture_free(texture *texture);

// Buffers

typedef enum primitive { PRIMITIVE_TRIANGLES, PRIMITIVE_LINES, PRIMITIVE_POINTS } primitive;

/// All zeros is no buffer.
typedef struct buffer {
    device *device;
    void *storage;
} buffer;

/// Makes or replaces a vertex buffer. If the device shares memory, the floats must stay as they are while it draws.
void buffer_set_vertices(device *device, buffer *buffer, const float *floats, size_t vertex_count, int components);
/// The same for an index buffer, whose indices must likewise stay. Each index is below the vertex count of the buffers
/// that it is drawn with.
void buffer_set_indices(device *device, buffer *buffer, const uint32_t *indices, size_t count, primitive primitive);
void buffer_free(buffer *buffer);

// Drawing

enum { PASS_MAX_COLORS = 2, MAX_VERTEX_STREAMS = 8, INSTANCE_VECTORS = 4 };

/// A target keeps as many components of a shader's output as it has, and an output with no target is dropped.
typedef struct render_pass {
    const char *label; ///< For debuggers.
    const texture *colors[PASS_MAX_COLORS], *depth;
    int layer;
    rectangle viewport;             ///< All zeros for the whole target.
    bool clear_colors, clear_depth; ///< To zeros, which for depth is farthest.
} render_pass;

typedef enum depth_test {
    DEPTH_IGNORE,
    DEPTH_WRITE,  ///< Keep what is at least as near, and record it. It goes with BLEND_REPLACE.
    DEPTH_TEST,   ///< The same without recording.
    DEPTH_BEHIND, ///< Keep what lies behind something. For full-screen draws only.
} depth_test;

typedef enum blend_mode { BLEND_REPLACE, BLEND_OVER, BLEND_ADD } blend_mode; ///< BLEND_OVER takes premultiplied alpha.
typedef enum cull_mode { CULL_NONE, CULL_BACK, CULL_FRONT } cull_mode;

typedef struct pipeline {
    depth_test depth;
    blend_mode blend;
    cull_mode cull;
    bool clockwise;    ///< Front faces run clockwise, as in a mirror.
    bool alpha_test;   ///< The shader may discard.
    bool wireframe;    ///< Triangles are drawn as their edges, a little nearer than their faces.
    float slope_bias;  ///< Pushes depth away by this many pixels' worth of its slope.
    rectangle scissor; ///< All zeros for none.
} pipeline;

/// Vertex shaders read it at the locations after the streams'.
typedef struct instance_data {
    float4 vectors[INSTANCE_VECTORS];
} instance_data;

typedef struct geometry {
    buffer streams[MAX_VERTEX_STREAMS]; ///< For the vertex inputs of the same locations.
    buffer indices;
    size_t index_count; ///< It may be less than the buffer holds.
    const instance_data *instances;
    size_t instance_count;
} geometry;

void device_begin_pass(device *device, const render_pass *pass);
/// Chooses the shader for the pass's following draws, and copies its inputs.
void device_use_shader(device *device, shader_call call);
void device_draw(device *device, const pipeline *pipeline, const geometry *geometry);
/// Runs a shader that has no vertex stage over the current pass, at the farthest depth.
void device_draw_fullscreen(device *device, shader_call call, pipeline pipeline);

/// A whole pass of one such shader. Returns `target`, which it makes match the format and the size.
const texture *fullscreen_pass(device *device, texture *target, texture_format format, int width, int height,
                               shader_call call);
