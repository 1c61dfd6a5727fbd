#include "gpu/internal.h"

#include <stdio.h>
#include <string.h>

static void describe_driver(gpu *device) {
    gpu_driver *driver = &device->driver;
    snprintf(driver->name, sizeof driver->name, "%s", (const char *)glGetString(GL_RENDERER));
    // The one place where drivers are told apart.
    driver->software = strstr(driver->name, "llvmpipe") || strstr(driver->name, "softpipe");
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &driver->largest_texture);
    glGetIntegerv(GL_MAX_TEXTURE_IMAGE_UNITS, &driver->texture_units);
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &driver->largest_table);
    device->has_clip_control = epoxy_has_gl_extension("GL_ARB_clip_control");
    // In software an anisotropic fetch costs six trilinear ones.
    device->has_anisotropy = !driver->software && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic");
}

static void set_fixed_state(const gpu *device) {
    glBindVertexArray(device->vertex_array);
    if (device->has_clip_control) glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDisable(GL_DITHER);
}

// Before OpenGL 4.1, a framebuffer is incomplete if its read or draw buffer names a colour that it lacks, even one that
// is never used.
static void create_framebuffers(gpu *device) {
    GLint reading = 0, drawing = 0;
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &reading);
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawing);
    glGenFramebuffers(1, &device->draw_framebuffer);
    glGenFramebuffers(1, &device->read_framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, device->draw_framebuffer);
    glReadBuffer(GL_NONE);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, device->read_framebuffer);
    glDrawBuffer(GL_NONE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)reading);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)drawing);
}

static gpu *device_in_current_context(void) {
    gpu *device = NEW(gpu);
    describe_driver(device);
    glGenVertexArrays(1, &device->vertex_array);
    create_framebuffers(device);
    return device;
}

gpu *gpu_create(report *out) {
    headless_context *context = headless_create(out);
    if (!context) return NULL;
    gpu *device = device_in_current_context();
    device->context = context;
    set_fixed_state(device);
    gpu_leave(device);
    return device;
}

gpu *gpu_borrow(report *out) {
    if (!opengl_present() || !epoxy_is_desktop_gl() || epoxy_gl_version() < 33) {
        report_error(out, "no OpenGL context of version 3.3 or later is current on this thread");
        return NULL;
    }
    gpu *device = device_in_current_context();
    device->driver.borrowed = true;
    return device;
}

// Its owner may have left anything switched on.
static void take_context(gpu *device) {
    static const GLenum unwanted[] = {GL_STENCIL_TEST,      GL_FRAMEBUFFER_SRGB,   GL_DEPTH_CLAMP,
                                      GL_PRIMITIVE_RESTART, GL_RASTERIZER_DISCARD, GL_COLOR_LOGIC_OP};
    static const GLenum layouts[] = {GL_PACK_ROW_LENGTH,     GL_PACK_SKIP_ROWS,    GL_PACK_SKIP_PIXELS,
                                     GL_UNPACK_ROW_LENGTH,   GL_UNPACK_SKIP_ROWS,  GL_UNPACK_SKIP_PIXELS,
                                     GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_IMAGES};
    glGetError();
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &device->screen_framebuffer);
    for (size_t i = 0; i < COUNT_OF(unwanted); i++) glDisable(unwanted[i]);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glBlendEquation(GL_FUNC_ADD);
    glActiveTexture(GL_TEXTURE0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) glPixelStorei(layouts[i], 0);
    glPixelStorei(GL_PACK_ALIGNMENT, 4);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    gpu_outline(device, false);
    set_fixed_state(device);
}

static void return_context(const gpu *device) {
    enum { TEXTURE_UNITS = 32 };
    static const GLenum used[] = {GL_SCISSOR_TEST,      GL_DEPTH_TEST,     GL_BLEND,
                                  GL_CULL_FACE,         GL_CLIP_DISTANCE0, GL_POLYGON_OFFSET_FILL,
                                  GL_PROGRAM_POINT_SIZE};
    for (size_t i = 0; i < COUNT_OF(used); i++) glDisable(used[i]);
    for (GLuint unit = 0; unit < TEXTURE_UNITS; unit++) glBindSampler(unit, 0);
    if (device->has_clip_control) glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    glDepthFunc(GL_LESS);
    glDepthMask(GL_TRUE);
    glCullFace(GL_BACK);
    glFrontFace(GL_CCW);
    glUseProgram(0);
    glBindVertexArray(0);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)device->screen_framebuffer);
}

void gpu_destroy(gpu *device) {
    glUseProgram(0);
    map_free(&device->programs, program_destroy);
    map_free(&device->samplers, sampler_destroy);
    map_free(&device->uniforms, free);
    glDeleteVertexArrays(1, &device->vertex_array);
    glDeleteFramebuffers(1, &device->draw_framebuffer);
    glDeleteFramebuffers(1, &device->read_framebuffer);
    if (device->context)
        headless_destroy(device->context);
    else
        return_context(device);
    free(device);
}

const gpu_driver *gpu_describe(const gpu *device) { return &device->driver; }

void gpu_enter(gpu *device) {
    if (device->context)
        headless_make_current(device->context);
    else
        take_context(device);
}

void gpu_leave(gpu *device) {
    if (device->context)
        headless_release(device->context);
    else
        return_context(device);
}

bool gpu_check(gpu *device, report *out) {
    GLenum error = glGetError();
    if (error == GL_OUT_OF_MEMORY) GPU_FAIL(device, "the OpenGL driver ran out of memory");
    if (error != GL_NO_ERROR) GPU_FAIL(device, "OpenGL error 0x%04x from %s", error, device->driver.name);
    if (!device->failure.error[0]) return true;
    report_error(out, "%s", device->failure.error);
    device->failure.error[0] = '\0';
    return false;
}

void gpu_finish(gpu *device) {
    glFinish();
    device->queued_batches = 0;
}
