// docs/models.md gives these rules as a table.
#include "base/path.h"
#include "base/text.h"
#include "formats/obj/bump.h"
#include "formats/obj/mtl.h"
#include "formats/reference.h"
#include "formats/texture_set.h"

#include <string.h>

enum { ALPHA_CHANNEL = 3 };

/// What has been worked out about one picture, which many materials may share.
typedef struct picture_notes {
    image *normals; ///< Made from it as a bump map.
    image *inverse; ///< Made from it as a glossiness map.
    bool alpha_known, has_alpha;
} picture_notes;

typedef struct converter {
    texture_set textures;
    picture_notes *notes;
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
    material surface = material_default();
    surface.double_sided = true; // OBJ promises no winding.
    surface.base_color = color_or(definition, MTL_DIFFUSE, MAP_BASE_COLOR, 0.8f);
    if (max_component3(surface.base_color) > 2) surface.base_color = from_bytes(surface.base_color);
    surface.emissive = color_or(definition, MTL_EMISSIVE, MAP_EMISSIVE, 0);
    surface.specular = saturate(2 * max_component3(color_or(definition, MTL_SPECULAR, MAP_SPECULAR_COLOR, 0.5f)));
    if (definition->given[MTL_SHININESS])
        surface.roughness = roughness_for_exponent(definition->values[MTL_SHININESS].x);
    surface.roughness = factor_for(definition, MTL_ROUGHNESS, MAP_ROUGHNESS, surface.roughness);
    surface.metallic = factor_for(definition, MTL_METALLIC, MAP_METALLIC, 0);
    surface.clearcoat = factor_for(definition, MTL_CLEARCOAT, MAP_CLEARCOAT, 0);
    surface.clearcoat_roughness = factor_for(definition, MTL_CLEARCOAT_ROUGHNESS, MAP_CLEARCOAT_ROUGHNESS, 0);
    surface.sheen_color = min3(max3(definition->values[MTL_SHEEN], splat3(0)), splat3(1));
    surface.sheen_roughness = definition->given[MTL_SHEEN] ? 0.5f : surface.sheen_roughness;
    surface.anisotropy = saturate(number_or(definition, MTL_ANISOTROPY, 0));
    surface.anisotropy_rotation = 360 * saturate(number_or(definition, MTL_ANISOTROPY_TURN, 0));
    // Exporters write Ni 1 when they have no index.
    if (number_or(definition, MTL_IOR, 1) > 1) surface.ior = definition->values[MTL_IOR].x;
    surface.opacity = saturate(opacity_of(definition));
    if (surface.opacity < 1 || definition->maps[MAP_OPACITY]) surface.alpha_mode = ALPHA_BLEND;
    return surface;
}

static bool is_found_from(const char *referrer, const mtl_map *map, const file_access *files) {
    char *path = reference_find(files, referrer, map->file);
    bool found = file_readable(files, path);
    free(path);
    return found;
}

// Some exporters put the library in a folder of its own, and still name pictures from the OBJ file's.
static const char *referrer_of(const mtl_material *definition, const mtl_map *map, const file_access *files) {
    bool from_obj =
        !is_found_from(definition->library_path, map, files) && is_found_from(definition->obj_path, map, files);
    return from_obj ? definition->obj_path : definition->library_path;
}

static int request_picture(texture_set *textures, const mtl_material *definition, map_role role,
                           const file_access *files) {
    const mtl_map *map = map_for(definition, role);
    if (!map) return -1;
    if (map->embedded) return texture_set_add_shared(textures, definition->library_path, map->file, map->embedded);
    char *place = map->line ? format_text("line %zu", map->line) : copy_text("a material");
    int source = texture_set_add_file(textures, referrer_of(definition, map, files), place, map->file, files);
    free(place);
    return source;
}

