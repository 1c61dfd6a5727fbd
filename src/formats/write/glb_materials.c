// Materials, with their maps packed into the channels that glTF prescribes.
#include "base/hash.h"
#include "formats/write/glb.h"

enum { RED, GREEN, BLUE, ALPHA };

static size_t add_texture(glb_writer *writer, const material_map *used, const texture_recipe *recipe) {
    enum { NEAREST = 9728, LINEAR = 9729, NEAREST_MIPMAP_LINEAR = 9986, LINEAR_MIPMAP_LINEAR = 9987 };
    static const int wraps[] = {[WRAP_REPEAT] = 10497, [WRAP_CLAMP] = 33071, [WRAP_MIRROR] = 33648};
    static const int minifiers[2][2] = {{LINEAR_MIPMAP_LINEAR, NEAREST_MIPMAP_LINEAR}, {LINEAR, NEAREST}};
    const int sampler[] = {used->magnify_nearest ? NEAREST : LINEAR, minifiers[used->no_mipmaps][used->minify_nearest],
                           wraps[used->wrap[0]], wraps[used->wrap[1]]};
    size_t source = packed_textures_add(&writer->packed, recipe), index = 0;
    if (!index_table_add(&writer->texture_indices, HASH_VALUE(hash_mix(0, source), sampler), &index)) return index;
    text_append(list_next(&writer->samplers), "{\"magFilter\":%d,\"minFilter\":%d,\"wrapS\":%d,\"wrapT\":%d}",
                sampler[0], sampler[1], sampler[2], sampler[3]);
    text_append(list_next(&writer->textures), "{\"source\":%zu,\"sampler\":%zu}", source, index);
    return index;
}

/// A reference to a texture. Where several maps are packed into it, they are all placed as `map` is.
typedef struct texture_use {
    const char *key;
    const material_map *map;
    texture_recipe recipe;
    const char *strength_key;
    float strength;
} texture_use;

static void append_texture(glb_writer *writer, text_builder *text, texture_use use) {
    const material_map *used = use.map;
    if (!used->image) return;
    append_key(text, use.key);
    text_append(text, "{\"index\":%zu,\"texCoord\":%d", add_texture(writer, used, &use.recipe), used->uv_set);
    if (use.strength_key) append_numbers(text, use.strength_key, &use.strength, 1);
    if (used->rotation != 0 || used->offset.x != 0 || used->offset.y != 0 || used->scale.x != 1 || used->scale.y != 1) {
        text_append(text, ",\"extensions\":{");
        append_extension(writer, text, "KHR_texture_transform");
        text_append(text, "{");
        append_numbers(text, "offset", used->offset.at, 2);
        append_numbers(text, "rotation", &used->rotation, 1);
        append_numbers(text, "scale", used->scale.at, 2);
        text_append(text, "}}");
    }
    text_append(text, "}");
}

static texture_use use_colors(const char *key, const material_map *used) {
    return (texture_use){key, used, .recipe = recipe_of_colors(used->image)};
}

static texture_use with_channel(texture_use use, int channel, const material_map *used) {
    use.recipe.channels[channel].sources[0] = source_of_map(used);
    if (!use.map || !use.map->image) use.map = used;
    return use;
}

static texture_use use_channel(const char *key, int channel, const material_map *used) {
    return with_channel((texture_use){key, .recipe = recipe_of_colors(NULL)}, channel, used);
}

static texture_use with_strength(texture_use use, const char *key, float strength) {
    use.strength_key = key;
    use.strength = strength;
    return use;
}

static void append_fraction(text_builder *text, const char *key, float value) {
    append_numbers(text, key, &(float){saturate(value)}, 1);
}

static float3 saturate3(float3 color) { return min3(max3(color, splat3(0)), splat3(1)); }

static void append_color(glb_writer *writer, text_builder *text, const char *factor_key, const char *texture_key,
                         const material *material) {
    float4 color = with_w(saturate3(material->base_color), saturate(material->opacity));
    append_numbers(text, factor_key, color.at, 4);
    texture_use use = use_colors(texture_key, &material->maps[MAP_BASE_COLOR]);
    if (material->alpha_mode != ALPHA_OPAQUE) {
        use.recipe.channels[ALPHA] = recipe_of_opacity(material);
        if (!use.map->image) use.map = &material->maps[MAP_OPACITY];
    }
    append_texture(writer, text, use);
}

static void begin_extension(glb_writer *writer, text_builder *text, const char *name) {
    append_extension(writer, text, name);
    text_append(text, "{");
}

