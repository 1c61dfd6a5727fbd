// Finds the blocks whose four corners lie on one flat surface.
#pragma shader flat_blocks
#include "render/bounce/bounce_samples.glsl"

uniform FlatBlocks {
    bool orthographic;
} flat_blocks;
uniform usampler2D flat_blocks_samples;

out vec4 o_normal_and_depth;

void main() {
    const float MAX_TWIST =
        0.01; // A plane's depths are linear across the picture, or in perspective their inverses are.
    vec3 normals = vec3(0.0);
    vec4 depths;
    for (int i = 0; i < 4; i++) {
        uvec2 words = texelFetch(flat_blocks_samples, ivec2(gl_FragCoord.xy) + ivec2(i & 1, i >> 1), 0).xy;
        depths[i] = uintBitsToFloat(words.x);
        normals += normalize(vector_fields(words.y) - 63.5);
    }
    float depth = dot(depths, vec4(0.25));
    vec4 linear = flat_blocks.orthographic ? depths / depth : depth / depths, gaps = abs(depths - depth);
    bool is_flat = length(normals) > 4.0 * FLAT_COSINE && abs(dot(linear, vec4(1.0, -1.0, -1.0, 1.0))) < MAX_TWIST &&
                   max(max_component(gaps.xyz), gaps.w) < FLAT_DEPTH_RANGE * depth;
    o_normal_and_depth = is_flat ? vec4(normalize(normals), depth) : vec4(0.0);
}
