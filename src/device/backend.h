// What a kind of device implements. dispatch.c checks the arguments, and calls on nothing after a failure.
#pragma once

#include "device/device.h"

typedef struct device_backend {
    void (*destroy)(device *device);
    void (*enter)(device *device);
    void (*leave)(device *device);
    /// Records any failure that has come to light.
    void (*poll)(device *device);
    void (*finish)(device *device);

    /// Returns its storage, or null after a failure. `mips` is null, or its contents.
    void *(*create_texture)(device *device, texture_spec spec, const void *const *mips);
    void (*write_texture)(const texture *texture, int mip, int layer, rectangle area, const void *pixels);
    /// `row_step` is in bytes, and is negative to flip the rows. `first_row` takes the bottom one.
    void (*read_texture)(const texture *texture, rectangle area, void *first_row, ptrdiff_t row_step);
    const void *(*map_texture)(const texture *texture); ///< Only if it shares memory.
    void (*copy_texture)(const texture *from, const texture *to, int layer, rectangle area);
    void (*make_mips)(const texture *texture);
    void (*free_texture)(const texture *texture);

    void *(*create_vertices)(device *device, const float *floats, size_t vertex_count, int components);
    void *(*create_indices)(device *device, const uint32_t *indices, size_t count, primitive primitive);
    void (*free_buffer)(const buffer *buffer);

    /// The viewport is filled in.
    void (*begin_pass)(device *device, const render_pass *pass);
    void (*use_shader)(device *device, const shader_call *call);
    /// The scissor is filled in, and is not empty. A null `geometry` is a full-screen draw.
    void (*draw)(device *device, const pipeline *pipeline, const geometry *geometry);
} device_backend;

/// The first member of each kind's own struct.
struct device {
    const device_backend *backend;
    device_info info;
    rectangle viewport; ///< Of the current pass.
    const shader *shader;
    report failure;
};

static inline bool device_has_failed(const device *device) { return device->failure.error[0] != '\0'; }

/// Records a failure unless one is waiting already.
#define DEVICE_FAIL(device, ...) (device_has_failed(device) ? (void)0 : report_error(&(device)->failure, __VA_ARGS__))