static void append_specular_glossiness(glb_writer *writer, text_builder *text, const material *material) {
    const material_map *maps = material->maps;
    begin_extension(writer, text, "KHR_materials_pbrSpecularGlossiness");
    append_color(writer, text, "diffuseFactor", "diffuseTexture", material);
    float3 specular = saturate3(material->specular_color);
    append_numbers(text, "specularFactor", specular.at, 3);
    append_fraction(text, "glossinessFactor", material->roughness);
    append_texture(
        writer, text,
        with_channel(use_colors("specularGlossinessTexture", &maps[MAP_SPECULAR_COLOR]), ALPHA, &maps[MAP_ROUGHNESS]));
    text_append(text, "}");
}

static void append_finish(glb_writer *writer, text_builder *text, const material *material) {
    const material_map *maps = material->maps;
    if (material->specular != 1 || distance3(material->specular_color, splat3(1)) > 0 || maps[MAP_SPECULAR].image ||
        maps[MAP_SPECULAR_COLOR].image) {
        begin_extension(writer, text, "KHR_materials_specular");
        append_fraction(text, "specularFactor", material->specular);
        append_numbers(text, "specularColorFactor", material->specular_color.at, 3);
        append_texture(writer, text, use_channel("specularTexture", ALPHA, &maps[MAP_SPECULAR]));
        append_texture(writer, text, use_colors("specularColorTexture", &maps[MAP_SPECULAR_COLOR]));
        text_append(text, "}");
    }
    if (material->ior != material_default().ior) {
        begin_extension(writer, text, "KHR_materials_ior");
        append_numbers(text, "ior", &(float){material->ior == 0 ? 0 : maxf(material->ior, 1)}, 1);
        text_append(text, "}");
    }
    if (material->clearcoat > 0) {
        begin_extension(writer, text, "KHR_materials_clearcoat");
        append_fraction(text, "clearcoatFactor", material->clearcoat);
        append_fraction(text, "clearcoatRoughnessFactor", material->clearcoat_roughness);
        append_texture(writer, text, use_channel("clearcoatTexture", RED, &maps[MAP_CLEARCOAT]));
        append_texture(writer, text, use_channel("clearcoatRoughnessTexture", GREEN, &maps[MAP_CLEARCOAT_ROUGHNESS]));
        append_texture(writer, text,
                       with_strength(use_colors("clearcoatNormalTexture", &maps[MAP_CLEARCOAT_NORMAL]), "scale",
                                     material->clearcoat_normal_scale));
        text_append(text, "}");
    }
}

static void append_glass(glb_writer *writer, text_builder *text, const material *material) {
    if (material->transmission == 0) return;
    begin_extension(writer, text, "KHR_materials_transmission");
    append_fraction(text, "transmissionFactor", material->transmission);
    append_texture(writer, text, use_channel("transmissionTexture", RED, &material->maps[MAP_TRANSMISSION]));
    text_append(text, "}");
    if (material->thickness == 0) return;
    begin_extension(writer, text, "KHR_materials_volume");
    append_numbers(text, "thicknessFactor", &material->thickness, 1);
    append_numbers(text, "attenuationColor", material->attenuation_color.at, 3);
    if (material->attenuation_distance > 0)
        append_numbers(text, "attenuationDistance", &material->attenuation_distance, 1);
    append_texture(writer, text, use_channel("thicknessTexture", GREEN, &material->maps[MAP_THICKNESS]));
    text_append(text, "}");
    if (material->dispersion == 0) return;
    begin_extension(writer, text, "KHR_materials_dispersion");
    append_numbers(text, "dispersion", &material->dispersion, 1);
    text_append(text, "}");
}

