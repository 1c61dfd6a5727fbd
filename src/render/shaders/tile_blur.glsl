// Averages each 3x3 tile of a picture, in four bilinear fetches.
#include "lib/screen.glsl"

uniform vec2 u_source_texel;

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_color;

void main() {
    o_color = vec4(0.0);
    for (int i = 0; i < 4; i++) o_color += textureLod(u_source, v_uv + (vec2(i & 1, i >> 1) - 0.5) * (4.0 / 3.0) * u_source_texel, 0.0) / 4.0;
}
#endif
