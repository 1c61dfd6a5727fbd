// FBX's own materials are Phong's, so they are put in MTL's terms and follow its rules. Maya and 3ds Max add their
// physically based ones as further properties, which come first in the tables.
#include "base/base64.h"
#include "base/path.h"
#include "formats/fbx/reader.h"
#include "formats/reference.h"

#include <string.h>

enum { MAX_MATERIALS = 1 << 16, MAX_TEXTURE_DEPTH = 8 };

#define PHYSICAL "3dsMax|Parameters|"
#define MAX_PBR "3dsMax|main|"

static const struct {
    mtl_value which;
    const char *name, *factor;
} VALUES[] = {
    // Arnold's standard surface
    {MTL_DIFFUSE, "Maya|baseColor", "Maya|base"},
    {MTL_SPECULAR, "Maya|specularColor", "Maya|specular"},
    {MTL_EMISSIVE, "Maya|emissionColor", "Maya|emission"},
    {MTL_METALLIC, "Maya|metalness", NULL},
    {MTL_ROUGHNESS, "Maya|specularRoughness", NULL},
    {MTL_IOR, "Maya|specularIOR", NULL},
    {MTL_CLEARCOAT, "Maya|coat", NULL},
    {MTL_CLEARCOAT_ROUGHNESS, "Maya|coatRoughness", NULL},
    {MTL_OPACITY, "Maya|opacity", NULL},
    // Stingray PBS
    {MTL_DIFFUSE, "Maya|base_color", NULL},
    {MTL_EMISSIVE, "Maya|emissive", "Maya|emissive_intensity"},
    {MTL_METALLIC, "Maya|metallic", NULL},
    {MTL_ROUGHNESS, "Maya|roughness", NULL},
    // 3ds Max's physical and PBR materials
    {MTL_DIFFUSE, PHYSICAL "base_color", PHYSICAL "base_weight"},
    {MTL_SPECULAR, PHYSICAL "refl_color", PHYSICAL "reflectivity"},
    {MTL_EMISSIVE, PHYSICAL "emit_color", PHYSICAL "emission"},
    {MTL_METALLIC, PHYSICAL "metalness", NULL},
    {MTL_ROUGHNESS, PHYSICAL "roughness", NULL},
    {MTL_CLEARCOAT, PHYSICAL "coating", NULL},
    {MTL_DIFFUSE, MAX_PBR "baseColor", NULL},
    {MTL_EMISSIVE, MAX_PBR "emit_color", NULL},
    {MTL_METALLIC, MAX_PBR "metalness", NULL},
    {MTL_ROUGHNESS, MAX_PBR "roughness", NULL},
    {MTL_ROUGHNESS, MAX_PBR "glossiness", NULL},
    // Lambert and Phong
    {MTL_DIFFUSE, "DiffuseColor", "DiffuseFactor"},
    {MTL_DIFFUSE, "Diffuse", NULL},
    {MTL_SPECULAR, "SpecularColor", NULL},
    {MTL_EMISSIVE, "EmissiveColor", "EmissiveFactor"},
    {MTL_SHININESS, "ShininessExponent", NULL},
    {MTL_SHININESS, "Shininess", NULL},
    {MTL_OPACITY, "Opacity", NULL},
};

