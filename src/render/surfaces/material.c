#include "render/surfaces/material.h"

#include "render/surfaces/material_maps.h"

static bool is_unlit(const material *material, const mesh *mesh) {
    return material->unlit || (mesh->topology != MESH_TRIANGLES && !mesh->normals);
}

static bool has_own_reflectance(const material *material) {
    return material->specular_glossiness || material->ior != 1.5f || material->maps[MAP_SPECULAR_COLOR].image ||
           distance3(material->specular_color, splat3(1)) > 0;
}

bool material_has_layers(const material *material) {
    return material->clearcoat > 0 || max_component3(material->sheen_color) > 0 || material->iridescence > 0 ||
           material->anisotropy > 0 || material->transmission > 0;
}

draw_stage material_stage(const material *material, const mesh *mesh) {
    if (material->alpha_mode == ALPHA_BLEND) return STAGE_BLENDED;
    if (material->transmission > 0) return STAGE_GLASS;
    bool plain = !is_unlit(material, mesh) && !has_own_reflectance(material) &&
                 max_component3(material->emissive) == 0 && !material_has_layers(material);
    return plain ? STAGE_DEFERRED : STAGE_FORWARD;
}

// A shadow map is all or nothing, so glass casts none.
bool material_casts_shadow(const material *material) {
    return (material->alpha_mode != ALPHA_BLEND || material->opacity >= 0.5f) &&
           material->transmission * (1 - material->metallic) < 0.5f;
}

static float alpha_cutoff(const material *material, surface_pass pass) {
    const float barely_visible = 0.05f; // Whatever can be seen at all counts as ground truth.
    return material->alpha_mode == ALPHA_MASK ? material->alpha_cutoff : pass == PASS_TRUTH ? barely_visible : 0.5f;
}

static bool is_shaded(surface_pass pass) { return pass == PASS_GBUFFER || pass == PASS_FORWARD || pass == PASS_HIT; }

