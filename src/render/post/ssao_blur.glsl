// One axis of a bilateral blur, which averages the SSAO over its 4x4 tile, except across edges in depth.
#pragma shader ssao_blur

uniform SsaoBlur {
    vec2 last_texel, step;
    bool is_last;
    float strength;
} ssao_blur;
uniform sampler2D ssao_blur_source;

out vec4 o_texel;

vec4 neighbour(float steps) {
    return texelFetch(ssao_blur_source,
                      ivec2(clamp(gl_FragCoord.xy + ssao_blur.step * steps, vec2(0.0), ssao_blur.last_texel)), 0);
}

void main() {
    const float DARKENING = 3.8; // Half of the light then reaches the corner between a wall and a floor.
    vec4 own = neighbour(0.0);
    vec3 sum = vec3(own.xy, 1.0);
    for (int i = 0; i < 4; i++) {
        // The outer two have the same place in their tiles, and so share one weight.
        vec4 texel = neighbour(float(i < 2 ? i - 2 : i - 1));
        sum += vec3(texel.xy, 1.0) *
               (clamp(1.5 - 1.5 * own.w * abs(texel.z - own.z), 0.0, 1.0) * (i % 3 == 0 ? 0.5 : 1.0));
    }
    o_texel = vec4(sum.xy / sum.z, own.zw);
    if (ssao_blur.is_last) o_texel.x = exp(-DARKENING * ssao_blur.strength * o_texel.x);
}
