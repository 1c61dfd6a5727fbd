// The PBR reflectance: Cook-Torrance with the GGX distribution, height-correlated Smith masking and Schlick's Fresnel.
#include "render/environment/environment.glsl"
#include "render/lights/brdf_layers.glsl"
#include "render/shaders/surface.glsl"

// A specular lobe's terms that do not depend on the light, worked out once for each pixel.
struct Lobe {
    vec3 normal;
    float n_dot_v, alpha2, masking;
    vec3 f0, f90;
    vec3 gain;                  // Restores the light that bounces more than once between microfacets.
    vec3 single_albedo, albedo; // The fraction of uniform light that it reflects, without that gain and with it.
};

struct Shading {
    vec3 to_eye;
    vec3 diffuse;
    vec3 transmitted; // Multiplies what lies behind glass.
    Lobe base, coat;
    float sheen_albedo;
    float under_sheen, under_coat; // The fractions of light that get past those layers.
};

// See environment/brdf_lut.h.
vec2 brdf_lut(float n_dot_v, float roughness, const bool of_sheen) {
    const int COLUMNS = 32, ROWS = 125;
    float along = n_dot_v * float(COLUMNS - 1);
    ivec2 at = ivec2(along, saturate(roughness) * float(ROWS - 1) + 0.5);
    vec4 texel = texelFetch(environment_brdf_lut, ivec2(at.x + (of_sheen ? COLUMNS : 0), at.y), 0);
    return texel.xy + texel.zw * (along - float(at.x));
}

Lobe make_lobe(vec3 normal, vec3 to_eye, float roughness, vec3 f0, vec3 f90) {
    float n_dot_v = clamp(dot(normal, to_eye), 1e-3, 1.0), alpha2 = pow4(max(roughness, view.min_roughness));
    vec2 terms = brdf_lut(n_dot_v, roughness, false);
    // Fdez-Aguera's sum over all bounces: each loses the same fraction, at the Fresnel term's average.
    vec3 average = f0 + (f90 - f0) * (1.0 / 21.0), single = f0 * terms.x + f90 * terms.y;
    vec3 gain = 1.0 / (1.0 - average * (1.0 - terms.x - terms.y));
    float masking = sqrt(square(n_dot_v) * (1.0 - alpha2) + alpha2);
    return Lobe(normal, n_dot_v, alpha2, masking, f0, f90, gain, single, single * gain);
}

vec3 iridescent_f0(Layers layers, vec3 f0, float n_dot_v) {
    const float MIN_THICKNESS = 30.0; // A thinner film fades out.
    vec3 film = thin_film_reflectance(layers.iridescence_thickness, layers.iridescence_ior, f0, n_dot_v);
    return mix(f0, matching_f0(film, n_dot_v),
               layers.iridescence * saturate(layers.iridescence_thickness / MIN_THICKNESS));
}

Shading prepare_shading(Surface s) {
    Shading p;
    Layers layers = s.layers;
    p.to_eye = toward_eye(s.position);
    vec3 f0 = mix(min(s.reflectance, 1.0) * s.specular, s.base_color, s.metallic);
    if (layers.has_iridescence) f0 = iridescent_f0(layers, f0, clamp(dot(s.normal, p.to_eye), 1e-3, 1.0));
    p.coat = p.base = make_lobe(s.normal, p.to_eye, s.roughness, f0, vec3(mix(s.specular, 1.0, s.metallic)));
    // The diffuse layer gets the non-metal's part of what the reflection leaves.
    float left =
        max(1.0 - max_component(p.base.albedo), 0.0) / max(1.0 - s.metallic * max_component(s.base_color), 1e-4);
    p.diffuse = s.base_color * ((1.0 - s.metallic) * left);
    p.transmitted = p.diffuse * layers.transmission * layers.transmittance;
    p.diffuse *= 1.0 - layers.transmission;
    p.sheen_albedo = layers.has_sheen ? brdf_lut(p.base.n_dot_v, layers.sheen_roughness, true).x : 0.0;
    p.under_sheen = 1.0 - max_component(layers.sheen_color) * p.sheen_albedo;
    p.under_coat = 1.0;
    if (layers.has_clearcoat) {
        p.coat = make_lobe(layers.clearcoat_normal, p.to_eye, layers.clearcoat_roughness, vec3(0.04 * layers.clearcoat),
                           vec3(layers.clearcoat));
        p.under_coat = 1.0 - p.coat.albedo.x;
    }
    return p;
}

// The specular BRDF times the cosine.
vec3 lobe_response(Lobe lobe, vec3 to_eye, vec3 to_light) {
    float n_dot_l = dot(lobe.normal, to_light), lit = max(n_dot_l, 0.0);
    // The half vector is never normalised: its squared length divides out at the end.
    float length2 = max(2.0 + 2.0 * dot(to_eye, to_light), 1e-5), v_dot_h = 0.5 * sqrt(length2);
    float spread = min(square(n_dot_l + lobe.n_dot_v), length2) * (lobe.alpha2 - 1.0) + length2;
    float shadowing = lit * lobe.masking + lobe.n_dot_v * sqrt(square(lit) * (1.0 - lobe.alpha2) + lobe.alpha2);
    vec3 fresnel = lobe.f0 * lobe.gain + (lobe.f90 - lobe.f0) * lobe.gain * pow5(1.0 - v_dot_h);
    return fresnel * (lit * square(length2) * (lobe.alpha2 / (2.0 * PI)) / (square(spread) * shadowing));
}

// Whether light from that side can leave toward the eye. If not, its shadow need not be looked up.
bool can_be_lit(Surface s, vec3 to_light) {
    return dot(s.normal, to_light) > 0.0 || s.translucency > 0.0 || s.layers.has_clearcoat;
}

// The radiance toward the eye for each unit of light that arrives along `to_light`.
vec3 response(Surface s, Shading p, vec3 to_light) {
    Layers layers = s.layers;
    float n_dot_l = dot(s.normal, to_light);
    // Light through a leaf is brightest when it comes straight toward the eye.
    float shine_through = 0.6 * max(-n_dot_l, 0.0) + 0.9 * pow4(max(-dot(p.to_eye, to_light), 0.0));
    vec3 specular = lobe_response(p.base, p.to_eye, to_light);
    if (layers.has_anisotropy)
        specular *= anisotropic_ratio(layers.anisotropy, s.normal, normalize(p.to_eye + to_light), p.base.alpha2);
    vec3 sum = p.diffuse * ((max(n_dot_l, 0.0) + s.translucency * shine_through) * (1.0 / PI)) + specular;
    if (layers.has_sheen)
        sum = sum * p.under_sheen +
              layers.sheen_color * sheen_response(layers.sheen_roughness, s.normal, p.to_eye, to_light);
    if (layers.has_clearcoat) sum = sum * p.under_coat + lobe_response(p.coat, p.to_eye, to_light);
    return sum;
}
