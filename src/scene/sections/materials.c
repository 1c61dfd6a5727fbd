#include "scene/sections/materials.h"

#include "base/hash.h"
#include "base/text.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"

enum { MAX_BASES = 16, MAX_BASE_COLOR = 16 };

typedef enum alpha_choice { CHOOSE_AUTO, CHOOSE_OPAQUE, CHOOSE_MASK, CHOOSE_BLEND } alpha_choice;

// `surface` comes first, so that rows can name its members as if this were a material, and tracks drive it in place.
typedef struct material_values {
    material surface;
    const char *base;
    alpha_choice alpha;
    map_values maps;
} material_values;

static const char *const alpha_names[] = {"auto", "opaque", "mask", "blend", NULL};

static const property material_rows[] = {
    TEXT(material_values, base, .help = "A named material whose keys stand where this one has none"),
    COLOR(material, base_color, .initial = {0.8f, 0.8f, 0.8f},
          .help = "The albedo, or a metal's colour. It is white by default when there is a colour map"),
    FLOAT(material, metallic, .max = 1,
          .help = "1 is a metal and 0 is not. It is 1 by default when there is a map for it"),
    FLOAT(material, roughness, .initial = {0.5f}, .max = 1,
          .help = "From a mirror at 0 to matte at 1. It is 1 by default when there is a map or a `texture`"),
    FLOAT(material, specular, .initial = {1}, .max = 1,
          .help = "Strength of a non-metal's reflection; 0 is purely diffuse"),
    COLOR(material, specular_color, .initial = {1, 1, 1}, .help = "Tints a non-metal's reflection"),
    FLOAT(material, ior, .initial = {1.5f}, .min = 1, .max = 10, .help = "Index of refraction"),
    COLOR(material, emissive, .help = "Radiance that it gives off. It lights nothing else"),
    FLOAT(material, clearcoat, .max = 1, .help = "Strength of a clear varnish on top"),
    FLOAT(material, clearcoat_roughness, .max = 1, .help = "The clearcoat's roughness"),
    COLOR(material, sheen_color, .max = 1, .help = "The colour of the soft glow that cloth has at its edges"),
    FLOAT(material, sheen_roughness, .initial = {0.5f}, .max = 1, .help = "How far the sheen spreads"),
    FLOAT(material, transmission, .max = 1, .help = "1 is glass, which reflects and lets the rest through"),
    FLOAT(material, thickness, .unit = "m",
          .help = "The thickness of glass, for refraction and attenuation. 0 is a thin wall"),
    COLOR(material, attenuation_color, .initial = {1, 1, 1}, .max = 1,
          .help = "What white light becomes within the glass"),
    FLOAT(material, attenuation_distance, .unit = "m",
          .help = "The distance over which light takes on `attenuation_color`; 0 is never"),
    FLOAT(material, dispersion, .max = MAX_DISPERSION,
          .help = "How far thick glass splits colours: 20 over the Abbe number, so 0.36 for diamond"),
    FLOAT(material, iridescence, .max = 1, .help = "Strength of thin-film interference, as on a soap bubble"),
    FLOAT(material, iridescence_ior, .initial = {1.3f}, .min = 1, .max = 10, .help = "The film's index of refraction"),
    KEY("iridescence_thickness", material, iridescence_thickness.y, .kind = PROPERTY_NUMBERS, .width = 1,
        .initial = {400}, .unit = "nm", .help = "The film's thickness"),
    FLOAT(material, anisotropy, .max = 1, .help = "Stretches reflections along u, as on brushed metal"),
    FLOAT(material, anisotropy_rotation, SIGNED, .unit = "degrees", .help = "Turns the direction of anisotropy"),
    FLOAT(material, opacity, .initial = {1}, .max = 1, .help = "How much it hides of what is behind"),
    CHOICE(material_values, alpha, .choices = alpha_names,
           .help = "`auto` blends if `opacity` is below 1 or has a map, and masks if the colour map has holes"),
    FLOAT(material, alpha_cutoff, .initial = {0.5f}, .max = 1, .fixed = true,
          .help = "Below this opacity a masked surface is cut away"),
    FLOAT(material, translucency, .max = 1,
          .help = "The fraction of the light on its back that shines through, as in a leaf or a lampshade"),
    BOOL(material, flat_shaded, .help = "Shows every triangle as a facet"),
    BOOL(material, unlit, .help = "Shows its base colour whatever the light"),
    BOOL(material, double_sided, .help = "Seen from behind too"),
    FLOAT(material, normal_scale, .initial = {1}, SIGNED, .help = "Strength of the normal map"),
};
const property_table material_table = {ROWS(material_values, material_rows)};

