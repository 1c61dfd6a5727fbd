// A mesh in a material. src/render/material_surface.c defines ROLE_MAP for each map that it has.
#include "lib/foliage.glsl"
#include "lib/projection.glsl"
#include "lib/surface.glsl"

uniform vec4 u_base_color;
uniform vec4 u_finish; // Metallic, roughness, specular, and the normal map's strength.
uniform float u_occlusion_strength;
uniform float u_translucency;
uniform float u_alpha_cutoff;
uniform vec3 u_reflectance;
uniform vec3 u_emissive;
#ifdef UV_TRANSFORMS
uniform vec3 u_uv_rows[2 * UV_TRANSFORMS];
#endif

VARYING vec3 v_normal;
VARYING vec4 v_tangent, v_color;
VARYING vec2 v_uv0, v_uv1;
flat VARYING float v_scale;
VARYING vec3 v_projected, v_projected_normal;

#ifdef VERTEX
uniform vec2 u_triplanar; // Tiles for each metre, and the axis of the grain.

vec3 along_grain(vec3 v) { return u_triplanar.y == 0.0 ? v : u_triplanar.y == 1.0 ? v.yxz : v.zyx; }

// In metres along the mesh's own axes, so that the pictures neither slide when it moves nor stretch when it is scaled.
vec3 projected_place() {
    vec3 scale = sqrt(a_rows[0].xyz * a_rows[0].xyz + a_rows[1].xyz * a_rows[1].xyz + a_rows[2].xyz * a_rows[2].xyz);
    return along_grain(a_position * scale * u_triplanar.x) + a_instance.z * vec3(7.3, 3.0, 5.0);
}

void vertex_main() {
    vec3 position = place_point(a_position);
#ifdef CROWD
    position = thinned(position);
#endif
#ifdef SWAYS
    position = blown(position, fract(a_anchor.w));
#endif
    emit_position(position);
    v_projected = projected_place();
    v_projected_normal = along_grain(a_normal);
    v_normal = place_normal(a_normal);
#ifdef POINTS
    gl_PointSize = max(a_instance.w / pixel_size_at(dot(position, u_forward)), 2.0);
    if (dot(v_normal, toward_eye(position)) < 0.0) v_normal = -v_normal; // A point has no back.
#endif
    v_tangent = vec4(normalize(place_direction(a_tangent.xyz)), a_tangent.w * a_instance.y);
    v_color = a_color;
    v_scale = sqrt((dot(a_rows[0].xyz, a_rows[0].xyz) + dot(a_rows[1].xyz, a_rows[1].xyz) + dot(a_rows[2].xyz, a_rows[2].xyz)) / 3.0);
    v_uv0 = a_uv0;
    v_uv1 = a_uv1;
}
#endif

#ifdef FRAGMENT
uniform sampler2D u_map_a, u_map_b, u_map_c, u_map_d, u_map_e, u_map_f, u_map_g, u_map_h, u_map_i, u_map_j, u_map_k, u_map_l, u_map_m;

// What the ROLE_MAP defines refer to.
Projection projection;
mat4 tabled;
vec3 tabled_lean;

#ifdef UV_TRANSFORMS
vec2 transformed(vec2 uv, const int index) {
    return vec2(dot(u_uv_rows[2 * index], vec3(uv, 1.0)), dot(u_uv_rows[2 * index + 1], vec3(uv, 1.0)));
}
#endif

// Of the side that is seen.
vec3 facing_normal() {
#if defined(HAS_NORMALS) && defined(FOLIAGE)
    return normalize_or(v_normal, -u_forward);
#elif defined(HAS_NORMALS)
    return normalize_or(gl_FrontFacing ? v_normal : -v_normal, -u_forward);
#else
    vec3 across = cross(normalize(dFdx(v_position)), normalize(dFdy(v_position)));
    return normalize_or(across * u_handedness, -u_forward);
#endif
}

vec3 bent_normal(vec3 normal, vec3 texel, float strength, vec2 uv) {
    float side = gl_FrontFacing ? 1.0 : -1.0;
#ifdef HAS_TANGENTS
    vec3 right = v_tangent.xyz * side, up = cross(normal, v_tangent.xyz) * v_tangent.w;
#else
    // The gradients of u and of -v over the surface, from how they and the position change between pixels.
    vec3 along_x = cross(dFdy(v_position), normal), along_y = cross(normal, dFdx(v_position));
    float flip = side * sign(dot(dFdx(v_position), along_x));
    vec3 right = normalize_or(along_x * dFdx(uv).x + along_y * dFdy(uv).x, vec3(0.0)) * flip;
    vec3 up = normalize_or(along_x * dFdx(uv).y + along_y * dFdy(uv).y, vec3(0.0)) * -flip;
#endif
    texel = texel * 2.0 - 1.0;
    return normalize_or((right * texel.x + up * texel.y) * strength + normal * texel.z, normal);
}

