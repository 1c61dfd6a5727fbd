// A rectangle of water that flows.
#include "render/surfaces/mesh.glsl"

VARYING vec2 v_uv;
VARYING vec3 v_normal;

#ifdef VERTEX
void main() {
    emit_position(transform_point(a_position));
    v_uv = a_uv0;
    v_normal = transform_normal(a_normal);
}
#else
vec3 geometric_normal() { return normalize(v_normal); }

#ifdef WAVES
#include "render/surfaces/ripples.glsl"

uniform Flow {
    vec2 drift; // How far a flow of 1 along the rectangle's X drifts in a cycle, in the world's X and Z.
    float phase;
} flow;
uniform sampler2D flow_map;

// Vlachos's flow map: two layers drift half a cycle apart, and each starts again while the other is shown. Noise in
// the phase keeps the whole sheet from doing so at once, and the blend keeps its contrast, so nothing pulses.
Waves describe_waves() {
    const float SWASH_SPREAD = 7.0, SWASH_DEPTH = 0.025, SURF_DEPTH = 0.3;
    vec4 map = textureLod(flow_map, v_uv, 0.0);
    float noise = map.z, gust = map.w;
    vec2 velocity = map.xy * (255.0 / 127.0) - 128.0 / 127.0, place = v_position.xz + view.eye.xz;
    vec2 drift = flow.drift * velocity.x + vec2(-flow.drift.y, flow.drift.x) * velocity.y;
    float phase = fract(flow.phase + noise - 0.5), second = abs(2.0 * phase - 1.0);
    place += drift * noise; // The noise moves the moment of the restart. It must not smear the ripples too.
    vec2 a = ripples_at(place - drift * phase);
    vec2 b = ripples_at(place - drift * fract(phase + 0.5) + 0.37 / water.ripple_tiles_per_metre);
    vec2 ripple = mix(a, b, second) * inversesqrt(square(second) + square(1.0 - second));
    float ruffle = water.ripple_strength * (0.09 + 0.12 * gust);
    float far = saturate(length(fwidth(v_position.xz)) * water.ripple_tiles_per_metre * 6.0);
    float swash = 0.5 + 0.5 * sin(SWASH_RATE * wind.time + SWASH_SPREAD * noise);
    return Waves(ripple * ruffle, ruffle * square(gust) * far, 0.0, v_position.xz + view.eye.xz + 0.03 * ripple,
                 0.0, SURF_DEPTH, SWASH_DEPTH * swash * min(water.ripple_strength, 1.0));
}
#endif
#endif
