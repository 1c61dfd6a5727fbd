// The shapes that are built from a few numbers.
#include "mesh/shapes.h"
#include "base/hash.h"
#include "scene/objects/types.h"

typedef struct shape_data {
    float3 size;
    float radius, top_radius, height, bevel;
    int sides;
    mesh *mesh;
} shape_data;

#define LENGTH(field, ...) FLOAT(shape_data, field, .fixed = true, .unit = "m", __VA_ARGS__)
#define RADIUS \
    LENGTH(radius, .initial = {0.5f}, .positive = true, .help = "From the axis to the surface, or to the corners")
#define HEIGHT LENGTH(height, .initial = {1}, .positive = true, .help = "Along Y")
#define BEVEL LENGTH(bevel, .help = "Radius of its rounded edges")
#define SIDES(usual) INT(shape_data, sides, .initial = {usual}, .min = 3, .max = 1024, .help = "How many go round")

static const property cube_rows[] = {
    VEC3(shape_data, size, .initial = {1, 1, 1}, .positive = true, .spreads = true, .fixed = true, .unit = "m",
         .help = "Along X, Y and Z"),
    BEVEL,
};
static const property plane_rows[] = {
    VEC2(shape_data, size, .initial = {1, 1}, .positive = true, .spreads = true, .fixed = true, .unit = "m",
         .help = "Along X and Z"),
};
static const property sphere_rows[] = {RADIUS, SIDES(64)};
static const property round_rows[] = {RADIUS, HEIGHT, SIDES(48), BEVEL};
static const property prism_rows[] = {RADIUS, HEIGHT, SIDES(6), BEVEL};
static const property frustum_rows[] = {RADIUS, LENGTH(top_radius, .initial = {0.25f}, .help = "The radius at the top"),
                                        HEIGHT, SIDES(48), BEVEL};

static const property_table cube_table = {ROWS(shape_data, cube_rows)}, plane_table = {ROWS(shape_data, plane_rows)},
                            sphere_table = {ROWS(shape_data, sphere_rows)},
                            round_table = {ROWS(shape_data, round_rows)}, prism_table = {ROWS(shape_data, prism_rows)},
                            frustum_table = {ROWS(shape_data, frustum_rows)};

static mesh *make_shape(const object_type *type, const shape_data *data, report *out) {
    if (type == &cube_type) return shape_cube(data->size, data->bevel, out);
    if (type == &plane_type) return shape_plane(f2(data->size.x, data->size.y), out);
    if (type == &sphere_type) return shape_sphere(data->radius, data->sides, out);
    enum { FEWEST_SMOOTH_SIDES = 9 };
    float top_radius = type == &cone_type ? 0 : type == &frustum_type ? data->top_radius : data->radius;
    bool faceted = type == &prism_type || (type != &cylinder_type && data->sides < FEWEST_SMOOTH_SIDES);
    return shape_frustum((frustum_shape){data->radius, top_radius, data->height, data->bevel, data->sides, faceted},
                         out);
}

static bool build_shape(builder *build, object *self) {
    shape_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t key = properties_hash(hash_text(0, self->type->name), self->type->table, data);
    data->mesh = assets_find(cache, key);
    if (!data->mesh) data->mesh = assets_add_mesh(cache, key, make_shape(self->type, data, build_report(build)));
    return data->mesh || reader_locate(&build->in);
}

static void emit_shape(const object *self, const matrix *world, frame *contents) {
    object_emit_mesh(self, ((const shape_data *)self->data)->mesh, world, contents);
}

#define SHAPE(name, help, table) \
    { name, help, &(table), .build = build_shape, .emit = emit_shape }

const object_type cube_type = SHAPE("cube", "A box", cube_table);
const object_type plane_type = SHAPE("plane", "A rectangle that faces +Y", plane_table);
const object_type sphere_type = SHAPE("sphere", "A ball", sphere_table);
const object_type cylinder_type = SHAPE("cylinder", "Round, along Y", round_table);
const object_type cone_type = SHAPE("cone", "With its tip up. Up to 8 sides make a pyramid", round_table);
const object_type prism_type = SHAPE("prism", "With flat sides, along Y", prism_table);
const object_type frustum_type = SHAPE("frustum", "A cone with its tip cut off. Up to 8 sides are flat", frustum_table);
