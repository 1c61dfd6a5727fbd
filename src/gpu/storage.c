// Textures, buffers and tables.
#include "gpu/internal.h"

#include <string.h>

static const struct {
    GLenum stored, channels, type;
    size_t size; ///< Of a pixel in the caller's memory.
} formats[] = {
    [GPU_RGBA8] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    [GPU_SRGBA8] = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},

    [GPU_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16},
    [GPU_R32F] = {GL_R32F, GL_RED, GL_FLOAT, 4},
    [GPU_R32UI] = {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4},
    [GPU_RG32UI] = {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8},
    [GPU_RGBA32UI] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16},
    [GPU_DEPTH] = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 4},
};

bool gpu_texture_ensure(gpu *device, gpu_texture *texture, gpu_texture_spec spec) {
    if (texture->name && memcmp(&texture->spec, &spec, sizeof spec) == 0) return false;
    gpu_texture_free(texture);
    if (maxi(spec.width, spec.height) > device->driver.largest_texture)
        GPU_FAIL(device, "%dx%d pixels is past this OpenGL driver's limit of %d a side", spec.width, spec.height,
                 device->driver.largest_texture);
    *texture = (gpu_texture){.kind = spec.layers ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, .spec = spec};
    glGenTextures(1, &texture->name);
    glBindTexture(texture->kind, texture->name);
    int levels = maxi(spec.levels, 1);
    glTexParameteri(texture->kind, GL_TEXTURE_MAX_LEVEL, levels - 1);
    if (levels == 1)
        glTexParameteri(texture->kind, GL_TEXTURE_MIN_FILTER, GL_NEAREST); // Or Mesa reserves room for mips.
    GLenum stored = formats[spec.format].stored, channels = formats[spec.format].channels,
           type = formats[spec.format].type;
    for (int level = 0; level < levels; level++) {
        int width = maxi(spec.width >> level, 1), height = maxi(spec.height >> level, 1);
        if (spec.layers)
            glTexImage3D(texture->kind, level, stored, width, height, spec.layers, 0, channels, type, NULL);
        else
            glTexImage2D(texture->kind, level, stored, width, height, 0, channels, type, NULL);
    }
    return true;
}

void gpu_texture_write(const gpu_texture *texture, int level, int layer, const void *pixels) {
    gpu_texture_spec spec = texture->spec;
    int width = maxi(spec.width >> level, 1), height = maxi(spec.height >> level, 1);
    GLenum channels = formats[spec.format].channels, type = formats[spec.format].type;
    glBindTexture(texture->kind, texture->name);
    if (spec.layers)
        glTexSubImage3D(texture->kind, level, 0, 0, layer, width, height, 1, channels, type, pixels);
    else
        glTexSubImage2D(texture->kind, level, 0, 0, width, height, channels, type, pixels);
}

void gpu_texture_write_square(const gpu_texture *texture, int x, int y, int side, const void *pixels) {
    gpu_format format = texture->spec.format;
    glBindTexture(texture->kind, texture->name);
    glTexSubImage2D(texture->kind, 0, x, y, side, side, formats[format].channels, formats[format].type, pixels);
}

void framebuffer_attach(GLenum framebuffer, GLenum point, const gpu_texture *texture, int layer) {
    if (texture && texture->spec.layers)
        glFramebufferTextureLayer(framebuffer, point, texture->name, 0, layer);
    else
        glFramebufferTexture2D(framebuffer, point, GL_TEXTURE_2D, texture ? texture->name : 0, 0);
}

static void read_from(gpu *device, const gpu_texture *texture, int layer) {
    bool depth = texture->spec.format == GPU_DEPTH;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, device->read_framebuffer);
    framebuffer_attach(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, depth ? NULL : texture, layer);
    framebuffer_attach(GL_READ_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth ? texture : NULL, layer);
    glReadBuffer(depth ? GL_NONE : GL_COLOR_ATTACHMENT0);
}