static const material_scope *scope_defining(const material_scope *scope, const char *name) {
    while (scope && !json_member(scope->definitions, name)) scope = scope->outer;
    const material_scope *outer = scope ? scope->outer : NULL;
    return outer && outer->replaces && json_member(outer->definitions, name) ? outer : scope;
}

static bool unknown_material(builder *build, const char *name) {
    suggestion best = {.word = name};
    for (const material_scope *scope = build->materials; scope; scope = scope->outer) {
        if (!scope->definitions) continue;
        json_object_object_foreach(scope->definitions, key, definition) {
            (void)definition;
            suggestion_offer(&best, key);
        }
    }
    if (!best.nearest) return READ_FAIL(&build->in, "no material is named \"%s\": the scene has no `materials`", name);
    return READ_FAIL(&build->in, "no material is named \"%s\"%s", name, suggestion_hint(&best));
}

static void note_copied(scene *scene, const void *source) {
    if (!map_get(&scene->copied_materials, (uintptr_t)source))
        map_add(&scene->copied_materials, (uintptr_t)source, scene);
}

void material_note_copied(scene *scene, const material *source) {
    note_copied(scene, source);
    for (int role = 0; role < MAP_COUNT; role++) memory_textures_note_baked(&scene->textures, source->maps[role].image);
}

const material *scene_material(const scene *scene, const char *name) {
    return map_get(&scene->materials.built, hash_text(0, name));
}

void *material_values_of(const scene *scene, const material *built, json_object *definition) {
    const map *copied = &scene->copied_materials;
    if (!json_object_is_type(definition, json_type_object)) return NULL;
    return map_get(copied, (uintptr_t)built) || map_get(copied, (uintptr_t)definition) ? NULL : (void *)built;
}

bool material_takes_live(const char *key, json_object *value) {
    for (size_t i = 0; i < json_count(value); i++)
        if (!material_takes_live(key, json_object_array_get_idx(value, i))) return false;
    double number = 0;
    if (strcmp(key, "base_color") == 0) return !json_number(value, &number) || number <= MAX_BASE_COLOR;
    return strcmp(key, "opacity") != 0;
}

// A definition with the keys of its chain of bases filled in.
static json_object *with_bases(builder *build, json_object *definition) {
    if (!json_text(json_member(definition, "base"))) return definition;
    json_object *merged = json_object_new_object();
    PUSH(build->in.store->documents, merged);
    for (int depth = 0; depth < MAX_BASES; depth++) {
        if (!json_object_is_type(definition, json_type_object)) return definition; // Reading it gives the error.
        json_object_object_foreach(definition, key, value)
            if (!json_object_object_get_ex(merged, key, NULL))
                json_object_object_add(merged, key, json_object_get(value));
        const char *base = json_text(json_member(definition, "base"));
        if (!base) return merged;
        const material_scope *scope = scope_defining(build->materials, base);
        if (!scope) {
            unknown_material(build, base);
            return NULL;
        }
        definition = json_member(scope->definitions, base);
        if (scope == &build->scene->materials) note_copied(build->scene, definition);
    }
    report_error(build_report(build), "its bases form a loop, or a chain of more than %d", MAX_BASES);
    reader_locate(&build->in);
    return NULL;
}

/// A cached search for alpha holes. It retains the image, whose address is its key.
typedef struct hole_search {
    image *picture;
    bool found;
} hole_search;

static void destroy_search(void *search) {
    image_release(((hole_search *)search)->picture);
    free(search);
}

static bool has_holes(assets *cache, image *picture) {
    if (!picture) return false;
    const uint64_t key = hash_mix(hash_text(0, "holes"), (uintptr_t)picture);
    const hole_search *done = assets_find(cache, key);
    if (done) return done->found;
    const hole_search search = {image_retain(picture), image_has_holes(picture)};
    assets_add_internal(cache, key, copy_bytes(&search, sizeof search), destroy_search);
    return search.found;
}

static alpha_mode choose_alpha(scene *scene, const material_values *values, json_object *definition) {
    const material *surface = &values->surface;
    if (values->alpha != CHOOSE_AUTO) return (alpha_mode)(values->alpha - CHOOSE_OPAQUE);
    if (surface->opacity < 1 || is_track(json_member(definition, "opacity")) || surface->maps[MAP_OPACITY].image)
        return ALPHA_BLEND;
    image *colors = surface->maps[MAP_BASE_COLOR].image;
    const memory_texture *given = memory_texture_showing(&scene->textures, colors);
    return (given ? given->has_holes : has_holes(&scene->assets, colors)) ? ALPHA_MASK : ALPHA_OPAQUE;
}

