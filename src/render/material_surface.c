#include "render/material_surface.h"

#include "render/material_maps.h"
#include "render/renderer.h"

static bool is_unlit(const material *surface, const mesh *geometry) {
    return surface->unlit || (geometry->topology != MESH_TRIANGLES && !geometry->normals);
}

static bool has_own_reflectance(const material *surface) {
    return surface->specular_glossiness || surface->ior != 1.5f || surface->maps[MAP_SPECULAR_COLOR].image ||
           distance3(surface->specular_color, splat3(1)) > 0;
}

draw_stage material_stage(const material *surface, const mesh *geometry) {
    if (surface->alpha_mode == ALPHA_BLEND) return STAGE_BLENDED;
    if (surface->transmission > 0) return STAGE_GLASS;
    bool plain = !is_unlit(surface, geometry) && !has_own_reflectance(surface) &&
                 max_component3(surface->emissive) == 0 && surface->clearcoat == 0 &&
                 max_component3(surface->sheen_color) == 0 && surface->iridescence == 0 && surface->anisotropy == 0;
    return plain ? STAGE_DEFERRED : STAGE_FORWARD;
}

// A shadow map is all or nothing, so glass casts none.
bool material_casts_shadow(const material *surface) {
    return (surface->alpha_mode != ALPHA_BLEND || surface->opacity >= 0.5f) &&
           surface->transmission * (1 - surface->metallic) < 0.5f;
}

static void bind_reflection(gpu *device, const material *surface, text_builder *defines) {
    define_if(defines, "SPECULAR_GLOSSINESS", surface->specular_glossiness);
    define_if(defines, "OWN_REFLECTANCE", has_own_reflectance(surface));
    define_if(defines, "CLEARCOAT", surface->clearcoat > 0);
    float head_on = surface->specular_glossiness ? 1 : square((surface->ior - 1) / (surface->ior + 1));
    GPU_SET(device, "u_reflectance", scale3(surface->specular_color, head_on));
    GPU_SET(device, "u_emissive", surface->emissive);
    GPU_SET(device, "u_clearcoat",
            f3(surface->clearcoat, surface->clearcoat_roughness, surface->clearcoat_normal_scale));
}

static void bind_layers(gpu *device, const material *surface, text_builder *defines) {
    define_if(defines, "SHEEN", max_component3(surface->sheen_color) > 0);
    define_if(defines, "IRIDESCENCE", surface->iridescence > 0);
    define_if(defines, "ANISOTROPY", surface->anisotropy > 0);
    define_if(defines, "TRANSMISSION", surface->transmission > 0);
    float turn = radians(surface->anisotropy_rotation);
    float3 absorption = {0};
    for (int i = 0; i < 3 && surface->attenuation_distance > 0; i++)
        absorption.at[i] = -logf(maxf(surface->attenuation_color.at[i], 1e-6f)) / surface->attenuation_distance;
    GPU_SET(device, "u_sheen", with_w(surface->sheen_color, surface->sheen_roughness));
    GPU_SET(device, "u_film",
            f4(surface->iridescence, maxf(surface->iridescence_ior, 1), surface->iridescence_thickness.x,
               surface->iridescence_thickness.y));
    GPU_SET(device, "u_brush", scale2(f2(cosf(turn), sinf(turn)), surface->anisotropy));
    GPU_SET(device, "u_glass", f3(surface->transmission, surface->thickness, maxf(surface->ior, 1)));
    GPU_SET(device, "u_absorption", absorption);
}

static void bind_material(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    const material *surface = item->surface;
    const mesh *geometry = item->mesh;
    bool shaded = pass == PASS_GBUFFER || pass == PASS_FORWARD, opaque = surface->alpha_mode == ALPHA_OPAQUE;
    bool lit = shaded && !is_unlit(surface, geometry);
    bool has_normal_map =
        surface->triplanar == 0 && (surface->maps[MAP_NORMAL].image || surface->maps[MAP_SURFACE].image ||
                                    surface->maps[MAP_CLEARCOAT_NORMAL].image);
    bool smooth = geometry->normals && !surface->flat_shaded && pass != PASS_SHADOW;
    define_if(defines, "HAS_NORMALS", smooth);
    define_if(defines, "FOLIAGE", smooth && surface->foliage);
    define_if(defines, "POINTS", geometry->topology == MESH_POINTS);
    define_if(defines, "CROWD", geometry->anchors);
    // Shadows are of the pose at rest, so that they can be kept.
    define_if(defines, "SWAYS", geometry->sway && pass != PASS_SHADOW);
    define_if(defines, "HAS_TANGENTS",
              lit && (has_normal_map || surface->anisotropy > 0) && smooth && geometry->tangents);
    define_if(defines, "HAS_COLORS", geometry->colors && (shaded || !opaque));
    define_if(defines, "UNLIT", shaded && !lit);
    define_if(defines, "BLENDED", surface->alpha_mode == ALPHA_BLEND && shaded);
    define_if(defines, "MASKED", surface->alpha_mode == ALPHA_MASK || (!opaque && !shaded));
    if (shaded || !opaque) material_maps_bind(engine, surface, lit, defines);
    if (lit && pass == PASS_FORWARD) {
        bind_reflection(engine->gpu, surface, defines);
        bind_layers(engine->gpu, surface, defines);
    }

    // Whatever can be seen at all counts as ground truth.
    float cutoff = surface->alpha_mode == ALPHA_MASK ? surface->alpha_cutoff : pass == PASS_TRUTH ? 0.05f : 0.5f;
    GPU_SET(engine->gpu, "u_base_color", with_w(surface->base_color, surface->opacity));
    GPU_SET(engine->gpu, "u_finish",
            f4(surface->metallic, surface->roughness, surface->specular, surface->normal_scale));
    GPU_SET(engine->gpu, "u_occlusion_strength", surface->occlusion_strength);
    GPU_SET(engine->gpu, "u_alpha_cutoff", cutoff);
    GPU_SET(engine->gpu, "u_translucency", surface->translucency);
}

static void bind_grass(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    bind_material(engine, item, pass, defines);
    define_if(defines, "BLADES", true);
}

const surface_kind material_surface = {SHADER("material"), bind_material, false};
const surface_kind grass_surface = {SHADER("material"), bind_grass, true};
