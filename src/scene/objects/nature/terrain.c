#include "scene/objects/nature/terrain.h"

#include "base/hash.h"
#include "image/codecs/codec.h"
#include "nature/heightfield_noise.h"
#include "scene/objects/nature/terrain_material.h"

typedef struct noise_values {
    bool given;
    int seed, resolution, octaves, terraces;
    float feature_size, ridges, warp, erosion, cliffs, island;
} noise_values;

typedef struct edit_values {
    bool given;
    float2 at, to;
    float radius, falloff, height, strength, roughness;
} edit_values;

typedef struct terrain_geometry {
    heightfield *field;
    terrain *chunks;
} terrain_geometry;

typedef struct placed_terrain {
    const heightfield *field;
    matrix to_world, to_local;
} placed_terrain;

typedef struct terrain_data {
    terrain_material shading;
    float2 size;
    float height;
    const char *heightmap;
    bool smooth;
    noise_values noise;
    value_list edits;
    const terrain_geometry *geometry;
    uint64_t heightfield_key;
} terrain_data;

#define FRACTION(owner, field, value, text) \
    FLOAT(owner, field, .initial = {value}, .max = 1, .fixed = true, .help = (text))

static const property noise_rows[] = {
    INT(noise_values, seed, SIGNED, .help = "Varies the land"),
    INT(noise_values, resolution, .initial = {513}, .min = 2, .max = HEIGHTFIELD_MAX_SAMPLES,
        .help = "Samples along the longer side"),
    FLOAT(noise_values, feature_size, .fixed = true, .unit = "m",
          .help = "The distance from one hill to the next; 0 is a third of the longer side"),
    INT(noise_values, octaves, .initial = {8}, .min = 1, .max = 12,
        .help = "How many ever finer layers of noise it has"),
    FRACTION(noise_values, ridges, 0.3f, "From round hills to sharp crests"),
    FRACTION(noise_values, warp, 0.3f, "Bends the features sideways"),
    FRACTION(noise_values, erosion, 0.5f, "Smooths slopes and valleys"),
    FRACTION(noise_values, cliffs, 0, "Turns slopes into shelves with steep faces"),
    INT(noise_values, terraces, .initial = {4}, .min = 1, .max = 64, .help = "How many shelves"),
    FLOAT(noise_values, island, .max = 1, .when_true = 0.7f, .fixed = true,
          .help = "The fraction of the way in from the border over which the land rises from 0"),
};
static const property_table noise_table = {ROWS(noise_values, noise_rows), .shorthand = true};

static const property edit_rows[] = {
    VEC2(edit_values, at, SIGNED, .fixed = true, .unit = "m", .help = "Its centre, in the terrain's X and Z"),
    VEC2(edit_values, to, .initial = {UNSET}, SIGNED, .fixed = true, .unit = "m", .absent = "`at`",
         .help = "Stretches it from `at` to this point"),
    FLOAT(edit_values, radius, .initial = {5}, .fixed = true, .unit = "m",
          .help = "The radius within which it has its full effect"),
    FLOAT(edit_values, falloff, .initial = {10}, .fixed = true, .unit = "m", .help = "How far beyond that it fades"),
    FLOAT(edit_values, height, SIGNED, .fixed = true, .unit = "m",
          .help = "What the ground is drawn toward, in the terrain's space"),
    FRACTION(edit_values, strength, 1, "How far the ground is drawn toward `height`; 1 levels it"),
    FRACTION(edit_values, roughness, 0.4f, "How ragged its edge is"),
};
static const property_table edit_table = {ROWS(edit_values, edit_rows)};

static const property heightfield_rows[] = {
    VEC2(terrain_data, size, .initial = {100, 100}, .min = 1e-3f, .max = 1e7f, .broadcast = true, .fixed = true,
         .unit = "m", .help = "Its size along X and Z"),
    FLOAT(terrain_data, height, .initial = {10}, .max = 1e6f, .fixed = true, .unit = "m",
          .help = "The height of white in the heightmap, or of the noise's highest point"),
    PATH(terrain_data, heightmap, .help = "A PNG, BMP or EXR. Its first pixel is on the -X -Z corner"),
    BOOL(terrain_data, smooth, .fixed = true, .help = "Irons out the steps of an 8-bit heightmap"),
    SECTION(terrain_data, noise, .table = &noise_table, .fixed = true, .absent = "its defaults",
            .help = "Invents the heights when there is no heightmap"),
    LIST(terrain_data, edits, .table = &edit_table, .max = 1024, .fixed = true,
         .help = "Lakes, plateaus and hills, applied in order"),
};
static const property_table heightfield_table = {ROWS(terrain_data, heightfield_rows)};
static const property_table terrain_table = {ROWS(terrain_data, heightfield_rows), .more = &terrain_material_table};

