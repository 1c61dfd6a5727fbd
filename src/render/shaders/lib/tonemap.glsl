// Tone maps: from radiance to linear display values in 0..1. TONEMAP follows the enum in src/frame/frame.h.

#if TONEMAP == 0
// Khronos PBR Neutral: leaves colours as they are up to 0.76, then compresses the peak and fades toward white.
vec3 tonemap(vec3 c) {
    const float KNEE = 0.76, HEADROOM = 1.0 - KNEE, FADE = 0.15;
    float darkest = min(min(min(c.r, c.g), c.b), 0.08);
    c -= darkest - 6.25 * darkest * darkest;
    float peak = max(largest(c), KNEE), compressed = 1.0 - HEADROOM * HEADROOM / (peak - KNEE + HEADROOM);
    return mix(vec3(compressed), c * (compressed / peak), 1.0 / (FADE * (peak - compressed) + 1.0));
}
#elif TONEMAP == 1
// Stephen Hill's fit of the ACES rendering and output transforms.
vec3 tonemap(vec3 c) {
    const mat3 INTO = mat3(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const mat3 OUT_OF = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    c = INTO * (c / 0.6);
    return OUT_OF * ((c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.4329510) + 0.238081));
}
#elif TONEMAP == 2
// Troy Sobotka's AgX: a sigmoid over 16.5 stops, in primaries drawn toward white. The polynomial is Wrensch's fit.
vec3 tonemap(vec3 c) {
    const mat3 INSET = mat3(0.8424791, 0.0423282, 0.0423757, 0.0784336, 0.8784686, 0.0784336, 0.0792237, 0.0791661, 0.8791430);
    const mat3 OUTSET = mat3(1.1968790, -0.0528969, -0.0529716, -0.0980209, 1.1519031, -0.0980435, -0.0990297, -0.0989612, 1.1510737);
    vec3 x = clamp((log2(max(INSET * c, 1e-10)) + 12.47393) / 16.5, 0.0, 1.0);
    x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
    return pow(max(OUTSET * x, 0.0), vec3(2.2));
}
#elif TONEMAP == 3
vec3 tonemap(vec3 c) { return c / (1.0 + c); }
#elif TONEMAP == 4
vec3 tonemap(vec3 c) { return 1.0 - exp(-c); }
#else
vec3 tonemap(vec3 c) { return c; }
#endif
