// What is seen where there is nothing: a colour, a panorama or the sky.
#include "lib/fog.glsl"
#include "lib/screen.glsl"

uniform vec4 u_background;
uniform vec2 u_cloud_turn;
uniform vec3 u_ground_color;
uniform vec4 u_sun_disc; // Toward it, and its radius.
uniform vec3 u_sun_radiance;
uniform vec3 u_toward_moon;
uniform vec4 u_night_radiance; // The moon's, and the stars'.

#ifdef FRAGMENT
uniform sampler2D u_panorama;
out vec4 o_radiance;

float disc(vec3 direction, vec3 center, float radius) { return saturate((radius - distance(direction, center)) / u_pixel_size.y + 0.5); }

vec3 random3(vec3 cell) {
    uvec3 v = uvec3(ivec3(cell) + 4096) * 1664525u + 1013904223u;
    v += v.yzx * v.zxy;
    v ^= v >> 16u;
    v += v.yzx * v.zxy;
    return vec3(ivec3(v >> 8u)) / 16777216.0;
}

// One star in each cell of a grid over the octahedron, about a pixel wide whatever the lens. Most are faint.
vec3 starlight(vec3 direction) {
    const float CELLS = 140.0;
    vec2 cell = floor(octahedral(direction) * CELLS);
    vec3 random = random3(vec3(cell, 1.0)), star = from_octahedral((cell + 0.25 + 0.5 * random.xy) / CELLS);
    float width = max(1.3 * u_pixel_size.y, 0.0012), glow = square(saturate(1.0 - square(distance(direction, star) / width)));
    return mix(vec3(1.0, 0.8, 0.6), vec3(0.7, 0.85, 1.0), random.x) * glow * square(0.0016 / width) * (0.03 + 5.0 * pow(random.z, 14.0));
}

vec3 moonlight(vec3 direction) {
    const float RADIUS = 0.016;
    vec3 p = (direction - u_toward_moon) / RADIUS;
    vec3 q = p + 0.35 * sin(4.0 * p.yzx + vec3(1.0, 2.0, 4.0));
    float seas = sin(3.3 * q.x + 1.0) * sin(2.9 * q.y + 0.6) + 0.6 * sin(3.1 * q.z + 2.0) * sin(4.3 * q.y);
    return u_night_radiance.rgb * (disc(direction, u_toward_moon, RADIUS) * (1.0 - 0.3 * smoothstep(-0.1, 0.6, seas)) + 0.04 / (1.0 + 0.25 * dot(p, p)));
}

// The dome of src/nature/clouds.h, with what shines from behind its clouds.
vec3 sky(vec3 direction) {
    vec2 across = turned_back(direction, u_cloud_turn).xz;
    across = direction.y > 0.0 ? across / (1.0 + direction.y) : across * inversesqrt(dot(across, across) + 1e-9);
    vec4 dome = textureLod(u_panorama, 0.5 + 0.5 * across, 0.0);
    vec3 beyond = u_sun_radiance * disc(direction, u_sun_disc.xyz, u_sun_disc.w);
#ifdef NIGHT
    beyond += moonlight(direction) + starlight(direction) * u_night_radiance.a * saturate(direction.y * 5.0);
#endif
    vec3 far = direction.y < -0.35 ? u_ground_color : mix(dome.rgb, u_ground_color, smoothstep(0.05, 0.35, -direction.y));
    return far * u_background.rgb + (direction.y > 0.0 ? beyond * dome.a : vec3(0.0));
}

void main() {
    vec3 direction = -toward_eye(position_at(v_on_picture, 1.0));
    o_radiance = u_background;
#if defined(SKY)
    o_radiance.rgb = sky(direction);
#elif defined(PANORAMA)
    vec3 d = into_panorama(direction);
    vec2 uv = 0.5 + vec2(atan(d.z, d.x) / (2.0 * PI), -atan(d.y, length(d.xz)) / PI);
    o_radiance.rgb *= textureLod(u_panorama, uv, 0.0).rgb;
#endif
#ifdef FOG
    // Fog that never thinned would hide the whole sky, so for the background it always does.
    o_radiance.rgb = mix(fog_color(direction), o_radiance.rgb, fog_transmittance(direction * 1e5, max(u_fog.y, 8.0 * u_fog.x)));
#endif
}
#endif
