// What the two kinds of water share: their look, their ripples, and what they tell water.glsl of their waves.
#include "render/surfaces/wind.glsl"

uniform Water {
    vec3 color;
    float extinction; // One over its clarity.
    float roughness, foam, ripple_strength;
    float ripple_tiles_per_metre;
} water;
uniform sampler2D water_ripples, water_scene_behind;

struct Waves {
    vec2 slope;
    float unresolved_slope; // Of what is too small to see.
    float foam, lace;       // The fraction of the water that foam covers, and the order in which it does so.
    float crest;
    float surf, swash; // The depth to which foam reaches out from the shore, and to which the edge has drawn back.
};

const float SWASH_RATE = 1.1; // In radians a second.

// Slopes along X and Z, and the order in which foam appears, less a half. See nature/ripples.h.
vec3 ripples_at(vec2 place) {
    const float MIP_BIAS = -1.0;
    vec3 texel = texture(water_ripples, place * water.ripple_tiles_per_metre, MIP_BIAS).xyz;
    return (texel - 128.0 / 255.0) * vec3(2.0, 2.0, 1.0);
}
