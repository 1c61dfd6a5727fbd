// OpenGL programs. A shader has one for each setting of its switches, compiled on first use.
#pragma once

#include "device/gl/state.h"

typedef struct gl_program_texture {
    int group;
    const shader_texture *input;
} gl_program_texture;

/// Group N is at uniform binding N.
typedef struct gl_program {
    GLuint name;
    ARRAY(gl_program_texture) textures; ///< Those that it samples. The Nth is on texture unit N + 1.
} gl_program;

/// Null after a failure, which names the shader's file and line.
const gl_program *gl_program_for(gl_device *gl, const shader_call *call);
void gl_programs_free(gl_device *gl);

static inline const texture_binding *binding_at(const shader_call *call, int group, size_t offset) {
    return (const texture_binding *)((const char *)call->groups[group] + offset);
}
