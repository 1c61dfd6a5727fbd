// All the light that leaves a surface toward the eye.
#include "render/environment/ibl.glsl"
#include "render/lights/lamps.glsl"
#include "render/shadows/sun_shadows.glsl"

// See swarm_light.h. Bilinear, but from those of the four nearest samples that lie at about this depth.
vec3 swarm_light(Surface s, Shading p) {
    const float DEPTH_SHARPNESS = 20.0;
    vec2 at = (gl_FragCoord.xy - 0.5) * screen_space.swarm_blocks_per_pixel, corner = floor(at - 0.5),
         t = at - 0.5 - corner;
    float nearness = 1.0 / view_depth(s.position);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 side = vec2(i & 1, i >> 1), weights = mix(1.0 - t, t, side);
        vec4 texel = textureLod(screen_space_swarm_vectors, (corner + side + 0.5) * screen_space.swarm_texel, 0.0);
        float likeness = 1.0 / (1.0 + pow4(DEPTH_SHARPNESS * (texel.w * nearness - 1.0)));
        sum += vec4(texel.xyz, 1.0) * ((weights.x * weights.y + 1e-3) * likeness);
    }
    vec4 hue = textureLod(screen_space_swarm_hues, at * screen_space.swarm_texel, 0.0);
    float irradiance = max(dot(sum.xyz, s.normal), 0.0) / (PI * sum.w + 1e-30);
    return (p.diffuse + p.base.albedo) * hue.rgb * (irradiance / max(hue.a, 0.004));
}

vec3 sun_light(Surface s, Shading p, float contact_visibility) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < suns.count; i++) {
        Sun sun = suns.at[i];
        float visibility = can_be_lit(s, sun.toward) ? sun_visibility(i, s.position, s.normal, !s.is_water) : 0.0;
        if (i == 0) visibility *= contact_visibility;
        if (visibility > 0.0) {
            // Light that has come through a cloud makes neither glitter nor caustics.
            float disc = sun_unclouded(i, s.position);
            if (i == 0) visibility *= mix(suns.clouds.shaded, suns.clouds.open * s.caustics, disc);
            Shading lit = p;
            lit.base.gain *= s.is_water ? s.glint * max(disc, suns.clouds.sheen) : s.glint;
            sum += response(s, lit, sun.toward) * (sun.color * visibility);
        }
    }
    return sum;
}

vec3 shade(Surface s) {
    Shading p = prepare_shading(s);
    vec2 visibility = screen_space_visibility(s);
    vec3 sum = (image_based_light(s, p) * visibility.x + sun_light(s, p, visibility.y)) * daylight_at(s.position);
    if (bound(screen_space_swarm_vectors)) sum += swarm_light(s, p);
    return sum + lamp_light(s, p) + s.emissive * p.under_coat;
}

// Premultiplied by the surface's opacity.
vec4 surface_radiance(Surface s) {
    vec3 radiance = s.is_lit ? shade(s) : s.base_color;
    return vec4(s.is_fogged ? fogged(radiance, s.position) : radiance, 1.0) * s.opacity;
}
