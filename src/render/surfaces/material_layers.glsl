// The layers that glTF's extensions add to a material.
#include "render/shaders/surface.glsl"
#include "render/surfaces/material_maps.glsl"

uniform MaterialLayers {
    bool has_clearcoat, has_sheen, has_iridescence, has_anisotropy, has_transmission, has_dispersion;
    float clearcoat, clearcoat_roughness, clearcoat_normal_scale;
    vec3 sheen_color;
    float sheen_roughness;
    float iridescence, iridescence_ior;
    vec2 iridescence_thickness; // Least and greatest.
    vec2 anisotropy;            // In tangent space, as long as its strength.
    float transmission, thickness, ior, dispersion;
    vec3 absorption; // For each metre.
    MapUv clearcoat_uv, clearcoat_roughness_uv, clearcoat_normal_uv, sheen_color_uv, sheen_roughness_uv;
    MapUv iridescence_uv, iridescence_thickness_uv, anisotropy_uv, transmission_uv, thickness_uv;
} layer;
uniform sampler2D layer_clearcoat_map, layer_clearcoat_roughness_map, layer_clearcoat_normal_map;
uniform sampler2D layer_sheen_color_map, layer_sheen_roughness_map;
uniform sampler2D layer_iridescence_map, layer_iridescence_thickness_map, layer_anisotropy_map;
uniform sampler2D layer_transmission_map, layer_thickness_map, layer_scene_behind;

// `normal` is from before the base's normal map.
void describe_clearcoat(inout Layers l, vec3 normal) {
    l.clearcoat = layer.clearcoat;
    l.clearcoat_roughness = layer.clearcoat_roughness;
    if (bound(layer_clearcoat_map)) l.clearcoat *= map_value(layer_clearcoat_map, layer.clearcoat_uv);
    if (bound(layer_clearcoat_roughness_map))
        l.clearcoat_roughness *= map_value(layer_clearcoat_roughness_map, layer.clearcoat_roughness_uv);
    l.clearcoat_roughness = filtered_roughness(l.clearcoat_roughness, normal);
    if (bound(layer_clearcoat_normal_map))
        l.clearcoat_normal = mapped_normal(normal, map_texel(layer_clearcoat_normal_map, layer.clearcoat_normal_uv).xyz,
                                           layer.clearcoat_normal_scale, map_coordinates(layer.clearcoat_normal_uv));
}

void describe_sheen(inout Layers l) {
    const float MIN_ROUGHNESS = 0.07; // As in brdf_lut.c.
    l.sheen_color = layer.sheen_color;
    l.sheen_roughness = layer.sheen_roughness;
    if (bound(layer_sheen_color_map)) l.sheen_color *= map_texel(layer_sheen_color_map, layer.sheen_color_uv).rgb;
    if (bound(layer_sheen_roughness_map))
        l.sheen_roughness *= map_value(layer_sheen_roughness_map, layer.sheen_roughness_uv);
    l.sheen_roughness = max(l.sheen_roughness, MIN_ROUGHNESS);
}

void describe_iridescence(inout Layers l) {
    l.iridescence = layer.iridescence;
    l.iridescence_ior = layer.iridescence_ior;
    l.iridescence_thickness = layer.iridescence_thickness.y;
    if (bound(layer_iridescence_map)) l.iridescence *= map_value(layer_iridescence_map, layer.iridescence_uv);
    if (bound(layer_iridescence_thickness_map))
        l.iridescence_thickness = mix(layer.iridescence_thickness.x, layer.iridescence_thickness.y,
                                      map_value(layer_iridescence_thickness_map, layer.iridescence_thickness_uv));
}

void describe_anisotropy(inout Layers l, vec3 normal) {
    vec2 direction = layer.anisotropy;
    if (bound(layer_anisotropy_map)) {
        vec3 texel = map_texel(layer_anisotropy_map, layer.anisotropy_uv).rgb;
        vec2 mapped = normalize_or(vec3(texel.xy * 2.0 - 1.0, 0.0), vec3(0.0)).xy * texel.z;
        direction = mat2(direction.x, direction.y, -direction.y, direction.x) * mapped;
    }
    vec3 along = mapped_normal(normal, vec3(0.5 + 0.5 * direction, 0.5), 1.0, first_uv);
    l.anisotropy = normalize_or(along - normal * dot(along, normal), vec3(0.0)) * length(direction);
}

// Screen-space refraction: the picture so far, read where the ray leaves the glass, and blurred by its roughness.
vec4 scene_behind(vec3 exit, float roughness) {
    vec4 clip = view.projection * vec4(exit, 1.0);
    float mip = -log2(view.texel.x) * roughness * saturate(2.0 * layer.ior - 2.0);
    vec2 uv = 0.5 + 0.5 * clip.xy / max(clip.w, 1e-9), a = 0.35 * (exp2(mip) - 1.0) * view.texel, b = vec2(a.x, -a.y);
    return (textureLod(layer_scene_behind, uv + a, mip) + textureLod(layer_scene_behind, uv - a, mip) +
            textureLod(layer_scene_behind, uv + b, mip) + textureLod(layer_scene_behind, uv - b, mip)) / 4.0;
}

// Red and blue each take a ray of their own. Their indices differ by (ior - 1) over the Abbe number.
void describe_dispersion(inout Layers l, Surface s, vec3 ray, float thickness) {
    float half_spread = 0.5 * (layer.ior - 1.0) * layer.dispersion / 20.0;
    l.refracted_red = thickness > 0.0 ? refract(ray, s.normal, 1.0 / max(layer.ior - half_spread, 1.0)) : ray;
    l.refracted_blue = thickness > 0.0 ? refract(ray, s.normal, 1.0 / (layer.ior + half_spread)) : ray;
    vec4 red = scene_behind(s.position + l.refracted_red * thickness, s.roughness);
    vec4 blue = scene_behind(s.position + l.refracted_blue * thickness, s.roughness);
    l.behind = vec3(red.r, l.behind.g, blue.b);
    l.behind_alpha = vec3(red.a, l.behind_alpha.g, blue.a);
}

void describe_transmission(inout Layers l, Surface s) {
    l.transmission = layer.transmission;
    float thickness = layer.thickness * v_scale;
    if (bound(layer_transmission_map)) l.transmission *= map_value(layer_transmission_map, layer.transmission_uv);
    if (bound(layer_thickness_map)) thickness *= map_value(layer_thickness_map, layer.thickness_uv);
    vec3 ray = -toward_eye(s.position);
    l.refracted = thickness > 0.0 ? refract(ray, s.normal, 1.0 / layer.ior) : ray;
    vec4 behind = scene_behind(s.position + l.refracted * thickness, s.roughness);
    l.behind = behind.rgb;
    l.behind_alpha = vec3(behind.a);
    if (layer.has_dispersion) describe_dispersion(l, s, ray, thickness);
    l.transmittance = exp(-layer.absorption * thickness);
}

Layers describe_layers(Surface s, vec3 vertex_normal) {
    Layers l = s.layers;
    l.has_clearcoat = layer.has_clearcoat;
    l.has_sheen = layer.has_sheen;
    l.has_iridescence = layer.has_iridescence;
    l.has_anisotropy = layer.has_anisotropy;
    l.has_transmission = layer.has_transmission;
    l.has_dispersion = layer.has_dispersion;
    if (l.has_clearcoat) describe_clearcoat(l, vertex_normal);
    if (l.has_sheen) describe_sheen(l);
    if (l.has_iridescence) describe_iridescence(l);
    if (l.has_anisotropy) describe_anisotropy(l, s.normal);
    if (l.has_transmission) describe_transmission(l, s);
    return l;
}
