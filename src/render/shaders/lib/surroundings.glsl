// Image-based light, from the atlas that src/image/radiance_atlas.h describes.
#include "lib/brdf.glsl"
#include "lib/environment.glsl"

uniform vec3 u_environment_tint;

#ifdef FRAGMENT
#ifdef PANORAMA_LIGHT
uniform sampler2D u_radiance_atlas;

vec3 atlas_level(vec2 uv, float level) {
    float side = level < 0.5 ? 512.0 : level < 1.5 ? 128.0 : level < 2.5 ? 64.0 : 32.0;
    float left = level < 0.5 ? 0.0 : level < 1.5 ? 512.0 : level < 2.5 ? 640.0 : 608.0 + 32.0 * level;
    return textureLod(u_radiance_atlas, (uv * (side - 1.0) + vec2(left + 0.5, 0.5)) / vec2(864.0, 512.0), 0.0).rgb;
}

vec3 radiance_from(vec3 direction, float roughness) {
    vec2 uv = octahedral(into_panorama(direction));
    float level = min(floor(roughness * 7.0), 6.0);
    return mix(atlas_level(uv, level), atlas_level(uv, level + 1.0), roughness * 7.0 - level) * u_environment_tint;
}

// Divided by pi.
vec3 irradiance_on(vec3 normal) { return atlas_level(octahedral(into_panorama(normal)), 7.0) * u_environment_tint; }
#else
vec3 radiance_from(vec3 direction, float roughness) { return u_environment_tint; }
vec3 irradiance_on(vec3 normal) { return u_environment_tint; }
#endif

// A rough lobe leans from the mirror direction toward the normal.
vec3 lobe_radiance(Lobe lobe, vec3 to_eye, float roughness) {
    return radiance_from(mix(reflect(-to_eye, lobe.normal), lobe.normal, lobe.alpha2), roughness);
}

vec3 surrounding_light(Surface s, Shading p) {
    vec3 irradiance = irradiance_on(s.normal), once = p.base.albedo / p.base.gain;
    // Light that has bounced between microfacets has lost its direction, as diffuse light has.
    vec3 sum = once * lobe_radiance(p.base, p.to_eye, s.roughness) + (p.base.albedo - once + p.diffuse) * irradiance;
#ifdef CLEARCOAT
    sum = sum * p.under_coat + p.coat.albedo * lobe_radiance(p.coat, p.to_eye, s.clearcoat_roughness);
#endif
    return sum * s.occlusion;
}
#endif
