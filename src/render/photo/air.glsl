// What air and water do to a row of paths: the fog along a stretch, or the sunlight that reaches a point.
#pragma shader air
#include "render/lights/caustics.glsl"
#include "render/shadows/sun_shadows.glsl"

uniform Air {
    bool gives_sunlight;
} air;
uniform samplerBuffer air_records;

layout(location = 0) out vec4 o_transmittance;
layout(location = 1) out vec4 o_radiance;

// The fraction of the first sun's light that gets past clouds and ripples, and that which makes highlights.
vec2 sunlight_at(vec3 position) {
    Surface s = plain_surface(position, vec3(0.0, 1.0, 0.0));
    if (bound(caustics_ripples)) submerge(s);
    float disc = sun_unclouded(0, position);
    return vec2(mix(suns.clouds.shaded, suns.clouds.open * s.caustics, disc), max(disc, suns.clouds.sheen));
}

void main() {
    vec3 start = texelFetch(air_records, 2 * int(gl_FragCoord.x)).xyz;
    vec4 offset = texelFetch(air_records, 2 * int(gl_FragCoord.x) + 1);
    o_transmittance = vec4(1.0);
    o_radiance = vec4(0.0);
    if (air.gives_sunlight) {
        o_transmittance.xy = sunlight_at(start);
    } else if (environment.is_submerged && min(start.y, start.y + offset.y) + 0.05 < environment.murk.surface) {
        o_radiance.rgb = murky(environment.murk, vec3(0.0), offset.xyz);
        o_transmittance.rgb =
            (murky(environment.murk, vec3(1.0), offset.xyz) - o_radiance.rgb) * daylight_at(start + offset.xyz);
    } else if (environment.has_fog) {
        // As in background.glsl. Fog is thinner by the same factor all along a way that starts higher.
        float falloff = max(environment.fog_falloff, offset.w * 8.0 * environment.fog_density);
        float clear = pow(fog_transmittance(offset.xyz, falloff), exp(min(-falloff * start.y, 20.0)));
        o_transmittance = vec4(clear);
        o_radiance.rgb = fog_color(offset.xyz) * (1.0 - clear);
    }
}
