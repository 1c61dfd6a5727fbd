// Materials. A new extension is a few rows in the two tables.
#include "formats/gltf/pointers.h"

#include <float.h>
#include <limits.h>
#include <string.h>

// The objects inside a material that hold properties. All but the first two are extensions.
#define TOP ""
#define METAL_ROUGH "pbrMetallicRoughness"
#define SPEC_GLOSS "KHR_materials_pbrSpecularGlossiness"
#define SPECULAR "KHR_materials_specular"
#define CLEARCOAT "KHR_materials_clearcoat"
#define SHEEN "KHR_materials_sheen"
#define TRANSMISSION "KHR_materials_transmission"
#define VOLUME "KHR_materials_volume"
#define IRIDESCENCE "KHR_materials_iridescence"
#define ANISOTROPY "KHR_materials_anisotropy"
#define UNLIT "KHR_materials_unlit"
#define EMISSIVE_STRENGTH "KHR_materials_emissive_strength"

#define FACTOR(name, max) SLOT(material, name, 0, max)
#define COLOR_AND_OPACITY \
    { offsetof(material, base_color), 4, 0, FLT_MAX, 1 }
_Static_assert(offsetof(material, opacity) == offsetof(material, base_color) + sizeof(float3), "they form an RGBA");

typedef struct factor {
    const char *group, *key;
    number_slot slot;
} factor;

static const factor emission_factors[] = {
    {TOP, "emissiveFactor", SLOT(model_emission, color, 0, FLT_MAX)},
    {EMISSIVE_STRENGTH, "emissiveStrength", SLOT(model_emission, strength, 0, FLT_MAX)},
};

static const factor factors[] = {
    {TOP, "alphaCutoff", FACTOR(alpha_cutoff, FLT_MAX)},
    {METAL_ROUGH, "baseColorFactor", COLOR_AND_OPACITY},
    {SPEC_GLOSS, "diffuseFactor", COLOR_AND_OPACITY},
    {METAL_ROUGH, "metallicFactor", FACTOR(metallic, 1)},
    {METAL_ROUGH, "roughnessFactor", FACTOR(roughness, 1)},
    {SPEC_GLOSS, "specularFactor", FACTOR(specular_color, 1)},
    {SPEC_GLOSS, "glossinessFactor", FACTOR(roughness, 1)},
    {SPECULAR, "specularFactor", FACTOR(specular, 1)},
    {SPECULAR, "specularColorFactor", FACTOR(specular_color, FLT_MAX)},
    {"KHR_materials_ior", "ior", FACTOR(ior, FLT_MAX)},
    {CLEARCOAT, "clearcoatFactor", FACTOR(clearcoat, 1)},
    {CLEARCOAT, "clearcoatRoughnessFactor", FACTOR(clearcoat_roughness, 1)},
    {SHEEN, "sheenColorFactor", FACTOR(sheen_color, 1)},
    {SHEEN, "sheenRoughnessFactor", FACTOR(sheen_roughness, 1)},
    {TRANSMISSION, "transmissionFactor", FACTOR(transmission, 1)},
    {VOLUME, "thicknessFactor", FACTOR(thickness, FLT_MAX)},
    {VOLUME, "attenuationColor", FACTOR(attenuation_color, 1)},
    {VOLUME, "attenuationDistance", FACTOR(attenuation_distance, FLT_MAX)},
    {"KHR_materials_dispersion", "dispersion", FACTOR(dispersion, MAX_DISPERSION)},
    {IRIDESCENCE, "iridescenceFactor", FACTOR(iridescence, 1)},
    {IRIDESCENCE, "iridescenceIor", FACTOR(iridescence_ior, FLT_MAX)},
    {IRIDESCENCE, "iridescenceThicknessMinimum", FACTOR(iridescence_thickness.x, FLT_MAX)},
    {IRIDESCENCE, "iridescenceThicknessMaximum", FACTOR(iridescence_thickness.y, FLT_MAX)},
    {ANISOTROPY, "anisotropyStrength", FACTOR(anisotropy, 1)},
    {ANISOTROPY, "anisotropyRotation", SCALED_SLOT(material, anisotropy_rotation, -1e9f, 1e9f, 180 / PI)},
};

