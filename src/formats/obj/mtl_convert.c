// docs/models.md gives these rules as a table.
#include "formats/obj/bump.h"
#include "formats/obj/mtl.h"
#include "formats/texture_set.h"

enum { ALPHA_CHANNEL = 3 };

/// What has been worked out about one picture, which many materials may share.
typedef struct picture_notes {
    image *normals; ///< Made from it as a bump map.
    bool alpha_known, has_alpha;
} picture_notes;

typedef struct converter {
    texture_set textures;
    picture_notes *notes;
    int (*sources)[MAP_COUNT]; ///< For each material and role, or -1.
} converter;

static float number_or(const mtl_material *definition, mtl_value which, float fallback) {
    return definition->given[which] ? definition->values[which].x : fallback;
}

// Exporters write black beside a map to mean that the map replaces the colour.
static float3 color_or(const mtl_material *definition, mtl_value which, map_role role, float fallback) {
    float3 color = max3(definition->values[which], splat3(0));
    if (definition->maps[role] && largest3(color) == 0) return splat3(1);
    return definition->given[which] ? color : splat3(fallback);
}

// A Blinn-Phong lobe of exponent n matches a microfacet one of alpha = sqrt(2 / (n + 2)) (Walter et al. 2007).
static float roughness_for_exponent(float exponent) { return sqrtf(sqrtf(2 / (maxf(exponent, 0) + 2))); }

static float factor_for(const mtl_material *definition, mtl_value which, map_role role, float fallback) {
    return definition->maps[role] ? 1 : saturate(number_or(definition, which, fallback));
}

static material convert_values(const mtl_material *definition) {
    material surface = material_default();
    surface.double_sided = true; // OBJ promises no winding.
    surface.base_color = color_or(definition, MTL_DIFFUSE, MAP_BASE_COLOR, 0.8f);
    surface.emissive = color_or(definition, MTL_EMISSIVE, MAP_EMISSIVE, 0);
    surface.specular = saturate(2 * largest3(color_or(definition, MTL_SPECULAR, MAP_SPECULAR_COLOR, 0.5f)));
    if (definition->given[MTL_SHININESS])
        surface.roughness = roughness_for_exponent(definition->values[MTL_SHININESS].x);
    surface.roughness = factor_for(definition, MTL_ROUGHNESS, MAP_ROUGHNESS, surface.roughness);
    surface.metallic = factor_for(definition, MTL_METALLIC, MAP_METALLIC, 0);
    surface.clearcoat = factor_for(definition, MTL_CLEARCOAT, MAP_CLEARCOAT, 0);
    surface.clearcoat_roughness = factor_for(definition, MTL_CLEARCOAT_ROUGHNESS, MAP_CLEARCOAT_ROUGHNESS, 0);
    // Exporters write Ni 1 when they have no index, and some write Tr 1 for opaque.
    if (number_or(definition, MTL_IOR, 1) > 1) surface.ior = definition->values[MTL_IOR].x;
    float transparency = number_or(definition, MTL_TRANSPARENCY, 0);
    surface.opacity = saturate(number_or(definition, MTL_OPACITY, transparency < 1 ? 1 - transparency : 1));
    if (surface.opacity < 1 || definition->maps[MAP_OPACITY]) surface.alpha_mode = ALPHA_BLEND;
    return surface;
}

static const mtl_map *map_for(const mtl_material *definition, map_role role) {
    return role == MAP_NORMAL && !definition->maps[role] ? definition->maps[MTL_BUMP] : definition->maps[role];
}

static int request_picture(texture_set *textures, const mtl_material *definition, map_role role, const report *out) {
    const mtl_map *map = map_for(definition, role);
    if (!map) return -1;
    char *place = format_text("line %zu", map->line);
    int source = texture_set_add_file(textures, definition->library_path, place, map->file, out);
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
        } else {
            map->image = texture_set_picture(&state->textures, sources[role], role);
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
            state.sources[i][role] = request_picture(&state.textures, definition, role, load->report);
    }
    state.notes = allocate(state.textures.sources.count, sizeof *state.notes);
    bool ok = texture_set_decode(&state.textures, load);
    for (size_t i = 0; ok && i < count; i++)
        if (definitions[i])
            ok = attach_pictures(&state, definitions[i], state.sources[i], &result->materials.items[i], load->report);
    for (size_t i = 0; i < state.textures.sources.count; i++) image_release(state.notes[i].normals);
    free(state.notes);
    free(state.sources);
    texture_set_release(&state.textures);
    return ok;
}
