// Evaluates and samples the reflectance of lights/brdf.glsl, for a row of path vertices. See bsdf.h.
#pragma shader bsdf
#include "render/lights/brdf.glsl"
#include "render/photo/hit_record.glsl"

uniform Bsdf {
    int task;
    bool has_layers;
} bsdf;
uniform usamplerBuffer bsdf_records;

layout(location = 0) out vec4 o_first;
layout(location = 1) out vec4 o_second;

const int RESPOND = 0, SCATTER = 1;
const float SHARP_ROUGHNESS = 0.1; // Below it, only a ray that follows the lobe finds what it reflects.

uvec4 record(int texel) { return texelFetch(bsdf_records, 5 * int(gl_FragCoord.x) + texel); }

// A GGX lobe, for sampling.
struct Facets {
    mat3 axes;
    vec2 alpha;
    vec3 eye; // In those axes.
    float roughness;
    bool is_sharp;
};

// Duff's basis has no direction in which it breaks down.
vec3 any_tangent(vec3 n) {
    float side = n.z < 0.0 ? -1.0 : 1.0, a = -1.0 / (side + n.z);
    return vec3(1.0 + side * n.x * n.x * a, side * n.x * n.y * a, -side * n.x);
}

Facets facets_of(vec3 normal, vec3 to_eye, float roughness, bool is_anisotropic, vec3 anisotropy) {
    vec3 tangent = any_tangent(normal);
    vec2 alpha = vec2(square(roughness));
    if (is_anisotropic) {
        tangent = normalize_or(anisotropy - normal * dot(anisotropy, normal), tangent);
        alpha = vec2(square(max(roughness, view.min_roughness)));
        alpha.x = mix(alpha.x, 1.0, dot(anisotropy, anisotropy));
    }
    mat3 axes = mat3(tangent, cross(normal, tangent), normal);
    return Facets(axes, alpha, to_eye * axes, sqrt(alpha.x), alpha.x < square(SHARP_ROUGHNESS));
}

// A microfacet's normal, among those that the eye sees: Dupuy and Benyoub's spherical cap.
vec3 visible_facet(Facets f, vec2 random) {
    vec3 eye = normalize(vec3(f.eye.xy * f.alpha, f.eye.z));
    float z = (1.0 - random.y) * (1.0 + eye.z) - eye.z, turn = 2.0 * PI * random.x;
    vec3 halfway = vec3(vec2(cos(turn), sin(turn)) * sqrt(saturate(1.0 - z * z)), z) + eye;
    return f.axes * normalize_or(vec3(halfway.xy * f.alpha, halfway.z), vec3(0.0, 0.0, 1.0));
}

float reflection_pdf(Facets f, vec3 direction) {
    vec3 halfway = normalize(f.eye + direction * f.axes), stretched = vec3(halfway.xy / f.alpha, halfway.z);
    float distribution = 1.0 / (PI * f.alpha.x * f.alpha.y * square(dot(stretched, stretched)));
    float pdf = distribution / (2.0 * (f.eye.z + length(vec3(f.eye.xy * f.alpha, f.eye.z))));
    return f.is_sharp || !(halfway.z > 0.0) ? 0.0 : pdf;
}

struct Scatterer {
    Surface s;
    Shading p;
    Facets base, coat;
    vec3 diffuse_albedo, base_albedo, transmitted;
    vec4 chances;      // Of sampling the diffuse lobe, the base's reflection, the coat's, and the transmission.
    float back_chance; // That a diffuse ray leaves by the other side.
    float clear_roughness;
};

// A normal map can face away from the eye.
vec3 turned_into_view(vec3 normal, vec3 to_eye) {
    const float MIN_COSINE = 0.02;
    return normalize_or(normal + to_eye * max(MIN_COSINE - dot(normal, to_eye), 0.0), to_eye);
}

Scatterer read_scatterer() {
    vec4 eye = uintBitsToFloat(record(3));
    Surface s = unpack_base(record(0), -eye.xyz);
    if (bsdf.has_layers) unpack_layers(s, record(1), record(2));
    Scatterer b;
    b.clear_roughness = s.roughness;
    s.normal = turned_into_view(s.normal, eye.xyz);
    s.roughness = max(s.roughness, eye.w);
    s.layers.clearcoat_roughness = max(s.layers.clearcoat_roughness, eye.w);
    if (s.layers.has_clearcoat) s.layers.clearcoat_normal = turned_into_view(s.layers.clearcoat_normal, eye.xyz);
    Shading p = prepare_shading(s);
    float under = p.under_coat * p.under_sheen;
    b.s = s;
    b.p = p;
    b.coat = b.base = facets_of(s.normal, p.to_eye, s.roughness, s.layers.has_anisotropy, s.layers.anisotropy);
    if (s.layers.has_clearcoat)
        b.coat = facets_of(s.layers.clearcoat_normal, p.to_eye, s.layers.clearcoat_roughness, false, vec3(0.0));
    b.diffuse_albedo =
        p.diffuse * (under * (1.0 + s.translucency)) + s.layers.sheen_color * (p.sheen_albedo * p.under_coat);
    b.base_albedo = p.base.albedo * under;
    b.transmitted = s.is_water ? s.layers.transmittance * (1.0 - p.base.albedo) : p.transmitted * under;
    // The square root favours a faint reflection, which may well be of something bright.
    b.chances = sqrt(max(vec4(max_component(b.diffuse_albedo), max_component(b.base_albedo), 1.0 - p.under_coat,
                              max_component(b.transmitted)), 0.0));
    b.chances /= dot(b.chances, vec4(1.0)) + 1e-20;
    b.back_chance = s.translucency / (1.0 + s.translucency);
    return b;
}

