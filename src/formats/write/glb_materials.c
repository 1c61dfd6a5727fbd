// Materials, with their maps packed into the channels that glTF prescribes.
#include "base/hash.h"
#include "formats/write/glb.h"

enum { RED, GREEN, BLUE, ALPHA };

static size_t add_texture(glb_writer *writer, const material_map *used, const picture_recipe *recipe) {
    enum { NEAREST = 9728, LINEAR = 9729, NEAREST_MIPMAP_LINEAR = 9986, LINEAR_MIPMAP_LINEAR = 9987 };
    static const int wraps[] = {[WRAP_REPEAT] = 10497, [WRAP_CLAMP] = 33071, [WRAP_MIRROR] = 33648};
    static const int minifiers[2][2] = {{LINEAR_MIPMAP_LINEAR, NEAREST_MIPMAP_LINEAR}, {LINEAR, NEAREST}};
    const int sampler[] = {used->magnify_nearest ? NEAREST : LINEAR, minifiers[used->no_mipmaps][used->minify_nearest],
                           wraps[used->wrap[0]], wraps[used->wrap[1]]};
    size_t picture = picture_set_add(&writer->pictures, recipe), index = 0;
    if (!index_table_add(&writer->texture_indices, HASH_VALUE(hash_mix(0, picture), sampler), &index)) return index;
    text_append(list_next(&writer->samplers), "{\"magFilter\":%d,\"minFilter\":%d,\"wrapS\":%d,\"wrapT\":%d}",
                sampler[0], sampler[1], sampler[2], sampler[3]);
    text_append(list_next(&writer->textures), "{\"source\":%zu,\"sampler\":%zu}", picture, index);
    return index;
}

/// A reference to a texture. Where several maps are packed into it, they are all placed as `map` is.
typedef struct texture_use {
    const char *key;
    const material_map *map;
    picture_recipe recipe;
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
                         const material *surface) {
    float4 color = with_w(saturate3(surface->base_color), saturate(surface->opacity));
    append_numbers(text, factor_key, color.at, 4);
    texture_use use = use_colors(texture_key, &surface->maps[MAP_BASE_COLOR]);
    if (surface->alpha_mode != ALPHA_OPAQUE) {
        use.recipe.channels[ALPHA] = recipe_of_opacity(surface);
        if (!use.map->image) use.map = &surface->maps[MAP_OPACITY];
    }
    append_texture(writer, text, use);
}

static void begin_extension(glb_writer *writer, text_builder *text, const char *name) {
    append_extension(writer, text, name);
    text_append(text, "{");
}

static void append_specular_glossiness(glb_writer *writer, text_builder *text, const material *surface) {
    const material_map *maps = surface->maps;
    begin_extension(writer, text, "KHR_materials_pbrSpecularGlossiness");
    append_color(writer, text, "diffuseFactor", "diffuseTexture", surface);
    float3 specular = saturate3(surface->specular_color);
    append_numbers(text, "specularFactor", specular.at, 3);
    append_fraction(text, "glossinessFactor", surface->roughness);
    append_texture(
        writer, text,
        with_channel(use_colors("specularGlossinessTexture", &maps[MAP_SPECULAR_COLOR]), ALPHA, &maps[MAP_ROUGHNESS]));
    text_append(text, "}");
}

static void append_finish(glb_writer *writer, text_builder *text, const material *surface) {
    const material_map *maps = surface->maps;
    if (surface->specular != 1 || distance3(surface->specular_color, splat3(1)) > 0 || maps[MAP_SPECULAR].image ||
        maps[MAP_SPECULAR_COLOR].image) {
        begin_extension(writer, text, "KHR_materials_specular");
        append_fraction(text, "specularFactor", surface->specular);
        append_numbers(text, "specularColorFactor", surface->specular_color.at, 3);
        append_texture(writer, text, use_channel("specularTexture", ALPHA, &maps[MAP_SPECULAR]));
        append_texture(writer, text, use_colors("specularColorTexture", &maps[MAP_SPECULAR_COLOR]));
        text_append(text, "}");
    }
    if (surface->ior != material_default().ior) {
        begin_extension(writer, text, "KHR_materials_ior");
        append_numbers(text, "ior", &(float){surface->ior == 0 ? 0 : maxf(surface->ior, 1)}, 1);
        text_append(text, "}");
    }
    if (surface->clearcoat > 0) {
        begin_extension(writer, text, "KHR_materials_clearcoat");
        append_fraction(text, "clearcoatFactor", surface->clearcoat);
        append_fraction(text, "clearcoatRoughnessFactor", surface->clearcoat_roughness);
        append_texture(writer, text, use_channel("clearcoatTexture", RED, &maps[MAP_CLEARCOAT]));
        append_texture(writer, text, use_channel("clearcoatRoughnessTexture", GREEN, &maps[MAP_CLEARCOAT_ROUGHNESS]));
        append_texture(writer, text,
                       with_strength(use_colors("clearcoatNormalTexture", &maps[MAP_CLEARCOAT_NORMAL]), "scale",
                                     surface->clearcoat_normal_scale));
        text_append(text, "}");
    }
}

static void append_glass(glb_writer *writer, text_builder *text, const material *surface) {
    if (surface->transmission == 0) return;
    begin_extension(writer, text, "KHR_materials_transmission");
    append_fraction(text, "transmissionFactor", surface->transmission);
    append_texture(writer, text, use_channel("transmissionTexture", RED, &surface->maps[MAP_TRANSMISSION]));
    text_append(text, "}");
    if (surface->thickness == 0) return;
    begin_extension(writer, text, "KHR_materials_volume");
    append_numbers(text, "thicknessFactor", &surface->thickness, 1);
    append_numbers(text, "attenuationColor", surface->attenuation_color.at, 3);
    if (surface->attenuation_distance > 0)
        append_numbers(text, "attenuationDistance", &surface->attenuation_distance, 1);
    append_texture(writer, text, use_channel("thicknessTexture", GREEN, &surface->maps[MAP_THICKNESS]));
    text_append(text, "}");
}

