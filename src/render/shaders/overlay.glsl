// Flat triangles, placed in pixels from the top left. Colours blend as they are encoded, as interfaces expect.
noperspective VARYING vec2 v_uv;
noperspective VARYING vec4 v_color;

uniform vec2 u_pixel;

#ifdef VERTEX
layout(location = 0) in vec4 a_place_and_uv;
layout(location = 1) in vec4 a_color;

void vertex_main() {
    v_uv = a_place_and_uv.zw;
    v_color = a_color;
    gl_Position = vec4((a_place_and_uv.xy * u_pixel - 0.5) * vec2(2.0, -2.0), 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_color;

void main() {
    vec4 color = textureLod(u_source, v_uv, 0.0) * v_color;
    o_color = vec4(color.rgb * color.a, color.a);
}
#endif
