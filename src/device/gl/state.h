// What the files of the OpenGL device share.
#pragma once

#include "base/map.h"
#include "base/memory.h"
#include "device/backend.h"
#include "device/gl/context.h"

#include <epoxy/gl.h>

typedef struct gl_device {
    device base;
    headless_context *context; ///< Null if it is borrowed.
    GLint screen_framebuffer;
    bool has_clip_control, has_anisotropy, has_labels;
    bool is_entered, in_debug_group;
    GLuint vertex_array, instance_buffer, draw_framebuffer, read_framebuffer;
    GLuint depth_program; ///< Made on first use.
    map programs, uniform_buffers, samplers;
} gl_device;

static inline gl_device *as_gl(device *device) { return (gl_device *)device; }

typedef struct gl_texture {
    GLuint name, buffer; ///< Only a buffer texture has the second.
    GLenum kind;
} gl_texture;

typedef struct gl_buffer {
    GLuint name;
    int components;
    primitive primitive;
} gl_buffer;
