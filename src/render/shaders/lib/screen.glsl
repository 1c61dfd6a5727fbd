// The vertex stage of a pass that covers its target, with one triangle at the farthest depth.
#include "lib/view.glsl"

noperspective VARYING vec2 v_uv;
noperspective VARYING vec3 v_on_picture;

#ifdef VERTEX
void vertex_main() {
    v_uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    v_on_picture = u_picture_plane * vec3(v_uv, 1.0);
    gl_Position = vec4(v_uv * 2.0 - 1.0, 0.0, 1.0);
}
#endif
