// What the two kinds of water share: their look, their ripples, and what they tell water.glsl of their waves.
#include "render/surfaces/wind.glsl"

uniform Water {
    vec3 color, hue;
    vec3 extinction; // For each metre that light travels.
    float roughness, foam, ripple_strength;
    float ripple_tiles_per_metre;
    bool is_overhead; // The camera is under it.
} water;
uniform sampler2D water_ripples, water_scene_behind;

struct Waves {
    vec2 slope;
    float unresolved_slope; // Of what is too small to see.
    float foam;             // The fraction of the water that it covers.
    vec2 foam_place;        // In metres. Whatever streaks foam draws it out in this space.
    float crest;
    float surf, swash; // The depth to which foam reaches out from the shore, and to which the edge has drawn back.
};

const float SWASH_RATE = 1.1; // In radians a second.

// Slopes along X and Z. See nature/ripples.h.
vec2 ripples_at(vec2 place) {
    const float MIP_BIAS = -1.0;
    return (texture(water_ripples, place * water.ripple_tiles_per_metre, MIP_BIAS).xy - 128.0 / 255.0) * 2.0;
}