static void append_sheen_and_film(glb_writer *writer, text_builder *text, const material *surface) {
    const material_map *maps = surface->maps;
    if (max_component3(surface->sheen_color) > 0) {
        begin_extension(writer, text, "KHR_materials_sheen");
        append_numbers(text, "sheenColorFactor", surface->sheen_color.at, 3);
        append_fraction(text, "sheenRoughnessFactor", surface->sheen_roughness);
        append_texture(writer, text, use_colors("sheenColorTexture", &maps[MAP_SHEEN_COLOR]));
        append_texture(writer, text, use_channel("sheenRoughnessTexture", ALPHA, &maps[MAP_SHEEN_ROUGHNESS]));
        text_append(text, "}");
    }
    if (surface->iridescence == 0) return;
    begin_extension(writer, text, "KHR_materials_iridescence");
    append_fraction(text, "iridescenceFactor", surface->iridescence);
    append_numbers(text, "iridescenceIor", &(float){maxf(surface->iridescence_ior, 1)}, 1);
    if (maps[MAP_IRIDESCENCE_THICKNESS].image)
        append_numbers(text, "iridescenceThicknessMinimum", &surface->iridescence_thickness.x, 1);
    append_numbers(text, "iridescenceThicknessMaximum", &surface->iridescence_thickness.y, 1);
    append_texture(writer, text, use_channel("iridescenceTexture", RED, &maps[MAP_IRIDESCENCE]));
    append_texture(writer, text, use_channel("iridescenceThicknessTexture", GREEN, &maps[MAP_IRIDESCENCE_THICKNESS]));
    text_append(text, "}");
}

static void append_anisotropy(glb_writer *writer, text_builder *text, const material *surface) {
    if (surface->anisotropy == 0) return;
    begin_extension(writer, text, "KHR_materials_anisotropy");
    append_fraction(text, "anisotropyStrength", surface->anisotropy);
    append_numbers(text, "anisotropyRotation", &(float){radians(surface->anisotropy_rotation)}, 1);
    append_texture(writer, text, use_colors("anisotropyTexture", &surface->maps[MAP_ANISOTROPY]));
    text_append(text, "}");
}

static void append_extensions(glb_writer *writer, text_builder *text, const material *surface,
                              float emissive_strength) {
    text_builder inside = {0};
    if (surface->unlit) {
        begin_extension(writer, &inside, "KHR_materials_unlit");
        text_append(&inside, "}");
    } else if (surface->specular_glossiness) {
        append_specular_glossiness(writer, &inside, surface);
    } else {
        append_finish(writer, &inside, surface);
        append_glass(writer, &inside, surface);
        append_sheen_and_film(writer, &inside, surface);
        append_anisotropy(writer, &inside, surface);
    }
    if (emissive_strength > 1 && !surface->unlit) {
        begin_extension(writer, &inside, "KHR_materials_emissive_strength");
        append_numbers(&inside, "emissiveStrength", &emissive_strength, 1);
        text_append(&inside, "}");
    }
    if (inside.count) text_append(text, ",\"extensions\":{%s}", inside.items);
    free(inside.items);
}

size_t glb_add_material(glb_writer *writer, const material *surface) {
    static const char *const alpha_modes[] = {"OPAQUE", "MASK", "BLEND"};
    size_t index = 0;
    if (!index_table_add(&writer->material_indices, (uintptr_t)surface, &index)) return index;
    const material_map *maps = surface->maps;
    text_builder *text = list_next(&writer->materials);
    text_append(text, "{\"name\":\"material_%zu\",\"pbrMetallicRoughness\":{", index + 1);
    append_color(writer, text, "baseColorFactor", "baseColorTexture", surface);
    bool glossy = surface->specular_glossiness; // These values are then for readers that lack the extension.
    append_fraction(text, "metallicFactor", glossy ? 0 : surface->metallic);
    append_fraction(text, "roughnessFactor", glossy ? 1 - surface->roughness : surface->roughness);
    if (!glossy)
        append_texture(writer, text,
                       with_channel(use_channel("metallicRoughnessTexture", GREEN, &maps[MAP_ROUGHNESS]), BLUE,
                                    &maps[MAP_METALLIC]));
    text_append(text, "},\"doubleSided\":%s,\"alphaMode\":\"%s\"", surface->double_sided ? "true" : "false",
                alpha_modes[surface->alpha_mode]);
    if (surface->alpha_mode == ALPHA_MASK)
        append_numbers(text, "alphaCutoff", &(float){maxf(surface->alpha_cutoff, 0)}, 1);
    append_texture(writer, text,
                   with_strength(use_colors("normalTexture", &maps[MAP_NORMAL]), "scale", surface->normal_scale));
    append_texture(writer, text,
                   with_strength(use_channel("occlusionTexture", RED, &maps[MAP_OCCLUSION]), "strength",
                                 saturate(surface->occlusion_strength)));
    float emissive_strength = maxf(max_component3(surface->emissive), 1);
    float3 emissive = saturate3(scale3(surface->emissive, 1 / emissive_strength));
    append_numbers(text, "emissiveFactor", emissive.at, 3);
    append_texture(writer, text, use_colors("emissiveTexture", &maps[MAP_EMISSIVE]));
    append_extensions(writer, text, surface, emissive_strength);
    text_append(text, "}");
    return index;
}