static void append_sheen_and_iridescence(glb_writer *writer, text_builder *text, const material *material) {
    const material_map *maps = material->maps;
    if (max_component3(material->sheen_color) > 0) {
        begin_extension(writer, text, "KHR_materials_sheen");
        append_numbers(text, "sheenColorFactor", material->sheen_color.at, 3);
        append_fraction(text, "sheenRoughnessFactor", material->sheen_roughness);
        append_texture(writer, text, use_colors("sheenColorTexture", &maps[MAP_SHEEN_COLOR]));
        append_texture(writer, text, use_channel("sheenRoughnessTexture", ALPHA, &maps[MAP_SHEEN_ROUGHNESS]));
        text_append(text, "}");
    }
    if (material->iridescence == 0) return;
    begin_extension(writer, text, "KHR_materials_iridescence");
    append_fraction(text, "iridescenceFactor", material->iridescence);
    append_numbers(text, "iridescenceIor", &(float){maxf(material->iridescence_ior, 1)}, 1);
    if (maps[MAP_IRIDESCENCE_THICKNESS].image)
        append_numbers(text, "iridescenceThicknessMinimum", &material->iridescence_thickness.x, 1);
    append_numbers(text, "iridescenceThicknessMaximum", &material->iridescence_thickness.y, 1);
    append_texture(writer, text, use_channel("iridescenceTexture", RED, &maps[MAP_IRIDESCENCE]));
    append_texture(writer, text, use_channel("iridescenceThicknessTexture", GREEN, &maps[MAP_IRIDESCENCE_THICKNESS]));
    text_append(text, "}");
}

static void append_anisotropy(glb_writer *writer, text_builder *text, const material *material) {
    if (material->anisotropy == 0) return;
    begin_extension(writer, text, "KHR_materials_anisotropy");
    append_fraction(text, "anisotropyStrength", material->anisotropy);
    append_numbers(text, "anisotropyRotation", &(float){radians(material->anisotropy_rotation)}, 1);
    append_texture(writer, text, use_colors("anisotropyTexture", &material->maps[MAP_ANISOTROPY]));
    text_append(text, "}");
}

static void append_extensions(glb_writer *writer, text_builder *text, const material *material,
                              float emissive_strength) {
    text_builder inside = {0};
    if (material->unlit) {
        begin_extension(writer, &inside, "KHR_materials_unlit");
        text_append(&inside, "}");
    } else if (material->specular_glossiness) {
        append_specular_glossiness(writer, &inside, material);
    } else {
        append_finish(writer, &inside, material);
        append_glass(writer, &inside, material);
        append_sheen_and_iridescence(writer, &inside, material);
        append_anisotropy(writer, &inside, material);
    }
    if (emissive_strength > 1 && !material->unlit) {
        begin_extension(writer, &inside, "KHR_materials_emissive_strength");
        append_numbers(&inside, "emissiveStrength", &emissive_strength, 1);
        text_append(&inside, "}");
    }
    if (inside.count) text_append(text, ",\"extensions\":{%s}", inside.items);
    free(inside.items);
}

size_t glb_add_material(glb_writer *writer, const material *material) {
    static const char *const alpha_modes[] = {"OPAQUE", "MASK", "BLEND"};
    size_t index = 0;
    if (!index_table_add(&writer->material_indices, (uintptr_t)material, &index)) return index;
    const material_map *maps = material->maps;
    text_builder *text = list_next(&writer->materials);
    text_append(text, "{\"name\":\"material_%zu\",\"pbrMetallicRoughness\":{", index + 1);
    append_color(writer, text, "baseColorFactor", "baseColorTexture", material);
    bool glossy = material->specular_glossiness; // These values are then for readers that lack the extension.
    append_fraction(text, "metallicFactor", glossy ? 0 : material->metallic);
    append_fraction(text, "roughnessFactor", glossy ? 1 - material->roughness : material->roughness);
    if (!glossy)
        append_texture(writer, text,
                       with_channel(use_channel("metallicRoughnessTexture", GREEN, &maps[MAP_ROUGHNESS]), BLUE,
                                    &maps[MAP_METALLIC]));
    text_append(text, "},\"doubleSided\":%s,\"alphaMode\":\"%s\"", material->double_sided ? "true" : "false",
                alpha_modes[material->alpha_mode]);
    if (material->alpha_mode == ALPHA_MASK)
        append_numbers(text, "alphaCutoff", &(float){maxf(material->alpha_cutoff, 0)}, 1);
    append_texture(writer, text,
                   with_strength(use_colors("normalTexture", &maps[MAP_NORMAL]), "scale", material->normal_scale));
    append_texture(writer, text,
                   with_strength(use_channel("occlusionTexture", RED, &maps[MAP_OCCLUSION]), "strength",
                                 saturate(material->occlusion_strength)));
    float emissive_strength = maxf(max_component3(material->emissive), 1);
    float3 emissive = saturate3(scale3(material->emissive, 1 / emissive_strength));
    append_numbers(text, "emissiveFactor", emissive.at, 3);
    append_texture(writer, text, use_colors("emissiveTexture", &maps[MAP_EMISSIVE]));
    append_extensions(writer, text, material, emissive_strength);
    text_append(text, "}");
    return index;
}