// The response of all lobes but the sharp ones, and the density with which they are sampled.
vec4 rough_response(Scatterer b, vec3 direction) {
    Shading p = b.p;
    if (b.base.is_sharp) p.base.gain = vec3(0.0);
    if (b.coat.is_sharp) p.coat.gain = vec3(0.0);
    float cosine = dot(b.s.normal, direction);
    float pdf = b.chances.x * abs(cosine) * (cosine < 0.0 ? b.back_chance : 1.0 - b.back_chance) / PI +
                b.chances.y * reflection_pdf(b.base, direction);
    if (b.s.layers.has_clearcoat) pdf += b.chances.z * reflection_pdf(b.coat, direction);
    return vec4(response(b.s, p, direction), pdf);
}

// A light of no size has a highlight even so. It is kept as wide as the light, which is sampled far more sparsely.
vec3 highlight(Lobe lobe, Facets f, vec3 to_eye, vec4 light) {
    lobe.alpha2 = max(lobe.alpha2, light.w);
    return f.is_sharp ? lobe_response(lobe, to_eye, light.xyz) : vec3(0.0);
}

vec3 sharp_response(Scatterer b, vec4 light) {
    vec3 sum = highlight(b.p.base, b.base, b.p.to_eye, light) * (b.p.under_coat * b.p.under_sheen);
    return b.s.layers.has_clearcoat ? sum + highlight(b.p.coat, b.coat, b.p.to_eye, light) : sum;
}

vec3 diffuse_direction(Scatterer b, vec2 random, bool goes_behind) {
    float turn = 2.0 * PI * random.x, up = sqrt(1.0 - random.y);
    return b.base.axes * vec3(vec2(cos(turn), sin(turn)) * sqrt(random.y), goes_behind ? -up : up);
}

// `eta` is this side's index of refraction over the other's, or 0 for a thin wall.
void transmit(Scatterer b, vec3 facet, float eta, float random, out vec4 direction, out vec4 weight) {
    const float TRANSMITTED = -1.0;
    vec3 to_eye = b.p.to_eye, mirrored = reflect(-to_eye, facet), refracted = refract(-to_eye, facet, eta);
    direction = vec4(eta > 0.0 ? refracted : reflect(mirrored, b.s.normal), TRANSMITTED);
    weight = vec4(b.transmitted / b.chances.w, b.clear_roughness);
    if (eta == 0.0) return;
    // A solid's colour is met on the way in, and again on the way out.
    vec3 half_tint = b.s.is_water ? vec3(1.0) : sqrt(max(b.s.base_color, 1e-8));
    weight.rgb /= half_tint;
    // On the way out, Schlick's curve takes the angle outside. The reflection's own lobe lacks the difference.
    float kept = (1.0 - pow5(1.0 + dot(refracted, facet))) / max(1.0 - pow5(1.0 - dot(to_eye, facet)), 1e-6);
    if (eta > 1.0 && random >= kept) {
        direction = vec4(mirrored, 0.0);
        weight.rgb /= half_tint;
    }
}

void scatter(Scatterer b, vec4 given, out vec4 direction, out vec4 weight) {
    vec3 limits = vec3(b.chances.x, b.chances.x + b.chances.y, 1.0 - b.chances.w);
    bool is_diffuse = given.z < limits.x, is_clear = given.z >= limits.z && b.chances.w > 0.0;
    bool is_coat = !is_clear && given.z >= limits.y && b.chances.z > 0.0;
    Facets f = b.base;
    if (is_coat) f = b.coat;
    if (is_clear) f.alpha = vec2(square(b.clear_roughness));
    vec3 facet = visible_facet(f, given.xy);
    if (is_clear) {
        transmit(b, facet, given.w, (given.z - limits.z) / b.chances.w, direction, weight);
        return;
    }
    vec3 chosen = is_diffuse ? diffuse_direction(b, given.xy, given.z < limits.x * b.back_chance)
                             : reflect(-b.p.to_eye, facet);
    direction = vec4(chosen, 0.0);
    weight = vec4(is_coat ? b.p.coat.albedo / b.chances.z : b.base_albedo / max(b.chances.y, 1e-20), f.roughness);
    if (is_diffuse || !f.is_sharp) {
        vec4 rough = rough_response(b, chosen);
        direction.w = max(rough.w, 1e-20);
        weight = vec4(rough.rgb / direction.w, is_diffuse ? 2.0 : f.roughness);
    }
}

void main() {
    Scatterer b = read_scatterer();
    vec4 given = uintBitsToFloat(record(4));
    if (bsdf.task == RESPOND) {
        o_first = rough_response(b, given.xyz);
        o_second = vec4(sharp_response(b, given), 0.0);
    } else if (bsdf.task == SCATTER) {
        scatter(b, given, o_first, o_second);
        o_first.xyz = normalize(o_first.xyz);
    } else {
        vec3 blurred = (b.base.is_sharp ? vec3(0.0) : b.base_albedo) +
                       (b.clear_roughness < SHARP_ROUGHNESS ? vec3(0.0) : b.transmitted);
        o_first = vec4(b.diffuse_albedo + blurred, 0.0);
        o_second = vec4(b.base_albedo + (1.0 - b.p.under_coat) + b.transmitted, 0.0);
    }
}
