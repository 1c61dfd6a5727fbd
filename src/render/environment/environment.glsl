// The environment's prefiltered light, in the atlases that image/ibl/atlas.h describes, and the fog that it colours.
#include "render/environment/murk.glsl"
#include "render/shaders/view.glsl"

const int MAX_PROBES = 4;

struct Probe {
    vec3 position;
    float intensity;
    vec3 center; // Of its box.
    float layer;
    vec3 half_size;
    float lowest_roof; // Above the middle of its box. See probe_roof.h.
    vec2 roof_slopes;
};

uniform Environment {
    vec3 tint;
    vec2 rotation; // Cosine and sine.
    bool has_bounces, has_probes, has_fog, fog_from_atlas;
    int probe_count;
    vec3 fog_color;
    float fog_density, fog_falloff, fog_height; // It has that density at that height.
    vec3 volume_corner;                         // With the scale, it takes the irradiance volume to the unit cube.
    float volume_scale;
    float mean_sky; // The sum of its irradiance's colours, over pi.
    bool is_submerged;
    Murk murk;
    Probe probes[4];
} environment;
uniform sampler2DArray environment_atlas; // Not bound where the light is the same from everywhere.
uniform sampler2D environment_brdf_lut;
uniform usamplerBuffer environment_probe_cells;
uniform samplerBuffer environment_irradiance_probes;

const vec2 ATLAS_SIZE = vec2(512.0, 640.0);
const float ROUGHEST_LEVEL = 7.0; // It holds the irradiance too.

vec3 into_panorama(vec3 direction) { return rotate_about_y(direction, environment.rotation); }

vec3 atlas_level(vec2 uv, float level, float layer) {
    float side = level < 0.5 ? 512.0 : level < 1.5 ? 128.0 : level < 2.5 ? 64.0 : 32.0;
    vec2 corner = vec2(level < 1.5 ? 0.0 : level < 2.5 ? 128.0 : 96.0 + 32.0 * level, level < 0.5 ? 0.0 : 512.0);
    return textureLod(environment_atlas, vec3((uv * (side - 1.0) + corner + 0.5) * (1.0 / ATLAS_SIZE), layer), 0.0).rgb;
}

// The fraction of light that gets from `position` to the eye through fog that thins exponentially with height: the
// density integrated along the way, in closed form.
float fog_transmittance(vec3 position, float falloff) {
    const float MAX_EXPONENT = 20.0, MIN_CLIMB = 1e-2; // Past these the quotient overflows, or loses its digits.
    float at_eye = min(-falloff * (view.eye.y - environment.fog_height), MAX_EXPONENT), climb = falloff * position.y;
    float here = exp(at_eye), there = exp(min(at_eye - climb, MAX_EXPONENT));
    return exp(-environment.fog_density * (abs(climb) > MIN_CLIMB ? (here - there) / climb : here) * length(position));
}

float fog_transmittance(vec3 position) {
    return environment.has_fog ? fog_transmittance(position, environment.fog_falloff) : 1.0;
}

vec3 fog_color(vec3 position) {
    const float MIN_ELEVATION = 0.03, BLURRED_LEVEL = 2.0; // Fog takes the sky's colour, never the ground's.
    if (!environment.fog_from_atlas) return environment.fog_color;
    vec3 toward = normalize(position);
    toward.y = max(toward.y, MIN_ELEVATION);
    return environment.fog_color * atlas_level(octahedral(into_panorama(toward)), BLURRED_LEVEL, 0.0);
}

vec3 daylight_at(vec3 position) {
    return environment.is_submerged ? murk_daylight(environment.murk, position) : vec3(1.0);
}

// From under water, what stands in the air is seen through the surface, which adds the murk up to there.
vec3 fogged(vec3 radiance, vec3 position) {
    if (environment.is_submerged && position.y < environment.murk.top)
        return murky(environment.murk, radiance, position);
    return environment.has_fog ? mix(fog_color(position), radiance, fog_transmittance(position)) : radiance;
}
