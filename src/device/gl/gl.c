#include "device/gl/gl.h"

#include "device/gl/bindings.h"
#include "device/gl/draw.h"
#include "device/gl/program.h"
#include "device/gl/resources.h"

#include <assert.h>
#include <stdio.h>

static void describe_driver(gl_device *gl) {
    device_info *info = &gl->base.info;
    snprintf(info->name, sizeof info->name, "%s", (const char *)glGetString(GL_RENDERER));
    info->is_software = opengl_is_software();
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &info->max_texture_size);
    glGetIntegerv(GL_MAX_TEXTURE_IMAGE_UNITS, &info->texture_units);
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &info->max_buffer_texels);
    static const GLenum sample_limits[] = {GL_MAX_COLOR_TEXTURE_SAMPLES, GL_MAX_DEPTH_TEXTURE_SAMPLES,
                                           GL_MAX_INTEGER_SAMPLES};
    info->can_multisample = epoxy_has_gl_extension("GL_ARB_sample_shading"); // For gl_SampleMask.
    for (size_t i = 0; i < COUNT_OF(sample_limits); i++) {
        GLint limit = 0;
        glGetIntegerv(sample_limits[i], &limit);
        info->can_multisample &= limit >= MSAA_SAMPLES;
    }
    gl->has_clip_control = epoxy_has_gl_extension("GL_ARB_clip_control");
    gl->has_labels = epoxy_has_gl_extension("GL_KHR_debug");
    // In software an anisotropic fetch costs six trilinear ones.
    gl->has_anisotropy = !info->is_software && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic");
}

static void set_fixed_state(const gl_device *gl) {
    glBindVertexArray(gl->vertex_array);
    if (gl->has_clip_control) glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_MULTISAMPLE);
    glDisable(GL_DITHER);
}

// Before OpenGL 4.1, a framebuffer is incomplete if its read or draw buffer names a colour that it lacks, even one that
// is never used.
static void create_framebuffers(gl_device *gl) {
    GLint reading = 0, drawing = 0;
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &reading);
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawing);
    glGenFramebuffers(1, &gl->draw_framebuffer);
    glGenFramebuffers(1, &gl->read_framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, gl->draw_framebuffer);
    glReadBuffer(GL_NONE);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl->read_framebuffer);
    glDrawBuffer(GL_NONE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)reading);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)drawing);
}

// A borrowed context's owner may have left anything switched on.
static void take_context(gl_device *gl) {
    static const GLenum unwanted[] = {
        GL_STENCIL_TEST,   GL_FRAMEBUFFER_SRGB,         GL_DEPTH_CLAMP, GL_PRIMITIVE_RESTART, GL_RASTERIZER_DISCARD,
        GL_COLOR_LOGIC_OP, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_MASK};
    static const GLenum layouts[] = {GL_PACK_ROW_LENGTH,     GL_PACK_SKIP_ROWS,    GL_PACK_SKIP_PIXELS,
                                     GL_UNPACK_ROW_LENGTH,   GL_UNPACK_SKIP_ROWS,  GL_UNPACK_SKIP_PIXELS,
                                     GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_IMAGES};
    glGetError();
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &gl->screen_framebuffer);
    for (size_t i = 0; i < COUNT_OF(unwanted); i++) glDisable(unwanted[i]);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glBlendEquation(GL_FUNC_ADD);
    glActiveTexture(GL_TEXTURE0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) glPixelStorei(layouts[i], 0);
    glPixelStorei(GL_PACK_ALIGNMENT, 4);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    set_fixed_state(gl);
}

static void return_context(const gl_device *gl) {
    enum { TEXTURE_UNITS = 32 };
    static const GLenum used[] = {GL_SCISSOR_TEST,        GL_DEPTH_TEST,        GL_BLEND,
                                  GL_CULL_FACE,           GL_CLIP_DISTANCE0,    GL_POLYGON_OFFSET_FILL,
                                  GL_POLYGON_OFFSET_LINE, GL_PROGRAM_POINT_SIZE};
    for (size_t i = 0; i < COUNT_OF(used); i++) glDisable(used[i]);
    for (GLuint unit = 0; unit < TEXTURE_UNITS; unit++) glBindSampler(unit, 0);
    if (gl->has_clip_control) glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    glDepthFunc(GL_LESS);
    glDepthMask(GL_TRUE);
    glCullFace(GL_BACK);
    glFrontFace(GL_CCW);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glUseProgram(0);
    glBindVertexArray(0);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)gl->screen_framebuffer);
}

