#include "scene/objects/nature/scatter.h"

#include "nature/scatter.h"
#include "scene/describe.h"
#include "scene/objects/nature/vegetation.h"

typedef struct scatter_data {
    vegetation_values vegetation;
    float density, align, tilt;
    float2 scale_range;
    bool choose;
} scatter_data;

static const property scatter_rows[] = {
    FLOAT(scatter_data, density, .initial = {0.05f}, .fixed = true, .help = "Instances for each square metre"),
    VEC2(scatter_data, scale_range, .initial = {0.8f, 1.2f}, .broadcast = true, .fixed = true,
         .help = "Each instance's size is drawn from this"),
    FLOAT(scatter_data, align, .max = 1, .when_true = 1, .fixed = true,
          .help = "From standing upright to square on the ground"),
    FLOAT(scatter_data, tilt, .max = 180, .fixed = true, .unit = "degrees",
          .help = "Each leans at random by up to this"),
    BOOL(scatter_data, choose, .help = "Each place gets one of the children at random, not all of them"),
};
static const property_table scatter_table = {ROWS(scatter_data, scatter_rows), .more = &vegetation_table};

static matrix instance_at(const scatter_data *data, const placement *place) {
    float4 random = place->random, turn = quaternion_from_axis_angle(f3(0, 1, 0), 2 * PI * random.x);
    float4 lean = quaternion_from_axis_angle(f3(cosf(2 * PI * random.z), 0, sinf(2 * PI * random.z)),
                                             radians(data->tilt) * random.w);
    float4 slope = quaternion_between(f3(0, 1, 0), normalize3(mix3(f3(0, 1, 0), place->normal, data->align)));
    return matrix_compose(place->position, quaternion_multiply(slope, quaternion_multiply(lean, turn)),
                          splat3(mixf(data->scale_range.x, data->scale_range.y, random.y)));
}

typedef struct instance_list {
    size_t count;
    matrix at[];
} instance_list;

static instance_list *choose_instances(const scene *scene, const object *self, report *report) {
    const scatter_data *data = self->data;
    ground_filter filter = ground_rules_filter(&data->vegetation.rules, (uint32_t)scene->values.seed);
    placements places = {0};
    instance_list *chosen =
        scatter(&data->vegetation.ground, &filter, data->density, filter.seed + self->id, &places, report)
            ? try_allocate(1, sizeof *chosen + places.count * sizeof(matrix), report)
            : NULL;
    if (chosen)
        EACH(place, places) chosen->at[chosen->count++] = instance_at(data, place);
    free(places.items);
    return chosen;
}

// A scatter's instances are the places, so its children stand at each as they would under any repeated parent.
static bool resolve_scatter(scene *scene, object *self, report *report) {
    scatter_data *data = self->data;
    if (!vegetation_resolve(scene, self, &data->vegetation, report)) return false;
    const instance_list *chosen = assets_find(&scene->assets, data->vegetation.key);
    if (!chosen)
        chosen = assets_add_internal(&scene->assets, data->vegetation.key, choose_instances(scene, self, report), free);
    if (!chosen) return false;
    self->instances.count = 0;
    for (size_t i = 0; i < chosen->count; i++) PUSH(self->instances, chosen->at[i]);
    self->alternatives = data->choose ? (uint32_t)self->children.slots.count : 0;
    return true;
}

static void describe_scatter(const object *self, json_object *entry) {
    describe_count(entry, "count", self->instances.count);
}

const object_type scatter_type = {"scatter",
                                  "Spreads its children over what it is `on`",
                                  &scatter_table,
                                  .covers_ground = true,
                                  .resolve = resolve_scatter,
                                  .describe = describe_scatter};
