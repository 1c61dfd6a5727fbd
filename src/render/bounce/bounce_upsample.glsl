// Reads the samples of bounce_pass.h at full resolution.
#include "render/bounce/bounce_samples.glsl"
#include "render/shaders/view.glsl"

// Adds a sample, as far as it lies on the same surface, and turned to this normal. `light` holds red, green and the
// sum.
void add_sample(uvec4 words, float weight, vec3 normal, float depth, float sharpness, inout vec3 light, inout float sky,
                inout float total) {
    vec3 turn = normal + 1.0 - vector_fields(words.y) * (2.0 / 127.0);
    weight *= max(1.0 - sharpness * abs(uintBitsToFloat(words.x) - depth), 0.0);
    weight *= pow4(max(1.0 - 0.5 * dot(turn, turn), 0.0)) + 0.005; // A narrow face makes do with its neighbour's.
    float gain = max(1.0 + dot(vector_fields(words.w) - 63.5, turn) * (MAX_GRADIENT / 63.5), 0.25);
    light +=
        vec3(field_of(words.z, 0, 12), field_of(words.w, 21, 11), 1.0) * (uintBitsToFloat(words.z) * gain * weight);
    sky += square(field_of(words.y, 21, 11)) * (gain * weight);
    total += weight;
}

// A joint bilateral upsampling. `at` is in blocks. Returns false where none of the four nearest samples lies on this
// surface.
bool upsample_bounce(usampler2D samples, vec2 at, float block_size, float depth, vec3 normal, vec3 to_eye,
                     out Bounce bounce) {
    const float DEPTH_TOLERANCE = 0.04, MIN_WEIGHT = 5e-5;
    vec2 corner = floor(at), t = at - corner;
    float slope = pixel_size_at(depth) * block_size / max(dot(normal, to_eye), 0.05);
    float sharpness = 1.0 / (DEPTH_TOLERANCE * abs(depth) + 2.0 * slope), sky = 0.0, total = 0.0;
    vec3 light = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 side = ivec2(i & 1, i >> 1);
        vec2 weights = mix(1.0 - t, t, vec2(side));
        add_sample(texelFetch(samples, ivec2(corner) + side, 0), weights.x * weights.y + 0.02, normal, depth, sharpness,
                   light, sky, total);
    }
    float scale = 1.0 / max(total, MIN_WEIGHT);
    light *= vec3(1.0 / 4095.0, 1.0 / 2047.0, 1.0) * scale;
    bounce = Bounce(vec3(light.xy, max(light.z - light.x - light.y, 0.0)), sky * scale / square(2047.0),
                    vec3(0.0));
    return total > MIN_WEIGHT;
}
