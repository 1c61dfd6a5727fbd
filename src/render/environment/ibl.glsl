// Image-based lighting (IBL): from the probe whose box holds the point, or else from the environment. Where
// light bounces, the irradiance volume says how much of the environment shows, and what stands in for the rest.
#include "render/lights/brdf.glsl"
#include "render/lights/screen_space.glsl"

struct IblSource {
    float layer;
    vec3 tint;
    vec3 from_probe, to_low, to_high; // From the probe to the point, and from the point to its box's corners.
    Bounce bounce;
};

// `at` is from the middle of the probe's box. The heights lie in the last corner of the layer of its static capture.
bool is_over_roof(Probe probe, int index, vec3 at) {
    const float ROOF_SIZE = 64.0, MARGIN = 0.03;
    if (at.y < probe.lowest_roof) return false;
    vec2 texel =
        clamp((0.5 + 0.5 * at.xz / probe.half_size.xz) * ROOF_SIZE, 0.5, ROOF_SIZE - 0.5) + ATLAS_SIZE - ROOF_SIZE;
    return at.y > texelFetch(environment_atlas, ivec3(texel, 1 + index), 0).r + MARGIN;
}

IblSource ibl_source(Surface s, vec3 to_eye) {
    const float NORMAL_OFFSET = 0.1, BOX_MARGIN = 0.03; // The offset tells a wall's inner face from its outer one.
    IblSource source = IblSource(0.0, environment.tint, vec3(0.0), vec3(-1.0), vec3(1.0), bounce_at(s, to_eye));
    if (!environment.has_probes) return source;
    for (int i = 0; i < environment.probe_count; i++) {
        Probe probe = environment.probes[i];
        vec3 center = probe.center - s.position, at = s.normal * NORMAL_OFFSET - center;
        float fall = max(abs(at.x) * probe.roof_slopes.x, abs(at.z) * probe.roof_slopes.y);
        if (max(max_component(abs(at) - probe.half_size), at.y + fall - probe.half_size.y) < BOX_MARGIN &&
            !is_over_roof(probe, i, at))
            source = IblSource(probe.layer, vec3(probe.intensity), s.position - probe.position,
                               center - probe.half_size, center + probe.half_size, source.bounce);
    }
    return source;
}

vec2 atlas_uv(IblSource source, vec3 direction) {
    return octahedral(source.layer > 0.0 ? direction : into_panorama(direction));
}

// Box projection: look from the probe toward where the ray meets the box. A rough lobe has no one such place.
vec3 parallax_corrected(IblSource source, vec3 direction, float roughness) {
    vec3 exits = max(source.to_low / direction, source.to_high / direction);
    vec3 to_wall = source.from_probe + direction * max(min_component(exits), 0.0);
    return mix(normalize_or(to_wall, direction), direction, roughness);
}

vec3 prefiltered_radiance(Surface s, IblSource source, vec3 direction, float roughness) {
    if (!bound(environment_atlas)) return source.tint;
    if (source.layer > 0.0) direction = parallax_corrected(source, direction, roughness);
    vec2 uv = atlas_uv(source, direction);
    if (s.is_water) return atlas_level(uv, s.ibl_level, source.layer) * source.tint;
    // The roughest levels are so alike that a non-metal's faint reflection does with the nearest.
    const float FIRST_MATTE_LEVEL = 5.0;
    float level = roughness * ROUGHEST_LEVEL;
    bool blends = level < FIRST_MATTE_LEVEL || s.metallic > 0.0 || s.layers.has_transmission;
    float first = blends ? min(floor(level), ROUGHEST_LEVEL - 1.0) : floor(level + 0.5);
    vec3 radiance = atlas_level(uv, first, source.layer);
    if (blends) radiance = mix(radiance, atlas_level(uv, first + 1.0, source.layer), level - first);
    return radiance * source.tint;
}

// Divided by pi.
vec3 irradiance_on(IblSource source, vec3 normal) {
    if (environment.has_bounces) { // They know the light at this very place, as a reflection probe does not.
        source.layer = 0.0;
        source.tint = environment.tint * source.bounce.sky;
    }
    if (!bound(environment_atlas)) return source.tint + source.bounce.light;
    return atlas_level(atlas_uv(source, normal), ROUGHEST_LEVEL, source.layer) * source.tint + source.bounce.light;
}

// Specular occlusion: what hides the environment shows as an even glow in its place. A smooth surface's narrow lobe
// is taken to find the sky so long as most of it is open.
vec3 occluded_radiance(Surface s, IblSource source, vec3 direction, float roughness) {
    vec3 radiance = prefiltered_radiance(s, source, direction, roughness);
    if (!environment.has_bounces || s.is_water || source.layer > 0.0) return radiance;
    float sky = min(source.bounce.sky, 1.0), open = mix(smoothstep(0.0, 0.7, sky), sky, roughness);
    return radiance * open + source.bounce.light * ((1.0 - open) / max(1.0 - sky, 1e-3));
}

vec3 lobe_radiance(Surface s, IblSource source, Lobe lobe, vec3 to_eye, float roughness) {
    // A rough lobe leans from the mirror direction toward the normal.
    vec3 direction = mix(reflect(-to_eye, lobe.normal), lobe.normal, lobe.alpha2);
    if (s.is_water)
        direction.y = abs(direction.y) + 0.02; // A ray that dips meets the next wave, and goes on to the sky.
    return occluded_radiance(s, source, direction, roughness);
}

vec3 image_based_light(Surface s, Shading p) {
    IblSource source = ibl_source(s, p.to_eye);
    Layers layers = s.layers;
    Lobe base = p.base;
    if (layers.has_anisotropy) base.normal = anisotropic_normal(layers.anisotropy, s.normal, p.to_eye, s.roughness);
    vec3 reflected =
        lobe_radiance(s, source, base, p.to_eye, s.roughness) * (1.0 - s.planar_reflection.a) + s.planar_reflection.rgb;
    vec3 irradiance = irradiance_on(source, s.normal);
    // Light that has bounced between microfacets has lost its direction, as diffuse light has.
    vec3 sum = base.single_albedo * reflected +
               (base.albedo - base.single_albedo + p.diffuse * (1.0 + 0.5 * s.translucency)) * irradiance;
    if (layers.has_transmission) { // Where the background is transparent, the environment stands in for it.
        vec3 beyond = prefiltered_radiance(s, source, layers.refracted, s.roughness);
        if (layers.has_dispersion)
            beyond = vec3(prefiltered_radiance(s, source, layers.refracted_red, s.roughness).r, beyond.g,
                          prefiltered_radiance(s, source, layers.refracted_blue, s.roughness).b);
        sum += p.transmitted * (layers.behind + beyond * (1.0 - layers.behind_alpha));
    }
    if (layers.has_sheen) sum = sum * p.under_sheen + layers.sheen_color * p.sheen_albedo * irradiance;
    if (layers.has_clearcoat)
        sum =
            sum * p.under_coat + p.coat.albedo * lobe_radiance(s, source, p.coat, p.to_eye, layers.clearcoat_roughness);
    return sum * s.occlusion;
}
