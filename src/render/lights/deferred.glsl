// Deferred lighting: shades the G-buffer.
#pragma shader deferred
#pragma shader deferred_edges EDGES
#include "render/lights/caustics.glsl"
#include "render/lights/lighting.glsl"
#include "render/shaders/gbuffer.glsl"

out vec4 o_radiance;

#ifdef EDGES
// With MSAA, all of a pixel's samples get the light of its first. Then those that show something else get the light of
// one of them. So a pixel is lit twice at most.
uniform Edges {
    float max_depth_step;
} edges;
uniform usampler2DMS edges_gbuffer;

// Two triangles of one smooth surface are alike.
bool are_alike(uvec4 a, uvec4 b) {
    const float MAX_NORMAL_STEP = 0.06, MAX_COLOR_STEP = 0.06;
    float depth = uintBitsToFloat(a.x);
    vec2 turn = abs(packed_normal(a.y) - packed_normal(b.y));
    return abs(uintBitsToFloat(b.x) - depth) < edges.max_depth_step * depth && turn.x + turn.y < MAX_NORMAL_STEP &&
           max_component(abs(packed_color(a.z) - packed_color(b.z))) < MAX_COLOR_STEP;
}

Surface surface_to_light(ivec2 pixel) {
    if (!samples_may_differ(edges_gbuffer, pixel)) discard;
    uvec4 first = texelFetch(edges_gbuffer, pixel, 0), chosen = first;
    int unlike = 0;
    for (int i = 1; i < 4; i++) {
        uvec4 words = texelFetch(edges_gbuffer, pixel, i);
        if (words.x != 0u && !are_alike(first, words)) {
            unlike |= 1 << i;
            chosen = words;
        }
    }
    if (unlike == 0) discard;
    cover_samples(unlike);
    return unpack_gbuffer(chosen, pixel);
}
#else
Surface surface_to_light(ivec2 pixel) { return gbuffer_surface(pixel); }
#endif

void main() {
    Surface s = surface_to_light(ivec2(gl_FragCoord.xy));
    if (bound(caustics_ripples)) submerge(s);
    o_radiance = surface_radiance(s);
}
