// Stretches a picture over the target.
#include "lib/screen.glsl"

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_color;

void main() { o_color = textureLod(u_source, v_uv, 0.0); }
#endif