static void enter(device *device) {
    gl_device *gl = as_gl(device);
    gl->is_entered =
        opengl_claim(&device->failure) && (!gl->context || headless_make_current(gl->context, &device->failure));
    if (gl->is_entered && !gl->context) take_context(gl);
}

static void leave(device *device) {
    gl_device *gl = as_gl(device);
    if (!gl->is_entered) return;
    gl->is_entered = false;
    gl_label_pass(gl, NULL);
    if (gl->context)
        headless_release(gl->context);
    else
        return_context(gl);
}

static void destroy(device *device) {
    gl_device *gl = as_gl(device);
    gl_programs_free(gl);
    gl_bindings_free(gl);
    glDeleteProgram(gl->depth_program);
    glDeleteVertexArrays(1, &gl->vertex_array);
    glDeleteBuffers(1, &gl->instance_buffer);
    glDeleteFramebuffers(1, &gl->draw_framebuffer);
    glDeleteFramebuffers(1, &gl->read_framebuffer);
    leave(device);
    if (gl->context) headless_destroy(gl->context);
    free(gl);
}

static void poll_errors(device *device) {
    GLenum error = as_gl(device)->is_entered ? glGetError() : GL_NO_ERROR;
    if (error == GL_OUT_OF_MEMORY) DEVICE_FAIL(device, "the OpenGL driver ran out of memory");
    if (error != GL_NO_ERROR) DEVICE_FAIL(device, "OpenGL error 0x%04x from %s", error, device->info.name);
}

static void finish(device *device) {
    (void)device;
    glFinish();
}

static const device_backend backend = {
    .destroy = destroy,
    .enter = enter,
    .leave = leave,
    .poll = poll_errors,
    .finish = finish,
    .create_texture = gl_create_texture,
    .write_texture = gl_write_texture,
    .read_texture = gl_read_texture,
    .copy_texture = gl_copy_texture,
    .make_mips = gl_make_mips,
    .free_texture = gl_free_texture,
    .create_vertices = gl_create_vertices,
    .create_indices = gl_create_indices,
    .free_buffer = gl_free_buffer,
    .begin_pass = gl_begin_pass,
    .use_shader = gl_use_shader,
    .draw = gl_draw,
};

static gl_device *create_in_current_context(void) {
    gl_device *gl = NEW(gl_device);
    gl->base.backend = &backend;
    describe_driver(gl);
    glGenVertexArrays(1, &gl->vertex_array);
    glGenBuffers(1, &gl->instance_buffer);
    create_framebuffers(gl);
    return gl;
}

device *gl_device_create(int card, report *report) {
    assert(card >= GL_ANY_CARD);
    headless_context *context = headless_create(card, report);
    if (!context) return NULL;
    gl_device *gl = create_in_current_context();
    gl->context = context;
    gl->is_entered = true;
    set_fixed_state(gl);
    leave(&gl->base);
    return &gl->base;
}

device *gl_device_borrow(report *report) {
    if (!opengl_claim(report)) return NULL;
    if (opengl_present() && epoxy_is_desktop_gl() && epoxy_gl_version() >= 33)
        return &create_in_current_context()->base;
    report_error(report, "no OpenGL context of version 3.3 or later is current on this thread");
    return NULL;
}

void gl_begin_screen_pass(device *device, int width, int height) {
    gl_device *gl = as_gl(device);
    assert(device->backend == &backend && !gl->context);
    gl_label_pass(gl, "screen");
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)gl->screen_framebuffer);
    glViewport(0, 0, width, height);
    device->viewport = (rectangle){0, 0, width, height};
}
