// An OpenGL 3.3 context with no window and no display, through EGL.
#pragma once

#include "base/report.h"

typedef struct headless_context headless_context;

/// libepoxy aborts when it cannot find a library, so ask this first.
bool opengl_present(void);

/// Leaves the new context current. The error says which packages are missing.
headless_context *headless_create(report *report);
void headless_destroy(headless_context *context);
void headless_make_current(headless_context *context);
/// Lets another thread make it current.
void headless_release(headless_context *context);
