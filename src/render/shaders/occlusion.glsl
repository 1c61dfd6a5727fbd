// Horizon-based ambient occlusion, after Bavoil, Sainz and Dimitrov: each pixel looks both ways along one line of the
// picture for whatever stands highest above its tangent plane.
#include "lib/gbuffer.glsl"
#include "lib/screen.glsl"

uniform vec2 u_occlusion_reach; // The radius, and the strength.

#ifdef FRAGMENT
out vec4 o_hidden_and_depth;

// The sine of the angle by which what is seen at `uv` stands above the surface, fading with its distance.
float rise_of(vec2 uv, Surface s, float radius) {
    float depth = gbuffer_depth(uv);
    vec3 offset = position_at(u_picture_plane * vec3(uv, 1.0), depth) - s.position;
    float distance2 = dot(offset, offset) + 1e-20, rise = dot(offset, s.normal) * inversesqrt(distance2);
    return depth > 0.0 && uv == clamp(uv, 0.0, 1.0) ? rise * saturate(1.0 - distance2 / square(1.6 * radius)) : 0.0;
}

void main() {
    const float bumps = 0.2; // A normal map alone can raise the horizon this far.
    vec2 center = (floor(gl_FragCoord.xy) * 2.0 + 0.5) * u_pixel;
    Surface s = read_gbuffer(center, u_picture_plane * vec3(center, 1.0));
    float depth = dot(s.position, u_forward), pixel = pixel_size_at(depth);
    float pixels = min(u_occlusion_reach.x / pixel, 0.15 / u_pixel.y), radius = pixels * pixel;
    float noise = tile_noise();
    vec2 spoke = vec2(cos(4.0 * PI * noise), sin(4.0 * PI * noise)), horizons = vec2(bumps);
    for (int i = 0; i < TAPS / 2; i++) {
        // Dense near the centre, so that a saucer is grounded as well as a sofa.
        vec2 aside = round(spoke * (1.5 + pixels * square((float(i) + noise) / float(TAPS / 2)))) * u_pixel;
        horizons = max(horizons, vec2(rise_of(center + aside, s, radius), rise_of(center - aside, s, radius)));
    }
    float hidden = dot(horizons - bumps, vec2(0.5 / (1.0 - bumps)));
    o_hidden_and_depth = vec4(depth > 0.0 ? hidden * u_occlusion_reach.y : 0.0, depth, 0.0, 0.0);
}
#endif
