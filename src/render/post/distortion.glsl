// Bends the picture behind shock waves, and mixes in its motion blur where it moves.
#pragma shader distortion
#include "render/post/camera_motion.glsl"

struct ShockWave {
    vec3 center;
    float radius, strength;
};

uniform Distortion {
    int wave_count;
    ShockWave waves[3];
} distortion;
uniform sampler2D distortion_source, distortion_motion_blur;

out vec4 o_radiance;

// At this offset from a wave's centre: how it shifts the picture, and in z how near its crest is.
vec3 shell_lens(vec3 outward, float radius) {
    const float MAX_SHIFT = 0.07;
    float across = (length(outward) - radius) / (0.35 + 0.12 * radius), crest = square(saturate(1.0 - square(across)));
    vec2 on_screen = (view.projection * vec4(normalize_or(outward, vec3(0.0)), 0.0)).xy;
    return vec3(on_screen * across * crest * MAX_SHIFT, square(crest));
}

// A shell of dense air is a lens where the ray grazes it, and where it runs over what the ray hits.
// Only the second is left once it has passed the camera.
vec3 wave_lens(vec3 position, ShockWave wave) {
    vec3 ray = -toward_eye(position), origin = position - ray * dot(position, ray);
    vec3 nearest = origin + ray * clamp(dot(wave.center, ray), 0.0, dot(position, ray));
    vec3 grazed = shell_lens(nearest - wave.center, wave.radius);
    grazed *= 1.0 - smoothstep(0.6, 0.9, wave.radius / length(wave.center));
    vec3 swept = shell_lens(position - wave.center, wave.radius);
    return (grazed.z > swept.z ? grazed : swept) * wave.strength;
}

void main() {
    const vec3 CREST_GLOW = vec3(1.0, 2.0, 3.5); // Bending alone would not show on a plain road.
    vec3 position = position_seen(screen_uv()), lens = vec3(0.0);
    for (int i = 0; i < distortion.wave_count; i++) lens += wave_lens(position, distortion.waves[i]);
    vec2 uv = screen_uv() + lens.xy;
    o_radiance = distortion.wave_count > 0 ? textureLod(distortion_source, uv, 0.0)
                                           : texelFetch(distortion_source, ivec2(gl_FragCoord.xy), 0);
    if (bound(distortion_motion_blur) && !stays_sharp(position)) {
        float blurred = smoothstep(1.0, 5.0, length(motion_vector(position, screen_uv()) * gbuffer.size));
        if (blurred > 0.0) o_radiance = mix(o_radiance, textureLod(distortion_motion_blur, uv, 0.0), blurred);
    }
    o_radiance.rgb *= 1.0 + lens.z * CREST_GLOW;
}
