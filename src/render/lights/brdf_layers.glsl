// The reflections that glTF's extensions add: sheen, iridescence and anisotropy.
#include "render/shaders/maths.glsl"

// Estevez and Kulla's "Charlie" distribution of upright fibres, with Neubelt's visibility term, times the cosine.
float sheen_response(float roughness, vec3 normal, vec3 to_eye, vec3 to_light) {
    float n_dot_l = max(dot(normal, to_light), 0.0), n_dot_v = max(dot(normal, to_eye), 1e-3);
    float sharpness = 1.0 / square(roughness),
          sine2 = max(1.0 - square(dot(normal, normalize(to_eye + to_light))), 1e-6);
    float distribution = (2.0 + sharpness) * pow(sine2, 0.5 * sharpness) / (2.0 * PI);
    return distribution * n_dot_l / (4.0 * (n_dot_l + n_dot_v - n_dot_l * n_dot_v));
}

// What a thin film of `thickness` nanometres reflects over a base of reflectance `f0`: Airy's sum over all its inner
// bounces, at twelve wavelengths that are weighted for red, green and blue.
vec3 thin_film_reflectance(float thickness, float ior, vec3 f0, float n_dot_v) {
    const vec3 PEAKS = vec3(610.0, 542.0, 452.0), WIDTHS = vec3(36.0, 42.0, 34.0);
    float inside = sqrt(max(1.0 - (1.0 - square(n_dot_v)) / square(ior), 0.0));
    float top = sqrt(mix(square((ior - 1.0) / (ior + 1.0)), 1.0, pow5(1.0 - n_dot_v)));
    vec3 root = sqrt(min(f0, 0.9999)), base_ior = (1.0 + root) / (1.0 - root),
         step = (base_ior - ior) / (base_ior + ior);
    vec3 bottom = sign(step) * sqrt(mix(step * step, vec3(1.0), pow5(1.0 - inside))), sum = vec3(0.0),
         total = vec3(0.0);
    for (int i = 0; i < 12; i++) {
        float wavelength = 420.0 + 22.0 * float(i);
        vec3 offset = (wavelength - PEAKS) / WIDTHS, weight = exp(-offset * offset);
        vec3 beat = 2.0 * top * bottom * cos(4.0 * PI * ior * thickness * inside / wavelength);
        sum += weight * (top * top + bottom * bottom + beat) / (1.0 + top * top * bottom * bottom + beat);
        total += weight;
    }
    return sum / total;
}

// The reflectance head-on for which Schlick's curve gives `reflectance` at this angle.
vec3 matching_f0(vec3 reflectance, float n_dot_v) {
    float grazing = min(pow5(1.0 - n_dot_v), 0.9);
    return clamp((reflectance - grazing) / (1.0 - grazing), 0.0, 1.0);
}

// Burley's anisotropic GGX distribution over the isotropic one.
float anisotropic_ratio(vec3 anisotropy, vec3 normal, vec3 halfway, float alpha2) {
    float across = sqrt(alpha2), along = mix(across, 1.0, dot(anisotropy, anisotropy));
    vec3 tangent = normalize_or(anisotropy, vec3(0.0));
    float t2 = square(dot(halfway, tangent)), n2 = square(dot(halfway, normal)), b2 = max(1.0 - t2 - n2, 0.0);
    return across / along * square(((t2 + b2) / alpha2 + n2) / (t2 / square(along) + b2 / alpha2 + n2));
}

// An anisotropic surface reflects the environment like a smooth one bent across its grooves (McAuley).
vec3 anisotropic_normal(vec3 anisotropy, vec3 normal, vec3 to_eye, float roughness) {
    vec3 groove = normalize_or(cross(normal, anisotropy), vec3(0.0));
    vec3 bent = normalize_or(to_eye - groove * dot(groove, to_eye), normal);
    return normalize(mix(bent, normal, pow4(1.0 - length(anisotropy) * (1.0 - roughness))));
}
