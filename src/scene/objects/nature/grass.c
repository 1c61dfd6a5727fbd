// grass
#include "scene/objects/nature/vegetation.h"
#include "scene/objects/types.h"
#include "scene/scene.h"

typedef struct grass_data {
    spread_values spread;
    float density, height, width, color_patch_size;
    float3 color, second_color;
    grass_options options;
    grass *field;
    material blades;
} grass_data;

static const property grass_rows[] = {
    FLOAT(grass_data, density, .initial = {150}, .max = 10000, .fixed = true, .help = "Blades for each square metre"),
    FLOAT(grass_data, height, .initial = {0.35f}, .positive = true, .max = 100, .fixed = true, .unit = "m",
          .help = "Of a typical blade"),
    FLOAT(grass_data, width, .initial = {0.025f}, .positive = true, .max = 10, .fixed = true, .unit = "m",
          .help = "Of a typical blade"),
    COLOR(grass_data, color, .initial = {0.12f, 0.24f, 0.04f}, .fixed = true, .help = "Of the tips"),
    COLOR(grass_data, second_color, .initial = {0.3f, 0.3f, 0.07f}, .fixed = true,
          .help = "The field drifts between the two"),
    FLOAT(grass_data, color_patch_size, .initial = {6}, .positive = true, .fixed = true, .unit = "m",
          .help = "The width of that drift"),
};
static const property_table grass_table = {ROWS(grass_data, grass_rows), .more = &spread_table};

static void destroy_field(void *field) { grass_destroy(field); }

static bool settle_grass(scene *world, object *self, report *out) {
    grass_data *data = self->data;
    if (!spread_settle(world, self, &data->spread, out)) return false;
    ground_filter filter = growth_filter(&data->spread.growth, (uint32_t)world->values.seed);
    // About 2,000 blades to a tile.
    float tile_size = clampf(sqrtf(2000 / maxf(data->density, 1e-3f)), 0.25f, 16);
    data->options = (grass_options){
        data->density, data->height,           data->width, {data->color, data->second_color}, data->color_patch_size,
        tile_size,     filter.seed + self->id, filter};
    data->blades = material_default();
    data->blades.roughness = 0.8f;
    data->blades.specular = 0.04f;
    data->blades.translucency = 0.5f;
    data->blades.double_sided = data->blades.foliage = true;
    if (data->density == 0) return true;
    data->field = assets_find(&world->assets, data->spread.key);
    if (!data->field)
        data->field = assets_add(&world->assets, data->spread.key,
                                 grass_create(&data->spread.ground, &data->options, out), destroy_field);
    return data->field != NULL;
}

static void emit_grass(const object *self, const matrix *world, frame *contents) {
    (void)world;
    const grass_data *data = self->data;
    if (!data->field) return;
    box3 bounds = data->spread.ground.bounds;
    PUSH(contents->grasses,
         (frame_grass){data->field, &data->options, bounds, &data->blades, self->id, self->on ? self->on->id : 0});
    bounds.max.y += data->height;
    contents->bounds = box_union(contents->bounds, bounds);
}

const object_type grass_type = {"grass",
                                "Blades that grow `on` an object and bend in the wind",
                                &grass_table,
                                .spreads = true,
                                .settle = settle_grass,
                                .emit = emit_grass};
