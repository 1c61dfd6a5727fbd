// Percentage-closer filtering (PCF): a tent four texels wide, from four bilinear comparisons (Castano).
//
// The CPU device has a kernel in this function's place, which loads the sixteen texels a row at a time.

// `slope` is the receiver's, in depth for each texel. Where it climbs toward the light, each comparison follows it, so
// that the surface does not shade itself.
float shadow_tent(sampler2DArrayShadow maps, vec4 at, vec2 slope) {
    vec2 size = vec2(textureSize(maps, 0).xy), t = fract(at.xy * size + 0.5);
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        vec2 side = vec2(i & 1, i >> 1), weights = mix(3.0 - 2.0 * t, 1.0 + 2.0 * t, side);
        vec2 offset = mix(2.0 - t, t, side) / weights + 2.0 * side - 1.0 - t;
        float depth = at.w + max(dot(slope, 2.0 * side - 0.5 - t), 0.0);
        sum += weights.x * weights.y * texture(maps, vec4(at.xy + offset / size, at.z, depth));
    }
    return sum / 16.0;
}
