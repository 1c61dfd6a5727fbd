// OpenGL's textures and buffers, as device/backend.h asks for them.
#pragma once

#include "device/gl/state.h"

void *gl_create_texture(device *device, texture_spec spec, const void *const *mips);
void gl_write_texture(const texture *texture, int mip, int layer, rectangle area, const void *pixels);
void gl_read_texture(const texture *texture, rectangle area, void *first_row, ptrdiff_t row_step);
void gl_copy_texture(const texture *from, const texture *to, int layer, rectangle area);
void gl_make_mips(const texture *texture);
void gl_free_texture(const texture *texture);

void *gl_create_vertices(device *device, const float *floats, size_t vertex_count, int components);
void *gl_create_indices(device *device, const uint32_t *indices, size_t count, primitive primitive);
void gl_free_buffer(const buffer *buffer);

/// Binds the device's framebuffer for drawing, with the pass's targets.
void gl_attach_targets(const gl_device *gl, const render_pass *pass);
