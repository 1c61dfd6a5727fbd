// Image-based light: from the probe whose box holds the point, or else from the environment.
#include "lib/brdf.glsl"
#include "lib/environment.glsl"

uniform vec3 u_environment_tint;
#ifdef PROBE_COUNT
uniform vec4 u_probes[3 * PROBE_COUNT]; // Where it looks from, its box's centre and half its size. In w: its intensity, and its roof's slopes.
#endif

#ifdef FRAGMENT
uniform sampler2D u_occlusion;

struct Source {
    float layer;
    vec3 tint;
    vec3 from_probe, to_low, to_high; // From the probe to the point, and from the point to its box's corners.
};

Source light_source(Surface s) {
    Source source = Source(0.0, u_environment_tint, vec3(0.0), vec3(-1.0), vec3(1.0));
#ifdef PROBE_COUNT
    for (int i = 0; i < PROBE_COUNT; i++) {
        vec3 center = u_probes[3 * i + 1].xyz - s.position, reach = u_probes[3 * i + 2].xyz;
        // Stepping out along the normal tells a wall's inner face from its outer one.
        vec3 at = s.normal * 0.1 - center;
        float fall = max(abs(at.x) * u_probes[3 * i + 1].w, abs(at.z) * u_probes[3 * i + 2].w);
        bool inside = max(largest(abs(at) - reach), at.y + fall - reach.y) < 0.03;
        if (inside) source = Source(float(i + 1), vec3(u_probes[3 * i].w), s.position - u_probes[3 * i].xyz, center - reach, center + reach);
    }
#endif
    return source;
}

#ifdef HAS_ATLAS
vec2 atlas_uv(Source source, vec3 direction) {
#ifdef PROBE_COUNT
    if (source.layer > 0.0) return octahedral(direction);
#endif
    return octahedral(into_panorama(direction));
}

vec3 radiance_from(Source source, vec3 direction, float roughness) {
#ifdef PROBE_COUNT
    // Box projection: look from the probe toward where the ray meets the box. A rough lobe has no one such place.
    vec3 exits = max(source.to_low / direction, source.to_high / direction);
    vec3 to_wall = source.from_probe + direction * max(min(exits.x, min(exits.y, exits.z)), 0.0);
    if (source.layer > 0.0) direction = mix(normalize_or(to_wall, direction), direction, roughness);
#endif
    vec2 uv = atlas_uv(source, direction);
#ifdef WATER
    return atlas_level(uv, floor(u_water_finish.x * 7.0 + 0.5), source.layer) * source.tint; // Ripples do the blurring.
#endif
    float level = min(floor(roughness * 7.0), 6.0);
    return mix(atlas_level(uv, level, source.layer), atlas_level(uv, level + 1.0, source.layer), roughness * 7.0 - level) * source.tint;
}

// Divided by pi.
vec3 irradiance_on(Source source, vec3 normal) { return atlas_level(atlas_uv(source, normal), 7.0, source.layer) * source.tint; }
#else
vec3 radiance_from(Source source, vec3 direction, float roughness) { return source.tint; }
vec3 irradiance_on(Source source, vec3 normal) { return source.tint; }
#endif

vec3 lobe_radiance(Source source, Lobe lobe, vec3 to_eye, float roughness) {
    // A rough lobe leans from the mirror direction toward the normal.
    vec3 direction = mix(reflect(-to_eye, lobe.normal), lobe.normal, lobe.alpha2);
#ifdef WATER
    direction.y = abs(direction.y) + 0.02; // A ray that dips meets the next wave, and goes on to the sky.
#endif
    return radiance_from(source, direction, roughness);
}

vec3 surrounding_light(Surface s, Shading p) {
    Source source = light_source(s);
    Lobe base = p.base;
#ifdef ANISOTROPY
    base.normal = brushed_normal(s.brush, s.normal, p.to_eye, s.roughness);
#endif
    vec3 reflected = lobe_radiance(source, base, p.to_eye, s.roughness) * (1.0 - s.mirrored.a) + s.mirrored.rgb;
    vec3 irradiance = irradiance_on(source, s.normal), once = p.base.albedo / p.base.gain;
    // Light that has bounced between microfacets has lost its direction, as diffuse light has.
    vec3 sum = once * reflected + (p.base.albedo - once + p.diffuse * (1.0 + 0.5 * s.translucency)) * irradiance;
#ifdef TRANSMISSION
    // Where the background is transparent, the environment stands in for it.
    sum += p.transmitted * (s.behind.rgb + radiance_from(source, s.refracted, s.roughness) * (1.0 - s.behind.a));
#endif
#ifdef SHEEN
    sum = sum * (1.0 - largest(p.sheen.rgb) * p.sheen_albedo) + p.sheen.rgb * p.sheen_albedo * irradiance;
#endif
#ifdef CLEARCOAT
    sum = sum * p.under_coat + p.coat.albedo * lobe_radiance(source, p.coat, p.to_eye, s.clearcoat_roughness);
#endif
#if defined(AMBIENT_OCCLUSION) && !defined(BLENDED) && !defined(WATER) && !defined(TRANSMISSION)
    sum *= textureLod(u_occlusion, gl_FragCoord.xy * u_pixel, 0.0).r;
#endif
    return sum * s.occlusion;
}
#endif
