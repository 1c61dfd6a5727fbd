// The vertex stage of a pass that covers only a part of its target.
#include "lib/view.glsl"

uniform vec4 u_area; // The lowest u and v, and the highest.

VARYING vec2 v_uv;

#ifdef VERTEX
void vertex_main() {
    v_uv = mix(u_area.xy, u_area.zw, quad_corner(gl_VertexID));
    gl_Position = vec4(v_uv * 2.0 - 1.0, 0.0, 1.0);
}
#endif
