#include "scene/objects/nature/scatter.h"

#include "nature/discs.h"
#include "nature/scatter.h"
#include "scene/describe.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/nature/vegetation.h"
#include "scene/objects/rest.h"
#include "scene/objects/transform.h"

typedef struct scatter_data {
    vegetation_values vegetation;
    float density, align, tilt;
    float2 scale_range;
    int count;
    bool choose, overlap;
} scatter_data;

static const property scatter_rows[] = {
    FLOAT(scatter_data, density, .initial = {0.05f}, .fixed = true, .help = "Instances for each square metre"),
    INT(scatter_data, count, .max = SCATTER_MAX_PLACEMENTS,
        .help = "Above 0, in place of `density`: exactly this many"),
    VEC2(scatter_data, scale_range, .initial = {0.8f, 1.2f}, .broadcast = true, .fixed = true,
         .help = "Each instance's size is drawn from this"),
    FLOAT(scatter_data, align, .max = 1, .when_true = 1, .fixed = true,
          .help = "From standing upright to square on the ground"),
    FLOAT(scatter_data, tilt, .max = 180, .fixed = true, .unit = "degrees",
          .help = "Each leans at random by up to this"),
    BOOL(scatter_data, choose, .help = "Each place gets one of the children at random, not all of them"),
    BOOL(scatter_data, overlap, .initial = {true},
         .help = "False keeps the copies apart, each within its own circle as seen from above"),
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

/// Turns candidate places into a scatter's instances.
typedef struct planter {
    object *self;
    frame *shapes; ///< What stands at a place: one for each alternative. Empty unless it rests or keeps apart.
    size_t shape_count;
    disc_set taken;
} planter;

static planter planter_start(scene *scene, object *self) {
    const scatter_data *data = self->data;
    planter made = {self, .shape_count = self->alternatives > 0 ? self->alternatives : 1};
    made.shapes = allocate(made.shape_count, sizeof *made.shapes);
    for (size_t i = 0; i < made.shape_count; i++) made.shapes[i].bounds = box_empty();
    if (data->overlap && !self->values.rest) return made;
    EACH_CHILD(child, self->children) {
        frame *shape = &made.shapes[(*child)->sibling_index % made.shape_count];
        object_gather_shape(scene, *child, shape);
        const float radius = box_is_empty(shape->bounds) ? 0 : box_radius(shape->bounds);
        made.taken.max_radius = maxf(made.taken.max_radius, radius * maxf(data->scale_range.x, data->scale_range.y));
    }
    return made;
}

static void planter_free(planter *work) {
    for (size_t i = 0; i < work->shape_count; i++) frame_free(&work->shapes[i]);
    free(work->shapes);
    disc_set_free(&work->taken);
}

// Around the placed shape as seen from above.
static ground_disc footprint(const frame *shape, const matrix *place) {
    const float3 middle = transform_point(place, box_center(shape->bounds));
    float farthest = 0;
    EACH(item, shape->items) {
        const matrix placed = matrix_multiply(place, &item->transform);
        for (size_t i = 0; i < item->mesh->vertex_count; i++) {
            const float3 offset = sub3(transform_point(&placed, item->mesh->positions[i]), middle);
            farthest = maxf(farthest, square(offset.x) + square(offset.z));
        }
    }
    return (ground_disc){f2(middle.x, middle.z), sqrtf(farthest)};
}

static bool plant(planter *work, matrix place) {
    object *self = work->self;
    const scatter_data *data = self->data;
    const frame *shape = &work->shapes[self->alternatives > 0 ? object_alternative(self, self->instances.count) : 0];
    if (!data->overlap && !disc_set_add(&work->taken, footprint(shape, &place))) return false;
    if (self->values.rest) place.column[3].y += lift_to_rest(shape, &place, self->on ? &self->on->ground : NULL);
    PUSH(self->instances, place);
    return true;
}

static bool plant_by_density(scene *scene, planter *work, report *report) {
    const uint64_t key = ((const scatter_data *)work->self->data)->vegetation.key;
    const instance_list *chosen = assets_find(&scene->assets, key);
    if (!chosen) chosen = assets_add_internal(&scene->assets, key, choose_instances(scene, work->self, report), free);
    for (size_t i = 0; chosen && i < chosen->count; i++) plant(work, chosen->at[i]);
    return chosen != NULL;
}

// Dart throwing. It gives up after many misses in a row.
static bool plant_by_count(const scene *scene, planter *work, report *report) {
    enum { MAX_MISSES = 1000 };
    const object *self = work->self;
    const scatter_data *data = self->data;
    const ground_filter filter = ground_rules_filter(&data->vegetation.rules, (uint32_t)scene->values.seed);
    for (uint64_t dart = 0, misses = 0; self->instances.count < (size_t)data->count && misses < MAX_MISSES; dart++) {
        placement place;
        const bool lands = scatter_dart(&data->vegetation.ground, &filter, filter.seed + self->id, dart, &place) &&
                           plant(work, instance_at(data, &place));
        misses = lands ? 0 : misses + 1;
    }
    return self->instances.count == (size_t)data->count ||
           report_warning(report, "%s.count: there is room for only %zu of its %d copies", self->place,
                          self->instances.count, data->count);
}

// A scatter's instances are the places, so its children stand at each as they would under any repeated parent.
static bool resolve_scatter(scene *scene, object *self, report *report) {
    scatter_data *data = self->data;
    if (!vegetation_resolve(scene, self, &data->vegetation, report)) return false;
    self->instances.count = 0;
    self->alternatives = data->choose ? (uint32_t)self->children.slots.count : 0;
    planter work = planter_start(scene, self);
    const bool ok = data->count > 0 ? plant_by_count(scene, &work, report) : plant_by_density(scene, &work, report);
    planter_free(&work);
    return ok;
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