static const struct {
    int slot;
    const char *name, *enabled_by;
} MAPS[] = {
    {MAP_BASE_COLOR, "Maya|baseColor", NULL},
    {MAP_SPECULAR_COLOR, "Maya|specularColor", NULL},
    {MAP_EMISSIVE, "Maya|emissionColor", "Maya|emission"},
    {MAP_METALLIC, "Maya|metalness", NULL},
    {MAP_ROUGHNESS, "Maya|specularRoughness", NULL},
    {MAP_OPACITY, "Maya|opacity", NULL},
    {MTL_BUMP, "Maya|normalCamera", NULL},

    {MAP_BASE_COLOR, "Maya|TEX_color_map", "Maya|use_color_map"},
    {MAP_EMISSIVE, "Maya|TEX_emissive_map", "Maya|use_emissive_map"},
    {MAP_METALLIC, "Maya|TEX_metallic_map", "Maya|use_metallic_map"},
    {MAP_ROUGHNESS, "Maya|TEX_roughness_map", "Maya|use_roughness_map"},
    {MAP_OCCLUSION, "Maya|TEX_ao_map", "Maya|use_ao_map"},
    {MTL_BUMP, "Maya|TEX_normal_map", "Maya|use_normal_map"},

    {MAP_BASE_COLOR, PHYSICAL "base_color_map", PHYSICAL "base_color_map_on"},
    {MAP_EMISSIVE, PHYSICAL "emit_color_map", PHYSICAL "emit_color_map_on"},
    {MAP_METALLIC, PHYSICAL "metalness_map", PHYSICAL "metalness_map_on"},
    {MAP_ROUGHNESS, PHYSICAL "roughness_map", PHYSICAL "roughness_map_on"},
    {MAP_OPACITY, PHYSICAL "cutout_map", PHYSICAL "cutout_map_on"},
    {MTL_BUMP, PHYSICAL "bump_map", PHYSICAL "bump_map_on"},
    {MAP_BASE_COLOR, MAX_PBR "base_color_map", NULL},
    {MAP_EMISSIVE, MAX_PBR "emit_color_map", NULL},
    {MAP_METALLIC, MAX_PBR "metalness_map", NULL},
    {MAP_ROUGHNESS, MAX_PBR "roughness_map", NULL},
    {MAP_ROUGHNESS, MAX_PBR "Roughness_Map", NULL},
    {MAP_ROUGHNESS, MAX_PBR "glossiness_map", NULL},
    {MAP_OCCLUSION, MAX_PBR "ao_map", NULL},
    {MAP_OPACITY, MAX_PBR "opacity_map", NULL},
    {MTL_BUMP, MAX_PBR "norm_map", NULL},

    {MAP_BASE_COLOR, "DiffuseColor", NULL},
    {MAP_SPECULAR_COLOR, "SpecularColor", NULL},
    {MAP_SPECULAR_COLOR, "SpecularFactor", NULL},
    {MAP_EMISSIVE, "EmissiveColor", NULL},
    {MAP_EMISSIVE, "EmissiveFactor", NULL},
    {MAP_OPACITY, "TransparentColor", NULL},
    {MAP_OPACITY, "TransparencyFactor", NULL},
    {MTL_SHININESS_MAP, "ShininessExponent", NULL},
    {MTL_REFLECTION_MAP, "ReflectionFactor", NULL},
    {MTL_BUMP, "NormalMap", NULL}, // Either slot may hold heights or normals.
    {MTL_BUMP, "Bump", NULL},
};

static void give(mtl_material *definition, mtl_value which, float3 value) {
    definition->given[which] = isfinite(value.x + value.y + value.z);
    definition->values[which] = definition->given[which] ? value : splat3(0);
}

static void read_values(const fbx_object *object, mtl_material *definition) {
    for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
        if (definition->given[VALUES[i].which] || !fbx_property(object, VALUES[i].name)) continue;
        float factor = VALUES[i].factor ? (float)fbx_scalar(object, VALUES[i].factor, 1) : 1;
        give(definition, VALUES[i].which, scale3(fbx_vector(object, VALUES[i].name, splat3(NAN)), factor));
    }
    if (!definition->given[MTL_OPACITY]) {
        float filter = dot3(fbx_vector(object, "TransparentColor", splat3(1)), splat3(1)) / 3;
        give(definition, MTL_OPACITY, splat3(1 - filter * (float)fbx_scalar(object, "TransparencyFactor", 0)));
    }
    // Exporters disagree on which end is opaque, and nobody means a surface that cannot be seen.
    definition->given[MTL_OPACITY] &= definition->values[MTL_OPACITY].x > 0;
}

// Blender keeps its metallic value as the reflectivity, half its specular level as the highlight's strength, and
// 100 (1 - roughness)^2 as the exponent.
static void read_blender_values(const fbx_object *object, mtl_material *definition) {
    give(definition, MTL_SPECULAR, splat3(2 * (float)fbx_scalar(object, "SpecularFactor", 0.25)));
    give(definition, MTL_METALLIC, splat3((float)fbx_scalar(object, "ReflectionFactor", 0)));
    if (definition->given[MTL_SHININESS] && !definition->maps[MTL_SHININESS_MAP])
        give(definition, MTL_ROUGHNESS, splat3(1 - sqrtf(definition->values[MTL_SHININESS].x) / 10));
}