static material_inputs base_inputs(const surface_context *context, const draw *item, const material_maps *maps) {
    const material *material = item->surface;
    const mesh *mesh = item->mesh;
    const bool shaded = is_shaded(context->pass), opaque = material->alpha_mode == ALPHA_OPAQUE;
    const bool smooth = mesh->normals && !material->flat_shaded, is_blades = item->kind == &grass_surface;
    const bool is_triplanar = material->triplanar > 0 && maps->count > 0;
    const map_role bump = material->maps[MAP_NORMAL].image ? MAP_NORMAL : MAP_SURFACE;
    const bool follows_tangents =
        material->anisotropy > 0 ||
        (!is_triplanar && (material->maps[bump].image || material->maps[MAP_CLEARCOAT_NORMAL].image));
    const float f0 = material->specular_glossiness ? 1 : square((material->ior - 1) / (material->ior + 1));
    return MATERIAL_INPUTS(.base_color = with_w(material->base_color, material->opacity),
                           .reflectance = scale3(material->specular_color, f0), .emissive = material->emissive,
                           .metallic = material->metallic, .roughness = material->roughness,
                           .specular = material->specular, .normal_scale = material->normal_scale,
                           .occlusion_strength = material->occlusion_strength, .translucency = material->translucency,
                           .alpha_cutoff = alpha_cutoff(material, context->pass),
                           .triplanar_scale = is_triplanar ? 1 / material->triplanar : 0, .grain_axis = material->grain,
                           .has_normals = smooth,
                           .has_tangents = shaded && smooth && mesh->tangents && follows_tangents,
                           .has_colors = mesh->colors && (shaded || !opaque || context->with_albedo),
                           .has_second_uvs = mesh->uvs[1] && !is_triplanar && maps->uses_second_uvs,
                           .has_uvs = mesh->uvs[0] && !is_triplanar && (maps->count > 0 || follows_tangents),
                           .transforms_uvs = !is_triplanar && maps->transforms_uvs,
                           .is_points = mesh->topology == MESH_POINTS, .is_leaves = mesh->anchors && !is_blades,
                           .is_blades = is_blades,
                           .sways = mesh->sway && context->pass != PASS_SHADOW, // See shadows/crown_sway.h.
                           .is_lit = !is_unlit(material, mesh),
                           .is_masked = material->alpha_mode == ALPHA_MASK || (!opaque && !shaded),
                           .masks_samples = material->alpha_mode == ALPHA_MASK && shaded && context->view->samples > 1,
                           .is_blended = material->alpha_mode == ALPHA_BLEND, .is_foliage = material->foliage,
                           .is_triplanar = is_triplanar, .is_specular_glossiness = material->specular_glossiness,
                           .bump_is_surface_map = bump == MAP_SURFACE,
                           .metallic_in_roughness_map = maps->metallic_in_roughness_map,
                           .occlusion_in_roughness_map = maps->occlusion_in_roughness_map,
                           // clang-format off
        .base_color_map = maps->textures[MAP_BASE_COLOR],         .base_color_uv = maps->uvs[MAP_BASE_COLOR],
        .opacity_map = maps->textures[MAP_OPACITY],               .opacity_uv = maps->uvs[MAP_OPACITY],
        .bump_map = maps->textures[bump],                         .bump_uv = maps->uvs[bump],
        .metallic_map = maps->textures[MAP_METALLIC],             .metallic_uv = maps->uvs[MAP_METALLIC],
        .roughness_map = maps->textures[MAP_ROUGHNESS],           .roughness_uv = maps->uvs[MAP_ROUGHNESS],
        .occlusion_map = maps->textures[MAP_OCCLUSION],           .occlusion_uv = maps->uvs[MAP_OCCLUSION],
        .emissive_map = maps->textures[MAP_EMISSIVE],             .emissive_uv = maps->uvs[MAP_EMISSIVE],
        .specular_map = maps->textures[MAP_SPECULAR],             .specular_uv = maps->uvs[MAP_SPECULAR],
        .specular_color_map = maps->textures[MAP_SPECULAR_COLOR], .specular_color_uv = maps->uvs[MAP_SPECULAR_COLOR]);
    // clang-format on
}

float3 material_absorption(const material *material) {
    float3 absorption = {0};
    for (int i = 0; i < 3 && material->attenuation_distance > 0; i++)
        absorption.at[i] = -logf(maxf(material->attenuation_color.at[i], 1e-6f)) / material->attenuation_distance;
    return absorption;
}

