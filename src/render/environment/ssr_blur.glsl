// Averages the reflections over their 3x3 tile, the more the rougher the surface.
#pragma shader ssr_blur
#include "render/environment/ssr.glsl"

uniform SsrBlur {
    vec2 last_texel;
} ssr_blur;
uniform sampler2D ssr_blur_source;

out vec4 o_reflection;

void main() {
    Surface s = gbuffer_surface(2 * ivec2(gl_FragCoord.xy));
    o_reflection = vec4(0.0);
    if (!(glossiness(s) > 0.0)) return;
    float weight = saturate(0.15 + 20.0 * square(s.roughness));
    for (int i = 0; i < 9; i++) {
        vec2 texel = clamp(gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1), vec2(0.0), ssr_blur.last_texel);
        o_reflection += texelFetch(ssr_blur_source, ivec2(texel), 0) * (i == 4 ? 1.0 : weight);
    }
    o_reflection /= 1.0 + 8.0 * weight;
}
