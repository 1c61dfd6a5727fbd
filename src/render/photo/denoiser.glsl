// The steps of denoiser.h, on a layer that holds light and its variance.
#pragma shader denoise_variance VARIANCE
#pragma shader denoise_step STEP
#pragma shader denoise_add ADD
#include "render/shaders/maths.glsl"

uniform Denoise {
    vec2 size;
    int stride, radius;
    float tolerance; // In variances: how far apart two pixels' light may be, and still count as the same.
    float darkness;  // Above 0 for the shadow catcher's layer, which has no shape.
} denoise;
uniform sampler2D denoise_layer, denoise_albedo, denoise_shape;

out vec4 o_layer;

ivec2 clamped(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(denoise.size) - 1); }

#ifdef VARIANCE
// A few groups of samples tell the variance only roughly, so neighbours pool theirs.
void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float sum = 0.0;
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            sum += texelFetch(denoise_layer, clamped(pixel + ivec2(x, y)), 0).a * float((2 - x * x) * (2 - y * y));
    o_layer = vec4(texelFetch(denoise_layer, pixel, 0).rgb, sum / 16.0);
}
#endif

#ifdef STEP
// The lesser of the two sides', since the other may lie over an edge.
float depth_slope(ivec2 pixel, ivec2 axis, float depth) {
    float ahead = texelFetch(denoise_shape, clamped(pixel + axis), 0).w - depth;
    float behind = depth - texelFetch(denoise_shape, clamped(pixel - axis), 0).w;
    return abs(ahead) < abs(behind) ? ahead : behind;
}

void main() {
    const float NORMAL_SHARPNESS = 24.0, DEPTH_TOLERANCE = 0.02, ALBEDO_SHARPNESS = 4.0;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = texelFetch(denoise_layer, pixel, 0), shape = texelFetch(denoise_shape, pixel, 0);
    o_layer = own;
    if (!(own.a > 0.0 && (shape.w > 0.0 || !bound(denoise_shape)))) return;
    vec3 albedo = texelFetch(denoise_albedo, pixel, 0).rgb;
    vec2 slope = vec2(depth_slope(pixel, ivec2(1, 0), shape.w), depth_slope(pixel, ivec2(0, 1), shape.w));
    vec4 sum = vec4(0.0);
    float total = 0.0, mixed = 1.0 - dot(shape.xyz, shape.xyz);
    for (int y = -denoise.radius; y <= denoise.radius; y++)
        for (int x = -denoise.radius; x <= denoise.radius; x++) {
            ivec2 offset = ivec2(x, y) * denoise.stride, other = clamped(pixel + offset);
            vec4 light = texelFetch(denoise_layer, other, 0), other_shape = texelFetch(denoise_shape, other, 0);
            vec3 other_albedo = texelFetch(denoise_albedo, other, 0).rgb;
            vec3 change = light.rgb - own.rgb, turn = other_shape.xyz - shape.xyz;
            vec3 tint = (other_albedo - albedo) / (other_albedo + albedo);
            float rise = dot(slope, vec2(offset));
            float gap = (other_shape.w - shape.w - rise) / (DEPTH_TOLERANCE * shape.w + abs(rise) + 1e-20);
            // A pixel on an edge has the normals of both sides, and so may take from either.
            float bend = max(dot(turn, turn) - max(mixed, 1.0 - dot(other_shape.xyz, other_shape.xyz)), 0.0);
            // Each pixel gives the other the weight that it takes, so that light is moved but not lost.
            float distance2 = dot(change, change) / (denoise.tolerance * (own.a + light.a)) +
                              NORMAL_SHARPNESS * bend + ALBEDO_SHARPNESS * dot(tint, tint) / 3.0 +
                              gap * gap + 0.5 * float(x * x + y * y);
            float weight = other == pixel + offset ? exp(-distance2) : 0.0;
            sum += light * vec4(vec3(weight), weight * weight);
            total += weight;
        }
    if (total > 0.0) o_layer = sum / vec4(vec3(total), total * total);
}
#endif

#ifdef ADD
void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 light = texelFetch(denoise_layer, pixel, 0).rgb;
    vec4 albedo = texelFetch(denoise_albedo, pixel, 0);
    o_layer = vec4(denoise.darkness > 0.0 ? vec3(0.0) : light * albedo.rgb, denoise.darkness * light.r * albedo.a);
}
#endif
