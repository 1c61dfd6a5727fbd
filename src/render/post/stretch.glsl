// Stretches a texture over the target. With `blurs`, it averages 3x3 texels, in four bilinear fetches.
#pragma shader stretch

uniform Stretch {
    vec2 target_texel;
    bool blurs;
} stretch;
uniform sampler2D stretch_source;

out vec4 o_color;

void main() {
    vec2 uv = gl_FragCoord.xy * stretch.target_texel;
    if (!stretch.blurs) {
        o_color = textureLod(stretch_source, uv, 0.0);
        return;
    }
    o_color = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 offset = (vec2(i & 1, i >> 1) - 0.5) * (4.0 / 3.0);
        o_color += textureLod(stretch_source, uv + offset * stretch.target_texel, 0.0) / 4.0;
    }
}
