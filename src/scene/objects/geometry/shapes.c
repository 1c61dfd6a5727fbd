#include "scene/objects/geometry/shapes.h"

#include "base/hash.h"
#include "mesh/displace.h"
#include "mesh/extrusion.h"
#include "mesh/lathe.h"
#include "mesh/shapes.h"
#include "scene/load/builder.h"

typedef struct displace_values {
    bool given;
    float amount, feature_size, chisel, edge_length;
    int octaves, seed;
} displace_values;

typedef struct shape_data {
    float3 size;
    float radius, top_radius, height, bevel;
    int sides;
    value_list profile, path, scales;
    bool smooth, faceted, closed, smooth_profile, open_profile;
    displace_values displace;
    mesh *mesh;
} shape_data;

static const property displace_rows[] = {
    FLOAT(displace_values, amount, .initial = {0.1f}, .fixed = true, .unit = "m",
          .help = "The farthest that a point moves in or out"),
    FLOAT(displace_values, feature_size, .initial = {0.5f}, .positive = true, .fixed = true, .unit = "m",
          .help = "The width of the largest lumps"),
    INT(displace_values, octaves, .initial = {3}, .min = 1, .max = 8,
        .help = "How many ever finer layers of noise it has"),
    FLOAT(displace_values, chisel, .max = 1, .fixed = true,
          .help = "0 is soft like a cushion, 0.5 a faceted boulder, 1 layered rock"),
    FLOAT(displace_values, edge_length, .fixed = true, .unit = "m",
          .help = "How finely it is subdivided; 0 suits the noise"),
    INT(displace_values, seed, SIGNED, .help = "Varies the noise"),
};
static const property_table displace_table = {ROWS(displace_values, displace_rows), .shorthand = true};

static const property shape_rows[] = {SECTION(shape_data, displace, .table = &displace_table, .fixed = true,
                                              .help = "Displaces its vertices with noise")};
static const property_table shape_table = {ROWS(shape_data, shape_rows)};

#define LENGTH(field, ...) FLOAT(shape_data, field, .fixed = true, .unit = "m", __VA_ARGS__)
#define SWITCH(field, text) BOOL(shape_data, field, .fixed = true, .help = (text))
#define RADIUS                                          \
    LENGTH(radius, .initial = {0.5f}, .positive = true, \
           .help = "The distance from its axis to its surface, or to its corners")
#define HEIGHT LENGTH(height, .initial = {1}, .positive = true, .help = "Its size along Y")
#define BEVEL LENGTH(bevel, .help = "Radius of its rounded edges")
#define SIDES(value) \
    INT(shape_data, sides, .initial = {value}, .min = 3, .max = 1024, .help = "How many faces go round it")
#define MAX_POINTS .max = 100000

static const property cube_rows[] = {
    VEC3(shape_data, size, .initial = {1, 1, 1}, .positive = true, .broadcast = true, .fixed = true, .unit = "m",
         .help = "Its size along X, Y and Z"),
    BEVEL,
};
static const property plane_rows[] = {
    VEC2(shape_data, size, .initial = {1, 1}, .positive = true, .broadcast = true, .fixed = true, .unit = "m",
         .help = "Its size along X and Z"),
};
static const property sphere_rows[] = {RADIUS, SIDES(64)};
static const property round_rows[] = {RADIUS, HEIGHT, SIDES(48), BEVEL};
static const property prism_rows[] = {RADIUS, HEIGHT, SIDES(6), BEVEL};
static const property frustum_rows[] = {RADIUS, LENGTH(top_radius, .initial = {0.25f}, .help = "The radius at the top"),
                                        HEIGHT, SIDES(48), BEVEL};
static const property lathe_rows[] = {
    POINTS(shape_data, profile, .width = 2, .min = 2, MAX_POINTS, .unit = "m", .absent = "required",
           .help = "[radius, y] points. A radius of 0 shuts an end; a point given twice is a sharp edge"),
    SIDES(32),
    SWITCH(smooth, "Curves through the points"),
    SWITCH(faceted, "Shades its sides as flat faces"),
};
static const property extrusion_rows[] = {
    POINTS(shape_data, path, .width = 3, .min = 2, MAX_POINTS, .unit = "m", .absent = "required",
           .help = "[x, y, z] points; one given twice is a sharp corner"),
    SWITCH(smooth, "Curves through the path's points"),
    SWITCH(closed, "Leads back to the start"),
    POINTS(shape_data, profile, .width = 2, .min = 2, MAX_POINTS, .unit = "m", .absent = "a circle",
           .help = "[right, up] points, as seen along the path"),
    SWITCH(smooth_profile, "Curves through the profile's points"),
    SWITCH(open_profile, "A sheet, such as a road, that faces up where its points run left to right"),
    LENGTH(radius, .initial = {0.05f}, .positive = true,
           .help = "The radius of the circle that serves without a `profile`"),
    SIDES(12),
    POINTS(shape_data, scales, .width = 1, MAX_POINTS,
           .help = "Sizes of the profile, spread evenly over the path's points"),
};

