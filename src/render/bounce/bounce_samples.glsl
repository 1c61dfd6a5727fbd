// Bounced light changes slowly across a surface, so it is looked up for one pixel of each block and kept in four words.
//   x: depth along the view axis, or 0 for nothing
//   y: normal, 7:7:7, and the square root of the sky's fraction, 11
//   z: the sum of the light's colours, as a float's first 20 bits, and red's fraction of it, 12
//   w: green's fraction, 11, and the gradient, 7:7:7
#include "render/shaders/maths.glsl"

struct Bounce {
    vec3 light;    // Irradiance over pi, but for what comes straight from the environment,
    float sky;     // of which this fraction arrives.
    vec3 gradient; // By what fraction both together change as the normal turns.
};

const float MAX_GRADIENT = 2.0;
const float FLAT_COSINE = 0.999,
            FLAT_DEPTH_RANGE = 0.04; // How far a flat block's normals and depths are from their means.

uint pack_fraction(float value, const int first_bit, const int bits) {
    return uint(int(saturate(value) * float((1 << bits) - 1) + 0.5)) << first_bit;
}

float field_of(uint word, const int first_bit, const int bits) {
    return float(int(word >> first_bit) & ((1 << bits) - 1));
}

// Each part runs from -1 to 1.
uint pack_vector(vec3 v) {
    v = 0.5 + 0.5 * v;
    return pack_fraction(v.x, 0, 7) | pack_fraction(v.y, 7, 7) | pack_fraction(v.z, 14, 7);
}

// From 0 to 127 for each part.
vec3 vector_fields(uint word) { return vec3(field_of(word, 0, 7), field_of(word, 7, 7), field_of(word, 14, 7)); }

uvec4 pack_bounce(Bounce bounce, vec3 normal, float depth) {
    float sum = dot(bounce.light, vec3(1.0)), inverse_sum = 1.0 / (sum + 1e-30);
    return uvec4(floatBitsToUint(depth), pack_vector(normal) | pack_fraction(sqrt(bounce.sky), 21, 11),
                 (floatBitsToUint(sum) & 0xfffff000u) | pack_fraction(bounce.light.r * inverse_sum, 0, 12),
                 pack_vector(bounce.gradient * (1.0 / MAX_GRADIENT)) |
                     pack_fraction(bounce.light.g * inverse_sum, 21, 11));
}
