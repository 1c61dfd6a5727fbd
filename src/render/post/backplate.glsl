// Blends in sRGB, as a browser or an image editor would with the transparent picture.
#pragma shader backplate

uniform Backplate {
    vec3 color;
    vec2 middle, uv_per_pixel;
    float mip;
} backplate;
uniform sampler2D backplate_picture, backplate_photo;

out vec4 o_color;

void main() {
    vec4 picture = texelFetch(backplate_picture, ivec2(gl_FragCoord.xy), 0);
    vec2 uv = 0.5 + (gl_FragCoord.xy - backplate.middle) * backplate.uv_per_pixel;
    vec3 behind = backplate.color;
    if (bound(backplate_photo)) behind = textureLod(backplate_photo, uv, backplate.mip).rgb;
    o_color = vec4(mix(behind, picture.rgb, picture.a), 1.0);
}
