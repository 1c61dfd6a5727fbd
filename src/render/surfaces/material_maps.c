#include "render/surfaces/material_maps.h"

// At most. OpenGL 3.3 promises a shader only 16 in all.
static int lighting_textures(const surface_context *context) {
    enum { USUAL = 11, FOR_A_SWARM = 1, FOR_BOUNCES = 5 };
    const bool has_swarm = context->lighting && context->lighting->screen_space.swarm_vectors.storage;
    return USUAL + (has_swarm ? FOR_A_SWARM : 0) + (context->draw->frame->environment.bounces > 0 ? FOR_BOUNCES : 0);
}

static image_upload map_upload(const material *material, map_role role) {
    const material_map *map = &material->maps[role];
    const bool masks = role == MAP_BASE_COLOR && material->alpha_mode == ALPHA_MASK;
    // The cutoff as the map's own alpha meets it.
    const float cutoff = masks ? material->alpha_cutoff / maxf(material->opacity, 1e-3f) : 0;
    return (image_upload){map->image, map_is_color(role), !map->no_mipmaps, cutoff};
}

void material_maps_upload(uploads *uploads, const frame *frame) {
    ARRAY(image_upload) requests = {0};
    map visited = {0};
    const material *last = NULL;
    EACH(item, frame->items) {
        if (item->material == last || map_get(&visited, (uintptr_t)item->material)) continue;
        last = item->material;
        map_add(&visited, (uintptr_t)last, item);
        for (int role = 0; role < MAP_COUNT; role++)
            if (last->maps[role].image) PUSH(requests, map_upload(last, role));
    }
    upload_images(uploads, requests.items, requests.count);
    map_free(&visited, NULL);
    free(requests.items);
}

static sampler map_sampler(const surface_context *context, const material *material, map_role role) {
    static const texture_address addresses[] = {
        [WRAP_REPEAT] = ADDRESS_REPEAT, [WRAP_CLAMP] = ADDRESS_CLAMP, [WRAP_MIRROR] = ADDRESS_MIRROR};
    const material_map *map = &material->maps[role];
    // A change of mip level cannot be seen among leaves, nor in the fine grain of a generated texture.
    sampler sampler =
        repeating_sampler(context, map_is_color(role) && !material->foliage && !material->maps[MAP_SURFACE].image);
    if (map->no_mipmaps)
        sampler.filter = map->minify_nearest ? FILTER_NEAREST : FILTER_BILINEAR;
    else if (map->minify_nearest)
        sampler = (struct sampler){.filter = FILTER_NEAREST_MIP};
    sampler.address_u = addresses[map->wrap[0]];
    sampler.address_v = addresses[map->wrap[1]];
    sampler.magnify_nearest = map->magnify_nearest;
    return sampler;
}

static shader_map_uv map_uv(const material_map *map) {
    const float c = cosf(map->rotation), s = sinf(map->rotation);
    return SHADER_MAP_UV(.u_row = f3(c * map->scale.x, s * map->scale.y, map->offset.x), .uv_set = map->uv_set,
                         .v_row = f3(-s * map->scale.x, c * map->scale.y, map->offset.y), .channel = map->channel);
}

static bool is_in_roughness_map(const material *material, map_role role) {
    material_map other = material->maps[role];
    other.channel = material->maps[MAP_ROUGHNESS].channel;
    return other.image && HASH_VALUE(0, other) == HASH_VALUE(0, material->maps[MAP_ROUGHNESS]);
}

material_maps material_maps_of(const surface_context *context, const material *material, int roles) {
    const int max_count = device_describe(context->draw->device)->texture_units - lighting_textures(context);
    material_maps maps = {
        .metallic_in_roughness_map = roles > MAP_ROUGHNESS && is_in_roughness_map(material, MAP_METALLIC),
        .occlusion_in_roughness_map = roles > MAP_OCCLUSION && is_in_roughness_map(material, MAP_OCCLUSION)};
    for (int role = 0; role < roles; role++) {
        const material_map *map = &material->maps[role];
        if (!map->image) continue;
        maps.uvs[role] = map_uv(map);
        maps.transforms_uvs |= map->rotation != 0 || map->scale.x != 1 || map->scale.y != 1 || length2(map->offset) > 0;
        maps.uses_second_uvs |= map->uv_set == 1;
        if ((role == MAP_METALLIC && maps.metallic_in_roughness_map) ||
            (role == MAP_OCCLUSION && maps.occlusion_in_roughness_map) || maps.count == max_count)
            continue;
        maps.textures[role] = sampled(upload_image(context->draw->uploads, map_upload(material, role)),
                                      map_sampler(context, material, role));
        maps.count++;
    }
    return maps;
}
