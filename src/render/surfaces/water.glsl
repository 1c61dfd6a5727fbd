// Water: an ocean, or a rectangle that flows. Its bed shows through, bent by the ripples and dimmed by depth.
#pragma shader ocean_forward PASS_FORWARD OCEAN
#pragma shader ocean_truth PASS_TRUTH OCEAN
#pragma shader flow_forward PASS_FORWARD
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

const float WATER_F0 = 0.02, NO_BED = 1e6;

// How far behind the surface the G-buffer's lies, along the line of sight. Negative for what stands in front.
float gap_to_bed(ivec2 pixel, vec3 to_eye) {
    float depth = gbuffer_depth(pixel);
    return depth > 0.0 ? (depth - view_depth(v_position)) / max(-dot(to_eye, view.forward), 0.1) : NO_BED;
}

#ifdef OCEAN
vec3 light_from_bed(ivec2 pixel, float gap, vec3 to_eye, Waves waves) {
    return texelFetch(water_scene_behind, pixel, 0).rgb;
}

// Subsurface scattering: sunlight that enters the back of a crest and leaves by its face.
vec3 crest_glow(Waves waves, vec3 to_eye, vec3 hue) {
    Sun sun = suns.at[0];
    float toward_sun = saturate(0.5 - 0.5 * dot(to_eye, sun.toward));
    float face = saturate(dot(waves.slope, -to_eye.xz) * 3.0 + 0.25);
    return sun.color * hue * vec3(0.5, 1.0, 0.6) * ((0.012 + 0.05 * pow4(toward_sun)) * square(waves.crest) * face);
}
#else
// With caustics: ripples gather sunlight into a net.
vec3 light_from_bed(ivec2 pixel, float gap, vec3 to_eye, Waves waves) {
    const float MAX_GAP = 30.0, MIP_BIAS = -0.5;
    vec3 light = texelFetch(water_scene_behind, pixel, 0).rgb;
    if (suns.count == 0) return light;
    // The bed is in the sun where it is as bright as the sun alone would make it.
    Sun sun = suns.at[0];
    float by_sun_alone = gbuffer_surface(pixel).base_color.g * sun.color.g * max(sun.toward.y, 0.3);
    float sunlit = smoothstep(0.8, 1.2, light.g * PI / (by_sun_alone + 1e-6));
    gap = clamp(gap, 0.0, MAX_GAP);
    vec2 wander = sin(wind.time * vec2(0.2, 0.3)) * 0.4;
    vec2 place = v_position.xz + view.eye.xz - to_eye.xz * gap + waves.slope * 0.5 + wander;
    float net = texture(water_ripples, place * water.ripple_tiles_per_metre, MIP_BIAS).a - 0.25;
    return light * (1.0 + 1.6 * net * sunlit * saturate(4.0 * gap * to_eye.y) * min(water.ripple_strength, 1.0));
}

vec3 crest_glow(Waves waves, vec3 to_eye, vec3 hue) { return vec3(0.0); }
#endif

// The fraction of the water that is white. `shore` runs from 0 in the open to 1 at the water's edge.
float foam_cover(Waves waves, float shore) {
    float surf = 0.0;
    if (shore > 0.0) {
        float rollers = 0.5 + 0.5 * sin(11.0 * shore - SWASH_RATE * wind.time + 1.5 * waves.lace);
        surf = square(shore) * mix(0.15 + 0.75 * square(rollers), 1.2, pow4(shore));
    }
    return min((waves.foam + surf) * water.foam, 1.0);
}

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

Surface describe_surface() {
    const float MAX_REFRACTED_GAP = 1.5, FOAM_ALBEDO = 0.85;
    Waves waves = describe_waves();
    vec3 to_eye = toward_eye(v_position);
    // Of ripples too small to see, those that lean toward the eye fill most of a low view.
    vec2 tilt = to_eye.xz * waves.unresolved_slope * 0.7 - waves.slope;
    Surface s = plain_surface(v_position, visible_normal(tilt, to_eye));

    // Refraction never shows what stands in front of the water.
    ivec2 straight = ivec2(gl_FragCoord.xy);
    float straight_gap = gap_to_bed(straight, to_eye), w = (view.projection * vec4(v_position, 1.0)).w;
    vec2 bend = (view.projection * vec4(-waves.slope.x, 0.0, -waves.slope.y, 0.0)).xy;
    ivec2 bed = gbuffer_pixel(screen_uv() + bend * (0.25 * min(straight_gap, MAX_REFRACTED_GAP) / w));
    float gap = gap_to_bed(bed, to_eye);
    if (gap <= 0.0) {
        bed = straight;
        gap = straight_gap;
    }
    // Light goes down to the bed and back up a ray that refraction has steepened. Red is absorbed first.
    vec3 hue = water.color / max(max_component(water.color), 1e-6);
    vec3 through = exp(-max(gap, 0.0) * (0.85 * abs(to_eye.y) + 0.15) * (water.extinction * (2.6 - 1.8 * hue)));

    float steepness = straight_gap < NO_BED ? 1.0 - square(gbuffer_surface(straight).normal.y) : 0.0;
    float to_land = straight_gap * (abs(to_eye.y) + 0.04 + 0.5 * steepness), afloat = to_land - waves.swash;
    float edge = saturate(afloat * 40.0), shore = 1.0 - saturate(afloat / waves.surf);
    float cover = foam_cover(waves, shore), blur = 0.2 + 5.0 * waves.unresolved_slope; // Far lace is an even grey.
    float foam =
        saturate((cover * (1.0 + blur) - waves.lace) / blur) * min(0.35 + cover, 1.0) * saturate(cover * 8.0) * edge;

    s.is_water = true;
    s.ibl_level = floor(water.roughness * ROUGHEST_LEVEL + 0.5);
    s.reflectance = vec3(WATER_F0);
    s.specular = mix(0.4 * saturate(to_land * 60.0), 1.0, edge) * (1.0 - foam); // What the water has just left is wet.
    s.roughness = min(water.roughness + waves.unresolved_slope + 0.5 * foam, 1.0);
    // Bubbles under the foam make the water pale.
    s.base_color = mix((water.color + hue * 0.2 * cover) * (1.0 - through), vec3(FOAM_ALBEDO), foam);
    float reflected = s.specular * mix(WATER_F0, 1.0, pow5(1.0 - saturate(dot(s.normal, to_eye))));
    vec3 bed_light = light_from_bed(bed, gap, to_eye, waves);
    if (max_component(through) > 1e-4) s.emissive = bed_light * through * ((1.0 - foam) * (1.0 - reflected));
    if (suns.count > 0) s.emissive += crest_glow(waves, to_eye, hue) * ((1.0 - foam) * (1.0 - shore));
    if (bound(reflection_picture)) s.planar_reflection = rippled_reflection(waves, tilt, to_eye, bend, edge);
    return s;
}
#else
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
