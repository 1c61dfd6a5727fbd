// Ambient obscurance after McGuire, Mara and Luebke: how much of what lies near a point stands above its tangent plane.
#include "lib/gbuffer.glsl"
#include "lib/screen.glsl"

uniform vec2 u_occlusion_reach; // The radius, and the strength.

#ifdef FRAGMENT
out vec4 o_hidden_and_depth;

void main() {
    vec2 center = (floor(gl_FragCoord.xy) * 2.0 + 0.5) * u_pixel;
    Surface s = read_gbuffer(center, u_picture_plane * vec3(center, 1.0));
    float depth = dot(s.position, u_forward), pixel = pixel_size_at(depth);
    float pixels = min(u_occlusion_reach.x / pixel, 0.12 / u_pixel.y), radius = pixels * pixel;
    // Nine patterns in a 3x3 tile, which the blur then averages exactly.
    float noise = fract((dot(mod(floor(gl_FragCoord.xy), 3.0), vec2(3.0, 1.0)) + 0.5) / 9.0 + u_noise_shift / 9.0);
    vec2 spoke = vec2(cos(8.0 * PI * noise), sin(8.0 * PI * noise));
    float hidden = 0.0;
    for (int i = 0; i < TAPS; i++) {
        float along = (float(i) + noise) / float(TAPS);
        vec2 uv = center + round(spoke * (1.0 + pixels * along * sqrt(along))) * u_pixel;
        float there = gbuffer_depth(uv);
        vec3 offset = position_at(u_picture_plane * vec3(uv, 1.0), there) - s.position;
        float distance2 = dot(offset, offset) + 1e-20, rise = dot(offset, s.normal) * inversesqrt(distance2);
        bool counts = there > 0.0 && uv == clamp(uv, 0.0, 1.0);
        hidden += counts ? max(rise - 0.2, 0.0) * saturate(1.0 - distance2 / square(1.6 * radius)) : 0.0;
        spoke = GOLDEN_TURN * spoke;
    }
    o_hidden_and_depth = vec4(depth > 0.0 ? hidden * 2.6 * u_occlusion_reach.y / float(TAPS) : 0.0, depth, 0.0, 0.0);
}
#endif
