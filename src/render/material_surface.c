#include "render/material_surface.h"

#include "render/crowd.h"
#include "render/renderer.h"

enum { MOST_TEXTURES = 13 }; // That material.glsl has samplers for. The maps of a material with more are left out.

static const char *const map_names[MAP_COUNT] = {
    "BASE_COLOR",  "OPACITY",         "NORMAL",         "METALLIC",  "ROUGHNESS",           "OCCLUSION",
    "EMISSIVE",    "SPECULAR",        "SPECULAR_COLOR", "CLEARCOAT", "CLEARCOAT_ROUGHNESS", "CLEARCOAT_NORMAL",
    "SHEEN_COLOR", "SHEEN_ROUGHNESS", "TRANSMISSION",   "THICKNESS", "IRIDESCENCE",         "IRIDESCENCE_THICKNESS",
    "ANISOTROPY",  "SURFACE",
};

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
    bool plain = !is_unlit(surface, geometry) && !has_own_reflectance(surface) && largest3(surface->emissive) == 0 &&
                 surface->clearcoat == 0 && largest3(surface->sheen_color) == 0 && surface->iridescence == 0 &&
                 surface->anisotropy == 0;
    return plain ? STAGE_DEFERRED : STAGE_FORWARD;
}

// A shadow map is all or nothing, so glass casts none.
bool material_casts_shadow(const material *surface) {
    return (surface->alpha_mode != ALPHA_BLEND || surface->opacity >= 0.5f) &&
           surface->transmission * (1 - surface->metallic) < 0.5f;
}

static image_upload map_upload(const material *surface, map_role role) {
    const material_map *used = &surface->maps[role];
    bool masks = role == MAP_BASE_COLOR && surface->alpha_mode == ALPHA_MASK;
    float cutoff =
        masks ? surface->alpha_cutoff / maxf(surface->opacity, 1e-3f) : 0; // As the map's own alpha meets it.
    return (image_upload){used->image, map_is_color(role), !used->no_mipmaps, cutoff};
}

void material_maps_upload(renderer *engine) {
    ARRAY(image_upload) missing = {0};
    map seen = {0};
    EACH(item, engine->frame->items) {
        if (map_get(&seen, (uintptr_t)item->material)) continue;
        map_add(&seen, (uintptr_t)item->material, item);
        for (int role = 0; role < MAP_COUNT; role++) {
            image_upload request = map_upload(item->material, role);
            if (request.source && !image_is_uploaded(&engine->uploads, request)) PUSH(missing, request);
        }
    }
    upload_images(&engine->uploads, missing.items, missing.count);
    map_free(&seen, NULL);
    free(missing.items);
}

/// The distinct textures and uv transforms among a material's maps. Maps that share both cost one fetch.
typedef struct map_slots {
    const gpu_texture *textures[MAP_COUNT];
    gpu_sampler samplers[MAP_COUNT];
    float3 transforms[MAP_COUNT][2];
    int texture_count, transform_count;
} map_slots;

static int texture_slot(renderer *engine, map_slots *slots, const material *surface, map_role role) {
    static const gpu_wrap wraps[] = {[WRAP_REPEAT] = GPU_REPEAT, [WRAP_CLAMP] = GPU_CLAMP, [WRAP_MIRROR] = GPU_MIRROR};
    const material_map *used = &surface->maps[role];
    const gpu_texture *texture = upload_image(&engine->uploads, map_upload(surface, role));
    // A change of mip level cannot be seen among leaves, nor in the fine grain of a generated texture.
    bool shows_levels = map_is_color(role) && !surface->foliage && !surface->maps[MAP_SURFACE].image;
    gpu_sampler sampler = renderer_map_sampler(engine, shows_levels);
    if (used->no_mipmaps) sampler.filter = used->minify_nearest ? GPU_NEAREST : GPU_BILINEAR;
    sampler.wrap_u = wraps[used->wrap[0]];
    sampler.wrap_v = wraps[used->wrap[1]];
    sampler.blocky = used->magnify_nearest;
    for (int slot = 0; slot < slots->texture_count; slot++)
        if (slots->textures[slot] == texture && gpu_sampler_key(slots->samplers[slot]) == gpu_sampler_key(sampler))
            return slot;
    int slot = slots->texture_count++;
    slots->textures[slot] = texture;
    slots->samplers[slot] = sampler;
    char name[] = "u_map_a";
    name[sizeof name - 2] += (char)slot;
    gpu_set_texture(engine->gpu, name, texture, sampler);
    return slot;
}

