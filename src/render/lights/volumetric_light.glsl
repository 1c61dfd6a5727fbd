// The light that haze scatters toward the eye, from one lamp or from the sun, in air or under water: single scattering,
// along each pixel's ray.
#pragma shader volumetric_lamp LAMP
#pragma shader volumetric_sun
#pragma shader volumetric_water WATER
#include "render/shaders/gbuffer.glsl"

uniform Haze {
    vec2 target_texel;
    int steps;
} haze;

out vec4 o_radiance;

const float ENDLESS = 1e9;

struct Ray {
    vec3 origin, direction;
    float end; // How far along it the G-buffer's surface lies.
};

Ray pixel_ray() {
    vec2 uv = gl_FragCoord.xy * haze.target_texel;
    vec3 origin = position_at(uv, 0.0), step = position_at(uv, 1.0) - origin;
    float depth = gbuffer_depth(gbuffer_pixel(uv));
    return Ray(origin, normalize(step), depth > 0.0 ? depth * length(step) : ENDLESS);
}

// Schlick's phase function, times 4 pi. `cosine` is 1 for light that goes straight on, which a little more of it does.
float haze_phase(float cosine) { return 0.91 / square(1.0 - 0.3 * cosine); }

#ifdef LAMP
#include "render/shadows/lamp_shadows.glsl"

uniform HazeLamp {
    vec3 position, direction, color;
    float inverse_range_squared, cone_offset, cone_scale, cone_cosine;
    vec3 bounds_center; // Of a sphere round all that it lights.
    float bounds_radius;
    LampShadow shadow;
} haze_lamp;
uniform sampler2DArrayShadow haze_lamp_shadow_maps;

// Narrows `span` to where the ray, from `start` relative to the lamp, is inside the cone.
vec2 within_cone(vec3 start, vec3 ray, vec2 span) {
    float along = dot(ray, haze_lamp.direction), ahead = dot(start, haze_lamp.direction);
    float cosine2 = square(haze_lamp.cone_cosine);
    float a = square(along) - cosine2, b = along * ahead - cosine2 * dot(ray, start);
    float root = sqrt(max(b * b - a * (square(ahead) - cosine2 * dot(start, start)), 0.0));
    vec2 crossings = (-b + vec2(root, -root)) / (abs(a) > 1e-6 ? a : -1e-6);
    vec2 inside = a < 0.0 ? crossings : along > 0.0 ? vec2(crossings.x, ENDLESS) : vec2(-ENDLESS, crossings.y);
    return haze_lamp.cone_cosine > 0.0 ? vec2(max(span.x, inside.x), min(span.y, inside.y)) : span;
}

// Equal steps of angle as the lamp sees them cancel the inverse square (Kulla and Fajardo), so few are needed.
float equiangular_sum(vec3 start, vec3 ray, vec2 span) {
    float closest = -dot(start, ray), gap = sqrt(max(dot(start, start) - square(closest), 0.0) + 0.01);
    vec2 angles = atan((span - closest) / gap);
    float stride = (angles.y - angles.x) / float(haze.steps), turn = tan(stride), sum = 0.0;
    float slope = tan(angles.x + stride * (0.25 + 0.5 * pixel_noise()));
    for (int i = 0; i < haze.steps; i++) {
        vec3 p = start + ray * (closest + gap * slope);
        float distance2 = dot(p, p) + 1e-9, nearness = inversesqrt(distance2);
        float cone = saturate(haze_lamp.cone_offset + dot(haze_lamp.direction, p) * nearness * haze_lamp.cone_scale);
        float window = saturate(1.0 - square(distance2 * haze_lamp.inverse_range_squared));
        float light = square(cone * window) * haze_phase(-dot(p, ray) * nearness);
        if (bound(haze_lamp_shadow_maps))
            light *= texture(haze_lamp_shadow_maps, lamp_shadow_coordinates(p, haze_lamp.direction, haze_lamp.shadow));
        sum += light;
        slope = (slope + turn) / (1.0 - slope * turn); // The tangent of a sum.
    }
    return sum * stride / gap;
}

void main() {
    Ray ray = pixel_ray();
    vec3 start = ray.origin - haze_lamp.position, to_sphere = haze_lamp.bounds_center - ray.origin;
    float middle = dot(to_sphere, ray.direction);
    float half_chord = sqrt(max(square(haze_lamp.bounds_radius) - dot(to_sphere, to_sphere) + square(middle), 0.0));
    vec2 span =
        within_cone(start, ray.direction, vec2(max(middle - half_chord, 0.0), min(middle + half_chord, ray.end)));
    o_radiance = vec4(haze_lamp.color * (span.x < span.y ? equiangular_sum(start, ray.direction, span) : 0.0), 0.0);
}
#else
#include "render/shadows/sun_shadows.glsl"

#ifdef WATER
// Shafts of sunlight under water: the caustics' net, carried down the refracted rays.
uniform Shafts {
    vec3 color, extinction;
    float surface, reach; // The surface's height above the eye, and how far along a ray they can be seen.
    vec2 run;             // How far sunlight has come sideways for each metre that it has sunk.
    vec2 drift;
    float tiles_per_metre;
} shafts;
uniform sampler2D shafts_ripples;

void main() {
    const float BLURRED_MIP = 2.0, MEAN = 0.216;
    Ray ray = pixel_ray();
    Sun sun = suns.at[0];
    float end = min(min(ray.end, shafts.reach), shafts.surface / max(ray.direction.y, 1e-6));
    float stride = end / float(haze.steps), noise = tile_noise();
    vec3 sum = vec3(0.0);
    for (int i = 0; i < haze.steps; i++) {
        float distance = stride * (float(i) + noise);
        vec3 p = ray.direction * distance;
        float depth = shafts.surface - p.y;
        vec2 entry = p.xz + view.eye.xz - shafts.run * depth + shafts.drift;
        float net = textureLod(shafts_ripples, entry * shafts.tiles_per_metre, BLURRED_MIP).a / MEAN;
        sum += exp(-shafts.extinction * (distance + depth)) * (square(net) * sun_visibility(0, p, sun.toward, false));
    }
    float phase = haze_phase(dot(ray.direction, normalize(vec3(-shafts.run.x, 1.0, -shafts.run.y))));
    o_radiance = vec4(shafts.color * sum * (stride * phase * sun_unclouded(0, vec3(0.0))), 0.0);
}
#else
uniform Dust {
    vec3 low, high; // The corners of the box that it fills.
    float density;
} dust;

void main() {
    Ray ray = pixel_ray();
    Sun sun = suns.at[0];
    vec3 a = (dust.low - ray.origin) / (ray.direction + 1e-20), b = (dust.high - ray.origin) / (ray.direction + 1e-20);
    float enters = max(max_component(min(a, b)), 0.0), leaves = min(min_component(max(a, b)), ray.end);
    float stride = max(leaves - enters, 0.0) / float(haze.steps), noise = tile_noise(), lit = 0.0;
    for (int i = 0; i < haze.steps; i++)
        lit +=
            sun_visibility(0, ray.origin + ray.direction * (enters + stride * (float(i) + noise)), sun.toward, false);
    float scattered = dust.density * stride * haze_phase(dot(ray.direction, sun.toward)) / (4.0 * PI);
    lit *= mix(suns.clouds.shaded, suns.clouds.open, sun_unclouded(0, 0.5 * (dust.low + dust.high)));
    o_radiance = vec4(sun.color * (lit * scattered), 0.0);
}
#endif
#endif