static const struct {
    const char *group, *key;
    map_role role;
    int channel;
    const char *strength_key; ///< A number inside the texture's own object, if it has one.
    size_t strength_offset;
} textures[] = {
    {METAL_ROUGH, "baseColorTexture", .role = MAP_BASE_COLOR},
    {METAL_ROUGH, "metallicRoughnessTexture", MAP_METALLIC, .channel = 2},
    {METAL_ROUGH, "metallicRoughnessTexture", MAP_ROUGHNESS, .channel = 1},
    {SPEC_GLOSS, "diffuseTexture", .role = MAP_BASE_COLOR},
    {SPEC_GLOSS, "specularGlossinessTexture", .role = MAP_SPECULAR_COLOR},
    {SPEC_GLOSS, "specularGlossinessTexture", MAP_ROUGHNESS, .channel = 3},
    {TOP, "normalTexture", MAP_NORMAL, 0, "scale", offsetof(material, normal_scale)},
    {TOP, "occlusionTexture", MAP_OCCLUSION, 0, "strength", offsetof(material, occlusion_strength)},
    {TOP, "emissiveTexture", .role = MAP_EMISSIVE},
    {SPECULAR, "specularTexture", MAP_SPECULAR, .channel = 3},
    {SPECULAR, "specularColorTexture", .role = MAP_SPECULAR_COLOR},
    {CLEARCOAT, "clearcoatTexture", .role = MAP_CLEARCOAT},
    {CLEARCOAT, "clearcoatRoughnessTexture", MAP_CLEARCOAT_ROUGHNESS, .channel = 1},
    {CLEARCOAT, "clearcoatNormalTexture", MAP_CLEARCOAT_NORMAL, 0, "scale", offsetof(material, clearcoat_normal_scale)},
    {SHEEN, "sheenColorTexture", .role = MAP_SHEEN_COLOR},
    {SHEEN, "sheenRoughnessTexture", MAP_SHEEN_ROUGHNESS, .channel = 3},
    {TRANSMISSION, "transmissionTexture", .role = MAP_TRANSMISSION},
    {VOLUME, "thicknessTexture", MAP_THICKNESS, .channel = 1},
    {IRIDESCENCE, "iridescenceTexture", .role = MAP_IRIDESCENCE},
    {IRIDESCENCE, "iridescenceThicknessTexture", MAP_IRIDESCENCE_THICKNESS, .channel = 1},
    {ANISOTROPY, "anisotropyTexture", .role = MAP_ANISOTROPY},
};

bool gltf_knows_material_extension(const char *name) {
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        if (strcmp(name, factors[i].group) == 0) return true;
    return strcmp(name, UNLIT) == 0 || strcmp(name, EMISSIVE_STRENGTH) == 0;
}

static field find_group(field source, const char *group) {
    if (strcmp(group, TOP) == 0) return source;
    if (strcmp(group, METAL_ROUGH) != 0) return field_extension(source, group);
    field core = field_member(source, group);
    if (field_extension(source, SPEC_GLOSS).json) core.json = NULL; // It is then only a fallback.
    return core;
}

static float *number_at(void *record, size_t offset) { return (float *)((char *)record + offset); }

static void read_factor(field source, const factor *row, void *record) {
    field value = field_member(find_group(source, row->group), row->key);
    if (!value.json) return;
    float *numbers = number_at(record, row->slot.offset);
    if (row->slot.width == 1)
        *numbers = field_number(value, *numbers);
    else
        field_numbers(value, numbers, row->slot.width);
    for (size_t i = 0; i < row->slot.width; i++)
        numbers[i] = clampf(numbers[i] * row->slot.scale, row->slot.min, row->slot.max);
}

static void read_factors(field source, material *material, model_emission *emission) {
    static const char *const alpha_modes[] = {"OPAQUE", "MASK", "BLEND", NULL};
    for (size_t i = 0; i < COUNT_OF(factors); i++) read_factor(source, &factors[i], material);
    for (size_t i = 0; i < COUNT_OF(emission_factors); i++) read_factor(source, &emission_factors[i], emission);
    material->opacity = saturate(material->opacity);
    material->emissive = emission_radiance(*emission);
    material->alpha_mode = (alpha_mode)field_choice(field_member(source, "alphaMode"), alpha_modes, ALPHA_OPAQUE);
    material->double_sided = field_flag(field_member(source, "doubleSided"));
    material->unlit = find_group(source, UNLIT).json != NULL;
    material->specular_glossiness = find_group(source, SPEC_GLOSS).json != NULL;
}

