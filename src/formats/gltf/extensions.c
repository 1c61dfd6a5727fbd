// Which extensions are read, and what becomes of the others.
#include "formats/gltf/reader.h"

#include <string.h>

// Material extensions are listed with their properties, in materials.c. A name that ends in _ stands for a family.
static const char *const supported[] = {
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_texture_basisu",
    "KHR_animation_pointer",
#if DIORAMA_DRACO
    "KHR_draco_mesh_compression",
#endif
    "KHR_gaussian_splatting",
    "KHR_lights_punctual",
    "KHR_materials_variants",
    "KHR_mesh_quantization",
    "KHR_node_visibility",
    "KHR_texture_transform",
    NULL,
};

// Metadata, picking, physics and sound.
static const char *const invisible[] = {
    "AGI_stk_metadata",
    "EXT_instance_features",
    "EXT_manifold",
    "EXT_mesh_features",
    "EXT_structural_metadata",
    "FB_geometry_metadata",
    "KHR_audio",
    "KHR_audio_",
    "KHR_implicit_shapes",
    "KHR_node_hoverability",
    "KHR_node_selectability",
    "KHR_physics_",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MSFT_audio_emitter",
    "OMI_physics_",
    NULL,
};

// Other encodings of what the file holds in plain glTF too, unless it requires them.
static const char *const redundant[] = {
    "EXT_texture_",
    "KHR_draco_mesh_compression",
    "KHR_meshopt_compression",
    "MSFT_lod",
    "MSFT_packing_",
    "MSFT_texture_dds",
    NULL,
};

static bool is_listed(const char *name, const char *const *list) {
    for (; *list; list++) {
        size_t length = strlen(*list);
        if (strncmp(name, *list, length) == 0 && (!name[length] || name[length - 1] == '_')) return true;
    }
    return false;
}

static bool is_handled(const char *name) {
    return gltf_knows_material_extension(name) || is_listed(name, supported) || is_listed(name, invisible);
}

bool gltf_check_extensions(const gltf_reader *reader) {
    field required = field_member(reader->root, "extensionsRequired");
    for (size_t i = 0; i < field_count(required); i++) {
        const char *name = field_text(field_required(field_item(required, i)));
        if (name && !is_handled(name)) field_fail(field_item(required, i), "the extension %s is not supported", name);
    }
    field used = field_member(reader->root, "extensionsUsed");
    for (size_t i = 0; i < json_count(used.json); i++) {
        const char *name = json_text(field_item(used, i).json);
        if (name && !is_handled(name) && !is_listed(name, redundant))
            field_warn(field_item(used, i), "the extension %s is not supported, so the model is drawn without it",
                       name);
    }
    return field_ok(used);
}
