// What leaves, twigs and blades do in the vertex stage: thin out with distance, and move in the wind.
#include "lib/vertex.glsl"

#ifdef VERTEX
uniform vec3 u_wind; // Along X and Z, with 1 as a strong breeze; and the time.

// See src/render/crowd.h.
float staying(float share) { return saturate((1.25 * share - a_anchor.w) / (0.25 * share)); }

#ifdef BLADES
// A blade only widens, and far enough away it shrinks into the ground, which by then has its colour.
vec3 thinned(vec3 position) {
    vec3 anchor = place_point(a_anchor.xyz);
    float growth = max(pixel_size_at(length(anchor)) / a_instance.w, 1.0), width = a_sway == 0.0 ? growth * sqrt(growth) : 1.0;
    return anchor + (position - anchor) * vec3(width, 1.0, width) * staying(1.0 / square(growth)) * (1.0 - smoothstep(4.0, 7.0, growth));
}
#else
// A leaf that grows also draws back into the crown, which so keeps its outline.
vec3 thinned(vec3 position) {
    vec3 offset = a_position - a_anchor.xyz;
    float growth = inversesqrt(a_instance.w);
    return place_point(a_anchor.xyz + (offset * growth - 0.3 * (growth - 1.0) * length(offset) * a_normal) * staying(a_instance.w));
}
#endif

// Gusts are bands that travel with the wind, bent so that they do not look ruled.
vec3 blown(vec3 position, float rank) {
    vec2 at = position.xz + u_eye.xz, along = u_wind.xy * inversesqrt(dot(u_wind.xy, u_wind.xy) + 1e-9);
    float downwind = dot(at, along), crosswind = dot(at, vec2(-along.y, along.x)), time = u_wind.z;
    float gust = 0.55 + 0.45 * sin(0.35 * downwind - 1.5 * time + 1.7 * sin(0.21 * crosswind + 0.3 * time));
    float flutter = 0.22 * gust * sin(1.3 * (downwind + position.y + u_eye.y) - 4.1 * time + 40.0 * rank);
    vec2 push = u_wind.xy * (gust + flutter) + vec2(-u_wind.y, u_wind.x) * flutter;
    // What bends over also sinks.
    return position + vec3(push.x, -0.35 * dot(push, push), push.y) * a_sway * length(a_rows[1].xyz);
}
#endif