// 3ds Max can keep glossiness in the place of roughness.
static void read_glossiness(const fbx_object *object, mtl_material *definition) {
    if (fbx_scalar(object, PHYSICAL "roughness_inv", 0) == 0 && fbx_scalar(object, MAX_PBR "useGlossiness", 0) != 1)
        return;
    definition->values[MTL_ROUGHNESS] = splat3(1 - definition->values[MTL_ROUGHNESS].x);
    if (!definition->maps[MAP_ROUGHNESS] || definition->maps[MTL_SHININESS_MAP]) return;
    definition->maps[MTL_SHININESS_MAP] = definition->maps[MAP_ROUGHNESS];
    definition->maps[MAP_ROUGHNESS] = NULL;
    definition->given[MTL_ROUGHNESS] = false;
}

// Of a texture or its video. To be freed.
static char *path_of(const fbx_file *file, const fbx_object *object, bool relative) {
    const fbx_record *record = fbx_child(object->record, relative ? "RelativeFilename" : "FileName");
    return fbx_text_copy(file, fbx_string(record ? record : fbx_child(object->record, "Filename"), 0));
}

static size_t content_size(const fbx_object *video) {
    const fbx_record *content = fbx_child(video->record, "Content");
    size_t size = 0;
    for (size_t i = 0; content && i < content->value_count; i++) size += fbx_string(content, i).size;
    return size;
}

// Of the videos that share a file, only one holds its content. An ASCII file writes it in base64, in pieces.
static bool read_videos(fbx_reader *reader) {
    fbx_file *file = &reader->file;
    EACH(video, reader->graph.objects) {
        if (!fbx_is(video, "Video", NULL) || content_size(video) == 0) continue;
        const fbx_record *content = fbx_child(video->record, "Content");
        fbx_text bytes = fbx_string(content, 0);
        if (!file->is_binary) {
            char *decoded = fbx_scratch(file, content_size(video), 1);
            if (!decoded) return false;
            bytes = (fbx_text){decoded, 0};
            for (size_t i = 0; i < content->value_count; i++) {
                fbx_text piece = fbx_string(content, i);
                if (!base64_decode_in_place(memcpy(decoded + bytes.size, piece.start, piece.size), &piece.size) &&
                    !fbx_warn(file, fbx_place(video), "an embedded picture is not valid base64"))
                    return false;
                bytes.size += piece.size;
            }
        }
        video->index = (int)reader->videos.count;
        PUSH(reader->videos, (file_data){.bytes = (const uint8_t *)bytes.start, .size = bytes.size});
        char *path = path_of(file, video, true);
        if (*path) name_table_set(&reader->videos_by_path, path, video->index);
        free(path);
    }
    return true;
}

// Sets the map's `file`, and `embedded` if the model holds it. Returns false if the texture names nothing.
static bool find_image(const fbx_reader *reader, const fbx_object *texture, mtl_map *map) {
    const fbx_object *video = fbx_source(texture, "Video", NULL);
    char *paths[] = {path_of(&reader->file, texture, true), path_of(&reader->file, texture, false),
                     video ? path_of(&reader->file, video, true) : copy_text("")};
    int content = video ? video->index : -1;
    const char *named = NULL;
    texture_match best = TEXTURE_MISSING;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (!*path_name(paths[i])) continue;
        if (content < 0) content = name_table_find(&reader->videos_by_path, paths[i]);
        bool is_settled = content >= 0 || best == TEXTURE_AS_WRITTEN;
        texture_match match =
            is_settled ? TEXTURE_MISSING : reference_match(reader->files, reader->file.path, paths[i]);
        if (!named || match > best) {
            named = paths[i];
            best = match;
        }
    }
    if (content >= 0) {
        map->embedded = &reader->videos.items[content];
        map->file = format_text("*%d %s", content, named ? path_name(named) : "");
    } else if (named) {
        map->file = copy_text(named);
    }
    for (size_t i = 0; i < COUNT_OF(paths); i++) free(paths[i]);
    return map->file != NULL;
}

