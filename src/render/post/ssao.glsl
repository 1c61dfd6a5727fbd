// Horizon-based SSAO, after Bavoil, Sainz and Dimitrov: each pixel looks both ways along one line of the picture for
// whatever stands highest above its tangent plane.
#pragma shader ssao
#include "render/shaders/gbuffer.glsl"

uniform Ssao {
    float radius, strength;
    int steps; // Each way.
} ssao;

out vec4 o_occlusion_and_depth;

// The sine of the angle by which what is seen at `pixel` stands above the surface, fading with its distance.
float horizon_at(vec2 pixel, Surface s, float falloff) {
    vec2 inside = clamp(pixel, vec2(0.5), gbuffer.size - 0.5);
    float depth = gbuffer_depth(ivec2(inside));
    vec3 offset = position_at(pixel * view.texel, depth) - s.position;
    float distance2 = dot(offset, offset) + 1e-20, sine = dot(offset, s.normal) * inversesqrt(distance2);
    return depth > 0.0 && pixel == inside ? sine * saturate(1.0 - distance2 * falloff) : 0.0;
}

void main() {
    const float BIAS = 0.2;           // A normal map alone can raise the horizon this far.
    const float MAX_RADIUS_UV = 0.15; // Of the picture's height.
    vec2 center = floor(gl_FragCoord.xy) * 2.0 + 0.5;
    Surface s = gbuffer_surface(ivec2(center));
    float depth = gbuffer_depth(ivec2(center));
    o_occlusion_and_depth = vec4(0.0, depth, 0.0, 0.0);
    if (!(depth > 0.0)) return;
    float pixel = pixel_size_at(depth), pixels = min(ssao.radius / pixel, MAX_RADIUS_UV * gbuffer.size.y);
    float falloff = 1.0 / square(1.6 * pixels * pixel), noise = tile_noise();
    vec2 spoke = vec2(cos(4.0 * PI * noise), sin(4.0 * PI * noise)), horizons = vec2(BIAS);
    for (int i = 0; i < ssao.steps; i++) {
        // Dense near the centre, so that a saucer is grounded as well as a sofa.
        vec2 aside = round(spoke * (1.5 + pixels * square((float(i) + noise) / float(ssao.steps))));
        horizons = max(horizons, vec2(horizon_at(center + aside, s, falloff), horizon_at(center - aside, s, falloff)));
    }
    o_occlusion_and_depth.x = dot(horizons - BIAS, vec2(0.5 / (1.0 - BIAS))) * ssao.strength;
}
