// terrain
#include "base/hash.h"
#include "image/codecs/codec.h"
#include "nature/heightfield_noise.h"
#include "scene/objects/nature/terrain_material.h"
#include "scene/objects/types.h"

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

typedef struct land {
    heightfield *field;
    terrain *chunks;
} land;

typedef struct placed_land {
    const heightfield *field;
    matrix world, to_local;
} placed_land;

typedef struct terrain_data {
    terrain_look look;
    float2 size;
    float height;
    const char *heightmap;
    bool smooth;
    noise_values noise;
    value_list edits;
    const land *land;
    uint64_t land_key;
} terrain_data;

#define SHARE(owner, field, usual, text) \
    FLOAT(owner, field, .initial = {usual}, .max = 1, .fixed = true, .help = (text))

static const property noise_rows[] = {
    INT(noise_values, seed, SIGNED, .help = "Varies the land"),
    INT(noise_values, resolution, .initial = {513}, .min = 2, .max = HEIGHTFIELD_MAX_SAMPLES,
        .help = "Samples along the longer side"),
    FLOAT(noise_values, feature_size, .fixed = true, .unit = "m",
          .help = "From one hill to the next; 0 is a third of the longer side"),
    INT(noise_values, octaves, .initial = {8}, .min = 1, .max = 12, .help = "Ever finer layers of noise"),
    SHARE(noise_values, ridges, 0.3f, "From round hills to sharp crests"),
    SHARE(noise_values, warp, 0.3f, "Bends the features sideways"),
    SHARE(noise_values, erosion, 0.5f, "Smooths slopes and valleys"),
    SHARE(noise_values, cliffs, 0, "Turns slopes into shelves with steep faces"),
    INT(noise_values, terraces, .initial = {4}, .min = 1, .max = 64, .help = "How many shelves"),
    FLOAT(noise_values, island, .max = 1, .when_true = 0.7f, .fixed = true,
          .help = "The share of the way in from the border over which the land rises from 0"),
};
static const property_table noise_table = {ROWS(noise_values, noise_rows), .shorthand = true};

static const property edit_rows[] = {
    VEC2(edit_values, at, SIGNED, .fixed = true, .unit = "m", .help = "Its centre, in the terrain's X and Z"),
    VEC2(edit_values, to, .initial = {UNSET}, SIGNED, .fixed = true, .unit = "m", .help = "Draws it out to here"),
    FLOAT(edit_values, radius, .initial = {5}, .fixed = true, .unit = "m", .help = "Of full effect"),
    FLOAT(edit_values, falloff, .initial = {10}, .fixed = true, .unit = "m", .help = "How far beyond that it fades"),
    FLOAT(edit_values, height, SIGNED, .fixed = true, .unit = "m",
          .help = "What the ground is drawn toward, in the terrain's space"),
    SHARE(edit_values, strength, 1, "1 levels the ground"),
    SHARE(edit_values, roughness, 0.4f, "How ragged its edge is"),
};
static const property_table edit_table = {ROWS(edit_values, edit_rows)};

static const property land_rows[] = {
    VEC2(terrain_data, size, .initial = {100, 100}, .min = 1e-3f, .max = 1e7f, .spreads = true, .fixed = true,
         .unit = "m", .help = "Along X and Z"),
    FLOAT(terrain_data, height, .initial = {10}, .max = 1e6f, .fixed = true, .unit = "m",
          .help = "Of white in the heightmap, or of the noise's highest point"),
    PATH(terrain_data, heightmap, .help = "A PNG, BMP or EXR. Its first pixel is on the -X -Z corner"),
    BOOL(terrain_data, smooth, .fixed = true, .help = "Irons out the steps of an 8-bit heightmap"),
    SECTION(terrain_data, noise, .table = &noise_table, .fixed = true,
            .help = "Invents the heights when there is no heightmap"),
    LIST(terrain_data, edits, .table = &edit_table, .max = 1024, .fixed = true,
         .help = "Lakes, plateaus and hills, applied in order"),
};
static const property_table land_table = {ROWS(terrain_data, land_rows)};
static const property_table terrain_table = {ROWS(terrain_data, land_rows), .more = &terrain_look_table};

static heightfield *make_heights(builder *build, const terrain_data *data) {
    report *out = build_report(build);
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
        return heightfield_from_noise(&noise, data->size, data->height, build->scene->workers, out);
    }
    image *picture = image_read(build->in.load->files, data->heightmap, IMAGE_R32F, out);
    heightfield *field = picture ? heightfield_from_image(picture, data->size, data->height, out) : NULL;
    if (picture && !field) report_prefix(out, "%s", data->heightmap);
    image_release(picture);
    if (field && data->smooth) heightfield_smooth(field, data->height / 255);
    if (!field) reader_enter_key(&build->in, "heightmap");
    return field;
}

