// Cook-Torrance with the GGX distribution, height-correlated Smith masking and Schlick's Fresnel term.
#include "lib/layers.glsl"
#include "lib/surface.glsl"
#include "lib/view.glsl"

uniform float u_smoothest; // The least roughness with which a lamp or a sun is reflected.

#ifdef FRAGMENT
uniform sampler2D u_brdf_table;

// What does not depend on the light, worked out once for each pixel.
struct Lobe {
    vec3 normal;
    float n_dot_v, alpha2, masking;
    vec3 f0, f90;
    vec3 gain;   // Restores the light that bounces more than once between microfacets.
    vec3 albedo; // The share of uniform light that it reflects, with that gain.
};

struct Shading {
    vec3 position, to_eye;
    vec3 diffuse;
    float translucency;
    vec3 transmitted; // Multiplies what lies behind glass.
    vec3 brush;
    vec4 sheen;
    float sheen_albedo;
    Lobe base;
#ifdef CLEARCOAT
    Lobe coat;
    float under_coat; // The share of light that gets past the coat.
#endif
};

Lobe make_lobe(vec3 normal, vec3 to_eye, float roughness, vec3 f0, vec3 f90) {
    float n_dot_v = clamp(dot(normal, to_eye), 1e-3, 1.0), alpha2 = square(square(max(roughness, u_smoothest)));
    vec2 terms = textureLod(u_brdf_table, (vec2(n_dot_v, roughness) * 31.0 + 0.5) / 32.0, 0.0).xy;
    // Fdez-Aguera's sum over all bounces: each loses the same share, at the Fresnel term's average.
    vec3 average = f0 + (f90 - f0) / 21.0;
    vec3 gain = 1.0 / (1.0 - average * (1.0 - terms.x - terms.y));
    float masking = sqrt(square(n_dot_v) * (1.0 - alpha2) + alpha2);
    return Lobe(normal, n_dot_v, alpha2, masking, f0, f90, gain, (f0 * terms.x + f90 * terms.y) * gain);
}

Shading prepare_shading(Surface s) {
    Shading p;
    p.position = s.position;
    p.to_eye = toward_eye(s.position);
    p.translucency = s.translucency;
    vec3 f0 = mix(min(s.reflectance, 1.0) * s.specular, s.base_color, s.metallic);
#ifdef IRIDESCENCE
    float facing = clamp(dot(s.normal, p.to_eye), 1e-3, 1.0);
    f0 = mix(f0, matching_f0(film_reflectance(s.film.z, s.film.y, f0, facing), facing), s.film.x * saturate(s.film.z / 30.0));
#endif
    p.base = make_lobe(s.normal, p.to_eye, s.roughness, f0, vec3(mix(s.specular, 1.0, s.metallic)));
    // The diffuse layer gets the non-metal's share of what the reflection leaves.
    float left = max(1.0 - largest(p.base.albedo), 0.0) / max(1.0 - s.metallic * largest(s.base_color), 1e-4);
    p.diffuse = s.base_color * ((1.0 - s.metallic) * left);
    p.transmitted = p.diffuse * s.transmission * s.unabsorbed;
    p.diffuse *= 1.0 - s.transmission;
    p.brush = s.brush;
    p.sheen = s.sheen;
    p.sheen_albedo = textureLod(u_brdf_table, (vec2(p.base.n_dot_v, s.sheen.a) * 31.0 + 0.5) / 32.0, 0.0).z;
#ifdef CLEARCOAT
    p.coat = make_lobe(s.clearcoat_normal, p.to_eye, s.clearcoat_roughness, vec3(0.04 * s.clearcoat), vec3(s.clearcoat));
    p.under_coat = 1.0 - p.coat.albedo.x;
#endif
    return p;
}

// The specular BRDF times the cosine.
vec3 lobe_response(Lobe lobe, vec3 to_eye, vec3 to_light) {
    float n_dot_l = dot(lobe.normal, to_light), lit = max(n_dot_l, 0.0);
    float v_dot_l = dot(to_eye, to_light), inverse_length = inversesqrt(max(2.0 + 2.0 * v_dot_l, 1e-8));
    float n_dot_h = min((n_dot_l + lobe.n_dot_v) * inverse_length, 1.0), v_dot_h = (1.0 + v_dot_l) * inverse_length;
    float spread = square(n_dot_h) * (lobe.alpha2 - 1.0) + 1.0;
    float shadowing = lit * lobe.masking + lobe.n_dot_v * sqrt(square(lit) * (1.0 - lobe.alpha2) + lobe.alpha2);
    float grazing = square(square(1.0 - v_dot_h)) * (1.0 - v_dot_h);
    return mix(lobe.f0, lobe.f90, grazing) * lobe.gain * (lit * lobe.alpha2 / (2.0 * PI * square(spread) * shadowing));
}

// The radiance toward the eye for each unit of light that arrives along `to_light`.
vec3 response(Shading p, vec3 to_light) {
    float n_dot_l = dot(p.base.normal, to_light);
    // Light through a leaf is brightest when it comes straight toward the eye.
    float shine_through = 0.6 * max(-n_dot_l, 0.0) + 0.9 * square(square(max(-dot(p.to_eye, to_light), 0.0)));
    vec3 specular = lobe_response(p.base, p.to_eye, to_light);
#ifdef ANISOTROPY
    specular *= stretched_distribution(p.brush, p.base.normal, normalize(p.to_eye + to_light), p.base.alpha2);
#endif
    vec3 sum = p.diffuse * ((max(n_dot_l, 0.0) + p.translucency * shine_through) / PI) + specular;
#ifdef SHEEN
    sum = sum * (1.0 - largest(p.sheen.rgb) * p.sheen_albedo) + p.sheen.rgb * sheen_response(p.sheen.a, p.base.normal, p.to_eye, to_light);
#endif
#ifdef CLEARCOAT
    sum = sum * p.under_coat + lobe_response(p.coat, p.to_eye, to_light);
#endif
    return sum;
}
#endif
