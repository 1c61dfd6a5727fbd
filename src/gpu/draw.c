// Passes and draw calls.
#include "gpu/internal.h"

enum { WORTH_A_FLUSH = 6000, EACH_CALL = 100 }; // Costs of set-up, as numbers of indices.

static void clear_targets(const gpu_pass *pass) {
    static const GLfloat zeros[4];
    static const GLuint integer_zeros[4];
    for (int i = 0; pass->clear_colors && i < GPU_MAX_COLORS && pass->colors[i]; i++) {
        gpu_format format = pass->colors[i]->spec.format;
        if (format == GPU_R32UI || format == GPU_RGBA32UI)
            glClearBufferuiv(GL_COLOR, i, integer_zeros);
        else
            glClearBufferfv(GL_COLOR, i, zeros);
    }
    if (!pass->clear_depth) return;
    glDepthMask(GL_TRUE);
    glClearBufferfv(GL_DEPTH, 0, zeros);
}

// Each pass or flush queues a batch for the software driver's threads. Once 64 have been queued together, Mesa 22 waits
// for every batch before it starts the next, for as long as the context lasts.
static void count_batch(gpu *device) {
    enum { MAX_QUEUED = 40 };
    device->unflushed_indices = 0;
    if (device->driver.software && ++device->queued_batches > MAX_QUEUED) gpu_finish(device);
}

void gpu_begin_pass(gpu *device, const gpu_pass *pass) {
    count_batch(device);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, device->draw_framebuffer);
    GLenum outputs[GPU_MAX_COLORS];
    for (GLenum i = 0; i < GPU_MAX_COLORS; i++) {
        framebuffer_attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, pass->colors[i], pass->layer);
        outputs[i] = pass->colors[i] ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
    }
    framebuffer_attach(GL_DRAW_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, pass->depth, pass->layer);
    GLsizei count = 1;
    while (count < GPU_MAX_COLORS && pass->colors[count]) count++;
    glDrawBuffers(count, outputs);
    const gpu_texture *target = pass->colors[0] ? pass->colors[0] : pass->depth;
    gpu_area area = pass->area;
    if (!area.width && target) area = (gpu_area){0, 0, target->spec.width, target->spec.height};
    glViewport(area.x, area.y, area.width, area.height);
    glScissor(area.x, area.y, area.width, area.height);
    clear_targets(pass);
}

void gpu_begin_screen_pass(gpu *device, int width, int height) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)device->screen_framebuffer);
    glViewport(0, 0, width, height);
    glScissor(0, 0, width, height);
}

void gpu_clip(gpu_area area) { glScissor(area.x, area.y, maxi(area.width, 0), maxi(area.height, 0)); }

static void set_enabled(GLenum feature, bool enabled) { (enabled ? glEnable : glDisable)(feature); }

void gpu_outline(gpu *device, bool on) {
    device->outlines = on;
    glPolygonMode(GL_FRONT_AND_BACK, on ? GL_LINE : GL_FILL);
    set_enabled(GL_POLYGON_OFFSET_LINE, on);
}

static void apply_pipeline(const gpu_pipeline *pipeline) {
    program_use(pipeline->program);
    set_enabled(GL_DEPTH_TEST, pipeline->depth != GPU_DEPTH_IGNORE);
    glDepthFunc(pipeline->depth == GPU_DEPTH_BEHIND ? GL_LESS : GL_GEQUAL);
    glDepthMask(pipeline->depth == GPU_DEPTH_WRITE);
    set_enabled(GL_BLEND, pipeline->blend != GPU_REPLACE);
    glBlendFunc(GL_ONE, pipeline->blend == GPU_OVER ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    set_enabled(GL_CULL_FACE, pipeline->cull != GPU_CULL_NONE);
    glCullFace(pipeline->cull == GPU_CULL_FRONT ? GL_FRONT : GL_BACK);
    glFrontFace(pipeline->clockwise ? GL_CW : GL_CCW);
    set_enabled(GL_CLIP_DISTANCE0, pipeline->clip_plane);
    set_enabled(GL_POLYGON_OFFSET_FILL, pipeline->slope_bias != 0);
    glPolygonOffset(-pipeline->slope_bias, 0);
}

static void bind_stream(GLuint location, const gpu_stream *stream) {
    if (!stream->components) {
        glDisableVertexAttribArray(location);
        return;
    }
    glEnableVertexAttribArray(location);
    glBindBuffer(GL_ARRAY_BUFFER, stream->buffer.name);
    const void *offset = (const void *)stream->offset; // NOLINT(performance-no-int-to-ptr): as OpenGL takes it.
    glVertexAttribPointer(location, stream->components, GL_FLOAT, GL_FALSE, (GLsizei)stream->stride, offset);
    glVertexAttribDivisor(location, stream->per_instance);
}

// The software driver sets triangles up on this thread, and its other threads shade none of them until a flush.
static void keep_cores_busy(gpu *device, size_t indices) {
    device->unflushed_indices += indices;
    if (!device->driver.software || device->unflushed_indices < WORTH_A_FLUSH) return;
    glFlush();
    count_batch(device);
}

void gpu_draw(gpu *device, const gpu_pipeline *pipeline, const gpu_geometry *geometry) {
    static const GLenum modes[] = {GL_TRIANGLES, GL_LINES, GL_POINTS};
    if (!pipeline->program || device->failure.error[0] || geometry->count == 0) return;
    apply_pipeline(pipeline);
    if (device->outlines) glPolygonOffset(1, 4);
    for (GLuint location = 0; location < GPU_MAX_STREAMS; location++)
        bind_stream(location, &geometry->streams[location]);
    GLsizei count = (GLsizei)geometry->count, instances = maxi((int)geometry->instances, 1);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, geometry->indices.name);
    if (geometry->indices.name)
        glDrawElementsInstanced(modes[geometry->primitive], count, GL_UNSIGNED_INT, NULL, instances);
    else
        glDrawArraysInstanced(modes[geometry->primitive], 0, count, instances);
    keep_cores_busy(device, geometry->count * (size_t)instances + EACH_CALL);
}

void gpu_draw_screen(gpu *device, const gpu_pipeline *pipeline) {
    gpu_draw(device, pipeline, &(gpu_geometry){.count = 3});
    keep_cores_busy(device, WORTH_A_FLUSH);
}
