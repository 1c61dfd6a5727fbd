// What leaves, twigs and blades do in the vertex stage: thin out with distance, and move in the wind.
#include "render/surfaces/mesh.glsl"
#include "render/surfaces/wind.glsl"

// 1 for a piece that is among the `fraction` that show, and less as it shrinks away. See draw/foliage_lod.h.
float lod_scale(float fraction) { return saturate(5.0 - 4.0 * a_anchor.w / fraction); }

// A blade only widens, and far enough away it shrinks into the ground, which by then has its colour.
vec3 thinned_blade(vec3 position) {
    const float FADING_GROWTH = 4.0, MAX_GROWTH = 7.0;
    vec3 anchor = transform_point(a_anchor.xyz);
    float growth = max(pixel_size_at(length(anchor)) / instance_parameter(), 1.0);
    float width = a_sway == 0.0 ? growth * sqrt(growth) : 1.0;
    float scale = lod_scale(1.0 / square(growth)) * (1.0 - smoothstep(FADING_GROWTH, MAX_GROWTH, growth));
    return anchor + (position - anchor) * vec3(width, 1.0, width) * scale;
}

// A leaf that grows also draws back into the crown, which so keeps its outline.
vec3 thinned_leaf() {
    vec3 offset = a_position - a_anchor.xyz;
    float fraction = instance_parameter(), growth = inversesqrt(fraction);
    offset = offset * growth - 0.3 * (growth - 1.0) * length(offset) * a_normal;
    return transform_point(a_anchor.xyz + offset * lod_scale(fraction));
}

// Gusts are bands that travel with the wind, bent so that they do not look ruled.
vec3 wind_shift(vec3 position, float phase, float time) {
    vec3 world = position + view.eye;
    float downwind = dot(world.xz, wind.direction),
          crosswind = dot(world.xz, vec2(-wind.direction.y, wind.direction.x));
    float gust = 0.55 + 0.45 * sin(0.35 * downwind - 1.5 * time + 1.7 * sin(0.21 * crosswind + 0.3 * time));
    float flutter = 0.22 * gust * sin(1.3 * (downwind + world.y) - 4.1 * time + 40.0 * phase);
    vec2 push = wind.velocity * (gust + flutter) + vec2(-wind.velocity.y, wind.velocity.x) * flutter;
    // What bends over also sinks.
    return vec3(push.x, -0.35 * dot(push, push), push.y) * (a_sway * length(a_rows[1].xyz));
}
