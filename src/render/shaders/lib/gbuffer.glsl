// The G-buffer: what the lighting needs to know of the nearest plain surface at each pixel.
// It is one texel of four words, because in software each target and each fetch costs more than all the packing.
//   x: depth along the view axis, or 0 for nothing    z: square roots of the base colour, 11:11:10
//   y: octahedral normal, 16:16                       w: roughness 10, metallic 6, occlusion 6, specular 6, translucency 4
#include "lib/surface.glsl"
#include "lib/view.glsl"

#ifdef FRAGMENT
#ifdef PASS_GBUFFER
out uvec4 o_gbuffer;

uint field(float value, const int first_bit, const int bits) {
    return uint(int(saturate(value) * float((1 << bits) - 1) + 0.5)) << first_bit;
}

void write_gbuffer(Surface s) {
    vec2 normal = octahedral(s.normal);
    vec3 color = sqrt(s.base_color);
    o_gbuffer.x = floatBitsToUint(dot(s.position, u_forward));
    o_gbuffer.y = field(normal.x, 0, 16) | field(normal.y, 16, 16);
    o_gbuffer.z = field(color.r, 0, 11) | field(color.g, 11, 11) | field(color.b, 22, 10);
    o_gbuffer.w = field(s.roughness, 0, 10) | field(s.metallic, 10, 6) | field(s.occlusion, 16, 6) |
                  field(s.specular, 22, 6) | field(s.translucency, 28, 4);
}
#else
uniform usampler2D u_gbuffer;

float field(uint word, const int first_bit, const int bits) {
    return float(int(word >> first_bit) & ((1 << bits) - 1)) * (1.0 / float((1 << bits) - 1));
}

float gbuffer_depth(vec2 uv) { return uintBitsToFloat(textureLod(u_gbuffer, uv, 0.0).x); }

Surface read_gbuffer(vec2 uv, vec3 on_picture) {
    uvec4 words = textureLod(u_gbuffer, uv, 0.0);
    vec3 normal = from_octahedral(vec2(field(words.y, 0, 16), field(words.y, 16, 16)));
    Surface s = plain_surface(position_at(on_picture, uintBitsToFloat(words.x)), normal);
    vec3 color = vec3(field(words.z, 0, 11), field(words.z, 11, 11), field(words.z, 22, 10));
    s.base_color = color * color;
    s.roughness = field(words.w, 0, 10);
    s.metallic = field(words.w, 10, 6);
    s.occlusion = field(words.w, 16, 6);
    s.specular = field(words.w, 22, 6);
    s.translucency = field(words.w, 28, 4);
    return s;
}
#endif
#endif
