// Adds the bloom, grades, exposes and tone maps the radiance, and encodes it for the screen.
#pragma shader tone_mapping
#include "render/shaders/view.glsl"

uniform Tone {
    int curve; // As `tonemap` in frame/environment.h.
    float exposure, vignette, saturation;
    float bloom_weight;
    vec2 bloom_uv_per_pixel;
    float weight; // Of this sample in the picture.
    bool has_alpha, maps_tones, grades, encodes_srgb, dithers, premultiplies;
} tone;
uniform sampler2D tone_source, tone_bloom;

layout(location = 0) out vec4 o_color;
layout(location = 1) out float o_luma;

// Khronos PBR Neutral: leaves colours as they are up to 0.76, then compresses the peak and fades toward white.
vec3 tonemap_neutral(vec3 c) {
    const float KNEE = 0.76, HEADROOM = 1.0 - KNEE, FADE = 0.15;
    float darkest = min(min_component(c), 0.08);
    c -= darkest - 6.25 * darkest * darkest;
    float peak = max_component(c);
    if (peak <= KNEE) return c;
    float compressed = 1.0 - HEADROOM * HEADROOM / (peak - KNEE + HEADROOM);
    return mix(vec3(compressed), c * (compressed / peak), 1.0 / (FADE * (peak - compressed) + 1.0));
}

// Stephen Hill's fit of the ACES rendering and output transforms.
vec3 tonemap_aces(vec3 c) {
    const mat3 INTO = mat3(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const mat3 OUT_OF = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    c = INTO * (c * (1.0 / 0.6));
    return OUT_OF * ((c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.4329510) + 0.238081));
}

// Troy Sobotka's AgX: a sigmoid over 16.5 stops, in primaries drawn toward white. The polynomial is Wrensch's fit.
vec3 tonemap_agx(vec3 c) {
    const mat3 INSET =
        mat3(0.8424791, 0.0423282, 0.0423757, 0.0784336, 0.8784686, 0.0784336, 0.0792237, 0.0791661, 0.8791430);
    const mat3 OUTSET =
        mat3(1.1968790, -0.0528969, -0.0529716, -0.0980209, 1.1519031, -0.0980435, -0.0990297, -0.0989612, 1.1510737);
    vec3 x = clamp((log2(max(INSET * c, 1e-10)) + 12.47393) * (1.0 / 16.5), 0.0, 1.0);
    x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
    return pow(max(OUTSET * x, 0.0), vec3(2.2));
}

// From radiance to linear display values.
vec3 tonemap(vec3 c) {
    const int NEUTRAL = 0, ACES = 1, AGX = 2, REINHARD = 3, EXPOSURE = 4;
    if (tone.curve == NEUTRAL) return tonemap_neutral(c);
    if (tone.curve == ACES) return tonemap_aces(c);
    if (tone.curve == AGX) return tonemap_agx(c);
    if (tone.curve == REINHARD) return c / (1.0 + c);
    return tone.curve == EXPOSURE ? 1.0 - exp(-c) : c;
}

vec3 graded(vec3 c) {
    vec2 from_middle = screen_uv() - 0.5;
    c *= 1.0 - tone.vignette * smoothstep(0.05, 0.55, dot(from_middle, from_middle));
    return mix(vec3(dot(c, vec3(0.2126, 0.7152, 0.0722))), c, tone.saturation);
}

// A cubic in the fourth root comes within a seventh of an 8-bit step of the 1 / 2.4 power, for less than pow costs.
vec3 srgb_encoded(vec3 c) {
    vec3 root = sqrt(c), fourth = sqrt(root);
    vec3 curve = (0.933215 - 0.126725 * fourth) * root + (0.267387 * fourth - 0.073877);
    return mix(curve, 12.92 * c, lessThan(c, vec3(0.0031308)));
}

// In which FXAA looks for edges. With alpha in it, black against nothing is an edge too.
float luma_of(vec4 color) {
    float y = dot(color.rgb, vec3(0.3, 0.55, 0.15));
    if (!tone.encodes_srgb) y = sqrt(y / (1.0 + y));
    return tone.has_alpha ? y + color.a : y;
}

void main() {
    const float MAX_EXPOSED = 1e15; // Its square is still finite.
    vec4 source = texelFetch(tone_source, ivec2(gl_FragCoord.xy), 0);
    vec3 color = source.rgb;
    float alpha = tone.has_alpha ? source.a : 1.0;
    if (bound(tone_bloom)) {
        vec3 glow = textureLod(tone_bloom, gl_FragCoord.xy * tone.bloom_uv_per_pixel, 0.0).rgb;
        color = mix(min(color, MAX_EXPOSED), glow, tone.bloom_weight);
    }
    if (tone.has_alpha) color /= max(alpha, 1e-6);
    if (tone.grades) color = graded(color);
    if (tone.maps_tones) color = clamp(tonemap(clamp(color * tone.exposure, 0.0, MAX_EXPOSED)), 0.0, 1.0);
    if (tone.encodes_srgb) color = srgb_encoded(color);
    if (tone.dithers) color += (pixel_noise() - 0.5) * (1.0 / 255.0);
    o_color = vec4(tone.premultiplies ? color * alpha : color, alpha) * tone.weight;
    o_luma = luma_of(o_color);
}
