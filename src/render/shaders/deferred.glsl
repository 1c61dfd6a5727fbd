// Lights the G-buffer.
#include "lib/gbuffer.glsl"
#include "lib/lighting.glsl"
#include "lib/screen.glsl"

#ifdef FRAGMENT
out vec4 o_radiance;

void main() {
    Surface s = read_gbuffer(v_uv, v_on_picture);
    o_radiance = vec4(fogged(shade(s), s.position), 1.0);
}
#endif