static void flip_rows(char *pixels, size_t row_size, int height) {
    char *spare = allocate(row_size, 1);
    for (char *top = pixels, *bottom = pixels + row_size * (height - 1); top < bottom;
         top += row_size, bottom -= row_size) {
        memcpy(spare, top, row_size);
        memcpy(top, bottom, row_size);
        memcpy(bottom, spare, row_size);
    }
    free(spare);
}

void gpu_texture_read_area(gpu *device, const gpu_texture *texture, gpu_area area, void *pixels) {
    gpu_format format = texture->spec.format;
    read_from(device, texture, 0);
    glReadPixels(area.x, area.y, area.width, area.height, formats[format].channels, formats[format].type, pixels);
    device->queued_batches = 0;
}

void gpu_texture_read(gpu *device, const gpu_texture *texture, void *pixels) {
    gpu_texture_spec spec = texture->spec;
    gpu_texture_read_area(device, texture, (gpu_area){0, 0, spec.width, spec.height}, pixels);
    flip_rows(pixels, formats[spec.format].size * spec.width, spec.height);
}

void gpu_texture_copy(gpu *device, const gpu_texture *from, int from_layer, const gpu_texture *to, int to_layer,
                      gpu_area area) {
    bool depth = to->spec.format == GPU_DEPTH;
    gpu_begin_pass(device, &(gpu_pass){.colors = {depth ? NULL : to}, .depth = depth ? to : NULL, .layer = to_layer});
    read_from(device, from, from_layer);
    int right = area.x + area.width, top = area.y + area.height;
    glDisable(GL_SCISSOR_TEST); // Unscissored, Mesa copies memory where it would otherwise draw.
    glBlitFramebuffer(area.x, area.y, right, top, area.x, area.y, right, top,
                      depth ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEnable(GL_SCISSOR_TEST);
}

void gpu_texture_make_mips(const gpu_texture *texture) {
    glBindTexture(texture->kind, texture->name);
    glGenerateMipmap(texture->kind);
}

void gpu_texture_free(gpu_texture *texture) {
    if (texture->name) glDeleteTextures(1, &texture->name);
    *texture = (gpu_texture){0};
}

void gpu_buffer_write(gpu_buffer *buffer, const void *bytes, size_t size) {
    GLenum usage = buffer->name ? GL_STREAM_DRAW : GL_STATIC_DRAW;
    if (!buffer->name) glGenBuffers(1, &buffer->name);
    glBindBuffer(GL_ARRAY_BUFFER, buffer->name);
    // Dropping the old storage first saves waiting for the draws that still read it.
    if (usage == GL_STREAM_DRAW) glBufferData(GL_ARRAY_BUFFER, 0, NULL, usage);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, bytes, usage);
}

void gpu_buffer_free(gpu_buffer *buffer) {
    if (buffer->name) glDeleteBuffers(1, &buffer->name);
    buffer->name = 0;
}

void gpu_table_write(gpu_table *table, gpu_format format, const void *entries, size_t count) {
    const size_t entry_size = formats[format].size;
    gpu_buffer_write(&table->buffer, NULL, (size_t)gpu_steady_size((int)count) * entry_size);
    if (entries) glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(count * entry_size), entries);
    if (!table->texture.name) glGenTextures(1, &table->texture.name);
    table->texture.kind = GL_TEXTURE_BUFFER;
    glBindTexture(GL_TEXTURE_BUFFER, table->texture.name);
    glTexBuffer(GL_TEXTURE_BUFFER, formats[format].stored, table->buffer.name);
}

void *gpu_table_open(gpu_table *table, gpu_format format, size_t count) {
    gpu_table_write(table, format, NULL, count);
    return glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
}

void gpu_table_close(const gpu_table *table) {
    glBindBuffer(GL_ARRAY_BUFFER, table->buffer.name);
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

void gpu_table_free(gpu_table *table) {
    gpu_texture_free(&table->texture);
    gpu_buffer_free(&table->buffer);
}
