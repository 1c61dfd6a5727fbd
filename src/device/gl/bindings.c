#include "device/gl/bindings.h"

#include "base/hash.h"
#include "device/gl/program.h"

#include <string.h>

static const float MAX_ANISOTROPY = 8;

typedef struct uniform_buffer {
    GLuint name;
    char contents[]; ///< As last sent.
} uniform_buffer;

static GLuint uniform_buffer_with(gl_device *gl, const shader_group *group, const void *values) {
    uniform_buffer *held = map_get(&gl->uniform_buffers, (uintptr_t)group);
    if (held && memcmp(held->contents, values, group->block_size) == 0) return held->name;
    if (!held) {
        held = map_add(&gl->uniform_buffers, (uintptr_t)group, allocate(sizeof *held + group->block_size, 1));
        glGenBuffers(1, &held->name);
    }
    memcpy(held->contents, values, group->block_size);
    glBindBuffer(GL_UNIFORM_BUFFER, held->name);
    glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)group->block_size, values, GL_STREAM_DRAW);
    return held->name;
}

static GLuint sampler_object(gl_device *gl, sampler sampler, bool compares) {
    static const GLint filters[] = {GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
                                    GL_LINEAR_MIPMAP_LINEAR};
    static const GLint wraps[] = {GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};
    const uint64_t key = HASH_VALUE(hash_mix(0, compares), sampler);
    const GLuint *held = map_get(&gl->samplers, key);
    if (held) return *held;
    GLuint name = 0;
    glGenSamplers(1, &name);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, filters[sampler.filter]);
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, sampler.magnify_nearest ? GL_NEAREST : GL_LINEAR);
    glSamplerParameteri(name, GL_TEXTURE_WRAP_S, wraps[sampler.address_u]);
    glSamplerParameteri(name, GL_TEXTURE_WRAP_T, wraps[sampler.address_v]);
    glSamplerParameteri(name, GL_TEXTURE_COMPARE_MODE, compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
    glSamplerParameteri(name, GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);
    glSamplerParameterf(name, GL_TEXTURE_LOD_BIAS, sampler.mip_bias);
    if (gl->has_anisotropy && sampler.filter == FILTER_TRILINEAR && !sampler.magnify_nearest)
        glSamplerParameterf(name, GL_TEXTURE_MAX_ANISOTROPY_EXT, MAX_ANISOTROPY);
    map_add(&gl->samplers, key, copy_bytes(&name, sizeof name));
    return name;
}

void gl_use_shader(device *device, const shader_call *call) {
    gl_device *gl = as_gl(device);
    const gl_program *program = gl_program_for(gl, call);
    if (!program) return;
    glUseProgram(program->name);
    for (int i = 0; i < call->shader->group_count; i++)
        glBindBufferBase(GL_UNIFORM_BUFFER, (GLuint)i,
                         uniform_buffer_with(gl, call->shader->groups[i], call->groups[i]));
    GLuint unit = 0;
    EACH(each, program->textures) {
        const texture_binding *binding = binding_at(call, each->group, each->input->offset);
        const gl_texture *own = binding->storage;
        glActiveTexture(GL_TEXTURE0 + ++unit);
        if (own) glBindTexture(own->kind, own->name);
        glBindSampler(unit, sampler_object(gl, binding->sampler, each->input->compares));
    }
    glActiveTexture(GL_TEXTURE0);
}

static void destroy_uniform_buffer(void *value) {
    glDeleteBuffers(1, &((uniform_buffer *)value)->name);
    free(value);
}

static void destroy_sampler(void *value) {
    glDeleteSamplers(1, value);
    free(value);
}

void gl_bindings_free(gl_device *gl) {
    map_free(&gl->uniform_buffers, destroy_uniform_buffer);
    map_free(&gl->samplers, destroy_sampler);
}
