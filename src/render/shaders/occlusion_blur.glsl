// Averages the occlusion over a 3x3 tile, except across edges in depth.
#include "lib/screen.glsl"

uniform vec2 u_source_texel;

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_open;

void main() {
    float depth = textureLod(u_source, v_uv, 0.0).y;
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 9; i++) {
        vec2 texel = textureLod(u_source, v_uv + vec2(i % 3 - 1, i / 3 - 1) * u_source_texel, 0.0).xy;
        sum += vec2(texel.x, 1.0) * max(1.0 - 12.0 * abs(texel.y - depth) / (depth + 1e-20), 1e-3);
    }
    o_open = vec4(exp(-2.0 * sum.x / sum.y));
}
#endif
