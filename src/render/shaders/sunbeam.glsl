// The sunlight that the dust in a room scatters toward the eye: single scattering, through the sun's shadow map.
#include "lib/area.glsl"
#include "lib/gbuffer.glsl"
#include "lib/haze.glsl"
#include "lib/suns.glsl"

uniform vec3 u_room[2]; // Its corners.
uniform float u_dust;

#ifdef FRAGMENT
out vec4 o_radiance;

void main() {
    vec3 on_picture = u_picture_plane * vec3(v_uv, 1.0), origin = position_at(on_picture, 0.0), step = position_at(on_picture, 1.0) - origin;
    vec3 a = (u_room[0] - origin) / (step + 1e-20), b = (u_room[1] - origin) / (step + 1e-20), to_sun = u_suns[0].xyz;
    float depth = gbuffer_depth(v_uv), enters = max(largest(min(a, b)), 0.0);
    float stride = max(min(-largest(-max(a, b)), depth > 0.0 ? depth : 1e9) - enters, 0.0) / float(STEPS);
    float noise = tile_noise();
    vec3 sum = vec3(0.0);
    for (int i = 0; i < STEPS; i++)
        sum += sun_arriving(0, min(SUN_0_FILTER, HARD), origin + step * (enters + stride * (float(i) + noise)), to_sun);
    o_radiance = vec4(sum * (u_dust * stride * length(step) * haze_phase(dot(normalize(step), to_sun)) / (4.0 * PI)), 0.0);
}
#endif
