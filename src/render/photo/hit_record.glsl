// A surface at a ray's hit, in pages of eight words. See hit_record.h.
#include "render/shaders/maths.glsl"
#include "render/shaders/surface.glsl"

#ifdef PASS_HIT
uint pack_fields(vec4 values, const ivec4 first_bits, const vec4 largest) {
    uvec4 fields = uvec4(ivec4(clamp(values, 0.0, 1.0) * largest + 0.5) << first_bits);
    return fields.x | fields.y | fields.z | fields.w;
}

uint pack_bytes(vec4 values) { return pack_fields(values, ivec4(0, 8, 16, 24), vec4(255.0)); }
uint pack_color(vec3 c) { return pack_fields(sqrt(c).rgbb, ivec4(0, 11, 22, 0), vec4(2047.0, 2047.0, 1023.0, 0.0)); }

uint pack_direction(vec3 d) {
    return pack_fields(octahedral(d).xyxy, ivec4(0, 16, 0, 0), vec4(65534.0, 65534.0, 0.0, 0.0));
}

// What is unlit emits its colour, and reflects nothing.
void pack_base(Surface s, out uvec4 first, out uvec4 second) {
    float lit = s.is_lit ? 1.0 : 0.0;
    first = uvec4(pack_direction(s.normal), pack_color(s.base_color * lit),
                  pack_bytes(vec4(s.specular * lit, s.roughness, s.metallic * lit, s.translucency)),
                  pack_color(s.reflectance));
    second = floatBitsToUint(vec4(s.is_lit ? s.emissive : s.base_color, s.opacity));
}

void pack_layers(Surface s, out uvec4 first, out uvec4 second) {
    Layers l = s.layers;
    first = uvec4(pack_bytes(vec4(l.clearcoat, l.clearcoat_roughness, l.sheen_roughness, l.transmission)),
                  pack_direction(l.clearcoat_normal), pack_color(l.sheen_color),
                  pack_bytes(vec4(l.iridescence, length(l.anisotropy), s.is_water ? 1.0 : 0.0, 0.0)));
    second = uvec4(floatBitsToUint(l.iridescence_thickness), floatBitsToUint(l.iridescence_ior),
                   pack_direction(normalize_or(l.anisotropy, s.normal)), s.is_water ? pack_color(l.transmittance) : 0u);
}

void pack_tint(Surface s, out uvec4 first, out uvec4 second) {
    first = floatBitsToUint(vec4(s.base_color * (s.layers.transmission * (1.0 - s.metallic)), s.opacity));
    second = floatBitsToUint(vec4(s.normal, 0.0));
}

void pack_page(Surface s, float page, out uvec4 first, out uvec4 second) {
    if (page == 0.0)
        pack_base(s, first, second);
    else if (page == 1.0)
        pack_layers(s, first, second);
    else
        pack_tint(s, first, second);
}
#else
vec4 unpack_fields(uint word, const ivec4 first_bits, const ivec4 masks) {
    return vec4(ivec4(word) >> first_bits & masks);
}

vec4 unpack_bytes(uint word) { return unpack_fields(word, ivec4(0, 8, 16, 24), ivec4(255)) / 255.0; }

vec3 unpack_color(uint word) {
    vec3 root = unpack_fields(word, ivec4(0, 11, 22, 0), ivec4(2047, 2047, 1023, 0)).rgb / vec3(2047.0, 2047.0, 1023.0);
    return root * root;
}

vec3 unpack_direction(uint word) {
    return from_octahedral(unpack_fields(word, ivec4(0, 16, 0, 0), ivec4(65535)).xy / 65534.0);
}

Surface unpack_base(uvec4 words, vec3 position) {
    Surface s = plain_surface(position, unpack_direction(words.x));
    vec4 finish = unpack_bytes(words.z);
    s.base_color = unpack_color(words.y);
    s.specular = finish.x;
    s.roughness = finish.y;
    s.metallic = finish.z;
    s.translucency = finish.w;
    s.reflectance = unpack_color(words.w);
    return s;
}

// All zeros is no layers.
void unpack_layers(inout Surface s, uvec4 first, uvec4 second) {
    vec4 finish = unpack_bytes(first.x), more = unpack_bytes(first.w);
    s.layers.has_clearcoat = finish.x > 0.0;
    s.layers.clearcoat = finish.x;
    s.layers.clearcoat_roughness = finish.y;
    s.layers.clearcoat_normal = unpack_direction(first.y);
    s.layers.has_sheen = first.z != 0u;
    s.layers.sheen_color = unpack_color(first.z);
    s.layers.sheen_roughness = finish.z;
    s.layers.transmission = finish.w;
    s.layers.has_iridescence = more.x > 0.0;
    s.layers.iridescence = more.x;
    s.layers.iridescence_thickness = uintBitsToFloat(second.x);
    s.layers.iridescence_ior = uintBitsToFloat(second.y);
    s.layers.has_anisotropy = more.y > 0.0;
    s.layers.anisotropy = unpack_direction(second.z) * more.y;
    s.is_water = more.z > 0.0;
    s.layers.transmittance = s.is_water ? unpack_color(second.w) : vec3(1.0);
}
#endif
