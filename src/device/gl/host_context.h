// The host program's own OpenGL context. A thread has one current context, so the host's steps aside while ours draws.
#pragma once

typedef struct current_context {
    void *display, *context; ///< The context is null if there was none.
    union {
        unsigned long drawable; ///< GLX.
        void *surface;          ///< EGL.
    } draw, read;
} current_context;

typedef struct host_context {
    current_context glx, egl;
    unsigned egl_api;
} host_context;

/// Releases whatever is current on this thread, through GLX or EGL, and binds EGL to desktop OpenGL.
host_context host_context_suspend(void);
void host_context_resume(const host_context *host);