static void read_sampler(field sampler, material_map *map) {
    enum { NEAREST = 9728, LINEAR = 9729, NEAREST_MIPMAP_NEAREST = 9984, NEAREST_MIPMAP_LINEAR = 9986 };
    enum { CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };
    size_t minify = field_size(field_member(sampler, "minFilter"), 0);
    map->magnify_nearest = field_size(field_member(sampler, "magFilter"), 0) == NEAREST;
    // NEAREST_MIPMAP_LINEAR is OpenGL's default, which converters write for smooth textures too.
    map->minify_nearest = minify == NEAREST || minify == NEAREST_MIPMAP_NEAREST ||
                          (minify == NEAREST_MIPMAP_LINEAR && map->magnify_nearest);
    map->no_mipmaps = minify == NEAREST || minify == LINEAR;
    for (int axis = 0; axis < 2; axis++) {
        size_t wrap = field_size(field_member(sampler, axis ? "wrapT" : "wrapS"), 0);
        map->wrap[axis] = wrap == CLAMP_TO_EDGE ? WRAP_CLAMP : wrap == MIRRORED_REPEAT ? WRAP_MIRROR : WRAP_REPEAT;
    }
}

static int add_image(gltf_reader *reader, field entry, const char *place) {
    field uri = field_member(entry, "uri");
    const char *text = field_text(uri);
    if (text && !gltf_is_data_uri(text))
        return texture_set_add_file(&reader->textures, reader->path, place, text, reader->load->files);
    field view = field_member(entry, "bufferView");
    if (!text && !view.json) {
        field_warn(entry, "has neither a uri nor a bufferView, so its textures are left out");
        return -1;
    }
    byte_span data = {0};
    if (!(text ? gltf_data_uri(reader, uri, &data) : gltf_view(reader, view, &data))) return -1;
    return texture_set_add_bytes(&reader->textures, reader->path, place, data.bytes, data.size);
}

// The texture's image in the texture set, or -1.
static int find_source(gltf_reader *reader, field texture) {
    field index = field_member(field_extension(texture, "EXT_texture_webp"), "source");
    if (!index.json) index = field_member(field_extension(texture, "KHR_texture_basisu"), "source");
    field entry = gltf_follow(reader, index.json ? index : field_member(texture, "source"), "images", NULL);
    if (texture.json && !entry.json) field_warn(texture, "has no source that can be read, so it is left out");
    if (!entry.json || !field_ok(entry)) return -1;
    char *place = field_place(entry);
    int source = name_table_find(&reader->image_sources, place);
    if (source < 0) source = add_image(reader, entry, place);
    name_table_set(&reader->image_sources, place, source);
    free(place);
    return source;
}

// Leaves the file's own set number in `uv_set`. Returns the source, or -1.
static int read_map(gltf_reader *reader, field use, material_map *map) {
    field texture = gltf_follow(reader, field_required(field_member(use, "index")), "textures", NULL);
    read_sampler(gltf_follow(reader, field_member(texture, "sampler"), "samplers", NULL), map);
    field transform = field_extension(use, "KHR_texture_transform"), set = field_member(transform, "texCoord");
    field_numbers(field_member(transform, "offset"), map->offset.at, 2);
    field_numbers(field_member(transform, "scale"), map->scale.at, 2);
    map->rotation = field_number(field_member(transform, "rotation"), 0);
    map->uv_set = maxi(field_index(set.json ? set : field_member(use, "texCoord"), INT_MAX), 0);
    return find_source(reader, texture);
}

// Fits the sets that the maps use onto a mesh's two. Sets 0 and 1 keep their places. False if some did not fit.
static bool assign_uv_sets(material *material, const bool used[MAP_COUNT], uv_sources *uvs) {
    bool all_fit = true;
    *uvs = (uv_sources){{-1, -1}, .normal_map_set = -1};
    if (used[MAP_CLEARCOAT_NORMAL]) uvs->normal_map_set = material->maps[MAP_CLEARCOAT_NORMAL].uv_set;
    if (used[MAP_NORMAL]) uvs->normal_map_set = material->maps[MAP_NORMAL].uv_set;
    for (int role = 0; role < MAP_COUNT; role++)
        if (used[role] && material->maps[role].uv_set < 2)
            uvs->set[material->maps[role].uv_set] = material->maps[role].uv_set;
    for (int role = 0; role < MAP_COUNT; role++) {
        int wanted = material->maps[role].uv_set, slot = 0;
        material->maps[role].uv_set = 0;
        if (!used[role]) continue;
        if (uvs->set[1] == wanted || (uvs->set[0] >= 0 && uvs->set[0] != wanted)) slot = 1;
        if (uvs->set[slot] >= 0 && uvs->set[slot] != wanted) {
            all_fit = false;
            continue;
        }
        uvs->set[slot] = wanted;
        material->maps[role].uv_set = slot;
    }
    if (uvs->set[0] < 0) uvs->set[0] = 0; // A scene may give the mesh another material.
    return all_fit;
}

