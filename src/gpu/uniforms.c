// The values that uniforms and samplers have been given by name.
#include "base/hash.h"
#include "gpu/internal.h"

uniform_value *uniform_named(gpu *device, const char *name) {
    uint64_t key = hash_text(0, name);
    uniform_value *value = map_get(&device->uniforms, key);
    return value ? value : map_add(&device->uniforms, key, NEW(uniform_value));
}

void gpu_set(gpu *device, const char *name, const void *floats, size_t size) {
    uniform_value *value = uniform_named(device, name);
    if (size > sizeof value->floats) {
        GPU_FAIL(device, "the uniform %s is too large", name);
    } else if (memcmp(value->floats, floats, size) != 0) {
        memcpy(value->floats, floats, size);
        value->version++;
    }
}

static GLuint *sampler_create(const gpu *device, gpu_sampler spec) {
    static const GLint filters[] = {GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR};
    static const GLint wraps[] = {GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};
    GLuint name = 0;
    glGenSamplers(1, &name);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, filters[spec.filter]);
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, spec.blocky ? GL_NEAREST : GL_LINEAR);
    glSamplerParameteri(name, GL_TEXTURE_WRAP_S, wraps[spec.wrap_u]);
    glSamplerParameteri(name, GL_TEXTURE_WRAP_T, wraps[spec.wrap_v]);
    glSamplerParameteri(name, GL_TEXTURE_COMPARE_MODE, spec.compare ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
    glSamplerParameteri(name, GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);
    glSamplerParameterf(name, GL_TEXTURE_LOD_BIAS, spec.level_bias);
    if (device->has_anisotropy && spec.filter == GPU_TRILINEAR && !spec.blocky)
        glSamplerParameterf(name, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    return copy_bytes(&name, sizeof name);
}

void sampler_destroy(void *sampler) {
    glDeleteSamplers(1, sampler);
    free(sampler);
}

uint64_t gpu_sampler_key(gpu_sampler sampler) { return HASH_VALUE(0, sampler); }

void gpu_set_texture(gpu *device, const char *name, const gpu_texture *texture, gpu_sampler sampler) {
    uint64_t key = gpu_sampler_key(sampler);
    const GLuint *made = map_get(&device->samplers, key);
    if (!made) made = map_add(&device->samplers, key, sampler_create(device, sampler));
    uniform_value *value = uniform_named(device, name);
    value->texture = texture->name;
    value->texture_kind = texture->kind;
    value->sampler = *made;
}
