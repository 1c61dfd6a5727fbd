// What is seen where there is nothing: a colour, a panorama or the sky.
#pragma shader background
#include "render/environment/environment.glsl"

uniform Background {
    vec4 color; // It multiplies the panorama or the sky.
    bool is_fogged;
} background;
uniform sampler2D background_panorama;

uniform Sky {
    vec2 cloud_rotation;
    vec3 ground_color;
    vec3 toward_sun, sun_radiance;
    float sun_radius;
    vec3 toward_moon, moon_radiance;
    float star_radiance;
    bool is_night;
} sky;
uniform sampler2D sky_dome;

out vec4 o_radiance;

float disc(vec3 direction, vec3 center, float radius) {
    return saturate((radius - distance(direction, center)) / view.pixel_spread + 0.5);
}

vec3 random3(vec3 cell) {
    uvec3 v = uvec3(ivec3(cell) + 4096) * 1664525u + 1013904223u;
    v += v.yzx * v.zxy;
    v ^= v >> 16u;
    v += v.yzx * v.zxy;
    return vec3(ivec3(v >> 8u)) / 16777216.0;
}

// One star in each cell of a grid over the octahedron, about a pixel wide whatever the lens. Most are faint.
vec3 starlight(vec3 direction) {
    const float CELLS = 140.0, MIN_WIDTH = 0.0012, FULL_WIDTH = 0.0016;
    vec2 cell = floor(octahedral(direction) * CELLS);
    vec3 random = random3(vec3(cell, 1.0)), star = from_octahedral((cell + 0.25 + 0.5 * random.xy) / CELLS);
    float width = max(1.3 * view.pixel_spread, MIN_WIDTH);
    float glow = square(saturate(1.0 - square(distance(direction, star) / width))) * square(FULL_WIDTH / width);
    return mix(vec3(1.0, 0.8, 0.6), vec3(0.7, 0.85, 1.0), random.x) * glow * (0.03 + 5.0 * pow(random.z, 14.0));
}

vec3 moonlight(vec3 direction) {
    const float RADIUS = 0.016;
    vec3 p = (direction - sky.toward_moon) / RADIUS;
    float face = disc(direction, sky.toward_moon, RADIUS), halo = 0.04 / (1.0 + 0.25 * dot(p, p));
    if (face > 0.0) {
        vec3 q = p + 0.35 * sin(4.0 * p.yzx + vec3(1.0, 2.0, 4.0));
        float seas = sin(3.3 * q.x + 1.0) * sin(2.9 * q.y + 0.6) + 0.6 * sin(3.1 * q.z + 2.0) * sin(4.3 * q.y);
        face *= 1.0 - 0.3 * smoothstep(-0.1, 0.6, seas);
    }
    return sky.moon_radiance * (face + halo);
}

// The dome of nature/clouds.h, with what shines from behind its clouds.
vec3 sky_radiance(vec3 direction) {
    const float ONLY_GROUND = 0.35; // This far below the horizon. sky_dome.c bakes nothing lower.
    vec2 across = rotate_about_y(direction, sky.cloud_rotation).xz;
    across = direction.y > 0.0 ? across / (1.0 + direction.y) : across * inversesqrt(dot(across, across) + 1e-9);
    vec4 dome = textureLod(sky_dome, 0.5 + 0.5 * across, 0.0);
    vec3 beyond = sky.sun_radiance * disc(direction, sky.toward_sun, sky.sun_radius);
    if (sky.is_night)
        beyond += moonlight(direction) + starlight(direction) * sky.star_radiance * saturate(direction.y * 5.0);
    vec3 far = mix(dome.rgb, sky.ground_color, smoothstep(0.05, ONLY_GROUND, -direction.y));
    if (direction.y < -ONLY_GROUND) far = sky.ground_color;
    return far * background.color.rgb + (direction.y > 0.0 ? beyond * dome.a : vec3(0.0));
}

vec3 panorama_radiance(vec3 direction) {
    vec3 d = into_panorama(direction);
    vec2 uv = 0.5 + vec2(atan(d.z, d.x) / (2.0 * PI), -atan(d.y, length(d.xz)) / PI);
    return textureLod(background_panorama, uv, 0.0).rgb;
}

void main() {
    const float SKY_DISTANCE = 1e5;
    o_radiance = background.color;
    if (!bound(sky_dome) && !bound(background_panorama) && !background.is_fogged && !environment.is_submerged) return;
    vec3 direction = -toward_eye(position_at(screen_uv(), 1.0));
    if (bound(sky_dome)) o_radiance.rgb = sky_radiance(direction);
    if (bound(background_panorama)) o_radiance.rgb *= panorama_radiance(direction);
    if (background.is_fogged) {
        // Fog that never thinned would hide the whole sky, so for the background it always does.
        float falloff = max(environment.fog_falloff, 8.0 * environment.fog_density);
        o_radiance.rgb =
            mix(fog_color(direction), o_radiance.rgb, fog_transmittance(direction * SKY_DISTANCE, falloff));
    }
    if (environment.is_submerged && direction.y * SKY_DISTANCE < environment.murk.top)
        o_radiance = vec4(murky(environment.murk, vec3(0.0), direction * SKY_DISTANCE), 1.0);
}
