// What leaves, twigs and blades do in the vertex stage: thin out with distance, and move in the wind.
#include "render/shaders/gusts.glsl"
#include "render/surfaces/mesh.glsl"
#include "render/surfaces/wind.glsl"

// 1 for a piece that is among the `fraction` that show, and less as it shrinks away. See draw/foliage_lod.h.
float lod_scale(float fraction) { return saturate(5.0 - 4.0 * fract(a_anchor.w) / fraction); }

// A blade widens, but not into a spike, and far enough away it shrinks into the ground, which by then has its look.
// Seen from above, where it would be a dot, it splays.
vec3 thinned_blade(vec3 position) {
    const float FADING_GROWTH = 4.0, MAX_GROWTH = 7.0;
    vec3 anchor = transform_point(a_anchor.xyz);
    float growth = max(pixel_size_at(length(anchor)) / instance_parameter(), 1.0);
    float steepness = smoothstep(0.5, 0.95, toward_eye(anchor).y);
    float spread = a_sway == 0.0 ? min(growth * sqrt(growth), 1.3 + 0.35 * growth) : 1.0 + 0.6 * steepness;
    float scale = lod_scale(1.0 / square(growth)) * (1.0 - smoothstep(FADING_GROWTH, MAX_GROWTH, growth));
    return anchor + (position - anchor) * vec3(spread, 1.0 - 0.2 * steepness, spread) * scale;
}

// A leaf that grows also draws back into the crown, which so keeps its outline. See mesh/foliage.h for its importance.
vec3 thinned_leaf() {
    vec3 offset = a_position - a_anchor.xyz;
    float fraction = instance_parameter(), importance = 1.0 + floor(a_anchor.w);
    float growth = sqrt(1.0 + (1.0 - fraction) / (fraction * importance));
    offset = offset * growth - 0.3 * (growth - 1.0) * length(offset) * a_normal;
    return transform_point(a_anchor.xyz + offset * lod_scale(fraction));
}

vec3 wind_shift(vec3 position, float phase, float time) {
    return gust_shift(wind.velocity, wind.direction, position + view.eye, phase, time) *
           (a_sway * length(a_rows[1].xyz));
}
