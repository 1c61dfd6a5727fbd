#include "scene/objects/nature/vegetation.h"

#include "base/hash.h"
#include "scene/scene.h"

#define FIXED(field, ...) FLOAT(ground_rules, field, .fixed = true, __VA_ARGS__)

static const property rule_rows[] = {
    FIXED(min_height, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "no limit",
          .help = "Not below this height in the world"),
    FIXED(max_height, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "no limit", .help = "Not above this height"),
    FIXED(height_fade, .initial = {0.3f}, .unit = "m", .help = "How far to each side of those limits it thins out"),
    FIXED(min_slope, .max = 90, .unit = "degrees", .help = "Not on flatter ground"),
    FIXED(max_slope, .initial = {90}, .max = 90, .unit = "degrees", .help = "Not on steeper ground"),
    FIXED(slope_fade, .initial = {3}, .max = 90, .unit = "degrees",
          .help = "How far to each side of those limits it thins out"),
    FIXED(coverage, .initial = {1}, .max = 1, .help = "The fraction of the ground that a noise mask leaves to it"),
    FIXED(patch_size, .initial = {10}, .positive = true, .unit = "m", .help = "The width of that mask's patches"),
    POINTS(ground_rules, clearings, .width = 3, .max = 4096, .unit = "m",
           .help = "Discs to keep clear, as [x, z, radius]"),
    INT(ground_rules, seed, SIGNED, .help = "Varies the mask and the placing"),
};
const property_table ground_rules_table = {ROWS(ground_rules, rule_rows)};

static const property vegetation_rows[] = {
    VEC2(vegetation_values, size, .broadcast = true, .fixed = true, .unit = "m",
         .help = "Limits it to this much of X and Z round its position. If absent: all that it is `on`, or 10 m of "
                 "level ground"),
};
const property_table vegetation_table = {ROWS(vegetation_values, vegetation_rows), .more = &ground_rules_table};

ground_filter ground_rules_filter(const ground_rules *values, uint32_t scene_seed) {
    ground_filter filter = ground_filter_default();
    if (is_set(values->min_height)) filter.height.x = values->min_height;
    if (is_set(values->max_height)) filter.height.y = values->max_height;
    if (values->min_slope > 0) filter.slope.x = values->min_slope;
    if (values->max_slope < 90) filter.slope.y = values->max_slope;
    filter.height_fade = values->height_fade;
    filter.slope_fade = values->slope_fade;
    filter.coverage = values->coverage;
    filter.patch_size = values->patch_size;
    filter.seed = (uint32_t)hash_mix(scene_seed, (uint64_t)values->seed);
    filter.clearings = values->clearings.items;
    filter.clearing_count = values->clearings.count;
    return filter;
}

typedef struct plot {
    box3 area;
    ground support; ///< All zeros for level ground.
} plot;

static bool sample_plot(const void *context, float2 at, ground_point *point) {
    const plot *within = context;
    box3 area = within->area;
    if (at.x < area.min.x || at.x > area.max.x || at.y < area.min.z || at.y > area.max.z) return false;
    if (within->support.sample) return within->support.sample(within->support.context, at, point);
    *point = (ground_point){f3(at.x, area.min.y, at.y), f3(0, 1, 0)};
    return true;
}

static float2 plot_heights(const void *context, float2 min, float2 max) {
    const plot *within = context;
    if (within->support.height_range) return within->support.height_range(within->support.context, min, max);
    return f2(within->area.min.y, within->area.max.y);
}

static box3 area_of(const object *self, float2 size) {
    float3 center = self->instances.items[0].column[3].xyz;
    bool sized = size.x > 0 && size.y > 0;
    float3 half = sized ? f3(size.x / 2, 0, size.y / 2) : f3(5, 0, 5);
    box3 area = {sub3(center, half), add3(center, half)};
    if (!self->on) return area;
    box3 all = self->on->ground.bounds;
    area.min.y = all.min.y;
    area.max.y = all.max.y;
    area = sized ? (box3){max3(area.min, all.min), min3(area.max, all.max)} : all;
    return (box3){area.min, max3(area.min, area.max)};
}

bool vegetation_resolve(scene *scene, object *self, vegetation_values *vegetation, report *report) {
    if (self->instances.count != 1)
        return FAIL(report, "a %s cannot itself be repeated or scattered", self->type->name);
    if (self->on && self->on->type->has_waves) return FAIL(report, "a %s cannot be `on` an ocean", self->type->name);
    const plot wanted = {area_of(self, vegetation->size), self->on ? self->on->ground : (ground){.sample = NULL}};
    const uint64_t key = HASH_VALUE(hash_text(self->on ? self->on->ground_key : 0, "plot"), wanted.area);
    const plot *kept = assets_find(&scene->assets, key);
    if (!kept) kept = assets_add_internal(&scene->assets, key, copy_bytes(&wanted, sizeof wanted), free);
    vegetation->ground = (ground){kept->area, sample_plot, plot_heights, kept};
    const uint64_t seeded =
        hash_mix(hash_mix(hash_text(key, self->type->name), (uint64_t)scene->values.seed), self->id);
    vegetation->key = properties_hash(seeded, self->type->table, self->data);
    return true;
}
