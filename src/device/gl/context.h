// An OpenGL 3.3 context with no window and no display, through EGL.
#pragma once

#include "base/report.h"

enum {
    GL_BEST_DRIVER = -1, ///< A graphics card if there is one, and else Mesa's software driver.
    GL_ANY_CARD = -2,    ///< The first graphics card. With none it fails at once, and loads no driver.
};

typedef struct headless_context headless_context;

/// libepoxy aborts when it cannot find a library, so ask this first.
bool opengl_present(void);
/// Call before using OpenGL. It fails in a forked child of a process that has called it: a driver's threads do not
/// survive a fork, and the child would wait for them for ever.
bool opengl_claim(report *report);
/// Of the current context.
bool opengl_is_software(void);

/// `card` counts from 0, or is one of the choices above. Leaves the new context current.
headless_context *headless_create(int card, report *report);
/// It must not be current.
void headless_destroy(headless_context *context);
bool headless_make_current(headless_context *context, report *report);
/// Makes the host program's context current again, and lets another thread take this one.
void headless_release(headless_context *context);
