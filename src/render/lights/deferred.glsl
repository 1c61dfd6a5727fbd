// Deferred lighting: shades the G-buffer.
#pragma shader deferred
#pragma shader deferred_edges EDGES
#include "render/lights/lighting.glsl"
#include "render/shaders/gbuffer.glsl"

out vec4 o_radiance;

#ifdef EDGES
// With MSAA, a sample is lit only if it shows something other than the one before, whose light it has otherwise.
uniform Edges {
    int sample_number, sample_before;
} edges;
uniform usampler2DMS edges_gbuffer;

// Two triangles of one smooth surface are alike. The packed normals and colours are compared as they are.
bool are_alike(uvec4 a, uvec4 b) {
    const float MAX_DEPTH_STEP = 0.01, MAX_NORMAL_STEP = 0.04, MAX_COLOR_STEP = 0.04, MAX_FINISH_STEP = 0.15;
    float depth = uintBitsToFloat(a.x);
    vec2 turn = packed_normal(a.y) - packed_normal(b.y);
    return abs(uintBitsToFloat(b.x) - depth) < MAX_DEPTH_STEP * depth && abs(turn.x) + abs(turn.y) < MAX_NORMAL_STEP &&
           max_component(abs(packed_color(a.z) - packed_color(b.z))) < MAX_COLOR_STEP &&
           abs(unpack_unorm(a.w, 0, 10) - unpack_unorm(b.w, 0, 10)) + abs(unpack_unorm(a.w, 10, 6) - unpack_unorm(b.w, 10, 6)) < MAX_FINISH_STEP;
}

Surface surface_to_light(ivec2 pixel) {
    if (!samples_may_differ(edges_gbuffer, pixel)) discard;
    uvec4 words = texelFetch(edges_gbuffer, pixel, edges.sample_number);
    if (words.x == 0u || are_alike(words, texelFetch(edges_gbuffer, pixel, edges.sample_before))) discard;
    return unpack_gbuffer(words, pixel);
}
#else
Surface surface_to_light(ivec2 pixel) { return gbuffer_surface(pixel); }
#endif

void main() { o_radiance = surface_radiance(surface_to_light(ivec2(gl_FragCoord.xy))); }
