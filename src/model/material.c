#include "model/material.h"

#include "base/hash.h"

#include <assert.h>
#include <string.h>

material material_default(void) {
    material material = {
        .base_color = splat3(1),
        .specular_color = splat3(1),
        .opacity = 1,
        .roughness = 0.5f,
        .specular = 1,
        .ior = 1.5f,
        .normal_scale = 1,
        .occlusion_strength = 1,
        .clearcoat_normal_scale = 1,
        .alpha_cutoff = 0.5f,
        .attenuation_color = splat3(1),
        .iridescence_ior = 1.3f,
        .iridescence_thickness = f2(100, 400),
    };
    for (int role = 0; role < MAP_COUNT; role++) material.maps[role].scale = f2(1, 1);
    return material;
}

material material_copy(const material *source) {
    for (int role = 0; role < MAP_COUNT; role++) image_retain(source->maps[role].image);
    return *source;
}

void material_release(material *material) {
    for (int role = 0; role < MAP_COUNT; role++) {
        image_release(material->maps[role].image);
        material->maps[role].image = NULL;
    }
}

uint64_t material_hash(const material *material) {
    uint64_t hash = HASH_BEFORE(0, material, maps);
    for (int role = 0; role < MAP_COUNT; role++)
        if (material->maps[role].image)
            hash =
                HASH_VALUE(hash_mix(hash + (uint64_t)role, material->maps[role].image->revision), material->maps[role]);
    return hash;
}

image *material_fallback_texture(map_role role) {
    assert(role < MAP_COUNT);
    report ignored = {0};
    image *image = image_create(1, 1, IMAGE_RGBA8, &ignored);
    if (!image) return NULL;
    memset(image->bytes, 255, 4);
    if (role == MAP_BASE_COLOR) memset(image->bytes, 200, 3);
    if (role == MAP_EMISSIVE || role == MAP_METALLIC) memset(image->bytes, 0, 3);
    if (role == MAP_ANISOTROPY) image->bytes[1] = 128;
    if (role == MAP_NORMAL || role == MAP_CLEARCOAT_NORMAL) memset(image->bytes, 128, 2);
    return image;
}
