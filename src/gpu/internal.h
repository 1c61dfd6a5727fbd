// What the files of this folder share.
#pragma once

#include "base/map.h"
#include "base/memory.h"
#include "gpu/context.h"
#include "gpu/gpu.h"

#include <epoxy/gl.h>

/// The latest value given to a uniform's name.
typedef struct uniform_value {
    uint64_t version;
    float floats[128];
    GLuint texture, texture_kind, sampler;
} uniform_value;

struct gpu {
    headless_context *context; ///< Null if it is borrowed.
    GLint screen_framebuffer;
    gpu_driver driver;
    size_t unflushed_indices;
    int queued_batches; ///< At most so many.
    bool has_clip_control, has_anisotropy, outlines;
    GLuint vertex_array, draw_framebuffer, read_framebuffer;
    map programs, uniforms, samplers;
    report failure;
};

/// Records a failure unless one is waiting already.
#define GPU_FAIL(device, ...) ((device)->failure.error[0] ? (void)0 : report_error(&(device)->failure, __VA_ARGS__))

uniform_value *uniform_named(gpu *device, const char *name);
/// Makes `program` current, with the latest values of its uniforms.
void program_use(gpu_program *program);
void program_destroy(void *program);
void sampler_destroy(void *sampler);
void framebuffer_attach(GLenum framebuffer, GLenum point, const gpu_texture *texture, int layer);
