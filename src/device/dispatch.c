// The functions of device.h: each checks its arguments, and hands on to the backend.
#include "device/device.h"

#include "device/backend.h"

#include <assert.h>
#include <string.h>

const device_info *device_describe(const device *device) { return &device->info; }

void device_destroy(device *device) { device->backend->destroy(device); }

void device_enter(device *device) { device->backend->enter(device); }

void device_leave(device *device) { device->backend->leave(device); }

void device_finish(device *device) { device->backend->finish(device); }

bool device_check(device *device, report *report) {
    device->backend->poll(device);
    if (!device_has_failed(device)) return true;
    report_error(report, "%s", device->failure.error);
    device->failure.error[0] = '\0';
    return false;
}

// After a failure the texture has its spec but no storage, so that callers can go on until the next check.
void texture_share(device *device, texture *texture, texture_spec spec, const void *const *mips) {
    assert(spec.width > 0 && spec.height > 0 && spec.mips <= TEXTURE_MAX_MIPS);
    assert(spec.samples <= 1 || (spec.samples == MSAA_SAMPLES && device->info.can_multisample && spec.layers == 0));
    texture_free(texture);
    int limit = spec.usage == USAGE_BUFFER ? device->info.max_buffer_texels : device->info.max_texture_size;
    if (maxi(spec.width, spec.height) > limit)
        DEVICE_FAIL(device, "%dx%d pixels is past the limit of %d a side of %s", spec.width, spec.height, limit,
                    device->info.name);
    void *storage = device_has_failed(device) ? NULL : device->backend->create_texture(device, spec, mips);
    *texture = (struct texture){spec, device, storage};
}

bool texture_ensure(device *device, texture *texture, texture_spec spec) {
    if (texture->storage && memcmp(&texture->spec, &spec, sizeof spec) == 0) return false;
    texture_share(device, texture, spec, NULL);
    return true;
}

const texture *target_ensure(device *device, texture *target, texture_format format, int width, int height) {
    texture_ensure(device, target, (texture_spec){format, width, height, .usage = USAGE_TARGET});
    return target;
}

void texture_fill_buffer(device *device, texture *texture, texture_format format, const void *texels, size_t count) {
    texture_ensure(device, texture, (texture_spec){format, (int)count, 1, .usage = USAGE_BUFFER});
    texture_write(texture, 0, 0, texels);
}

static inline bool contains(const texture *texture, rectangle area) {
    return area.x >= 0 && area.y >= 0 && area.x + area.width <= texture->spec.width &&
           area.y + area.height <= texture->spec.height;
}

void texture_write(const texture *texture, int mip, int layer, const void *pixels) {
    assert(mip < maxi(texture->spec.mips, 1) && layer < maxi(texture->spec.layers, 1));
    rectangle area = {0, 0, mip_size(texture->spec.width, mip), mip_size(texture->spec.height, mip)};
    if (texture->storage) texture->device->backend->write_texture(texture, mip, layer, area, pixels);
}

void texture_write_area(const texture *texture, rectangle area, const void *pixels) {
    assert(contains(texture, area));
    if (texture->storage) texture->device->backend->write_texture(texture, 0, 0, area, pixels);
}

void texture_read(const texture *texture, void *pixels) {
    ptrdiff_t row_size = (ptrdiff_t)texel_size(texture->spec.format) * texture->spec.width;
    char *last_row = (char *)pixels + row_size * (texture->spec.height - 1);
    if (texture->storage) texture->device->backend->read_texture(texture, whole_texture(texture), last_row, -row_size);
}

void texture_read_area(const texture *texture, rectangle area, void *pixels) {
    assert(contains(texture, area));
    ptrdiff_t row_size = (ptrdiff_t)texel_size(texture->spec.format) * area.width;
    if (texture->storage) texture->device->backend->read_texture(texture, area, pixels, row_size);
}

const float *texture_depths(const texture *texture) {
    assert(texture->device->info.shares_memory && texture->spec.format == FORMAT_DEPTH && texture->storage);
    return texture->device->backend->map_texture(texture);
}

