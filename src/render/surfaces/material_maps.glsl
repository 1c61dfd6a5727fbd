// A material's inputs, and how its maps are sampled. Each map multiplies the factor of the same name.
#include "render/surfaces/mesh.glsl"

struct MapUv {
    vec3 u_row; // The texture transform.
    int uv_set;
    vec3 v_row;
    int channel; // Of a map that holds one value.
};

uniform Material {
    vec4 base_color;
    vec3 reflectance, emissive;
    float metallic, roughness, specular, normal_scale, occlusion_strength, translucency, alpha_cutoff;
    float triplanar_scale; // Tiles for each metre.
    int grain_axis;
    bool has_normals, has_tangents, has_colors, has_uvs, has_second_uvs, transforms_uvs;
    bool is_points, is_leaves, is_blades, sways;
    bool is_lit, is_masked, masks_samples, is_blended, is_foliage, is_triplanar, is_specular_glossiness;
    bool bump_is_surface_map; // It is a procedural texture's: the normal's x and y, and roughness.
    bool metallic_in_roughness_map, occlusion_in_roughness_map;
    MapUv base_color_uv, opacity_uv, bump_uv, metallic_uv, roughness_uv, occlusion_uv, emissive_uv, specular_uv;
    MapUv specular_color_uv;
} material;
uniform sampler2D material_base_color_map, material_opacity_map, material_bump_map, material_metallic_map;
uniform sampler2D material_roughness_map, material_occlusion_map, material_emissive_map, material_specular_map;
uniform sampler2D material_specular_color_map;

centroid VARYING vec3 v_normal; // With MSAA, a normal from beyond a thin triangle would sparkle.
VARYING vec4 v_tangent;
centroid VARYING vec4 v_color;
VARYING vec2 v_uv0, v_uv1;
VARYING vec3 v_projected, v_projected_normal;
flat VARYING float v_scale;

#ifdef FRAGMENT
#include "render/surfaces/triplanar.glsl"

// prepare_maps sets these, once for all maps. The uvs are the mesh's two sets, or those of the two triplanar axes.
Triplanar triplanar;
Uv first_uv, second_uv;

void prepare_maps() {
    first_uv = second_uv = Uv(vec2(0.0), vec2(0.0), vec2(0.0));
    if (material.has_uvs) first_uv = Uv(v_uv0, dFdx(v_uv0), dFdy(v_uv0));
    if (material.has_second_uvs) second_uv = Uv(v_uv1, dFdx(v_uv1), dFdy(v_uv1));
    if (!material.is_triplanar) return;
    vec3 normal = material.has_normals ? v_projected_normal
                                       : cross(normalize(dFdx(v_projected)), normalize(dFdy(v_projected)));
    triplanar = triplanar_at(v_projected, normal);
    first_uv = projected_uv(v_projected, triplanar.first_axis);
    second_uv = projected_uv(v_projected, triplanar.second_axis);
}

Uv map_coordinates(MapUv uv) {
    Uv given = first_uv;
    if (material.has_second_uvs && uv.uv_set == 1) given = second_uv;
    if (!material.transforms_uvs) return given;
    mat2 rows = mat2(uv.u_row.xy, uv.v_row.xy);
    return Uv(given.at * rows + vec2(uv.u_row.z, uv.v_row.z), given.along_x * rows, given.along_y * rows);
}

vec4 map_texel(sampler2D map, MapUv uv) {
    vec4 texel = texel_at(map, map_coordinates(uv));
    if (material.is_triplanar) {
        if (triplanar.second_weight > 0.0) texel = mix(texel, texel_at(map, second_uv), triplanar.second_weight);
    }
    return texel;
}

float map_value(sampler2D map, MapUv uv) { return map_texel(map, uv)[uv.channel]; }

// Applies a texel of a tangent-space normal map.
vec3 mapped_normal(vec3 normal, vec3 texel, float strength, Uv uv) {
    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 right, up;
    if (material.has_tangents) {
        right = v_tangent.xyz * side;
        up = cross(normal, v_tangent.xyz) * v_tangent.w;
    } else { // The gradients of u and of -v over the surface, from how they and the position change between pixels.
        vec3 along_x = cross(dFdy(v_position), normal), along_y = cross(normal, dFdx(v_position));
        float flip = side * sign(dot(dFdx(v_position), along_x));
        right = normalize_or(along_x * uv.along_x.x + along_y * uv.along_y.x, vec3(0.0)) * flip;
        up = normalize_or(along_x * uv.along_x.y + along_y * uv.along_y.y, vec3(0.0)) * -flip;
    }
    texel = texel * 2.0 - 1.0;
    return normalize_or((right * texel.x + up * texel.y) * strength + normal * texel.z, normal);
}

// Specular anti-aliasing: widens the lobe by how much the normal turns within the pixel (Kaplanyan).
float filtered_roughness(float roughness, vec3 normal) {
#ifdef PASS_HIT
    return roughness; // A pixel's paths average the normals themselves.
#else
    const float FILTER_VARIANCE = 0.15, MAX_WIDENING = 0.1;
    float variance = dot(dFdx(normal), dFdx(normal)) + dot(dFdy(normal), dFdy(normal));
    return sqrt(sqrt(min(pow4(roughness) + min(FILTER_VARIANCE * variance, MAX_WIDENING), 1.0)));
#endif
}
#endif