static layer_inputs layers_of(const material *material, const material_maps *maps, const texture *scene_behind) {
    const float angle = radians(material->anisotropy_rotation);
    return LAYER_INPUTS(
            .has_clearcoat = material->clearcoat > 0, .has_sheen = max_component3(material->sheen_color) > 0,
            .has_iridescence = material->iridescence > 0, .has_anisotropy = material->anisotropy > 0,
            .has_transmission = material->transmission > 0, .clearcoat = material->clearcoat,
            .clearcoat_roughness = material->clearcoat_roughness,
            .clearcoat_normal_scale = material->clearcoat_normal_scale, .sheen_color = material->sheen_color,
            .sheen_roughness = material->sheen_roughness, .iridescence = material->iridescence,
            .iridescence_ior = maxf(material->iridescence_ior, 1),
            .iridescence_thickness = material->iridescence_thickness,
            .anisotropy = scale2(f2(cosf(angle), sinf(angle)), material->anisotropy),
            .transmission = material->transmission, .thickness = material->thickness, .ior = maxf(material->ior, 1),
            .absorption = material_absorption(material), .dispersion = material->dispersion,
            .has_dispersion = material->transmission > 0 && material->thickness > 0 && material->dispersion > 0,
            .scene_behind =
                sampled(material->transmission > 0 ? scene_behind : NULL, (sampler){.filter = FILTER_TRILINEAR}),
            .clearcoat_map = maps->textures[MAP_CLEARCOAT], .clearcoat_uv = maps->uvs[MAP_CLEARCOAT],
            .clearcoat_roughness_map = maps->textures[MAP_CLEARCOAT_ROUGHNESS],
            .clearcoat_roughness_uv = maps->uvs[MAP_CLEARCOAT_ROUGHNESS],
            .clearcoat_normal_map = maps->textures[MAP_CLEARCOAT_NORMAL],
            .clearcoat_normal_uv = maps->uvs[MAP_CLEARCOAT_NORMAL], .sheen_color_map = maps->textures[MAP_SHEEN_COLOR],
            .sheen_color_uv = maps->uvs[MAP_SHEEN_COLOR], .sheen_roughness_map = maps->textures[MAP_SHEEN_ROUGHNESS],
            .sheen_roughness_uv = maps->uvs[MAP_SHEEN_ROUGHNESS], .iridescence_map = maps->textures[MAP_IRIDESCENCE],
            .iridescence_uv = maps->uvs[MAP_IRIDESCENCE],
            .iridescence_thickness_map = maps->textures[MAP_IRIDESCENCE_THICKNESS],
            .iridescence_thickness_uv = maps->uvs[MAP_IRIDESCENCE_THICKNESS],
            .anisotropy_map = maps->textures[MAP_ANISOTROPY], .anisotropy_uv = maps->uvs[MAP_ANISOTROPY],
            .transmission_map = maps->textures[MAP_TRANSMISSION], .transmission_uv = maps->uvs[MAP_TRANSMISSION],
            .thickness_map = maps->textures[MAP_THICKNESS], .thickness_uv = maps->uvs[MAP_THICKNESS]);
}

static bool use_material_shader(const surface_context *context, const draw *item) {
    device *device = context->draw->device;
    const material *material = item->surface;
    const bool shaded = is_shaded(context->pass), lit = shaded && !is_unlit(material, item->mesh);
    const bool needs_color = shaded || context->with_albedo || material->alpha_mode != ALPHA_OPAQUE;
    const int roles = lit ? MAP_COUNT : needs_color ? MAP_OPACITY + 1 : 0;
    const material_maps maps = material_maps_of(context, material, roles);
    const material_inputs base = base_inputs(context, item, &maps);
    const view_inputs *view = &context->view_inputs;
    const wind_inputs *wind = &context->wind;
    const view_lighting *light = context->lighting;
    if (context->pass == PASS_GBUFFER) {
        device_use_shader(device, material_gbuffer_shader(&base, view, wind));
    } else if (context->pass == PASS_SHADOW) {
        device_use_shader(device, material_shadow_shader(&base, view, wind));
    } else if (context->pass == PASS_HIT) {
        const layer_inputs layers = layers_of(material, &maps, NULL);
        device_use_shader(device, material_hit_shader(&layers, &base, view, wind));
    } else if (context->motion) {
        const deformation_inputs deformation = DEFORMATION_INPUTS(.seconds = context->motion->seconds,
                                                                  .has_shifts = context->motion->vertex_shifts != NULL);
        device_use_shader(device, material_motion_shader(&deformation, &base, view, wind));
    } else if (context->pass == PASS_TRUTH) {
        device_use_shader(device, material_truth_shader(&base, view, wind));
    } else if (lit && material_has_layers(material)) {
        const layer_inputs layers = layers_of(material, &maps, light->scene_behind);
        device_use_shader(device, material_layered_shader(&light->environment, &light->lamps, &layers, &base,
                                                          &light->screen_space, &light->suns, view, wind));
    } else {
        device_use_shader(device, material_forward_shader(&light->environment, &light->lamps, &base,
                                                          &light->screen_space, &light->suns, view, wind));
    }
    return base.is_masked || base.is_points;
}

const surface_kind material_surface = {use_material_shader, .same_for_any_mesh = false};
const surface_kind grass_surface = {use_material_shader, .same_for_any_mesh = true};
