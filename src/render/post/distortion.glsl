// Bends the picture behind shock waves, and mixes in its motion blur where it moves.
#pragma shader distortion
#include "render/post/camera_motion.glsl"

struct ShockWave {
    vec3 center;
    float radius, strength;
};

uniform Distortion {
    int wave_count;
    vec3 crest_glow;
    ShockWave waves[3];
} distortion;
uniform sampler2D distortion_source, distortion_motion_blur;

out vec4 o_radiance;

// At this offset from a wave's centre: how its front shifts the picture, and in z how near the crest is.
vec3 front_lens(vec3 outward, float radius) {
    const float MAX_SHIFT = 0.09;
    float across = (length(outward) - radius) / (0.25 + 0.1 * radius), crest = square(saturate(1.0 - square(across)));
    vec2 on_screen = (view.projection * vec4(normalize_or(outward, vec3(0.0)), 0.0)).xy;
    return vec3(on_screen * across * crest * MAX_SHIFT, square(square(crest)));
}

// A wave is a ring that faces the camera, and a faster front that runs over the surfaces round it. A true sphere would
// swallow a chase camera within a few frames.
vec3 wave_lens(vec3 position, ShockWave wave) {
    const float SURFACE_LEAD = 2.5;
    vec3 ray = -toward_eye(position), origin = position - ray * dot(position, ray);
    vec3 facing = -toward_eye(wave.center);
    float to_ring = dot(wave.center, facing) / max(dot(ray, facing), 1e-4);
    vec3 ring = front_lens(origin + ray * to_ring - wave.center, wave.radius);
    // What stands well before the ring hides it.
    ring *= smoothstep(-1.5, -1.0, dot(position - wave.center, facing) / wave.radius);
    vec3 swept = front_lens(position - wave.center, SURFACE_LEAD * wave.radius);
    return (ring + 0.6 * swept) * wave.strength;
}

void main() {
    vec3 position = position_seen(screen_uv()), lens = vec3(0.0);
    for (int i = 0; i < distortion.wave_count; i++) lens += wave_lens(position, distortion.waves[i]);
    vec2 uv = screen_uv() + lens.xy;
    o_radiance = distortion.wave_count > 0 ? textureLod(distortion_source, uv, 0.0)
                                           : texelFetch(distortion_source, ivec2(gl_FragCoord.xy), 0);
    if (bound(distortion_motion_blur) && !stays_sharp(position)) {
        float blurred = smoothstep(1.0, 5.0, length(motion_vector(position, screen_uv()) * gbuffer.size));
        if (blurred > 0.0) o_radiance = mix(o_radiance, textureLod(distortion_motion_blur, uv, 0.0), blurred);
    }
    o_radiance.rgb += lens.z * distortion.crest_glow * o_radiance.a;
}