// Returns -1 for the identity.
static int transform_slot(map_slots *slots, const material_map *used) {
    if (used->rotation == 0 && used->scale.x == 1 && used->scale.y == 1 && used->offset.x == 0 && used->offset.y == 0)
        return -1;
    float c = cosf(used->rotation), s = sinf(used->rotation);
    float3 u = f3(c * used->scale.x, s * used->scale.y, used->offset.x),
           v = f3(-s * used->scale.x, c * used->scale.y, used->offset.y);
    for (int slot = 0; slot < slots->transform_count; slot++)
        if (distance3(slots->transforms[slot][0], u) == 0 && distance3(slots->transforms[slot][1], v) == 0) return slot;
    slots->transforms[slots->transform_count][0] = u;
    slots->transforms[slots->transform_count][1] = v;
    return slots->transform_count++;
}

// For each map, defines ROLE_UV, ROLE_MAP (its texel) and ROLE_CHANNEL.
static void bind_maps(renderer *engine, const material *surface, int role_count, text_builder *defines) {
    map_slots slots = {0};
    for (int role = 0; role < role_count; role++) {
        const material_map *used = &surface->maps[role];
        if (!used->image || slots.texture_count == MOST_TEXTURES) continue;
        const char *name = map_names[role];
        int transform = transform_slot(&slots, used);
        if (transform < 0)
            text_append(defines, "#define %s_UV v_uv%d\n", name, used->uv_set);
        else
            text_append(defines, "#define %s_UV transformed(v_uv%d, %d)\n", name, used->uv_set, transform);
        char letter = (char)('a' + texture_slot(engine, &slots, surface, role));
        if (surface->triplanar > 0)
            text_append(defines, "#define %s_MAP projected_texel(u_map_%c, projection)\n", name, letter);
        else
            text_append(defines, "#define %s_MAP texture(u_map_%c, %s_UV)\n", name, letter, name);
        text_append(defines, "#define %s_CHANNEL %d\n", name, used->channel);
        if (role == (surface->maps[MAP_NORMAL].image ? MAP_NORMAL : MAP_SURFACE))
            text_append(defines, "#define BUMP_PICTURE u_map_%c\n", letter);
    }
    define_if(defines, "TRIPLANAR", surface->triplanar > 0 && slots.texture_count > 0);
    if (surface->triplanar > 0) GPU_SET(engine->gpu, "u_triplanar", f2(1 / surface->triplanar, (float)surface->grain));
    if (slots.transform_count == 0) return;
    text_append(defines, "#define UV_TRANSFORMS %d\n", slots.transform_count);
    gpu_set(engine->gpu, "u_uv_rows", slots.transforms, slots.transform_count * sizeof *slots.transforms);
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
    define_if(defines, "SHEEN", largest3(surface->sheen_color) > 0);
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
    if (shaded || !opaque) bind_maps(engine, surface, lit ? MAP_COUNT : MAP_OPACITY + 1, defines);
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
    if (geometry->anchors) GPU_SET(engine->gpu, "u_least_share", crowd_least_share(geometry->vertex_count));
}

static void bind_grass(renderer *engine, const draw *item, surface_pass pass, text_builder *defines) {
    bind_material(engine, item, pass, defines);
    define_if(defines, "BLADES", true);
    GPU_SET(engine->gpu, "u_least_share", 1e-6f);
}

const surface_kind material_surface = {SHADER("material"), bind_material, false};
const surface_kind grass_surface = {SHADER("material"), bind_grass, true};
