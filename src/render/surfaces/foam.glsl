// Foam, on crests and along the shore. It is a thin froth, which is nowhere quite opaque and frays into lace.
#include "render/surfaces/ripple_mip.glsl"
#include "render/surfaces/ripples.glsl"

// The fraction of the water that has foam on it. `shore` runs from 0 in the open to 1 at the water's edge.
float foam_cover(Waves waves, float shore) {
    float surf = 0.0;
    if (shore > 0.0) {
        float lag = 2.0 * sin(0.5 * (waves.foam_place.x + waves.foam_place.y));
        float rollers = 0.5 + 0.5 * sin(11.0 * shore - SWASH_RATE * wind.time + lag);
        surf = square(shore) * mix(0.2 + 0.6 * square(rollers), 0.85, pow4(shore));
    }
    return (waves.foam + surf) * water.foam;
}

// A larger copy of the lace tears the foam into rafts and streaks, which still show where the lace itself is too small.
float foam_opacity(Waves waves, float cover, vec3 position, float rise) {
    const float RAFT_SCALE = 0.23, THICKEST = 0.9;
    vec2 uv = waves.foam_place * water.ripple_tiles_per_metre;
    float mip = ripple_mip(position, rise, water.ripple_tiles_per_metre) - 0.5;
    float lace = textureLod(water_ripples, uv, mip).z;
    float raft = textureLod(water_ripples, uv * RAFT_SCALE, mip + log2(RAFT_SCALE)).z;
    float thickness = min(cover, 1.2) * (0.1 + 2.4 * square(1.0 - raft));
    // Thin foam is left only between the holes. Far lace is an even grey.
    thickness *= mix(0.3, 1.5 * pow4(1.0 - lace) + 0.04, saturate(1.5 - 0.25 * mip));
    return THICKEST * square(thickness) / (square(thickness) + 0.25 * thickness + 0.06) * (1.0 - 0.5 * lace);
}
