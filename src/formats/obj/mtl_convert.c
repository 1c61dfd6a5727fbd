// docs/models.md gives these rules as a table.
#include "base/path.h"
#include "base/text.h"
#include "formats/obj/bump.h"
#include "formats/obj/mtl.h"
#include "formats/reference.h"
#include "formats/texture_set.h"

#include <string.h>

enum { ALPHA_CHANNEL = 3 };

/// What has been worked out about one image, which many materials may share.
typedef struct texture_notes {
    image *normals; ///< Made from it as a bump map.
    image *inverse; ///< Made from it as a glossiness map.
    bool alpha_known, has_alpha;
} texture_notes;

typedef struct converter {
    texture_set textures;
    texture_notes *notes;
    int (*sources)[MAP_COUNT]; ///< For each material and role, or -1.
} converter;

// Blender writes its roughness map as map_Ns and its metallic one as a reflection map.
static const mtl_map *map_for(const mtl_material *definition, map_role role) {
    if (definition->maps[role]) return definition->maps[role];
    if (role == MAP_NORMAL) return definition->maps[MTL_BUMP];
    if (role == MAP_ROUGHNESS && !definition->given[MTL_ROUGHNESS]) return definition->maps[MTL_SHININESS_MAP];
    return role == MAP_METALLIC && definition->from_blender ? definition->maps[MTL_REFLECTION_MAP] : NULL;
}

static bool holds_glossiness(const mtl_material *definition, const mtl_map *map) {
    if (map != definition->maps[MTL_SHININESS_MAP] || definition->from_blender) return false;
    char *name = text_folded(path_name(map->file));
    bool says_rough = strstr(name, "rough") != NULL;
    free(name);
    return !says_rough;
}

static float number_or(const mtl_material *definition, mtl_value which, float fallback) {
    return definition->given[which] ? definition->values[which].x : fallback;
}

// Exporters write black beside a map to mean that the map replaces the colour.
static float3 color_or(const mtl_material *definition, mtl_value which, map_role role, float fallback) {
    float3 color = max3(definition->values[which], splat3(0));
    if (definition->maps[role] && max_component3(color) == 0) return splat3(1);
    return definition->given[which] ? color : splat3(fallback);
}

// A Blinn-Phong lobe of exponent n matches a microfacet one of alpha = sqrt(2 / (n + 2)) (Walter et al. 2007).
static float roughness_for_exponent(float exponent) { return sqrtf(sqrtf(2 / (maxf(exponent, 0) + 2))); }

static float factor_for(const mtl_material *definition, mtl_value which, map_role role, float fallback) {
    return map_for(definition, role) ? 1 : saturate(number_or(definition, which, fallback));
}

static float3 from_bytes(float3 color) {
    for (int i = 0; i < 3; i++) color.at[i] = srgb_to_linear(saturate(color.at[i] / 255));
    return color;
}

// Some exporters write Tr 1 for opaque. Maya writes neither d nor Tr, but its opacity as a grey Tf under illum 4.
static float opacity_of(const mtl_material *definition) {
    if (definition->given[MTL_OPACITY]) return definition->values[MTL_OPACITY].x;
    float transparency = number_or(definition, MTL_TRANSPARENCY, 0);
    if (definition->given[MTL_TRANSPARENCY]) return transparency < 1 ? 1 - transparency : 1;
    float3 filter = definition->values[MTL_FILTER];
    bool is_grey = filter.x > 0 && filter.x == filter.y && filter.x == filter.z;
    return is_grey && number_or(definition, MTL_ILLUMINATION, 0) == 4 ? filter.x : 1;
}

static material convert_values(const mtl_material *definition) {
    material material = material_default();
    material.double_sided = true; // OBJ promises no winding.
    material.base_color = color_or(definition, MTL_DIFFUSE, MAP_BASE_COLOR, 0.8f);
    if (max_component3(material.base_color) > 2) material.base_color = from_bytes(material.base_color);
    material.emissive = color_or(definition, MTL_EMISSIVE, MAP_EMISSIVE, 0);
    material.specular = saturate(2 * max_component3(color_or(definition, MTL_SPECULAR, MAP_SPECULAR_COLOR, 0.5f)));
    if (definition->given[MTL_SHININESS])
        material.roughness = roughness_for_exponent(definition->values[MTL_SHININESS].x);
    material.roughness = factor_for(definition, MTL_ROUGHNESS, MAP_ROUGHNESS, material.roughness);
    material.metallic = factor_for(definition, MTL_METALLIC, MAP_METALLIC, 0);
    material.clearcoat = factor_for(definition, MTL_CLEARCOAT, MAP_CLEARCOAT, 0);
    material.clearcoat_roughness = factor_for(definition, MTL_CLEARCOAT_ROUGHNESS, MAP_CLEARCOAT_ROUGHNESS, 0);
    material.sheen_color = min3(max3(definition->values[MTL_SHEEN], splat3(0)), splat3(1));
    material.sheen_roughness = definition->given[MTL_SHEEN] ? 0.5f : material.sheen_roughness;
    material.anisotropy = saturate(number_or(definition, MTL_ANISOTROPY, 0));
    material.anisotropy_rotation = 360 * saturate(number_or(definition, MTL_ANISOTROPY_TURN, 0));
    // Exporters write Ni 1 when they have no index.
    if (number_or(definition, MTL_IOR, 1) > 1) material.ior = definition->values[MTL_IOR].x;
    material.opacity = saturate(opacity_of(definition));
    if (material.opacity < 1 || definition->maps[MAP_OPACITY]) material.alpha_mode = ALPHA_BLEND;
    return material;
}