// Widens the lobe by how much the normal turns within the pixel, so that highlights do not sparkle (Kaplanyan).
float filtered_roughness(float roughness, vec3 normal) {
    float variance = dot(dFdx(normal), dFdx(normal)) + dot(dFdy(normal), dFdy(normal));
    return sqrt(sqrt(min(square(square(roughness)) + min(0.15 * variance, 0.1), 1.0)));
}

vec4 color_and_opacity() {
    vec4 color = u_base_color;
#ifdef HAS_COLORS
    color *= v_color;
#endif
#ifdef BASE_COLOR_MAP
    color *= BASE_COLOR_MAP;
#endif
#ifdef OPACITY_MAP
    color.a *= OPACITY_MAP[OPACITY_CHANNEL];
#endif
#ifdef MASKED
    if (color.a < u_alpha_cutoff) discard;
#endif
#ifdef POINTS
    if (length(gl_PointCoord - 0.5) > 0.5) discard;
#endif
#ifndef BLENDED
    color.a = 1.0;
#endif
    return color;
}

void describe_reflection(inout Surface s) {
    s.metallic = u_finish.x;
    s.roughness = u_finish.y;
    s.specular = u_finish.z;
#ifdef METALLIC_MAP
    s.metallic *= METALLIC_MAP[METALLIC_CHANNEL];
#endif
#ifdef ROUGHNESS_MAP
    s.roughness *= ROUGHNESS_MAP[ROUGHNESS_CHANNEL];
#endif
#ifdef SPECULAR_MAP
    s.specular *= SPECULAR_MAP[SPECULAR_CHANNEL];
#endif
#ifdef OWN_REFLECTANCE
    s.reflectance = u_reflectance;
#endif
#ifdef SPECULAR_COLOR_MAP
    s.reflectance *= SPECULAR_COLOR_MAP.rgb;
#endif
#ifdef SPECULAR_GLOSSINESS
    s.metallic = 0.0;
    s.roughness = 1.0 - s.roughness;
#endif
#ifndef FOLIAGE
    s.roughness = filtered_roughness(s.roughness, s.normal);
#endif
}
#endif

#include "lib/material_layers.glsl"

#ifdef FRAGMENT
// Applies a normal map, or the part of a procedural texture that is one.
void bend_normal(inout Surface s) {
#if defined(TRIPLANAR) && defined(BUMP_PICTURE)
    vec3 lean;
    vec4 texel = projected_texel(BUMP_PICTURE, projection, lean);
    s.normal = leaned_normal(s.normal, v_position, projection, lean * u_finish.w);
#elif defined(TRIPLANAR) && defined(BUMP_COLUMN)
    vec4 texel = tabled[BUMP_COLUMN];
    s.normal = leaned_normal(s.normal, v_position, projection, tabled_lean * u_finish.w);
#elif defined(NORMAL_MAP)
    vec4 texel = NORMAL_MAP;
    s.normal = bent_normal(s.normal, texel.xyz, u_finish.w, NORMAL_UV);
#elif defined(SURFACE_MAP)
    vec4 texel = SURFACE_MAP;
    s.normal = bent_normal(s.normal, vec3(texel.xy, 0.5 + 0.5 * sqrt(saturate(1.0 - square(length(texel.xy * 2.0 - 1.0))))), u_finish.w, SURFACE_UV);
#endif
#if defined(SURFACE_MAP) && !defined(NORMAL_MAP)
    s.roughness *= texel.z;
#endif
}

void prepare_maps() {
#if defined(TRIPLANAR) && defined(HAS_NORMALS)
    projection = project(v_projected, v_projected_normal);
#elif defined(TRIPLANAR)
    projection = project(v_projected, cross(normalize(dFdx(v_projected)), normalize(dFdy(v_projected))));
#endif
#if defined(TRIPLANAR) && defined(BUMP_COLUMN)
    tabled = projected_texels(projection, BUMP_COLUMN, tabled_lean);
#elif defined(TRIPLANAR) && defined(TABLE_UV)
    tabled = projected_texels(projection, 0, tabled_lean);
#elif defined(TABLE_UV)
    tabled = table_texels(0, TABLE_UV, dFdx(TABLE_UV), dFdy(TABLE_UV));
#endif
}

Surface describe_surface() {
    prepare_maps();
    Surface s = plain_surface(v_position, facing_normal());
    describe_reflection(s);
    describe_clearcoat(s);
    describe_sheen_and_film(s);
    s.emissive = u_emissive;
#ifdef EMISSIVE_MAP
    s.emissive *= EMISSIVE_MAP.rgb;
#endif
#ifdef OCCLUSION_MAP
    s.occlusion = mix(1.0, OCCLUSION_MAP[OCCLUSION_CHANNEL], u_occlusion_strength);
#endif
    bend_normal(s);
    describe_brush(s);
    describe_glass(s);
    s.translucency = u_translucency;
    vec4 color = color_and_opacity(); // Last, because derivatives are undefined after its `discard`.
    s.base_color = color.rgb;
    s.opacity = color.a;
    return s;
}
#endif

#include "lib/passes.glsl"
