// Turns a built-in shader file into the text of its two stages.
//
// On Mesa's software driver, reading a uniform in a fragment shader costs about ten times as much as reading a flat
// input (bench/gl_costs.c). So with `relay` on, each `uniform TYPE NAME;` line that is not a sampler becomes a
// uniform of the vertex stage, which hands it on as a flat output. The linker drops those that go unread.
// Such lines must therefore stand outside `#ifdef FRAGMENT`.
#pragma once

#include "base/memory.h"

/// A relayed uniform's name starts with this.
#define RELAY_PREFIX "relayed_"

typedef struct glsl_options {
    const char *defines;
    bool relay;
    bool depth_from_minus_one; ///< The driver clips z to -w..w, not 0..w.
} glsl_options;

/// Free both texts' `items`.
typedef struct glsl_stages {
    text_builder vertex, fragment;
} glsl_stages;

bool glsl_assemble(const char *path, glsl_options options, glsl_stages *stages, report *out);
