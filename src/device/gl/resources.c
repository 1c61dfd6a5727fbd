#include "device/gl/resources.h"

#include <string.h>

typedef struct gl_format {
    GLenum stored, channels, type;
} gl_format;

static const gl_format formats[] = {
    [FORMAT_RGBA8] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [FORMAT_SRGBA8] = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [FORMAT_RGBA16F] = {GL_RGBA16F, GL_RGBA, GL_FLOAT},
    [FORMAT_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT},
    [FORMAT_R32F] = {GL_R32F, GL_RED, GL_FLOAT},
    [FORMAT_R32UI] = {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT},
    [FORMAT_RGBA32UI] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT},
    [FORMAT_DEPTH] = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT},
};

static GLuint create_buffer(const void *bytes, size_t size, GLenum usage) {
    GLuint name = 0;
    glGenBuffers(1, &name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, bytes, usage);
    return name;
}

static void create_mips(GLenum kind, texture_spec spec, const void *const *mips) {
    const gl_format format = formats[spec.format];
    const int count = maxi(spec.mips, 1);
    glTexParameteri(kind, GL_TEXTURE_MAX_LEVEL, count - 1);
    if (count == 1) glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_NEAREST); // Or drivers reserve room for mips.
    for (int mip = 0; mip < count; mip++) {
        int width = mip_size(spec.width, mip), height = mip_size(spec.height, mip);
        const void *pixels = mips ? mips[mip] : NULL;
        if (spec.layers)
            glTexImage3D(kind, mip, format.stored, width, height, spec.layers, 0, format.channels, format.type, pixels);
        else
            glTexImage2D(kind, mip, format.stored, width, height, 0, format.channels, format.type, pixels);
    }
}

void *gl_create_texture(device *device, texture_spec spec, const void *const *mips) {
    (void)device;
    gl_texture *made = NEW(gl_texture);
    made->kind = spec.usage == USAGE_BUFFER ? GL_TEXTURE_BUFFER
                 : spec.samples > 1         ? GL_TEXTURE_2D_MULTISAMPLE
                 : spec.layers              ? GL_TEXTURE_2D_ARRAY
                                            : GL_TEXTURE_2D;
    glGenTextures(1, &made->name);
    glBindTexture(made->kind, made->name);
    if (spec.usage == USAGE_BUFFER) {
        made->buffer = create_buffer(mips ? mips[0] : NULL, texel_size(spec.format) * spec.width, GL_STREAM_DRAW);
        glTexBuffer(GL_TEXTURE_BUFFER, formats[spec.format].stored, made->buffer);
    } else if (spec.samples > 1) {
        glTexImage2DMultisample(made->kind, spec.samples, formats[spec.format].stored, spec.width, spec.height,
                                GL_TRUE);
    } else {
        create_mips(made->kind, spec, mips);
    }
    return made;
}

void gl_write_texture(const texture *texture, int mip, int layer, rectangle area, const void *pixels) {
    const gl_texture *own = texture->storage;
    const gl_format format = formats[texture->spec.format];
    glBindTexture(own->kind, own->name);
    if (own->buffer) {
        glBindBuffer(GL_ARRAY_BUFFER, own->buffer);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)texel_size(texture->spec.format) * area.width, pixels,
                     GL_STREAM_DRAW);
    } else if (texture->spec.layers) {
        glTexSubImage3D(own->kind, mip, area.x, area.y, layer, area.width, area.height, 1, format.channels, format.type,
                        pixels);
    } else {
        glTexSubImage2D(own->kind, mip, area.x, area.y, area.width, area.height, format.channels, format.type, pixels);
    }
}

static void attach(GLenum framebuffer, GLenum point, const texture *texture, int layer) {
    const gl_texture *own = texture ? texture->storage : &(gl_texture){.kind = GL_TEXTURE_2D};
    if (own->kind == GL_TEXTURE_2D_ARRAY)
        glFramebufferTextureLayer(framebuffer, point, own->name, 0, layer);
    else
        glFramebufferTexture2D(framebuffer, point, own->kind, own->name, 0);
}

void gl_attach_targets(const gl_device *gl, const render_pass *pass) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl->draw_framebuffer);
    GLenum outputs[PASS_MAX_COLORS];
    for (GLenum i = 0; i < PASS_MAX_COLORS; i++) {
        attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, pass->colors[i], pass->layer);
        outputs[i] = pass->colors[i] ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
    }
    attach(GL_DRAW_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, pass->depth, pass->layer);
    glDrawBuffers(PASS_MAX_COLORS, outputs);
}

static void read_from(const texture *texture, int layer) {
    bool is_depth = texture->spec.format == FORMAT_DEPTH;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, as_gl(texture->device)->read_framebuffer);
    attach(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, is_depth ? NULL : texture, layer);
    attach(GL_READ_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, is_depth ? texture : NULL, layer);
    glReadBuffer(is_depth ? GL_NONE : GL_COLOR_ATTACHMENT0);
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

void gl_read_texture(const texture *texture, rectangle area, void *first_row, ptrdiff_t row_step) {
    const gl_format format = formats[texture->spec.format];
    char *start = (char *)first_row + (row_step < 0 ? row_step * (area.height - 1) : 0);
    read_from(texture, 0);
    glReadPixels(area.x, area.y, area.width, area.height, format.channels, format.type, start);
    if (row_step < 0) flip_rows(start, (size_t)-row_step, area.height);
}

void gl_copy_texture(const texture *from, const texture *to, int layer, rectangle area) {
    bool is_depth = to->spec.format == FORMAT_DEPTH;
    gl_attach_targets(as_gl(to->device),
                      &(render_pass){.colors = {is_depth ? NULL : to}, .depth = is_depth ? to : NULL, .layer = layer});
    read_from(from, layer);
    int right = area.x + area.width, top = area.y + area.height;
    glDisable(GL_SCISSOR_TEST);
    glBlitFramebuffer(area.x, area.y, right, top, area.x, area.y, right, top,
                      is_depth ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEnable(GL_SCISSOR_TEST);
}

void gl_make_mips(const texture *texture) {
    const gl_texture *own = texture->storage;
    glBindTexture(own->kind, own->name);
    glGenerateMipmap(own->kind);
}

void gl_free_texture(const texture *texture) {
    gl_texture *own = texture->storage;
    glDeleteTextures(1, &own->name);
    glDeleteBuffers(1, &own->buffer);
    free(own);
}

void *gl_create_vertices(device *device, const float *floats, size_t vertex_count, int components) {
    (void)device;
    gl_buffer made = {create_buffer(floats, vertex_count * components * sizeof *floats, GL_STATIC_DRAW),
                      .components = components};
    return copy_bytes(&made, sizeof made);
}

void *gl_create_indices(device *device, const uint32_t *indices, size_t count, primitive primitive) {
    (void)device;
    gl_buffer made = {create_buffer(indices, count * sizeof *indices, GL_STATIC_DRAW), .primitive = primitive};
    return copy_bytes(&made, sizeof made);
}

void gl_free_buffer(const buffer *buffer) {
    glDeleteBuffers(1, &((const gl_buffer *)buffer->storage)->name);
    free(buffer->storage);
}