static heightfield *make_heights(builder *build, const terrain_data *data) {
    report *report = build_report(build);
    if (!data->heightmap) {
        const noise_values *n = &data->noise;
        terrain_noise noise = {(uint32_t)hash_mix((uint64_t)build->scene->values.seed, (uint64_t)n->seed),
                               n->resolution,
                               n->feature_size,
                               n->octaves,
                               n->ridges,
                               n->warp,
                               n->erosion,
                               n->cliffs,
                               n->terraces,
                               n->island};
        return heightfield_from_noise(&noise, data->size, data->height, build->scene->workers, report);
    }
    image *picture = image_read(build->in.load->files, data->heightmap, IMAGE_R32F, report);
    heightfield *field = picture ? heightfield_from_image(picture, data->size, data->height, report) : NULL;
    if (picture && !field) report_prefix(report, "%s", data->heightmap);
    image_release(picture);
    if (field && data->smooth) heightfield_smooth(field, data->height / 255);
    if (!field) reader_enter_key(&build->in, "heightmap");
    return field;
}

static void destroy_geometry(void *value) {
    terrain_geometry *doomed = value;
    terrain_destroy(doomed->chunks);
    heightfield_destroy(doomed->field);
    free(doomed);
}

static bool build_terrain(builder *build, object *self) {
    terrain_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t source =
        data->heightmap ? asset_file_key("heights", data->heightmap) : (uint64_t)build->scene->values.seed;
    data->heightfield_key = properties_hash(source, &heightfield_table, data);
    data->geometry = assets_find(cache, data->heightfield_key);
    if (!data->geometry) {
        heightfield *field = make_heights(build, data);
        if (!field) return reader_locate(&build->in);
        for (size_t i = 0; i < data->edits.count; i++) {
            const edit_values *e = (const edit_values *)data->edits.items + i;
            heightfield_sculpt(field,
                               &(heightfield_edit){e->at, is_set(e->to.x) ? e->to : e->at, e->radius, e->falloff,
                                                   e->height, e->strength, e->roughness},
                               1);
        }
        terrain_geometry made = {field, terrain_create(field, build->scene->workers)};
        data->geometry = assets_add(cache, data->heightfield_key, copy_bytes(&made, sizeof made), destroy_geometry);
    }
    return terrain_material_build(build, &data->shading, self->material);
}

static bool sample_terrain(const void *context, float2 at, ground_point *point) {
    const placed_terrain *data = context;
    const heightfield *field = data->field;
    float3 local = transform_point(&data->to_local, f3(at.x, data->to_world.column[3].y, at.y));
    if (!(fabsf(local.x) <= field->size.x / 2 && fabsf(local.z) <= field->size.y / 2)) return false;
    local.y = heightfield_height(field, f2(local.x, local.z));
    float3 normal = heightfield_normal(field, f2(local.x, local.z));
    for (int axis = 0; axis < 3; axis++) point->normal.at[axis] = dot3(data->to_local.column[axis].xyz, normal);
    point->normal = normalize3(point->normal);
    point->position = f3(at.x, transform_point(&data->to_world, local).y, at.y);
    return true;
}

static float2 terrain_heights(const void *context, float2 min, float2 max) {
    const placed_terrain *data = context;
    box3 area = box_transform((box3){f3(min.x, 0, min.y), f3(max.x, 0, max.y)}, &data->to_local);
    ground local = heightfield_ground(data->field);
    float2 range = local.height_range(local.context, f2(area.min.x, area.min.z), f2(area.max.x, area.max.z));
    area.min.y = range.x;
    area.max.y = range.y;
    area = box_transform(area, &data->to_world);
    return f2(area.min.y, area.max.y);
}

static bool resolve_terrain(scene *scene, object *self, report *report) {
    terrain_data *data = self->data;
    const heightfield *field = data->geometry->field;
    const matrix at = self->instances.count ? self->instances.items[0] : matrix_identity();
    self->ground_key = HASH_VALUE(hash_text(data->heightfield_key, "ground"), at);
    const placed_terrain *placed = assets_find(&scene->assets, self->ground_key);
    if (!placed) {
        const placed_terrain made = {field, at, matrix_inverse(&at)};
        placed = assets_add_internal(&scene->assets, self->ground_key, copy_bytes(&made, sizeof made), free);
    }
    self->ground = (ground){box_transform(field->bounds, &at), sample_terrain, terrain_heights, placed};
    return terrain_material_bake(scene, &data->shading, field, data->heightfield_key, &at, report);
}

static void emit_terrain(const object *self, const matrix *transform, frame *frame) {
    const terrain_data *data = self->data;
    const terrain_material *shading = &data->shading;
    box3 bounds = box_transform(data->geometry->field->bounds, transform);
    if (!isfinite(box_radius(bounds))) return;
    PUSH(frame->terrains, (frame_terrain){.chunks = data->geometry->chunks,
                                          .field = data->geometry->field,
                                          .transform = *transform,
                                          .bounds = bounds,
                                          .normals = shading->normals,
                                          .weights = shading->weights,
                                          .tint = shading->tint,
                                          .layers = shading->built,
                                          .layer_count = shading->built_count,
                                          .material = self->material,
                                          .wet_height = is_set(shading->wet_below) ? shading->wet_below : -ANY,
                                          .id = self->id,
                                          .moves = self->moves,
                                          .casts_shadow = self->values.cast_shadow});
    frame->bounds = box_union(frame->bounds, bounds);
}

const object_type terrain_type = {
    "terrain",
    "A heightfield with LOD, from a heightmap or from noise, with its base at its position",
    &terrain_table,
    .build = build_terrain,
    .resolve = resolve_terrain,
    .emit = emit_terrain};
