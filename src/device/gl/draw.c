#include "device/gl/draw.h"

#include "device/gl/resources.h"

void gl_label_pass(gl_device *gl, const char *label) {
    if (gl->in_debug_group) glPopDebugGroup();
    gl->in_debug_group = gl->has_labels && label;
    if (gl->in_debug_group) glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, label);
}

static void clear_targets(const render_pass *pass) {
    static const GLfloat zeros[4];
    static const GLuint integer_zeros[4];
    for (int i = 0; pass->clear_colors && i < PASS_MAX_COLORS && pass->colors[i]; i++) {
        texture_format format = pass->colors[i]->spec.format;
        if (format == FORMAT_R32UI || format == FORMAT_RGBA32UI)
            glClearBufferuiv(GL_COLOR, i, integer_zeros);
        else
            glClearBufferfv(GL_COLOR, i, zeros);
    }
    if (!pass->clear_depth) return;
    glDepthMask(GL_TRUE);
    glClearBufferfv(GL_DEPTH, 0, zeros);
}

void gl_begin_pass(device *device, const render_pass *pass) {
    gl_device *gl = as_gl(device);
    gl_label_pass(gl, pass->label);
    const texture *target = pass->colors[0] ? pass->colors[0] : pass->depth;
    if (gl->has_labels) glObjectLabel(GL_TEXTURE, ((const gl_texture *)target->storage)->name, -1, pass->label);
    gl_attach_targets(gl, pass);
    const rectangle area = pass->viewport;
    glViewport(area.x, area.y, area.width, area.height);
    glScissor(area.x, area.y, area.width, area.height);
    clear_targets(pass);
}

static void set_enabled(GLenum feature, bool enabled) { (enabled ? glEnable : glDisable)(feature); }

static void apply_pipeline(const pipeline *pipeline) {
    const float wireframe_slope = 1, wireframe_units = 4; // Enough to lift an edge off its own face.
    set_enabled(GL_DEPTH_TEST, pipeline->depth != DEPTH_IGNORE);
    glDepthFunc(pipeline->depth == DEPTH_BEHIND ? GL_LESS : GL_GEQUAL);
    glDepthMask(pipeline->depth == DEPTH_WRITE);
    set_enabled(GL_BLEND, pipeline->blend != BLEND_REPLACE);
    glBlendFunc(GL_ONE, pipeline->blend == BLEND_OVER ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    set_enabled(GL_CULL_FACE, pipeline->cull != CULL_NONE);
    glCullFace(pipeline->cull == CULL_FRONT ? GL_FRONT : GL_BACK);
    glFrontFace(pipeline->clockwise ? GL_CW : GL_CCW);
    glPolygonMode(GL_FRONT_AND_BACK, pipeline->wireframe ? GL_LINE : GL_FILL);
    set_enabled(GL_POLYGON_OFFSET_LINE, pipeline->wireframe);
    set_enabled(GL_POLYGON_OFFSET_FILL, pipeline->slope_bias != 0);
    glPolygonOffset(pipeline->wireframe ? wireframe_slope : -pipeline->slope_bias,
                    pipeline->wireframe ? wireframe_units : 0);
    glScissor(pipeline->scissor.x, pipeline->scissor.y, pipeline->scissor.width, pipeline->scissor.height);
}

static void bind_streams(const geometry *geometry) {
    for (GLuint location = 0; location < MAX_VERTEX_STREAMS; location++) {
        const gl_buffer *stream = geometry ? geometry->streams[location].storage : NULL;
        (stream ? glEnableVertexAttribArray : glDisableVertexAttribArray)(location);
        if (!stream) continue;
        glBindBuffer(GL_ARRAY_BUFFER, stream->name);
        glVertexAttribPointer(location, stream->components, GL_FLOAT, GL_FALSE, 0, NULL);
    }
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++)
        (geometry ? glEnableVertexAttribArray : glDisableVertexAttribArray)(MAX_VERTEX_STREAMS + i);
}

static void send_instances(const gl_device *gl, const geometry *geometry) {
    glBindBuffer(GL_ARRAY_BUFFER, gl->instance_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(geometry->instance_count * sizeof(instance_data)), geometry->instances,
                 GL_STREAM_DRAW);
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++) {
        const void *offset =
            (const void *)(i * sizeof(float4)); // NOLINT(performance-no-int-to-ptr): as OpenGL takes it.
        glVertexAttribPointer(MAX_VERTEX_STREAMS + i, 4, GL_FLOAT, GL_FALSE, sizeof(instance_data), offset);
        glVertexAttribDivisor(MAX_VERTEX_STREAMS + i, 1);
    }
}

void gl_draw(device *device, const pipeline *pipeline, const geometry *geometry) {
    static const GLenum modes[] = {GL_TRIANGLES, GL_LINES, GL_POINTS};
    apply_pipeline(pipeline);
    bind_streams(geometry);
    set_enabled(GL_CLIP_DISTANCE0, geometry != NULL); // Every vertex stage writes it.
    if (!geometry) {
        glDrawArrays(GL_TRIANGLES, 0, 3);
        return;
    }
    const gl_buffer *indices = geometry->indices.storage;
    send_instances(as_gl(device), geometry);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices->name);
    glDrawElementsInstanced(modes[indices->primitive], (GLsizei)geometry->index_count, GL_UNSIGNED_INT, NULL,
                            (GLsizei)geometry->instance_count);
}
