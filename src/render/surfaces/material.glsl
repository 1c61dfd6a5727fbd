// A mesh in a PBR material.
#pragma shader material_gbuffer PASS_GBUFFER
#pragma shader material_forward PASS_FORWARD
#pragma shader material_layered PASS_FORWARD LAYERED
#pragma shader material_hit PASS_HIT LAYERED
#pragma shader material_shadow PASS_SHADOW
#pragma shader material_truth PASS_TRUTH
#pragma shader material_motion PASS_TRUTH MOTION
#include "render/surfaces/material_maps.glsl"

#ifdef MOTION
uniform Deformation {
    float seconds;   // To the next frame.
    bool has_shifts; // The tangents' stream holds how far each vertex moves by then.
} deformation;
VARYING vec3 v_shift;
#endif

#ifdef VERTEX
#include "render/surfaces/foliage.glsl"

vec3 along_grain(vec3 v) { return material.grain_axis == 0 ? v : material.grain_axis == 1 ? v.yxz : v.zyx; }

// In metres along the mesh's own axes, so that the textures neither slide when it moves nor stretch when it is scaled.
vec3 projected_position() {
    return along_grain(a_position * instance_scale() * material.triplanar_scale) +
           instance_random() * vec3(7.3, 3.0, 5.0);
}

void main() {
    const float MIN_POINT_PIXELS = 2.0;
    vec3 position = material.is_leaves ? thinned_leaf() : transform_point(a_position);
    if (material.is_blades) position = thinned_blade(position);
    float phase = material.is_leaves || material.is_blades ? fract(a_anchor.w) : 0.0;
#ifdef MOTION
    v_shift = deformation.has_shifts ? transform_direction(a_tangent.xyz) : vec3(0.0);
    if (material.sways)
        v_shift += wind_shift(position, phase, wind.time + deformation.seconds) -
                   wind_shift(position, phase, wind.time);
#endif
    if (material.sways) position += wind_shift(position, phase, wind.time);
    emit_position(position);
    v_normal = material.has_normals ? transform_normal(a_normal) : vec3(0.0);
    if (material.is_points) {
        gl_PointSize = max(instance_parameter() / pixel_size_at(view_depth(position)), MIN_POINT_PIXELS);
        if (dot(v_normal, toward_eye(position)) < 0.0) v_normal = -v_normal; // A point has no back.
    }
    if (material.is_triplanar) {
        v_projected = projected_position();
        v_projected_normal = along_grain(a_normal);
    }
    if (material.has_tangents)
        v_tangent = vec4(normalize(transform_direction(a_tangent.xyz)), a_tangent.w * instance_handedness());
    if (material.has_colors) v_color = a_color;
    if (material.has_uvs) v_uv0 = a_uv0;
    if (material.has_second_uvs) v_uv1 = a_uv1;
    v_scale = length(instance_scale()) * inversesqrt(3.0);
}
#else
#include "render/shaders/surface.glsl"
#ifdef LAYERED
#include "render/surfaces/material_layers.glsl"
#endif

// Of the side that is seen.
vec3 facing_normal() {
    if (!material.has_normals) return face_normal();
    return normalize_or(gl_FrontFacing || material.is_foliage ? v_normal : -v_normal, -view.forward);
}

void describe_reflection(inout Surface s) {
    s.metallic = material.metallic;
    s.roughness = material.roughness;
    s.specular = material.specular;
    s.reflectance = material.reflectance;
    float occlusion = 1.0;
    if (bound(material_roughness_map)) {
        vec4 texel = map_texel(material_roughness_map, material.roughness_uv);
        s.roughness *= texel[material.roughness_uv.channel];
        if (material.metallic_in_roughness_map) s.metallic *= texel[material.metallic_uv.channel];
        if (material.occlusion_in_roughness_map) occlusion = texel[material.occlusion_uv.channel];
    }
    if (bound(material_metallic_map)) s.metallic *= map_value(material_metallic_map, material.metallic_uv);
    if (bound(material_occlusion_map)) occlusion = map_value(material_occlusion_map, material.occlusion_uv);
    if (bound(material_specular_map)) s.specular *= map_value(material_specular_map, material.specular_uv);
    if (bound(material_specular_color_map))
        s.reflectance *= map_texel(material_specular_color_map, material.specular_color_uv).rgb;
    s.occlusion = mix(1.0, occlusion, material.occlusion_strength);
    if (material.is_specular_glossiness) {
        s.metallic = 0.0;
        s.roughness = 1.0 - s.roughness;
    }
    if (material.has_normals && !material.is_foliage) s.roughness = filtered_roughness(s.roughness, v_normal);
}

void apply_bump_map(inout Surface s) {
    Uv uv = map_coordinates(material.bump_uv);
    vec4 texel = texel_at(material_bump_map, uv);
    if (material.is_triplanar) {
        vec3 tilt = unflattened(texel.xy, triplanar.first_axis);
        if (triplanar.second_weight > 0.0) {
            vec4 second = texel_at(material_bump_map, second_uv);
            texel = mix(texel, second, triplanar.second_weight);
            tilt = mix(tilt, unflattened(second.xy, triplanar.second_axis), triplanar.second_weight);
        }
        s.normal = tilted_normal(s.normal, v_position, triplanar, tilt * material.normal_scale);
    } else {
        vec2 tilt = texel.xy * 2.0 - 1.0;
        float z = material.bump_is_surface_map ? 0.5 + 0.5 * sqrt(saturate(1.0 - dot(tilt, tilt))) : texel.z;
        s.normal = mapped_normal(s.normal, vec3(texel.xy, z), material.normal_scale, uv);
    }
    if (material.bump_is_surface_map) s.roughness *= texel.z;
}

vec4 mapped_color() {
    vec4 color = material.base_color;
    if (material.has_colors) color *= v_color;
    if (bound(material_base_color_map)) color *= map_texel(material_base_color_map, material.base_color_uv);
    if (bound(material_opacity_map)) color.a *= map_value(material_opacity_map, material.opacity_uv);
    return color;
}

#include "render/surfaces/alpha_to_coverage.glsl"

vec4 color_and_opacity() {
    vec4 color = mapped_color();
    if (material.masks_samples)
        cover_samples(material.is_foliage ? leaf_samples(color.a) : samples_inside_mask(color.a));
    else if (material.is_masked && color.a < material.alpha_cutoff)
        discard;
    if (material.is_points && length(gl_PointCoord - 0.5) > 0.5) discard;
    return vec4(color.rgb, material.is_blended ? color.a : 1.0);
}

Surface describe_surface() {
    prepare_maps();
    vec3 vertex_normal = facing_normal();
    Surface s = plain_surface(v_position, vertex_normal);
    s.is_lit = material.is_lit;
    describe_reflection(s);
    s.emissive = material.emissive;
    if (bound(material_emissive_map)) s.emissive *= map_texel(material_emissive_map, material.emissive_uv).rgb;
    if (bound(material_bump_map)) apply_bump_map(s);
#ifdef LAYERED
    s.layers = describe_layers(s, vertex_normal);
#endif
    s.translucency = material.translucency;
    vec4 color = color_and_opacity(); // Last, because derivatives are undefined after its `discard`.
    s.base_color = color.rgb;
    s.opacity = color.a;
    return s;
}

#include "render/surfaces/passes.glsl"
#endif