static mesh *make_round(const object_type *type, const shape_data *data, report *report) {
    enum { MIN_SMOOTH_SIDES = 9 };
    float top_radius = type == &cone_type ? 0 : type == &frustum_type ? data->top_radius : data->radius;
    bool faceted = type == &prism_type || (type != &cylinder_type && data->sides < MIN_SMOOTH_SIDES);
    return shape_frustum((frustum_shape){data->radius, top_radius, data->height, data->bevel, data->sides, faceted},
                         report);
}

static mesh *make_smooth(const object_type *type, const shape_data *data, report *report) {
    if (type == &cube_type) return shape_cube(data->size, data->bevel, report);
    if (type == &plane_type) return shape_plane(f2(data->size.x, data->size.y), report);
    if (type == &sphere_type) return shape_sphere(data->radius, data->sides, report);
    if (type == &lathe_type)
        return shape_lathe((lathe_shape){data->profile.items, data->profile.count, data->sides, data->smooth,
                                         .faceted = data->faceted},
                           report);
    if (type != &extrusion_type) return make_round(type, data, report);
    return shape_extrusion(&(extrusion_shape){.profile = data->profile.items,
                                              .profile_count = data->profile.count,
                                              .radius = data->radius,
                                              .sides = data->sides,
                                              .open_profile = data->open_profile,
                                              .smooth_profile = data->smooth_profile,
                                              .path = data->path.items,
                                              .path_count = data->path.count,
                                              .smooth = data->smooth,
                                              .closed = data->closed,
                                              .scales = data->scales.items,
                                              .scale_count = data->scales.count},
                           report);
}

static mesh *make_shape(const object_type *type, const shape_data *data, report *report) {
    mesh *smooth = make_smooth(type, data, report);
    const displace_values *d = &data->displace;
    if (!smooth || !d->given) return smooth;
    mesh *rough = mesh_displaced(
        smooth, (displacement){d->amount, d->feature_size, d->octaves, (uint32_t)d->seed, d->chisel, d->edge_length},
        report);
    mesh_release(smooth);
    return rough;
}

static bool build_shape(builder *build, object *self) {
    shape_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t key = properties_hash(hash_text(0, self->type->name), self->type->table, data);
    data->mesh = assets_find(cache, key);
    if (!data->mesh) data->mesh = assets_add_mesh(cache, key, make_shape(self->type, data, build_report(build)));
    return data->mesh || reader_locate(&build->in);
}

static void emit_shape(const object *self, const matrix *transform, frame *frame) {
    object_emit_mesh(self, ((const shape_data *)self->data)->mesh, transform, frame);
}

mesh *unit_square(builder *build) {
    uint64_t key = hash_text(0, "unit square");
    mesh *cached = assets_find(&build->scene->assets, key);
    return cached ? cached : assets_add_mesh(&build->scene->assets, key, shape_plane(f2(1, 1), build_report(build)));
}

#define SHAPE(name, own_rows, help)                                                                \
    static const property_table name##_table = {ROWS(shape_data, own_rows), .more = &shape_table}; \
    const object_type name##_type = {#name, help, &name##_table, .build = build_shape, .emit = emit_shape}

SHAPE(cube, cube_rows, "A box");
SHAPE(plane, plane_rows, "A rectangle that faces +Y");
SHAPE(sphere, sphere_rows, "A ball");
SHAPE(cylinder, round_rows, "Round, along Y");
SHAPE(cone, round_rows, "With its tip up. Up to 8 sides make a pyramid");
SHAPE(prism, prism_rows, "With flat sides, along Y");
SHAPE(frustum, frustum_rows, "A cone with its tip cut off. Up to 8 sides are flat");
SHAPE(lathe, lathe_rows, "A profile turned about Y");
SHAPE(extrusion, extrusion_rows, "A profile swept along a path");
