// Averages the picture along its motion vectors, at half resolution. The first pass covers the gap between two taps of
// the second, so together they take taps x taps even steps, and need no noise.
#pragma shader motion_blur
#include "render/post/camera_motion.glsl"

uniform MotionBlur {
    vec2 target_texel;
    int taps;
    bool is_first;
} motion_blur;
uniform sampler2D motion_blur_source;

out vec4 o_radiance; // After the first pass, a negative alpha marks what stays sharp, so that it smears onto nothing.

void main() {
    const float SHARP_WEIGHT = 1e-6;
    float taps = float(motion_blur.taps), total = 0.0;
    vec2 center = gl_FragCoord.xy * motion_blur.target_texel;
    vec2 stride = motion_vector(position_seen(center), center) / (motion_blur.is_first ? taps * taps : taps);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < motion_blur.taps; i++) {
        vec2 uv = center + stride * (float(i) - 0.5 * (taps - 1.0));
        vec4 tap = textureLod(motion_blur_source, uv, 0.0);
        float weight = (motion_blur.is_first ? stays_sharp(position_seen(uv)) : tap.a < 0.0) ? SHARP_WEIGHT : 1.0;
        sum += abs(tap) * weight;
        total += weight;
    }
    o_radiance = sum / total;
    if (motion_blur.is_first && total < 0.5) o_radiance.a = -1.0;
}
