// Flat triangles, placed in pixels from the top left. Colours blend as they are encoded, as interfaces expect.
#pragma shader overlay

uniform Overlay {
    vec2 target_texel;
} overlay;
uniform sampler2D overlay_atlas;

VARYING vec2 v_uv;
VARYING vec4 v_color;

#ifdef VERTEX
layout(location = 0) in vec4 a_position_and_uv;
layout(location = 1) in vec4 a_color;

void main() {
    v_uv = a_position_and_uv.zw;
    v_color = a_color;
    gl_Position = vec4((a_position_and_uv.xy * overlay.target_texel - 0.5) * vec2(2.0, -2.0), 0.0, 1.0);
    gl_ClipDistance[0] = 0.0;
}
#else
out vec4 o_color;

void main() {
    vec4 color = textureLod(overlay_atlas, v_uv, 0.0) * v_color;
    o_color = vec4(color.rgb * color.a, color.a);
}
#endif
