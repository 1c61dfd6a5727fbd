#include "scene/objects/nature/grass.h"

#include "scene/objects/nature/vegetation.h"
#include "scene/scene.h"

typedef struct grass_data {
    vegetation_values vegetation;
    float density, height, width, color_patch_size;
    float3 color, second_color;
    grass_options options;
    grass *field;
    material blades;
} grass_data;

static const property grass_rows[] = {
    FLOAT(grass_data, density, .initial = {150}, .max = 10000, .fixed = true, .help = "Blades for each square metre"),
    FLOAT(grass_data, height, .initial = {0.35f}, .positive = true, .max = 100, .fixed = true, .unit = "m",
          .help = "The height of a typical blade"),
    FLOAT(grass_data, width, .initial = {0.025f}, .positive = true, .max = 10, .fixed = true, .unit = "m",
          .help = "The width of a typical blade"),
    COLOR(grass_data, color, .initial = {0.12f, 0.24f, 0.04f}, .fixed = true, .help = "The colour of the tips"),
    COLOR(grass_data, second_color, .initial = {0.3f, 0.3f, 0.07f}, .fixed = true,
          .help = "Another colour of the tips. The field drifts between the two"),
    FLOAT(grass_data, color_patch_size, .initial = {6}, .positive = true, .fixed = true, .unit = "m",
          .help = "The width of that drift"),
};
static const property_table grass_table = {ROWS(grass_data, grass_rows), .more = &vegetation_table};

static void destroy_field(void *field) { grass_destroy(field); }

static bool resolve_grass(scene *scene, object *self, report *report) {
    grass_data *data = self->data;
    if (!vegetation_resolve(scene, self, &data->vegetation, report)) return false;
    ground_filter filter = ground_rules_filter(&data->vegetation.rules, (uint32_t)scene->values.seed);
    const float blades_per_tile = 2000; // A tile is culled and drawn as one.
    float tile_size = clampf(sqrtf(blades_per_tile / maxf(data->density, 1e-3f)), 0.25f, 16);
    data->options = (grass_options){
        data->density, data->height,           data->width, {data->color, data->second_color}, data->color_patch_size,
        tile_size,     filter.seed + self->id, filter};
    data->blades = material_default();
    data->blades.roughness = 0.8f;
    data->blades.specular = 0.04f;
    data->blades.translucency = 0.5f;
    data->blades.double_sided = data->blades.foliage = true;
    if (data->density == 0) return true;
    data->field = assets_find(&scene->assets, data->vegetation.key);
    if (!data->field)
        data->field = assets_add(&scene->assets, data->vegetation.key,
                                 grass_create(&data->vegetation.ground, &data->options, report), destroy_field);
    return data->field != NULL;
}

static void emit_grass(const object *self, const matrix *transform, frame *frame) {
    (void)transform;
    const grass_data *data = self->data;
    if (!data->field) return;
    box3 bounds = data->vegetation.ground.bounds;
    PUSH(frame->grasses, (frame_grass){data->field, bounds, self->id, self->on ? self->on->id : 0,
                                       .options = &data->options, .material = &data->blades});
    bounds.max.y += data->height;
    frame->bounds = box_union(frame->bounds, bounds);
}

const object_type grass_type = {"grass",
                                "Blades that grow `on` an object and bend in the wind",
                                &grass_table,
                                .covers_ground = true,
                                .resolve = resolve_grass,
                                .emit = emit_grass};
