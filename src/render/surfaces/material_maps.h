// A material's texture maps, as material_maps.glsl takes them.
#pragma once

#include "render/draw/surface.h"

typedef struct material_maps {
    texture_binding textures[MAP_COUNT];
    shader_map_uv uvs[MAP_COUNT];
    int count; ///< Of those that are bound.
    bool uses_second_uvs, transforms_uvs;
    bool metallic_in_roughness_map, occlusion_in_roughness_map; ///< One fetch serves them, and they are not bound.
} material_maps;

/// Uploads the maps of the frame's materials together, which is quicker than one by one.
void material_maps_upload(uploads *uploads, const frame *frame);
/// Those of the first `roles` roles. Maps past the device's texture units are left out.
material_maps material_maps_of(const surface_context *context, const material *material, int roles);