void texture_copy(const texture *from, const texture *to, int layer, rectangle area) {
    assert(from->device == to->device && from->spec.format == to->spec.format);
    assert(contains(from, area) && contains(to, area));
    if (from->storage && to->storage) from->device->backend->copy_texture(from, to, layer, area);
}

const texture *texture_single_sampled(const texture *source, texture *spare) {
    const texture_spec spec = source->spec;
    if (spec.samples <= 1 || source->device->info.shares_memory) return source;
    texture_copy(source, target_ensure(source->device, spare, spec.format, spec.width, spec.height), 0,
                 whole_texture(source));
    return spare;
}

void texture_make_mips(const texture *texture) {
    if (texture->storage) texture->device->backend->make_mips(texture);
}

void texture_free(texture *texture) {
    if (texture->storage) texture->device->backend->free_texture(texture);
    *texture = (struct texture){0};
}

void buffer_set_vertices(device *device, buffer *buffer, const float *floats, size_t vertex_count, int components) {
    assert(components >= 1 && components <= 4);
    buffer_free(buffer);
    *buffer = (struct buffer){device, device->backend->create_vertices(device, floats, vertex_count, components)};
}

void buffer_set_indices(device *device, buffer *buffer, const uint32_t *indices, size_t count, primitive primitive) {
    buffer_free(buffer);
    *buffer = (struct buffer){device, device->backend->create_indices(device, indices, count, primitive)};
}

void buffer_free(buffer *buffer) {
    if (buffer->storage) buffer->device->backend->free_buffer(buffer);
    *buffer = (struct buffer){0};
}

void device_begin_pass(device *device, const render_pass *pass) {
    const texture *target = pass->colors[0] ? pass->colors[0] : pass->depth;
    assert(pass->label && target && contains(target, pass->viewport));
    assert(!pass->depth || pass->depth->spec.samples == target->spec.samples);
    render_pass filled = *pass;
    if (filled.viewport.width == 0) filled.viewport = whole_texture(target);
    device->viewport = filled.viewport;
    device->shader = NULL;
    if (!device_has_failed(device)) device->backend->begin_pass(device, &filled);
}

void device_use_shader(device *device, shader_call call) {
    for (int i = 0; i < call.shader->group_count; i++) assert(call.groups[i]);
    device->shader = call.shader;
    if (!device_has_failed(device)) device->backend->use_shader(device, &call);
}

static rectangle intersection(rectangle a, rectangle b) {
    int left = maxi(a.x, b.x), bottom = maxi(a.y, b.y);
    return (rectangle){left, bottom, mini(a.x + a.width, b.x + b.width) - left,
                       mini(a.y + a.height, b.y + b.height) - bottom};
}

static void draw(device *device, pipeline pipeline, const geometry *geometry) {
    assert(device->shader && !device->shader->glsl.vertex == !geometry);
    bool has_scissor = memcmp(&pipeline.scissor, &(rectangle){0}, sizeof(rectangle)) != 0;
    pipeline.scissor = has_scissor ? intersection(pipeline.scissor, device->viewport) : device->viewport;
    if (pipeline.scissor.width > 0 && pipeline.scissor.height > 0 && !device_has_failed(device))
        device->backend->draw(device, &pipeline, geometry);
}

void device_draw(device *device, const pipeline *pipeline, const geometry *geometry) {
    assert(pipeline->depth != DEPTH_BEHIND);
    if (geometry->index_count > 0 && geometry->instance_count > 0) draw(device, *pipeline, geometry);
}

void device_draw_fullscreen(device *device, shader_call call, pipeline pipeline) {
    assert(pipeline.depth != DEPTH_WRITE);
    device_use_shader(device, call);
    draw(device, pipeline, NULL);
}

const texture *fullscreen_pass(device *device, texture *target, texture_format format, int width, int height,
                               shader_call call) {
    device_begin_pass(
        device, &(render_pass){call.shader->name, .colors = {target_ensure(device, target, format, width, height)}});
    device_draw_fullscreen(device, call, (pipeline){0});
    return target;
}
