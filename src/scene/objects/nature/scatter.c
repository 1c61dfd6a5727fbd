// scatter
#include "nature/scatter.h"
#include "scene/describe.h"
#include "scene/objects/nature/vegetation.h"
#include "scene/objects/types.h"

typedef struct scatter_data {
    spread_values spread;
    float density, align, tilt;
    float2 scale_range;
    bool choose;
} scatter_data;

static const property scatter_rows[] = {
    FLOAT(scatter_data, density, .initial = {0.05f}, .fixed = true, .help = "Copies for each square metre"),
    VEC2(scatter_data, scale_range, .initial = {0.8f, 1.2f}, .spreads = true, .fixed = true,
         .help = "Each copy's size is drawn from this"),
    FLOAT(scatter_data, align, .max = 1, .when_true = 1, .fixed = true,
          .help = "From standing upright to square on the ground"),
    FLOAT(scatter_data, tilt, .max = 180, .fixed = true, .unit = "degrees",
          .help = "Each leans at random by up to this"),
    BOOL(scatter_data, choose, .help = "Each place gets one of the children at random, not all of them"),
};
static const property_table scatter_table = {ROWS(scatter_data, scatter_rows), .more = &spread_table};

static matrix stand_at(const scatter_data *data, const placement *place) {
    float4 random = place->random, turn = quaternion_from_axis_angle(f3(0, 1, 0), 2 * PI * random.x);
    float4 lean = quaternion_from_axis_angle(f3(cosf(2 * PI * random.z), 0, sinf(2 * PI * random.z)),
                                             radians(data->tilt) * random.w);
    float4 slope = quaternion_between(f3(0, 1, 0), normalize3(mix3(f3(0, 1, 0), place->normal, data->align)));
    return matrix_compose(place->position, quaternion_multiply(slope, quaternion_multiply(lean, turn)),
                          splat3(mixf(data->scale_range.x, data->scale_range.y, random.y)));
}

typedef struct stands {
    size_t count;
    matrix at[];
} stands;

static stands *choose_stands(const scene *world, const object *self, report *out) {
    const scatter_data *data = self->data;
    ground_filter filter = growth_filter(&data->spread.growth, (uint32_t)world->values.seed);
    placements places = {0};
    stands *chosen = scatter(&data->spread.ground, &filter, data->density, filter.seed + self->id, &places, out)
                         ? try_allocate(1, sizeof *chosen + places.count * sizeof(matrix), out)
                         : NULL;
    if (chosen)
        EACH(place, places) chosen->at[chosen->count++] = stand_at(data, place);
    free(places.items);
    return chosen;
}

// Its copies are the places, so its children stand at each as they would under any repeated parent.
static bool settle_scatter(scene *world, object *self, report *out) {
    scatter_data *data = self->data;
    if (!spread_settle(world, self, &data->spread, out)) return false;
    const stands *chosen = assets_find(&world->assets, data->spread.key);
    if (!chosen) chosen = assets_add_unseen(&world->assets, data->spread.key, choose_stands(world, self, out), free);
    if (!chosen) return false;
    self->worlds.count = 0;
    for (size_t i = 0; i < chosen->count; i++) PUSH(self->worlds, chosen->at[i]);
    self->alternatives = data->choose ? (uint32_t)json_count(self->values.children) : 0;
    return true;
}

static void describe_scatter(const object *self, json_object *entry) {
    describe_count(entry, "count", self->worlds.count);
}

const object_type scatter_type = {"scatter",
                                  "Spreads its children over what it is `on`",
                                  &scatter_table,
                                  .spreads = true,
                                  .settle = settle_scatter,
                                  .describe = describe_scatter};
