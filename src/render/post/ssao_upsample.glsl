// Reads the result of ssao.h at full resolution.
#include "render/shaders/view.glsl"

// Bilinear, but at an edge from the sample that lies nearest in depth, so that shade never spills over an outline.
vec2 upsample_ssao(sampler2D source, float depth) {
    const float TOLERANCE = 0.025;
    vec2 size = vec2(textureSize(source, 0)), at = 0.5 * (gl_FragCoord.xy - 0.5);
    vec3 best = textureLod(source, (at + 0.5) / size, 0.0).xyz;
    if (abs(best.z - depth) > TOLERANCE * depth) {
        best.z = 0.0;
        for (int i = 0; i < 4; i++) {
            vec3 texel = texelFetch(source, ivec2(min(at + vec2(i & 1, i >> 1), size - 1.0)), 0).xyz;
            if (i == 0 || abs(texel.z - depth) < abs(best.z - depth)) best = texel;
        }
    }
    return best.xy;
}
