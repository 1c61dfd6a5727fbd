// Water: an ocean, or a rectangle that flows. Its bed shows through, bent by the ripples and dimmed by depth.
#pragma shader ocean_forward PASS_FORWARD OCEAN WAVES
#pragma shader ocean_hit PASS_HIT OCEAN WAVES
#pragma shader ocean_truth PASS_TRUTH OCEAN
#pragma shader flow_forward PASS_FORWARD WAVES
#pragma shader flow_hit PASS_HIT WAVES
#pragma shader flow_truth PASS_TRUTH
#ifdef OCEAN
#include "render/surfaces/ocean.glsl"
#else
#include "render/surfaces/flow_map.glsl"
#endif

#ifdef FRAGMENT
#include "render/shaders/surface.glsl"

#ifdef PASS_FORWARD
#include "render/environment/environment.glsl"
#include "render/shaders/gbuffer.glsl"
#include "render/shadows/sun_shadows.glsl"
#include "render/surfaces/planar_reflection.glsl"
#include "render/surfaces/water_body.glsl"

const float NO_BED = 1e6;

// How far behind the surface the G-buffer's lies, along the line of sight. Negative for what stands in front.
float gap_to_bed(ivec2 pixel, vec3 to_eye) {
    float depth = gbuffer_depth(pixel);
    return depth > 0.0 ? (depth - view_depth(v_position)) / max(-dot(to_eye, view.forward), 0.1) : NO_BED;
}

float water_fresnel(float cosine) { return mix(WATER_F0, 1.0, pow5(1.0 - saturate(cosine))); }

#include "render/surfaces/underside.glsl"

#ifdef OCEAN
const float REFRACTION = 0.07; // Less than is true, or a swell would tear a pile into pieces.

// Subsurface scattering: sunlight that enters the back of a crest and leaves by its face.
vec3 crest_glow(Waves waves, vec3 to_eye) {
    Sun sun = suns.at[0];
    float toward_sun = saturate(0.5 - 0.5 * dot(to_eye, sun.toward));
    float face = saturate(dot(waves.slope, -to_eye.xz) * 3.0 + 0.25);
    float strength = (0.012 + 0.05 * pow4(toward_sun)) * square(waves.crest) * face;
    return sun.color * water.hue * vec3(0.5, 1.0, 0.6) * strength;
}
#else
const float REFRACTION = 0.125; // One less the inverse of the index, and half of that in uv.

vec3 crest_glow(Waves waves, vec3 to_eye) { return vec3(0.0); }
#endif

vec3 visible_normal(vec2 tilt, vec3 to_eye) {
    const float MIN_COSINE = 0.04; // The far side of a ripple cannot be seen, so it is turned just into view.
    vec3 normal = normalize(vec3(tilt.x, 1.0, tilt.y)) * (gl_FrontFacing ? 1.0 : -1.0);
    return normalize(normal + to_eye * max(MIN_COSINE - dot(normal, to_eye), 0.0));
}

// A face that leans toward the eye looks up and away from it, over the land and into the sky.
vec4 rippled_reflection(Waves waves, vec2 tilt, vec3 to_eye, vec2 bend, float edge) {
    float shift = edge * min(1.0, 40.0 / view_depth(v_position) + 0.25);
    vec2 uv = screen_uv() + vec2(bend.x * 0.06, dot(waves.slope, to_eye.xz) * 0.2) * shift;
    return reflection_at(uv) * (1.0 - smoothstep(0.02, 0.3, dot(tilt, to_eye.xz)));
}

// How far in from the water's edge, in metres of depth.
float depth_at_bank(ivec2 pixel, float gap, vec3 to_eye, Waves waves) {
    float slant = abs(to_eye.y) + 0.04;
    // A steep bank is as near as it looks. Its normal is only worth reading where that can matter.
    if (gap * slant < waves.surf + waves.swash) slant += 0.5 * (1.0 - square(gbuffer_surface(pixel).normal.y));
    return gap * slant;
}

Surface describe_topside(Waves waves, vec3 to_eye, vec2 bend) {
    const float MAX_REFRACTED_GAP = 1.5;
    const float MAX_SHIFT = 0.04; // In uv. No more of the picture is copied: see planar_reflections.c.
    // Of ripples too small to see, those that lean toward the eye fill most of a low view.
    vec2 tilt = to_eye.xz * waves.unresolved_slope * 0.7 - waves.slope;

    // Refraction never shows what stands in front of the water.
    ivec2 straight = ivec2(gl_FragCoord.xy);
    float straight_gap = gap_to_bed(straight, to_eye), w = (view.projection * vec4(v_position, 1.0)).w;
    vec2 shift = bend * (-REFRACTION * clamp(straight_gap, 0.0, MAX_REFRACTED_GAP) / w);
    ivec2 bed = gbuffer_pixel(screen_uv() + clamp(shift, -MAX_SHIFT, MAX_SHIFT));
    float gap = gap_to_bed(bed, to_eye);
    if (gap <= 0.0) {
        bed = straight;
        gap = straight_gap;
    }
    WaterBody body = describe_water(waves, visible_normal(tilt, to_eye), to_eye, gap,
                                    depth_at_bank(straight, straight_gap, to_eye, waves));
    Surface s = body.s;
    s.ibl_level = floor(water.roughness * ROUGHEST_LEVEL + 0.5);
    float reflected = s.specular * water_fresnel(dot(s.normal, to_eye));
    if (max_component(s.layers.transmittance) > 1e-4)
        s.emissive = texelFetch(water_scene_behind, bed, 0).rgb * s.layers.transmittance * (1.0 - reflected);
    if (suns.count > 0) s.emissive += crest_glow(waves, to_eye) * ((1.0 - body.foam) * (1.0 - body.shore));
    if (bound(reflection_picture)) s.planar_reflection = rippled_reflection(waves, tilt, to_eye, bend, body.edge);
    return s;
}

Surface describe_surface() {
    Waves waves = describe_waves();
    vec3 to_eye = toward_eye(v_position);
    vec2 bend = (view.projection * vec4(-waves.slope.x, 0.0, -waves.slope.y, 0.0)).xy;
    if (water.is_overhead) return describe_underside(waves, to_eye, bend);
    return describe_topside(waves, to_eye, bend);
}
#endif

#ifdef PASS_HIT
#include "render/surfaces/water_body.glsl"

// The path tracer gives the depth of the water as gl_FragCoord.x.
Surface describe_surface() {
    const float MIN_RISE = 0.05;
    Waves waves = describe_waves();
    vec3 normal = normalize(vec3(-waves.slope.x, 1.0, -waves.slope.y)), to_eye = toward_eye(v_position);
    float depth = gl_FragCoord.x;
    return describe_water(waves, gl_FrontFacing ? normal : -normal, to_eye, depth / max(abs(to_eye.y), MIN_RISE),
                          gl_FrontFacing ? depth : waves.surf + waves.swash).s;
}
#endif

#ifdef PASS_TRUTH
uniform Albedo {
    vec3 color;
} albedo;

Surface describe_surface() {
    Surface s = plain_surface(v_position, geometric_normal());
    s.base_color = albedo.color;
    return s;
}
#endif

#include "render/surfaces/passes.glsl"
#endif
