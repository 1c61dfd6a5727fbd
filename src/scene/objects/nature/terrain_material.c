#include "scene/objects/nature/terrain_material.h"

#include "base/hash.h"
#include "model/material_bake.h"
#include "scene/objects/nature/vegetation.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

enum { LAYER_SIZE = 512, MAP_SIZE = 512, NORMALS_SIZE = 1024 };

typedef struct layer_values {
    ground_rules rules;
    json_object *material;
} layer_values;

static const property layer_rows[] = {
    JSON(layer_values, material, .form = "name or [material](#material)",
         .help = "The layer's material. Its `triplanar` is the width of one tile, 2 m if absent"),
};
static const property_table layer_table = {ROWS(layer_values, layer_rows), .more = &ground_rules_table,
                                           .shorthand = true};

static const property material_rows[] = {
    LIST(terrain_material, layers, .table = &layer_table, .max = TERRAIN_MAX_LAYERS,
         .help = "Splat layers. Each is painted over those before it, where its limits allow. With none, the object's "
                 "`material` serves"),
    PATH(terrain_material, color_map,
         .help = "A picture stretched over the whole, which multiplies the layers' colours"),
    FLOAT(terrain_material, wet_below, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "none",
          .help = "Below this height in the world it is dark and glossy"),
};
const property_table terrain_material_table = {ROWS(terrain_material, material_rows)};

static bool build_layer(builder *build, const material *surface, terrain_layer *layer) {
    assets *cache = &build->scene->assets;
    material_note_copied(build->scene, surface);
    uint64_t key = hash_mix(material_hash(surface), hash_text(0, "layer"));
    *layer = (terrain_layer){assets_find(cache, key), assets_find(cache, key + 1),
                             .tile_size = surface->triplanar > 0 ? surface->triplanar : 2};
    if (!layer->color)
        layer->color = assets_add_image(
            cache, key, material_bake_color(surface, LAYER_SIZE, build->scene->workers, build_report(build)));
    if (!layer->surface)
        layer->surface = assets_add_image(
            cache, key + 1, material_bake_surface(surface, LAYER_SIZE, build->scene->workers, build_report(build)));
    return (layer->color && layer->surface) || reader_locate(&build->in);
}

static bool build_tint(builder *build, terrain_material *shading) {
    report outcome = {0};
    shading->tint = build_image(build, shading->color_map, &outcome);
    size_t mark = reader_enter_key(&build->in, "color_map");
    bool carry_on = shading->tint || reader_warn(&build->in, "%s", outcome.error);
    reader_leave(&build->in, mark);
    return carry_on;
}

bool terrain_material_build(builder *build, terrain_material *shading, const material *own) {
    shading->built_count = maxi((int)shading->layers.count, 1);
    size_t outer_mark = reader_enter_key(&build->in, "layers");
    for (size_t i = 0; i < (size_t)shading->built_count; i++) {
        json_object *named =
            i < shading->layers.count ? ((const layer_values *)shading->layers.items)[i].material : NULL;
        size_t mark = reader_enter_index(&build->in, i);
        const material *surface = named ? build_material(build, "material", named) : own;
        if (!surface || !build_layer(build, surface, &shading->built[i])) return false;
        reader_leave(&build->in, mark);
    }
    reader_leave(&build->in, outer_mark);
    return !shading->color_map || build_tint(build, shading);
}

static ground_filter layer_filter(const layer_values *layer, uint32_t seed, const matrix *placed,
                                  ground_disc *clearings) {
    ground_filter filter = ground_rules_filter(&layer->rules, seed);
    float base = placed->column[3].y, stretch = maxf(placed->column[1].y, 1e-6f);
    filter.height = f2((filter.height.x - base) / stretch, (filter.height.y - base) / stretch);
    matrix to_local = matrix_inverse(placed);
    for (size_t i = 0; i < filter.clearing_count; i++) {
        float3 center =
            transform_point(&to_local, f3(filter.clearings[i].center.x, base, filter.clearings[i].center.y));
        clearings[i] =
            (ground_disc){f2(center.x, center.z), filter.clearings[i].radius * length3(to_local.column[0].xyz)};
    }
    filter.clearings = clearings;
    return filter;
}

bool terrain_material_bake(scene *scene, terrain_material *shading, const heightfield *field, uint64_t field_key,
                           const matrix *placed, report *report) {
    assets *cache = &scene->assets;
    const int side = clampi(maxi(field->columns, field->rows) - 1, 256, NORMALS_SIZE);
    shading->normals = assets_find(cache, field_key + 1);
    if (!shading->normals)
        shading->normals =
            assets_add_image(cache, field_key + 1, terrain_bake_normals(field, side, scene->workers, report));
    if (!shading->normals || shading->layers.count < 2) return shading->normals != NULL;

    ground_filter filters[TERRAIN_MAX_LAYERS];
    uint64_t key = HASH_VALUE(hash_mix(field_key, (uint64_t)scene->values.seed), *placed);
    for (size_t i = 0; i < shading->layers.count; i++) {
        const layer_values *layer = (const layer_values *)shading->layers.items + i;
        ground_disc *clearings = store_keep(&scene->store, allocate(layer->rules.clearings.count, sizeof *clearings));
        filters[i] = layer_filter(layer, (uint32_t)scene->values.seed, placed, clearings);
        key = properties_hash(key, &ground_rules_table, layer);
    }
    shading->weights = assets_find(cache, key);
    if (!shading->weights)
        shading->weights = assets_add_image(
            cache, key, terrain_bake_weights(field, filters, shading->built_count, MAP_SIZE, scene->workers, report));
    return shading->weights != NULL;
}