static bool read_material(gltf_reader *reader, field source, size_t index) {
    material material = material_default();
    material.metallic = material.roughness = 1;
    model_emission emission = {.strength = 1};
    read_factors(source, &material, &emission);
    PUSH(reader->result->emissions, emission);
    bool used[MAP_COUNT] = {0};
    for (size_t i = 0; i < COUNT_OF(textures); i++) {
        field use = field_member(find_group(source, textures[i].group), textures[i].key);
        if (!use.json) continue;
        map_request request = {index, textures[i].role, read_map(reader, use, &material.maps[textures[i].role])};
        if (request.source < 0) continue;
        PUSH(reader->map_requests, request);
        used[request.role] = true;
        material.maps[request.role].channel = textures[i].channel;
        if (textures[i].strength_key)
            *number_at(&material, textures[i].strength_offset) =
                field_number(field_member(use, textures[i].strength_key), 1);
    }
    if (!assign_uv_sets(&material, used, &reader->material_uvs[index]))
        field_warn(source, "uses more sets of texture coordinates than the limit of 2");
    reader->result->materials.items[reader->result->materials.count++] = material;
    const char *name = json_text(field_member(source, "name").json);
    PUSH(reader->result->material_names, name ? copy_text(name) : NULL);
    return field_ok(source);
}

bool gltf_read_materials(gltf_reader *reader) {
    field materials = field_member(reader->root, "materials");
    size_t count = field_count(materials) + 1; // Reading one past the end gives glTF's default material.
    reader->material_uvs = gltf_allocate(reader, materials, count, sizeof(uv_sources));
    reader->result->materials.items = gltf_allocate(reader, materials, count, sizeof(material));
    if (!field_ok(materials)) return false;
    reader->result->materials.capacity = count;
    for (size_t i = 0; i < count; i++)
        if (!read_material(reader, field_item(materials, i), i)) return false;
    return true;
}

static const char *pointer_in_group(const char *pointer, const char *group) {
    if (strcmp(group, TOP) == 0) return pointer;
    return pointer_after(strcmp(group, METAL_ROUGH) == 0 ? pointer : pointer_after(pointer, "extensions"), group);
}

static bool points_at(const char *pointer, const factor *row) {
    return pointer_is(pointer_in_group(pointer, row->group), row->key);
}

// `pointer` starts inside the texture's object, or is null.
static void add_texture_targets(int index, size_t row, const char *pointer, channel_targets *targets) {
    static const factor transforms[] = {
        {.key = "offset", SLOT(material_map, offset, -FLT_MAX, FLT_MAX)},
        {.key = "rotation", SLOT(material_map, rotation, -FLT_MAX, FLT_MAX)},
        {.key = "scale", SLOT(material_map, scale, -FLT_MAX, FLT_MAX)},
    };
    if (textures[row].strength_key && pointer_is(pointer, textures[row].strength_key))
        channel_targets_add(targets, CLIP_MATERIAL, index,
                            (number_slot){textures[row].strength_offset, 1, -FLT_MAX, FLT_MAX, 1});
    for (size_t i = 0; i < COUNT_OF(transforms); i++) {
        if (!pointer_is(pointer_in_group(pointer, "KHR_texture_transform"), transforms[i].key)) continue;
        number_slot slot = transforms[i].slot;
        slot.offset += offsetof(material, maps) + textures[row].role * sizeof(material_map);
        channel_targets_add(targets, CLIP_MATERIAL, index, slot);
    }
}

void gltf_material_targets(const gltf_reader *reader, int index, const char *pointer, channel_targets *targets) {
    // The two workflows share a material's fields, and only one is in use.
    if (pointer_in_group(pointer,
                         reader->result->materials.items[index].specular_glossiness ? METAL_ROUGH : SPEC_GLOSS))
        return;
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        if (points_at(pointer, &factors[i])) channel_targets_add(targets, CLIP_MATERIAL, index, factors[i].slot);
    for (size_t i = 0; i < COUNT_OF(emission_factors); i++)
        if (points_at(pointer, &emission_factors[i]))
            channel_targets_add(targets, CLIP_EMISSION, index, emission_factors[i].slot);
    for (size_t i = 0; i < COUNT_OF(textures); i++)
        add_texture_targets(index, i, pointer_after(pointer_in_group(pointer, textures[i].group), textures[i].key),
                            targets);
}
