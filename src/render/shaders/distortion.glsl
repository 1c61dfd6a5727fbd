// Bends the picture behind shock waves, and streaks it along the camera's travel.
#include "lib/gbuffer.glsl"
#include "lib/screen.glsl"

uniform vec4 u_waves[3]; // Centre and radius.
uniform vec4 u_wave_strengths;
uniform vec3 u_travel; // How far the camera moves while the shutter is open.
uniform vec3 u_sharp_center;
uniform vec3 u_sharp_reach;

#ifdef FRAGMENT
uniform sampler2D u_source;
out vec4 o_radiance;

vec2 screen_uv(vec3 position) {
    vec4 clip = u_projection * vec4(position, 1.0);
    return 0.5 + 0.5 * clip.xy / max(clip.w, 1e-6);
}

vec3 position_seen(vec2 uv) {
    float depth = gbuffer_depth(uv);
    return position_at(u_picture_plane * vec3(uv, 1.0), depth > 0.0 ? depth : 1e4);
}

bool stays_sharp(vec3 position) { return largest(abs(position - u_sharp_center) - u_sharp_reach) < 0.0; }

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

// With so few taps, one that found a lamp would outshine the rest and show the noise.
float tap_weight(vec4 radiance) { return 1.0 / (1.0 + 2.0 * largest(radiance.rgb)); }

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
#ifdef BLUR_TAPS
    vec2 streak = stays_sharp(position) ? vec2(0.0) : clamp(screen_uv(position + u_travel) - v_uv, -0.08, 0.08);
    int taps = int(clamp(length(streak / u_pixel) / 2.0, 1.0, float(BLUR_TAPS)));
    float count = tap_weight(o_radiance), noise = 0.35 + 0.3 * pixel_noise();
    o_radiance *= count;
    int i = 0;
    do {
        vec2 tap = uv + streak * ((float(i) + noise) / float(taps) - 0.5);
        vec4 radiance = textureLod(u_source, tap, 0.0);
        float weight = stays_sharp(position_seen(tap)) ? 0.0 : tap_weight(radiance); // The car must not smear onto the road.
        o_radiance += radiance * weight;
        count += weight;
    } while (++i < taps);
    o_radiance /= count;
#endif
    o_radiance.rgb *= 1.0 + lens.z * vec3(1.0, 2.0, 3.5); // Bending alone would not show on a plain road.
}
#endif