static bool has_alpha(const image *picture, picture_notes *notes) {
    for (size_t i = 0; !notes->alpha_known && !notes->has_alpha && i < (size_t)picture->width * picture->height; i++)
        notes->has_alpha = picture->bytes[4 * i + ALPHA_CHANNEL] < 255;
    notes->alpha_known = true;
    return notes->has_alpha;
}

// A picture of only black and white cuts a shape out, as of a leaf, and needs no sorting.
static bool is_stencil(const material_map *map) {
    for (size_t i = 0; i < (size_t)map->image->width * map->image->height; i++)
        if (map->image->bytes[4 * i + map->channel] % 255 != 0) return false;
    return true;
}

static image *inverse_of(const image *picture, report *out) {
    image *inverse = image_create(picture->width, picture->height, IMAGE_RGBA8, out);
    for (size_t i = 0; inverse && i < (size_t)4 * picture->width * picture->height; i++)
        inverse->bytes[i] = 255 - picture->bytes[i];
    return inverse;
}

static void place_map(const mtl_map *written, material_map *map) {
    map->channel = maxi(written->channel, 0);
    map->scale = written->scale;
    map->offset = f2(written->offset.x, 1 - written->scale.y - written->offset.y); // Here v runs down the picture.
    map->wrap[0] = map->wrap[1] = written->clamp ? WRAP_CLAMP : WRAP_REPEAT;
}

static bool attach_pictures(converter *state, const mtl_material *definition, const int *sources, material *surface,
                            report *out) {
    for (map_role role = 0; role < MAP_COUNT; role++) {
        const mtl_map *written = map_for(definition, role);
        if (!written) continue;
        material_map *map = &surface->maps[role];
        image *picture = state->textures.sources.items[sources[role]].picture;
        picture_notes *notes = &state->notes[sources[role]];
        place_map(written, map);
        if (role == MAP_NORMAL) surface->normal_scale = written->strength;
        if (role == MAP_OPACITY && picture && written->channel < 0 && has_alpha(picture, notes)) {
            if (sources[role] == sources[MAP_BASE_COLOR]) continue; // The base colour's alpha counts already.
            map->channel = ALPHA_CHANNEL;
        }
        if (picture && written == definition->maps[MTL_BUMP]) {
            if (!notes->normals) notes->normals = bump_to_normal_map(picture, written->channel, out);
            if (!notes->normals) return false;
            map->image = image_retain(notes->normals);
        } else if (picture && holds_glossiness(definition, written)) {
            if (!notes->inverse) notes->inverse = inverse_of(picture, out);
            if (!notes->inverse) return false;
            map->image = image_retain(notes->inverse);
        } else {
            map->image = texture_set_image(&state->textures, sources[role], role);
        }
        if (role == MAP_OPACITY && picture && surface->opacity == 1 && is_stencil(map))
            surface->alpha_mode = ALPHA_MASK;
    }
    return true;
}

bool mtl_convert(const mtl_material *const *definitions, size_t count, const loader *load, model *result) {
    static const mtl_material plain = {0};
    converter state = {.sources = allocate(count, sizeof *state.sources)};
    for (size_t i = 0; i < count; i++) {
        const mtl_material *definition = definitions[i] ? definitions[i] : &plain;
        PUSH(result->materials, convert_values(definition));
        for (map_role role = 0; role < MAP_COUNT; role++)
            state.sources[i][role] = request_picture(&state.textures, definition, role, load->files);
    }
    state.notes = allocate(state.textures.sources.count, sizeof *state.notes);
    bool ok = texture_set_decode(&state.textures, load);
    for (size_t i = 0; ok && i < count; i++)
        if (definitions[i])
            ok = attach_pictures(&state, definitions[i], state.sources[i], &result->materials.items[i], load->report);
    for (size_t i = 0; i < state.textures.sources.count; i++) {
        image_release(state.notes[i].normals);
        image_release(state.notes[i].inverse);
    }
    free(state.notes);
    free(state.sources);
    texture_set_release(&state.textures);
    return ok;
}
