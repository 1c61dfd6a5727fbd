// Averages the reflections over their 3x3 tile, the more the rougher the surface. They spill one texel over a
// glossy surface's edge, so that it has them right up to there.
#pragma shader ssr_blur
#include "render/shaders/gbuffer.glsl"

uniform SsrBlur {
    vec2 last_texel;
} ssr_blur;
uniform sampler2D ssr_blur_source;

out vec4 o_reflection;

vec4 neighbour(int i) {
    vec2 texel = clamp(gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1), vec2(0.0), ssr_blur.last_texel);
    return texelFetch(ssr_blur_source, ivec2(texel), 0);
}

void main() {
    o_reflection = vec4(0.0);
    if (!(neighbour(1).a + neighbour(3).a + neighbour(4).a + neighbour(5).a + neighbour(7).a > 0.0)) return;
    float spread = saturate(0.3 + 20.0 * square(gbuffer_surface(2 * ivec2(gl_FragCoord.xy)).roughness)), total = 0.0;
    for (int i = 0; i < 9; i++) {
        vec4 texel = neighbour(i);
        float weight = texel.a > 0.0 ? (i == 4 ? 1.0 : spread) : 0.0;
        o_reflection += texel * weight;
        total += weight;
    }
    o_reflection /= total;
}