static void destroy_land(void *value) {
    land *doomed = value;
    terrain_destroy(doomed->chunks);
    heightfield_destroy(doomed->field);
    free(doomed);
}

static bool build_terrain(builder *build, object *self) {
    terrain_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t source =
        data->heightmap ? asset_file_key("heights", data->heightmap) : (uint64_t)build->scene->values.seed;
    data->land_key = properties_hash(source, &land_table, data);
    data->land = assets_find(cache, data->land_key);
    if (!data->land) {
        heightfield *field = make_heights(build, data);
        if (!field) return reader_locate(&build->in);
        for (size_t i = 0; i < data->edits.count; i++) {
            const edit_values *e = (const edit_values *)data->edits.items + i;
            heightfield_sculpt(field,
                               &(heightfield_edit){e->at, is_set(e->to.x) ? e->to : e->at, e->radius, e->falloff,
                                                   e->height, e->strength, e->roughness},
                               1);
        }
        land made = {field, terrain_create(field, build->scene->workers)};
        data->land = assets_add(cache, data->land_key, copy_bytes(&made, sizeof made), destroy_land);
    }
    return terrain_look_build(build, &data->look, self->material);
}

static bool sample_terrain(const void *context, float2 at, ground_point *point) {
    const placed_land *data = context;
    const heightfield *field = data->field;
    float3 local = transform_point(&data->to_local, f3(at.x, data->world.column[3].y, at.y));
    if (!(fabsf(local.x) <= field->size.x / 2 && fabsf(local.z) <= field->size.y / 2)) return false;
    local.y = heightfield_height(field, f2(local.x, local.z));
    float3 normal = heightfield_normal(field, f2(local.x, local.z));
    for (int axis = 0; axis < 3; axis++) point->normal.at[axis] = dot3(data->to_local.column[axis].xyz, normal);
    point->normal = normalize3(point->normal);
    point->position = f3(at.x, transform_point(&data->world, local).y, at.y);
    return true;
}

static float2 terrain_heights(const void *context, float2 min, float2 max) {
    const placed_land *data = context;
    box3 area = box_transform((box3){f3(min.x, 0, min.y), f3(max.x, 0, max.y)}, &data->to_local);
    ground local = heightfield_ground(data->field);
    float2 range = local.height_range(local.context, f2(area.min.x, area.min.z), f2(area.max.x, area.max.z));
    area.min.y = range.x;
    area.max.y = range.y;
    area = box_transform(area, &data->world);
    return f2(area.min.y, area.max.y);
}

static bool settle_terrain(scene *world, object *self, report *out) {
    terrain_data *data = self->data;
    const heightfield *field = data->land->field;
    const matrix at = self->worlds.count ? self->worlds.items[0] : matrix_identity();
    self->ground_key = HASH_VALUE(hash_text(data->land_key, "ground"), at);
    const placed_land *placed = assets_find(&world->assets, self->ground_key);
    if (!placed) {
        const placed_land made = {field, at, matrix_inverse(&at)};
        placed = assets_add_unseen(&world->assets, self->ground_key, copy_bytes(&made, sizeof made), free);
    }
    self->ground = (ground){box_transform(field->bounds, &at), sample_terrain, terrain_heights, placed};
    return terrain_look_bake(world, &data->look, field, data->land_key, &at, out);
}

static void emit_terrain(const object *self, const matrix *world, frame *contents) {
    const terrain_data *data = self->data;
    const terrain_look *look = &data->look;
    box3 bounds = box_transform(data->land->field->bounds, world);
    if (!isfinite(box_radius(bounds))) return;
    PUSH(contents->terrains, (frame_terrain){.chunks = data->land->chunks,
                                             .field = data->land->field,
                                             .transform = *world,
                                             .bounds = bounds,
                                             .normals = look->normals,
                                             .weights = look->weights,
                                             .tint = look->tint,
                                             .layers = look->built,
                                             .layer_count = look->built_count,
                                             .material = self->material,
                                             .wet_height = is_set(look->wet_below) ? look->wet_below : -ANY,
                                             .id = self->id,
                                             .moves = self->moves,
                                             .casts_shadow = self->values.cast_shadow});
    contents->bounds = box_union(contents->bounds, bounds);
}

const object_type terrain_type = {"terrain",
                                  "Land from a heightmap or from noise, with its base at its position",
                                  &terrain_table,
                                  .build = build_terrain,
                                  .settle = settle_terrain,
                                  .emit = emit_terrain};
