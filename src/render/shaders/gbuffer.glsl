// The G-buffer: what the lighting needs to know of the nearest plain surface at each pixel, in four words.
//   x: depth along the view axis, or 0 for nothing
//   y: octahedral normal, 16:16
//   z: square roots of the base colour, 11:11:10
//   w: roughness 10, metallic 6, occlusion 6, specular 6, translucency 4
#include "render/shaders/surface.glsl"
#include "render/shaders/view.glsl"

#ifdef PASS_GBUFFER
uint pack_unorm(float value, const int first_bit, const int bits) {
    return uint(int(saturate(value) * float((1 << bits) - 1) + 0.5)) << first_bit;
}

uvec4 pack_gbuffer(Surface s) {
    vec2 normal = octahedral(s.normal);
    vec3 color = sqrt(s.base_color);
    return uvec4(floatBitsToUint(view_depth(s.position)), pack_unorm(normal.x, 0, 16) | pack_unorm(normal.y, 16, 16),
                 pack_unorm(color.r, 0, 11) | pack_unorm(color.g, 11, 11) | pack_unorm(color.b, 22, 10),
                 pack_unorm(s.roughness, 0, 10) | pack_unorm(s.metallic, 10, 6) |
                     pack_unorm(s.is_lit ? s.occlusion : 0.0, 16, 6) | pack_unorm(s.specular, 22, 6) |
                     pack_unorm(s.translucency, 28, 4));
}
#else
uniform GBuffer {
    vec2 size;
} gbuffer;
uniform usampler2D gbuffer_texels;

float unpack_unorm(uint word, const int first_bit, const int bits) {
    return float(int(word >> first_bit) & ((1 << bits) - 1)) * (1.0 / float((1 << bits) - 1));
}

vec2 packed_normal(uint word) { return vec2(unpack_unorm(word, 0, 16), unpack_unorm(word, 16, 16)); }

vec3 packed_color(uint word) {
    return vec3(unpack_unorm(word, 0, 11), unpack_unorm(word, 11, 11), unpack_unorm(word, 22, 10));
}

ivec2 gbuffer_pixel(vec2 uv) { return ivec2(clamp(uv * gbuffer.size, vec2(0.0), gbuffer.size - 1.0)); }

float gbuffer_depth(ivec2 pixel) { return uintBitsToFloat(texelFetch(gbuffer_texels, pixel, 0).x); }

Surface unpack_gbuffer(uvec4 words, ivec2 pixel) {
    vec3 normal = from_octahedral(packed_normal(words.y));
    Surface s = plain_surface(position_at((vec2(pixel) + 0.5) * view.texel, uintBitsToFloat(words.x)), normal);
    vec3 color = packed_color(words.z);
    s.base_color = color * color;
    s.roughness = unpack_unorm(words.w, 0, 10);
    s.metallic = unpack_unorm(words.w, 10, 6);
    s.occlusion = unpack_unorm(words.w, 16, 6);
    s.specular = unpack_unorm(words.w, 22, 6);
    s.translucency = unpack_unorm(words.w, 28, 4);
    return s;
}

Surface gbuffer_surface(ivec2 pixel) { return unpack_gbuffer(texelFetch(gbuffer_texels, pixel, 0), pixel); }
#endif
