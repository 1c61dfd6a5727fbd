// Textures, and how shaders sample them.
#pragma once

#include "base/maths.h"

typedef enum texture_format {
    FORMAT_RGBA8,
    FORMAT_SRGBA8,
    FORMAT_RGBA16F, ///< At least half floats. Callers write and read it as FORMAT_RGBA32F.
    FORMAT_RGBA32F,
    FORMAT_R32F,
    FORMAT_R32UI,
    FORMAT_RGBA32UI,
    FORMAT_DEPTH,
} texture_format;

/// In the caller's memory.
static inline size_t texel_size(texture_format format) {
    return format == FORMAT_RGBA16F || format == FORMAT_RGBA32F || format == FORMAT_RGBA32UI ? 16 : 4;
}

typedef enum texture_usage {
    USAGE_SAMPLED,
    USAGE_TARGET, ///< Mostly drawn into, and read near the pixel that is being shaded.
    USAGE_BUFFER, ///< One row of any length, for a samplerBuffer.
} texture_usage;

enum { TEXTURE_MAX_MIPS = 16 };
/// A multisampled target keeps this many samples of each pixel, in the standard rotated grid.
enum { MSAA_SAMPLES = 4, ALL_SAMPLES = (1 << MSAA_SAMPLES) - 1 };

typedef struct texture_spec {
    texture_format format;
    int width, height;
    int layers; ///< 0 for a plain texture, else an array.
    int mips;   ///< 0 means 1.
    texture_usage usage;
    int samples; ///< 0 means 1. MSAA_SAMPLES is for a plain target of depths or of four floats or words.
} texture_spec;

static inline int mip_size(int size, int mip) { return maxi(size >> mip, 1); }

/// All zeros is no texture.
typedef struct texture {
    texture_spec spec;
    struct device *device;
    void *storage; ///< The device's own.
} texture;

/// In pixels from the bottom left corner.
typedef struct rectangle {
    int x, y, width, height;
} rectangle;

static inline rectangle whole_texture(const texture *texture) {
    return (rectangle){0, 0, texture->spec.width, texture->spec.height};
}

/// One texel, in uv.
static inline float2 texel_uv_size(const texture *texture) {
    return f2(1.0f / (float)texture->spec.width, 1.0f / (float)texture->spec.height);
}

typedef enum texture_filter {
    FILTER_NEAREST,
    FILTER_BILINEAR,
    FILTER_NEAREST_MIP,
    FILTER_BILINEAR_MIP,
    FILTER_TRILINEAR
} texture_filter;
typedef enum texture_address { ADDRESS_CLAMP, ADDRESS_REPEAT, ADDRESS_MIRROR } texture_address;

/// A shadow sampler gives 1 where the depth that it is given is at least as near as the stored one.
typedef struct sampler {
    texture_filter filter; ///< For minifying.
    texture_address address_u, address_v;
    int magnify_nearest; ///< A bool. As an int, it leaves the struct with no padding.
    float mip_bias;
} sampler;

#define SAMPLER_NEAREST ((sampler){.filter = FILTER_NEAREST, .magnify_nearest = true})
#define SAMPLER_BILINEAR ((sampler){.filter = FILTER_BILINEAR})

/// One of a shader's inputs.
typedef struct texture_binding {
    const void *storage;
    sampler sampler;
} texture_binding;

/// For a texture that the shader will not sample. `bound(name)` is then false in GLSL.
#define NO_TEXTURE ((texture_binding){0})

/// A null `texture` gives NO_TEXTURE.
static inline texture_binding sampled(const texture *texture, sampler sampler) {
    return (texture_binding){texture ? texture->storage : NULL, sampler};
}
