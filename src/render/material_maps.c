#include "render/material_maps.h"

#include "render/picture_sets.h"
#include "render/renderer.h"

enum { MAX_TEXTURES = 13 };      // That material.glsl has samplers for. The maps of a material with more are left out.
enum { LIGHTING_TEXTURES = 11 }; // At most. OpenGL 3.3 promises a shader only 16 in all.

static const char *const map_names[MAP_COUNT] = {
    "BASE_COLOR",  "OPACITY",         "NORMAL",         "METALLIC",  "ROUGHNESS",           "OCCLUSION",
    "EMISSIVE",    "SPECULAR",        "SPECULAR_COLOR", "CLEARCOAT", "CLEARCOAT_ROUGHNESS", "CLEARCOAT_NORMAL",
    "SHEEN_COLOR", "SHEEN_ROUGHNESS", "TRANSMISSION",   "THICKNESS", "IRIDESCENCE",         "IRIDESCENCE_THICKNESS",
    "ANISOTROPY",  "SURFACE",
};

static image_upload map_upload(const material *surface, map_role role) {
    const material_map *used = &surface->maps[role];
    bool masks = role == MAP_BASE_COLOR && surface->alpha_mode == ALPHA_MASK;
    float cutoff =
        masks ? surface->alpha_cutoff / maxf(surface->opacity, 1e-3f) : 0; // As the map's own alpha meets it.
    return (image_upload){used->image, map_is_color(role), !used->no_mipmaps, cutoff};
}

static bool repeats_smoothly(const material_map *used) {
    return used->wrap[0] == WRAP_REPEAT && used->wrap[1] == WRAP_REPEAT && !used->no_mipmaps && !used->magnify_nearest;
}

static bool sampled_alike(const material_map *a, const material_map *b) {
    return b->image && a->image->width == b->image->width && a->image->height == b->image->height &&
           a->image->format == b->image->format && repeats_smoothly(b) && a->uv_set == b->uv_set &&
           a->rotation == b->rotation && length2(sub2(a->scale, b->scale)) == 0 &&
           length2(sub2(a->offset, b->offset)) == 0;
}

/// The maps that one table serves.
typedef struct tabled_maps {
    picture_set set;
    int columns[MAP_COUNT]; ///< For each role, its picture's place in the set plus one, or 0.
} tabled_maps;

static void add_to_table(tabled_maps *tabled, const material *surface, map_role role) {
    image_upload request = map_upload(surface, role);
    picture_set *set = &tabled->set;
    int place = 0;
    while (place < set->count && !image_uploads_match(set->pictures[place], request)) place++;
    if (place == TEXEL_TABLE_MAX_PICTURES) return;
    set->pictures[place] = request;
    set->count = maxi(set->count, place + 1);
    tabled->columns[role] = place + 1;
}

// One picture alone gains nothing from a table.
static tabled_maps choose_table(const uploads *cache, const material *surface) {
    for (const material_map *lead = surface->maps; lead < surface->maps + MAP_COUNT; lead++) {
        if (!lead->image || !repeats_smoothly(lead) || !table_is_faster(cache, lead->image, 1)) continue;
        tabled_maps tabled = {0};
        for (int role = 0; role < MAP_COUNT; role++)
            if (sampled_alike(lead, &surface->maps[role])) add_to_table(&tabled, surface, role);
        if (tabled.set.count > 1) return tabled;
    }
    return (tabled_maps){0};
}

typedef ARRAY(const material *) material_list;

static material_list distinct_materials(const frame *contents) {
    material_list list = {0};
    map seen = {0};
    EACH(item, contents->items) {
        if (map_get(&seen, (uintptr_t)item->material)) continue;
        map_add(&seen, (uintptr_t)item->material, item);
        PUSH(list, item->material);
    }
    map_free(&seen, NULL);
    return list;
}

// A picture is stored again for each different set that it is in, which a scene could multiply without end.
static bool tables_fit(const uploads *cache, const material_list *materials) {
    const size_t most_bytes = (size_t)1 << 30;
    size_t bytes = 0;
    map seen = {0};
    EACH(surface, *materials) {
        picture_set set = choose_table(cache, *surface).set;
        uint64_t key = picture_sets_key(&set, 1);
        if (set.count == 0 || map_get(&seen, key)) continue;
        map_add(&seen, key, surface);
        bytes += texel_table_size(set.pictures[0].source) * texel_table_words(set.count) * sizeof(uint32_t);
    }
    map_free(&seen, NULL);
    return bytes <= most_bytes;
}

void material_maps_upload(renderer *engine) {
    material_list materials = distinct_materials(engine->frame);
    engine->tables_fit = tables_fit(&engine->uploads, &materials);
    ARRAY(image_upload) missing = {0};
    EACH(surface, materials) {
        tabled_maps tabled = engine->tables_fit ? choose_table(&engine->uploads, *surface) : (tabled_maps){0};
        for (int role = 0; role < MAP_COUNT; role++) {
            image_upload request = map_upload(*surface, role);
            if (request.source && !tabled.columns[role] && !image_is_uploaded(&engine->uploads, request))
                PUSH(missing, request);
        }
    }
    upload_images(&engine->uploads, missing.items, missing.count);
    free(missing.items);
    free(materials.items);
}

/// The distinct textures and uv transforms among a material's maps. Maps that share both cost one fetch.
typedef struct map_slots {
    const gpu_texture *textures[MAP_COUNT];
    gpu_sampler samplers[MAP_COUNT];
    float3 transforms[MAP_COUNT][2];
    int texture_count, transform_count;
} map_slots;

