#include "device/gl/host_context.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <stdbool.h>

// Looked up by hand, since libepoxy would load GLX and X11 into a process that has no use for them.
typedef struct glx_functions {
    void *(*current_context)(void), *(*current_display)(void);
    unsigned long (*current_drawable)(void), (*current_read_drawable)(void);
    int (*make_current)(void *display, unsigned long draw, unsigned long read, void *context);
} glx_functions;

// False unless the host has loaded GLX.
static bool find_glx(glx_functions *glx) {
    void *library = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    if (!library) library = dlopen("libGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (!library) return false;
    *(void **)&glx->current_context = dlsym(library, "glXGetCurrentContext");
    *(void **)&glx->current_display = dlsym(library, "glXGetCurrentDisplay");
    *(void **)&glx->current_drawable = dlsym(library, "glXGetCurrentDrawable");
    *(void **)&glx->current_read_drawable = dlsym(library, "glXGetCurrentReadDrawable");
    *(void **)&glx->make_current = dlsym(library, "glXMakeContextCurrent");
    dlclose(library);
    return glx->make_current != NULL; // It came with GLX 1.3, the last of them.
}

host_context host_context_suspend(void) {
    host_context host = {.egl_api = eglQueryAPI()};
    glx_functions glx;
    if (find_glx(&glx) && glx.current_context()) {
        host.glx =
            (current_context){glx.current_display(), glx.current_context(), .draw.drawable = glx.current_drawable(),
                              .read.drawable = glx.current_read_drawable()};
        glx.make_current(host.glx.display, 0, 0, NULL);
    }
    if (eglGetCurrentContext()) {
        host.egl = (current_context){eglGetCurrentDisplay(), eglGetCurrentContext(),
                                     .draw.surface = eglGetCurrentSurface(EGL_DRAW),
                                     .read.surface = eglGetCurrentSurface(EGL_READ)};
        eglMakeCurrent(host.egl.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    }
    eglBindAPI(EGL_OPENGL_API);
    return host;
}

void host_context_resume(const host_context *host) {
    const current_context *egl = &host->egl;
    if (host->egl_api != EGL_NONE) eglBindAPI(host->egl_api);
    if (egl->context) eglMakeCurrent(egl->display, egl->draw.surface, egl->read.surface, egl->context);
    glx_functions glx;
    if (host->glx.context && find_glx(&glx))
        glx.make_current(host->glx.display, host->glx.draw.drawable, host->glx.read.drawable, host->glx.context);
}
