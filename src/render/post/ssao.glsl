// SSAO as McGuire's scalable ambient obscurance, and contact shadows. The pixels of a 4x4 tile share out one spiral of
// taps, which the blur sums. It covers its disc evenly and each tap counts alike, so no direction leaves a streak.
#pragma shader ssao
#include "render/shaders/gbuffer.glsl"

uniform Ssao {
    vec3 shadow_ray;
    float radius;
    int taps, shadow_steps;
} ssao;

out vec4 o_texel; // Occlusion, sunlight, depth, and one over the difference in depth that parts two surfaces.

// The mean sine of the angle by which the taps stand above the surface. `turn` is this pixel's place in its tile.
float obscurance(Surface s, vec2 center, float pixel_size, float turn) {
    const float BIAS = 0.15;          // A normal map alone can raise a tap this far.
    const float MAX_RADIUS_UV = 0.15; // Of the picture's height.
    const float GOLDEN_ANGLE = 2.3999632;
    const mat2 NEXT_TAP = mat2(0.7646490, 0.6444471, -0.6444471, 0.7646490); // Sixteen of those.
    float pixels = min(ssao.radius / pixel_size, MAX_RADIUS_UV * gbuffer.size.y);
    float falloff = 1.0 / square(1.6 * pixels * pixel_size), angle = GOLDEN_ANGLE * turn + 2.0 * PI * view.noise_shift;
    vec2 spoke = vec2(cos(angle), sin(angle));
    float sum = 0.0, stride = 1.0 / float(ssao.taps), along = (turn + 0.5) / 16.0 * stride;
    for (int i = 0; i < ssao.taps; i++) {
        // Dense near the centre, so that a saucer is grounded as well as a sofa.
        vec2 pixel =
            clamp(center + round(spoke * (1.5 + pixels * along * (0.1 + 0.9 * along))), vec2(0.5), gbuffer.size - 0.5);
        float depth = gbuffer_depth(ivec2(pixel));
        vec3 offset = position_at(pixel * view.texel, depth) - s.position;
        float distance2 = dot(offset, offset) + 1e-20, sine = dot(offset, s.normal) * inversesqrt(distance2);
        // What is far in front hides nothing, or it would leave its outline on the wall behind.
        sum += depth > 0.0 ? max(sine - BIAS, 0.0) * max(1.0 - distance2 * falloff, 0.0) : 0.0;
        spoke = NEXT_TAP * spoke;
        along += stride;
    }
    return sum * stride;
}

// Marches toward the sun, for what is too small or too near for its shadow map.
float contact_sunlight(Surface s, float pixel_size, float turn) {
    vec3 start = s.position + s.normal * (2.0 * pixel_size);
    vec4 from = view.projection * vec4(start, 1.0), along = view.projection * vec4(ssao.shadow_ray, 0.0);
    float thickness = 0.3 * length(ssao.shadow_ray), stride = 1.0 / float(ssao.shadow_steps), light = 1.0;
    for (int i = 0; i < ssao.shadow_steps; i++) {
        float t = (float(i) + (turn + 0.5) / 16.0) * stride;
        vec4 clip = from + along * t;
        float depth = gbuffer_depth(gbuffer_pixel(clip.xy * (0.5 / clip.w) + 0.5));
        float behind = view_depth(start) + view_depth(ssao.shadow_ray) * t - depth;
        if (depth > 0.0 && behind > pixel_size && behind < thickness) light = min(light, pow4(t));
    }
    return light;
}

void main() {
    vec2 texel = floor(gl_FragCoord.xy), center = texel * 2.0 + 0.5;
    Surface s = gbuffer_surface(ivec2(center));
    float depth = gbuffer_depth(ivec2(center));
    o_texel = vec4(0.0, 1.0, depth, 0.0);
    if (!(depth > 0.0)) return;
    float pixel_size = pixel_size_at(depth), turn = dot(mod(texel, 4.0), vec2(4.0, 1.0));
    if (ssao.taps > 0) o_texel.x = obscurance(s, center, pixel_size, turn);
    if (ssao.shadow_steps > 0 && dot(s.normal, ssao.shadow_ray) > 0.0)
        o_texel.y = contact_sunlight(s, pixel_size, turn);
    float facing = max(abs(dot(s.normal, toward_eye(s.position))), 0.1);
    o_texel.w = facing / (12.0 * pixel_size);
}