// A map multiplies its factor, whose usual default would dim it or cancel it.
static void reset_mapped_factors(material *surface, json_object *definition) {
    const material_map *maps = surface->maps;
    if (maps[MAP_BASE_COLOR].image && !json_member(definition, "base_color")) surface->base_color = splat3(1);
    if (maps[MAP_EMISSIVE].image && !json_member(definition, "emissive")) surface->emissive = splat3(1);
    if (maps[MAP_METALLIC].image && !json_member(definition, "metallic")) surface->metallic = 1;
    if ((maps[MAP_ROUGHNESS].image || maps[MAP_SURFACE].image) && !json_member(definition, "roughness"))
        surface->roughness = 1;
}

// A base colour a little above 1 brightens a map. Far above, it can only be a colour picker's numbers.
static bool check_base_color(const reader *in, const material *surface) {
    return surface->unlit || max_component3(surface->base_color) <= MAX_BASE_COLOR ||
           reader_warn(in, "base_color runs from 0 to 1; write a colour of 0 to 255 as \"#rrggbb\"");
}

static material *define_material(builder *build, json_object *definition) {
    definition = with_bases(build, definition);
    if (!definition) return NULL;
    material_values *values = store_keep(build->in.store, NEW(material_values));
    values->surface = material_default();
    PUSH(build->in.store->materials, &values->surface);
    const property_target targets[] = {{&material_table, values}, {&map_table, &values->maps}};
    if (!read_properties_into(&build->in, definition, targets, COUNT_OF(targets))) return NULL;
    if (!check_base_color(&build->in, &values->surface)) return NULL;
    if (!build_maps(build, &values->maps, &values->surface)) return NULL;
    reset_mapped_factors(&values->surface, definition);
    values->surface.alpha_mode = choose_alpha(build->scene, values, definition);
    return &values->surface;
}

static const material *find_material(builder *build, const material_scope *scope, const char *name) {
    scope = scope_defining(scope, name);
    const material *found = scope ? map_get(&scope->built, hash_text(0, name)) : NULL;
    if (!found) unknown_material(build, name);
    return found;
}

bool build_named_materials(builder *build, json_object *definitions) {
    if (!build->default_material) {
        json_object *nothing = json_object_new_object();
        build->default_material = define_material(build, nothing);
        json_object_put(nothing);
    }
    if (!definitions) return true;
    size_t outer_mark = reader_enter_key(&build->in, "materials");
    if (!json_object_is_type(definitions, json_type_object))
        return READ_FAIL(&build->in, "expected materials by name in braces, not %s", json_brief(definitions));
    build->materials->definitions = definitions;
    const progress_span whole = build_report(build)->step;
    const float each = 1 / (float)maxi(json_object_object_length(definitions), 1);
    int done = 0;
    json_object_object_foreach(definitions, name, definition) {
        report_step(build_report(build), whole, (float)done * each, (float)(done + 1) * each);
        done++;
        size_t mark = reader_enter_key(&build->in, name);
        const material *surface = !definition ? NULL
                                  : json_text(definition)
                                      ? find_material(build, build->materials->outer, json_text(definition))
                                      : define_material(build, definition);
        if (definition && !surface) return false;
        if (surface) map_add(&build->materials->built, hash_text(0, name), (void *)surface);
        reader_leave(&build->in, mark);
    }
    reader_leave(&build->in, outer_mark);
    return true;
}

const material *build_material(builder *build, const char *key, json_object *value) {
    size_t mark = reader_enter_key(&build->in, key);
    const char *name = json_text(value);
    const material *surface = name ? find_material(build, build->materials, name) : define_material(build, value);
    if (surface) reader_leave(&build->in, mark);
    return surface;
}

const material *build_material_over(builder *build, const material *base, json_object *definition) {
    if (json_text(definition)) return find_material(build, build->materials, json_text(definition));
    definition = with_bases(build, definition);
    if (!definition) return NULL;
    material_values *values = store_keep(build->in.store, NEW(material_values));
    material *surface = PUSH(build->in.store->materials, &values->surface);
    *surface = material_copy(base);
    const property_target targets[] = {{&material_table, values}, {&map_table, &values->maps}};
    if (!read_properties_into(&build->in, definition, targets, COUNT_OF(targets))) return NULL;
    EACH_ROW(row, &material_table) {
        if (row->offset >= sizeof(material) || json_member(definition, row->name)) continue;
        memcpy((char *)surface + row->offset, (const char *)base + row->offset,
               row->kind == PROPERTY_BOOL ? sizeof(bool) : sizeof(float) * row->width);
    }
    if (!check_base_color(&build->in, surface) || !build_maps(build, &values->maps, surface)) return NULL;
    if (values->alpha != CHOOSE_AUTO || json_member(definition, "opacity") || json_member(definition, "opacity_map"))
        surface->alpha_mode = choose_alpha(build->scene, values, definition);
    return surface;
}
