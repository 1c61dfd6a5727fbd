// What a device knows of a shader. tools/shaders writes all of it from the GLSL, at build time.
//
// A shader's inputs come in groups. Each is a C struct that starts with a uniform block in std140 layout, and ends with
// the bindings of its textures.
#pragma once

#include "device/texture.h"

#include <stdint.h>

enum { SHADER_MAX_GROUPS = 10 };

typedef struct shader_texture {
    const char *name;
    size_t offset;
    bool compares; ///< It is a shadow sampler.
} shader_texture;

typedef struct shader_group {
    const char *block_name;
    size_t size, block_size;
    const shader_texture *textures;
    int texture_count;
} shader_group;

/// A bool uniform, or whether a texture is bound. OpenGL gets the Nth as the constant SWITCH_N, and so compiles only
/// the features that a draw uses.
typedef struct shader_switch {
    int group;
    size_t offset;
    bool is_texture;
} shader_switch;

typedef struct shader_glsl {
    const char *vertex, *fragment; ///< `vertex` is null for a full-screen shader.
    const char *const *files;      ///< What the numbers in the #line directives stand for.
    int file_count;
    const shader_switch *switches;
    int switch_count;
} shader_glsl;

typedef struct shader {
    const char *name;
    const shader_group *groups[SHADER_MAX_GROUPS];
    int group_count;
    shader_glsl glsl;
    const struct cpu_program *cpu_programs[2]; ///< Portable, and for AVX2 if the build has that.
} shader;

#if DIORAMA_AVX2
#define CPU_PROGRAMS(name) \
    { &name##_portable, &name##_avx2 }
#else
#define CPU_PROGRAMS(name) \
    { &name##_portable }
#endif

/// A shader with its inputs, as the generated function NAME_shader returns it.
typedef struct shader_call {
    const shader *shader;
    const void *groups[SHADER_MAX_GROUPS];
} shader_call;
