#include "gpu/internal.h"

#include <stdio.h>
#include <string.h>

static void describe_driver(gpu *device) {
    gpu_driver *driver = &device->driver;
    snprintf(driver->name, sizeof driver->name, "%s", (const char *)glGetString(GL_RENDERER));
    // The one place where drivers are told apart.
    driver->software = strstr(driver->name, "llvmpipe") || strstr(driver->name, "softpipe");
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &driver->largest_texture);
    glGetIntegerv(GL_MAX_ARRAY_TEXTURE_LAYERS, &driver->most_layers);
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &driver->largest_table);
    device->has_clip_control = epoxy_has_gl_extension("GL_ARB_clip_control");
    // In software an anisotropic fetch costs six trilinear ones.
    device->has_anisotropy = !driver->software && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic");
}

gpu *gpu_create(report *out) {
    headless_context *context = headless_create(out);
    if (!context) return NULL;
    gpu *device = NEW(gpu);
    device->context = context;
    describe_driver(device);
    glGenVertexArrays(1, &device->vertex_array);
    glGenFramebuffers(1, &device->draw_framebuffer);
    glGenFramebuffers(1, &device->read_framebuffer);
    glBindVertexArray(device->vertex_array);
    if (device->has_clip_control) glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDisable(GL_DITHER);
    gpu_leave(device);
    return device;
}

void gpu_destroy(gpu *device) {
    glUseProgram(0);
    map_free(&device->programs, program_destroy);
    map_free(&device->samplers, sampler_destroy);
    map_free(&device->uniforms, free);
    glDeleteVertexArrays(1, &device->vertex_array);
    glDeleteFramebuffers(1, &device->draw_framebuffer);
    glDeleteFramebuffers(1, &device->read_framebuffer);
    headless_destroy(device->context);
    free(device);
}

const gpu_driver *gpu_describe(const gpu *device) { return &device->driver; }

void gpu_enter(gpu *device) { headless_make_current(device->context); }

void gpu_leave(gpu *device) { headless_release(device->context); }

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
    (void)device;
    glFinish();
}
