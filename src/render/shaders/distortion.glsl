// Bends the picture behind shock waves, and mixes in its streaks where it moves.
#include "lib/screen.glsl"
#include "lib/travel.glsl"

uniform vec4 u_waves[3]; // Centre and radius.
uniform vec4 u_wave_strengths;

#ifdef FRAGMENT
uniform sampler2D u_source, u_streaks;
out vec4 o_radiance;

// At this offset from a wave's centre: how it shifts the picture, and in z how near its crest is.
vec3 shell_lens(vec3 outward, float radius) {
    float across = (length(outward) - radius) / (0.35 + 0.12 * radius), crest = square(saturate(1.0 - square(across)));
    return vec3((u_projection * vec4(normalize_or(outward, vec3(0.0)), 0.0)).xy * across * crest * 0.07, square(crest));
}

// A shell of dense air is a lens where the ray grazes it, and where it runs over what the ray hits.
// Only the second is left once it has passed the camera.
vec3 wave_lens(vec3 position, vec4 wave) {
    vec3 ray = -toward_eye(position), origin = position - ray * dot(position, ray);
    vec3 nearest = origin + ray * clamp(dot(wave.xyz, ray), 0.0, dot(position, ray));
    vec3 grazed = shell_lens(nearest - wave.xyz, wave.w) * (1.0 - smoothstep(0.6, 0.9, wave.w / length(wave.xyz)));
    vec3 swept = shell_lens(position - wave.xyz, wave.w);
    return grazed.z > swept.z ? grazed : swept;
}

void main() {
    vec3 position = position_seen(v_uv);
    vec2 uv = v_uv;
    vec3 lens = vec3(0.0);
#ifdef WAVES
    for (int i = 0; i < 3; i++)
        if (u_wave_strengths[i] > 0.0) lens += wave_lens(position, u_waves[i]) * u_wave_strengths[i];
    uv += lens.xy;
#endif
    o_radiance = textureLod(u_source, uv, 0.0);
#ifdef STREAKS
    float pixels = stays_sharp(position) ? 0.0 : length(streak_of(position, v_uv) / u_pixel);
    o_radiance = mix(o_radiance, textureLod(u_streaks, uv, 0.0), smoothstep(1.0, 5.0, pixels));
#endif
    o_radiance.rgb *= 1.0 + lens.z * vec3(1.0, 2.0, 3.5); // Bending alone would not show on a plain road.
}
#endif
