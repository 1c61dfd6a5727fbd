// One step of the bloom, down or up: one bilinear fetch, or a tent filter from four.
#include "lib/screen.glsl"

uniform vec2 u_source_scale;
uniform vec2 u_source_texel;
uniform float u_weight;

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_radiance;

void main() {
    vec2 uv = gl_FragCoord.xy * u_source_scale, a = u_source_texel, b = vec2(a.x, -a.y);
#ifdef TENT
    vec3 mean = (textureLod(u_source, uv + a, 0.0).rgb + textureLod(u_source, uv - a, 0.0).rgb +
                 textureLod(u_source, uv + b, 0.0).rgb + textureLod(u_source, uv - b, 0.0).rgb) / 4.0;
#else
    vec3 mean = textureLod(u_source, uv, 0.0).rgb;
#endif
    o_radiance = vec4(clamp(mean, 0.0, 1e20), 1.0) * u_weight;
}
#endif