// Some exporters put the library in a folder of its own, and still name images from the OBJ file's.
static const char *referrer_of(const mtl_material *definition, const mtl_map *map, const file_access *files) {
    bool from_obj = strcmp(definition->obj_path, definition->library_path) != 0 &&
                    reference_match(files, definition->obj_path, map->file) >
                        reference_match(files, definition->library_path, map->file);
    return from_obj ? definition->obj_path : definition->library_path;
}

static int request_texture(texture_set *textures, const mtl_material *definition, map_role role,
                           const file_access *files) {
    const mtl_map *map = map_for(definition, role);
    if (!map) return -1;
    if (map->embedded) return texture_set_add_shared(textures, definition->library_path, map->file, map->embedded);
    char *place = map->line ? format_text("line %zu", map->line) : copy_text("a material");
    int source = texture_set_add_file(textures, referrer_of(definition, map, files), place, map->file, files);
    free(place);
    return source;
}

static bool has_alpha(const image *image, texture_notes *notes) {
    for (size_t i = 0; !notes->alpha_known && !notes->has_alpha && i < (size_t)image->width * image->height; i++)
        notes->has_alpha = image->bytes[4 * i + ALPHA_CHANNEL] < 255;
    notes->alpha_known = true;
    return notes->has_alpha;
}

// An image of only black and white cuts a shape out, as of a leaf, and needs no sorting.
static bool is_stencil(const material_map *map) {
    for (size_t i = 0; i < (size_t)map->image->width * map->image->height; i++)
        if (map->image->bytes[4 * i + map->channel] % 255 != 0) return false;
    return true;
}

static image *inverse_of(const image *image, report *report) {
    struct image *inverse = image_create(image->width, image->height, IMAGE_RGBA8, report);
    for (size_t i = 0; inverse && i < (size_t)4 * image->width * image->height; i++)
        inverse->bytes[i] = 255 - image->bytes[i];
    return inverse;
}

static void place_map(const mtl_map *written, material_map *map) {
    map->channel = maxi(written->channel, 0);
    map->uv_set = written->uv_set;
    map->scale = written->scale;
    map->rotation = written->rotation;
    // Here v runs down the image, so the origin is where (0, 1) went.
    map->offset = f2(written->offset.x - sinf(written->rotation) * written->scale.y,
                     1 - cosf(written->rotation) * written->scale.y - written->offset.y);
    memcpy(map->wrap, written->wrap, sizeof map->wrap);
}

static bool attach_textures(converter *state, const mtl_material *definition, const int *sources, material *material,
                            report *report) {
    for (map_role role = 0; role < MAP_COUNT; role++) {
        const mtl_map *written = map_for(definition, role);
        if (!written) continue;
        material_map *map = &material->maps[role];
        image *image = state->textures.sources.items[sources[role]].images.data;
        texture_notes *notes = &state->notes[sources[role]];
        place_map(written, map);
        if (role == MAP_NORMAL) material->normal_scale = written->strength;
        if (role == MAP_OPACITY && image && written->channel < 0 && has_alpha(image, notes)) {
            if (sources[role] == sources[MAP_BASE_COLOR]) continue; // The base colour's alpha counts already.
            map->channel = ALPHA_CHANNEL;
        }
        if (image && written == definition->maps[MTL_BUMP]) {
            if (!notes->normals) notes->normals = bump_to_normal_map(image, written->channel, report);
            if (!notes->normals) return false;
            map->image = image_retain(notes->normals);
        } else if (image && holds_glossiness(definition, written)) {
            if (!notes->inverse) notes->inverse = inverse_of(image, report);
            if (!notes->inverse) return false;
            map->image = image_retain(notes->inverse);
        } else {
            map->image = texture_set_image(&state->textures, sources[role], role);
        }
        if (role == MAP_OPACITY && image && material->opacity == 1 && is_stencil(map))
            material->alpha_mode = ALPHA_MASK;
    }
    return true;
}

bool mtl_convert(const mtl_material *const *definitions, size_t count, const loader *loader, model *result) {
    static const mtl_material plain = {0};
    converter state = {.sources = allocate(count, sizeof *state.sources)};
    for (size_t i = 0; i < count; i++) {
        const mtl_material *definition = definitions[i] ? definitions[i] : &plain;
        PUSH(result->materials, convert_values(definition));
        for (map_role role = 0; role < MAP_COUNT; role++)
            state.sources[i][role] =
                definitions[i] ? request_texture(&state.textures, definition, role, loader->files) : -1;
    }
    state.notes = allocate(state.textures.sources.count, sizeof *state.notes);
    bool ok = texture_set_decode(&state.textures, loader);
    for (size_t i = 0; ok && i < count; i++)
        if (definitions[i])
            ok = attach_textures(&state, definitions[i], state.sources[i], &result->materials.items[i], loader->report);
    for (size_t i = 0; i < state.textures.sources.count; i++) {
        image_release(state.notes[i].normals);
        image_release(state.notes[i].inverse);
    }
    free(state.notes);
    free(state.sources);
    texture_set_release(&state.textures);
    return ok;
}