static int choose_uv_set(fbx_material *material, fbx_text name) {
    if (fbx_text_is(name, "default")) name.size = 0;
    for (int set = 0; set < material->uv_set_count; set++)
        if (fbx_text_equal(material->uv_sets[set], name)) return set;
    if (material->uv_set_count == COUNT_OF(material->uv_sets)) return 0;
    material->uv_sets[material->uv_set_count] = name;
    return material->uv_set_count++;
}

// A layered texture, or a node of a shader graph, stands for the first image that feeds it. Null if there is none.
static mtl_map *read_map(const fbx_reader *reader, const fbx_object *texture, fbx_material *material) {
    mtl_map map = {.scale = f2(1, 1), .strength = 1, .channel = -1};
    for (int depth = 0; texture && !find_image(reader, texture, &map); depth++)
        texture = depth < MAX_TEXTURE_DEPTH ? fbx_source(texture, "Texture", NULL) : NULL;
    if (!texture) return NULL;
    float3 offset = fbx_vector(texture, "Translation", splat3(0)), scale = fbx_vector(texture, "Scaling", splat3(1));
    float rotation = radians(fbx_vector(texture, "Rotation", splat3(0)).z);
    if (isfinite(offset.x + offset.y + scale.x + scale.y + rotation)) {
        map.offset = f2(offset.x, offset.y);
        map.scale = f2(scale.x, scale.y);
        map.rotation = rotation;
    }
    map.wrap[0] = fbx_scalar(texture, "WrapModeU", 0) != 0 ? WRAP_CLAMP : WRAP_REPEAT;
    map.wrap[1] = fbx_scalar(texture, "WrapModeV", 0) != 0 ? WRAP_CLAMP : WRAP_REPEAT;
    map.uv_set = choose_uv_set(material, fbx_string(fbx_property(texture, "UVSet"), FBX_FIRST_PROPERTY_VALUE));
    return copy_bytes(&map, sizeof map);
}

static const fbx_object *texture_on(const fbx_object *material, const char *property) {
    EACH(link, material->sources)
        if (fbx_text_is(link->property, property) &&
            (fbx_is(link->object, "Texture", NULL) || fbx_is(link->object, "LayeredTexture", NULL)))
            return link->object;
    return NULL;
}

static fbx_material read_material(const fbx_reader *reader, const fbx_object *object) {
    const char *path = reader->file.path;
    fbx_material material = {.definition = {path, path, .from_blender = reader->graph.from_blender}};
    mtl_material *definition = &material.definition;
    for (size_t i = 0; i < COUNT_OF(MAPS); i++) {
        const fbx_object *texture = definition->maps[MAPS[i].slot] ? NULL : texture_on(object, MAPS[i].name);
        if (texture && (!MAPS[i].enabled_by || fbx_scalar(object, MAPS[i].enabled_by, 1) != 0))
            definition->maps[MAPS[i].slot] = read_map(reader, texture, &material);
    }
    read_values(object, definition);
    read_glossiness(object, definition);
    if (definition->from_blender) read_blender_values(object, definition);
    // Here an image replaces the value.
    if (definition->maps[MAP_BASE_COLOR]) give(definition, MTL_DIFFUSE, splat3(1));
    if (definition->maps[MAP_OPACITY]) definition->given[MTL_OPACITY] = false;
    return material;
}

bool fbx_read_materials(fbx_reader *reader) {
    if (!read_videos(reader)) return false;
    PUSH(reader->materials, (fbx_material){0});
    PUSH(reader->materials, (fbx_material){0});
    give(&reader->materials.items[FBX_PAINTED_MATERIAL].definition, MTL_DIFFUSE, splat3(1));
    EACH(object, reader->graph.objects) {
        if (!fbx_is(object, "Material", NULL)) continue;
        if (reader->materials.count > MAX_MATERIALS + FBX_PAINTED_MATERIAL)
            return fbx_fail(&reader->file, fbx_place(object), "there are more materials than the limit of %d",
                            MAX_MATERIALS);
        object->index = (int)reader->materials.count;
        PUSH(reader->materials, read_material(reader, object));
    }
    return true;
}
