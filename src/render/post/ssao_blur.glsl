// A bilateral blur: averages the SSAO over a 3x3 tile, except across edges in depth.
#pragma shader ssao_blur

uniform SsaoBlur {
    vec2 last_texel;
} ssao_blur;
uniform sampler2D ssao_blur_source;

out vec4 o_visibility;

vec2 neighbour(vec2 offset) {
    return texelFetch(ssao_blur_source, ivec2(clamp(gl_FragCoord.xy + offset, vec2(0.0), ssao_blur.last_texel)), 0).xy;
}

void main() {
    const float DEPTH_SHARPNESS = 12.0;
    float depth = neighbour(vec2(0.0)).y, sharpness = DEPTH_SHARPNESS / (depth + 1e-20);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 9; i++) {
        vec2 texel = neighbour(vec2(i % 3 - 1, i / 3 - 1));
        sum += vec2(texel.x, 1.0) * max(1.0 - sharpness * abs(texel.y - depth), 1e-3);
    }
    o_visibility = vec4(exp(-2.0 * sum.x / sum.y));
}