static int texture_slot(renderer *engine, map_slots *slots, const material *surface, map_role role) {
    static const gpu_wrap wraps[] = {[WRAP_REPEAT] = GPU_REPEAT, [WRAP_CLAMP] = GPU_CLAMP, [WRAP_MIRROR] = GPU_MIRROR};
    const material_map *used = &surface->maps[role];
    const gpu_texture *texture = upload_image(&engine->uploads, map_upload(surface, role));
    // A change of mip level cannot be seen among leaves, nor in the fine grain of a generated texture.
    bool shows_levels = map_is_color(role) && !surface->foliage && !surface->maps[MAP_SURFACE].image;
    gpu_sampler sampler = renderer_map_sampler(engine, shows_levels);
    if (used->no_mipmaps) sampler.filter = used->minify_nearest ? GPU_NEAREST : GPU_BILINEAR;
    sampler.wrap_u = wraps[used->wrap[0]];
    sampler.wrap_v = wraps[used->wrap[1]];
    sampler.blocky = used->magnify_nearest;
    for (int slot = 0; slot < slots->texture_count; slot++)
        if (slots->textures[slot] == texture && gpu_sampler_key(slots->samplers[slot]) == gpu_sampler_key(sampler))
            return slot;
    int slot = slots->texture_count++;
    slots->textures[slot] = texture;
    slots->samplers[slot] = sampler;
    char name[] = "u_map_a";
    name[sizeof name - 2] += (char)slot;
    gpu_set_texture(engine->gpu, name, texture, sampler);
    return slot;
}

// Returns -1 for the identity.
static int transform_slot(map_slots *slots, const material_map *used) {
    if (used->rotation == 0 && used->scale.x == 1 && used->scale.y == 1 && used->offset.x == 0 && used->offset.y == 0)
        return -1;
    float c = cosf(used->rotation), s = sinf(used->rotation);
    float3 u = f3(c * used->scale.x, s * used->scale.y, used->offset.x),
           v = f3(-s * used->scale.x, c * used->scale.y, used->offset.y);
    for (int slot = 0; slot < slots->transform_count; slot++)
        if (distance3(slots->transforms[slot][0], u) == 0 && distance3(slots->transforms[slot][1], v) == 0) return slot;
    slots->transforms[slots->transform_count][0] = u;
    slots->transforms[slots->transform_count][1] = v;
    return slots->transform_count++;
}

static map_role bump_role(const material *surface) {
    return surface->maps[MAP_NORMAL].image ? MAP_NORMAL : MAP_SURFACE;
}

static void define_fetch(renderer *engine, map_slots *slots, const material *surface, map_role role,
                         text_builder *defines) {
    const char *name = map_names[role];
    char letter = (char)('a' + texture_slot(engine, slots, surface, role));
    if (surface->triplanar > 0)
        text_append(defines, "#define %s_MAP projected_texel(u_map_%c, projection)\n", name, letter);
    else
        text_append(defines, "#define %s_MAP texture(u_map_%c, %s_UV)\n", name, letter, name);
    if (role == bump_role(surface)) text_append(defines, "#define BUMP_PICTURE u_map_%c\n", letter);
}

void material_maps_bind(renderer *engine, const material *surface, bool lit, text_builder *defines) {
    tabled_maps tabled = lit && engine->tables_fit ? choose_table(&engine->uploads, surface) : (tabled_maps){0};
    map_slots slots = {0};
    const char *in_table = NULL;
    int most = mini(MAX_TEXTURES, gpu_describe(engine->gpu)->texture_units - LIGHTING_TEXTURES);
    for (int role = 0; role < (lit ? MAP_COUNT : MAP_OPACITY + 1); role++) {
        const material_map *used = &surface->maps[role];
        int column = tabled.columns[role] - 1;
        if (!used->image || (column < 0 && slots.texture_count == most)) continue;
        const char *name = map_names[role];
        int transform = transform_slot(&slots, used);
        if (transform < 0)
            text_append(defines, "#define %s_UV v_uv%d\n", name, used->uv_set);
        else
            text_append(defines, "#define %s_UV transformed(v_uv%d, %d)\n", name, used->uv_set, transform);
        text_append(defines, "#define %s_CHANNEL %d\n", name, used->channel);
        if (column < 0) {
            define_fetch(engine, &slots, surface, role, defines);
            continue;
        }
        in_table = name;
        text_append(defines, "#define %s_MAP tabled[%d]\n", name, column);
        if (role == (int)bump_role(surface)) text_append(defines, "#define BUMP_COLUMN %d\n", column);
    }
    if (in_table) {
        text_append(defines, "#define TABLE_UV %s_UV\n", in_table);
        bind_table(engine, &tabled.set, 1, defines);
    }
    define_if(defines, "TRIPLANAR", surface->triplanar > 0 && (slots.texture_count > 0 || in_table));
    if (surface->triplanar > 0) GPU_SET(engine->gpu, "u_triplanar", f2(1 / surface->triplanar, (float)surface->grain));
    if (slots.transform_count == 0) return;
    text_append(defines, "#define UV_TRANSFORMS %d\n", slots.transform_count);
    gpu_set(engine->gpu, "u_uv_rows", slots.transforms, slots.transform_count * sizeof *slots.transforms);
}
