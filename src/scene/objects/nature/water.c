#include "scene/objects/nature/water.h"

#include "base/hash.h"
#include "base/noise.h"
#include "image/codecs/codec.h"
#include "nature/ripples.h"
#include "scene/load/builder.h"
#include "scene/objects/geometry/shapes.h"

typedef struct water_data {
    water_material material;
    float ripple_size, ripples;
    image *ripple_map;

    ocean_options sea_options;
    int seed;
    struct shared_sea *shared;
    float level;

    float2 size, flow;
    float swirl, speed;
    const char *flow_map;
    image *flow_picture;
    mesh *square;
} water_data;

typedef struct shared_sea {
    ocean *sea;
    double time; ///< Of its last update.
} shared_sea;

#define LOOK_ROWS(red, green, blue, usual_clarity, usual_foam)                                               \
    COLOR(water_material, color, .initial = {red, green, blue}, .help = "The colour of deep water"),         \
        FLOAT(water_material, clarity, .initial = {usual_clarity}, .positive = true, .unit = "m",            \
              .help = "The depth at which the bed has faded to about a third"),                              \
        FLOAT(water_material, foam, .initial = {usual_foam}, .max = 4,                                       \
              .help = "How much there is, on crests and along the shore"),                                   \
        FLOAT(water_material, roughness, .initial = {0.09f}, .max = 1, .help = "Spreads the sun's glitter"), \
        BOOL(water_material, reflections, .initial = {true},                                                 \
             .help = "Planar reflections of the scene, and not only the sky"),                               \
        FLOAT(water_data, ripples, .initial = {1}, .max = 10, .help = "Strength of the fine ripples"),       \
        FLOAT(water_data, ripple_size, .initial = {4}, .positive = true, .unit = "m",                        \
              .help = "Width of their pattern")

#define SEA(field, count, ...) \
    KEY(#field, water_data, sea_options.field, .kind = PROPERTY_NUMBERS, .width = (count), .fixed = true, __VA_ARGS__)

static const property ocean_rows[] = {
    SEA(wave_height, 1, .initial = {1}, .max = 30, .unit = "m",
        .help = "Significant wave height: four standard deviations"),
    SEA(wind, 2, .initial = {6, 4}, .min = -200, .max = 200, .unit = "m/s",
        .help = "The wind's velocity along X and Z. A stronger one makes longer waves"),
    SEA(patch, 1, .initial = {120}, .min = 0.1f, .max = 100000, .unit = "m",
        .help = "The side of the square that repeats"),
    SEA(choppiness, 1, .initial = {1}, .max = 10, .help = "Sharpens the crests"),
    KEY("resolution", water_data, sea_options.resolution, .kind = PROPERTY_INT, .initial = {256}, .min = 16,
        .max = 1024, .fixed = true, .help = "Samples along that side: a power of two"),
    INT(water_data, seed, SIGNED, .help = "Varies the waves"),
    LOOK_ROWS(0.004f, 0.03f, 0.045f, 3, 1),
};
static const property_table ocean_table = {ROWS(water_data, ocean_rows)};

static const property water_rows[] = {
    VEC2(water_data, size, .initial = {10, 10}, .positive = true, .broadcast = true, .unit = "m",
         .help = "Its size along X and Z"),
    PATH(water_data, flow_map,
         .help = "Red and green give the flow along X and Z, with mid-grey as still. Laid out like a heightmap"),
    VEC2(water_data, flow, .initial = {0.5f, 0.2f}, .min = -1, .max = 1, .fixed = true,
         .help = "With no map: the flow everywhere"),
    FLOAT(water_data, swirl, .initial = {0.5f}, .max = 1, .fixed = true, .help = "With no map: eddies in that flow"),
    FLOAT(water_data, speed, .initial = {0.5f}, .max = 100, .fixed = true, .unit = "m/s",
          .help = "The water's speed where the flow is 1"),
    LOOK_ROWS(0.01f, 0.07f, 0.07f, 3, 0.3f),
};
static const property_table water_table = {ROWS(water_data, water_rows)};

static bool build_ripples(builder *build, water_data *data) {
    assets *cache = &build->scene->assets;
    uint64_t key = hash_text(0, "ripples");
    data->ripple_map = assets_find(cache, key);
    if (!data->ripple_map) data->ripple_map = assets_add_image(cache, key, ripples_create(build_report(build)));
    return data->ripple_map || reader_locate(&build->in);
}

static void destroy_sea(void *value) {
    ocean_destroy(((shared_sea *)value)->sea);
    free(value);
}

// The normal is the slope between a few points, as a hull would feel it.
static bool sample_sea(const void *context, float2 at, ground_point *point) {
    const water_data *data = context;
    const float radius = 0.75f;
    float heights[4];
    for (int i = 0; i < 4; i++)
        heights[i] = ocean_sample(data->shared->sea, add2(at, f2(i == 0   ? -radius
                                                                 : i == 1 ? radius
                                                                          : 0,
                                                                 i == 2   ? -radius
                                                                 : i == 3 ? radius
                                                                          : 0)))
                         .height;
    point->position = f3(at.x, data->level + ocean_sample(data->shared->sea, at).height, at.y);
    point->normal = normalize3(f3(heights[0] - heights[1], 2 * radius, heights[2] - heights[3]));
    return true;
}

static bool build_ocean(builder *build, object *self) {
    water_data *data = self->data;
    data->sea_options.seed = hash_mix((uint64_t)build->scene->values.seed, (uint64_t)data->seed);
    uint64_t key = properties_hash(hash_text(data->sea_options.seed, "ocean"), &ocean_table, data);
    data->shared = assets_find(&build->scene->assets, key);
    if (!data->shared) {
        shared_sea made = {ocean_create(&data->sea_options, build_report(build)), -1};
        if (!made.sea) return reader_locate(&build->in);
        data->shared = assets_add(&build->scene->assets, key, copy_bytes(&made, sizeof made), destroy_sea);
    }
    self->ground = (ground){.bounds = {splat3(-ANY), splat3(ANY)}, .sample = sample_sea, .context = data};
    return build_ripples(build, data);
}

static void update_ocean(object *self, scene *scene) {
    water_data *data = self->data;
    if (data->shared->time != scene->frame.time) ocean_update(data->shared->sea, scene->frame.time, scene->workers);
    data->shared->time = scene->frame.time;
    data->level = self->instances.count ? self->instances.items[0].column[3].y : 0;
}

static frame_water water_of(const object *self, const matrix *transform) {
    const water_data *data = self->data;
    return (frame_water){.transform = *transform,
                         .material = data->material,
                         .ripples = data->ripple_map,
                         .ripple_size = data->ripple_size,
                         .ripple_strength = data->ripples,
                         .id = self->id};
}

static void emit_ocean(const object *self, const matrix *transform, frame *frame) {
    const water_data *data = self->data;
    frame_water water = water_of(self, transform);
    water.sea = data->shared->sea;
    water.sea_options = &data->sea_options;
    PUSH(frame->waters, water);
}

// The curl of noise swirls without piling water up anywhere.
static float2 invented_flow(const water_data *data, float2 at) {
    const float step = 0.01f;
    float2 curl =
        f2(noise2(f2(at.x, at.y + step), 5) - noise2(at, 5), noise2(at, 5) - noise2(f2(at.x + step, at.y), 5));
    return add2(data->flow, scale2(curl, 0.5f * data->swirl / step));
}

static image *make_flow(const water_data *data, const file_access *files, report *report) {
    enum { SIZE = 256 };
    map_images read = data->flow_map ? image_read_map(files, data->flow_map, report) : (map_images){0};
    image *given = read.data;
    image_release(read.color);
    image *flow = given || !data->flow_map ? image_create(SIZE, SIZE, IMAGE_RGBA8, report) : NULL;
    for (int i = 0; flow && i < SIZE * SIZE; i++) {
        int x = i % SIZE, y = i / SIZE;
        float2 at = f2((float)x / SIZE, (float)y / SIZE),
               invented = given ? f2(0, 0) : invented_flow(data, scale2(at, 6));
        for (int axis = 0; axis < 2; axis++)
            flow->bytes[4 * i + axis] =
                given ? given->bytes[4 * ((size_t)(y * given->height / SIZE) * given->width + x * given->width / SIZE) +
                                     axis]
                      : (uint8_t)clampf(128 + 127 * invented.at[axis], 0, 255);
        flow->bytes[4 * i + 2] = (uint8_t)(255 * saturate(0.5f + 0.8f * noise2(scale2(at, 40), 9)));
        flow->bytes[4 * i + 3] = (uint8_t)(255 * saturate(0.4f + 1.3f * noise2(f2(5 * at.x, 13 * at.y), 4)));
    }
    image_release(given);
    return flow;
}

static bool build_water(builder *build, object *self) {
    water_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t key = properties_hash(data->flow_map ? asset_file_key("flow", data->flow_map) : hash_text(0, "flow"),
                                   &water_table, data);
    data->flow_picture = assets_find(cache, key);
    if (!data->flow_picture)
        data->flow_picture = assets_add_image(cache, key, make_flow(data, build->in.load->files, build_report(build)));
    if (!data->flow_picture) reader_enter_key(&build->in, "flow_map");
    data->square = unit_square(build);
    return (data->flow_picture && data->square ? true : reader_locate(&build->in)) && build_ripples(build, data);
}

static void emit_water(const object *self, const matrix *transform, frame *frame) {
    const water_data *data = self->data;
    frame_water water = water_of(self, transform);
    water.transform.column[0] = scale4(transform->column[0], data->size.x);
    water.transform.column[2] = scale4(transform->column[2], data->size.y);
    water.mesh = data->square;
    water.flow_map = data->flow_picture;
    water.flow_speed = data->speed;
    PUSH(frame->waters, water);
    frame->bounds = box_union(frame->bounds, box_transform(data->square->bounds, &water.transform));
}

const object_type ocean_type = {"ocean",
                                "An FFT sea out to the horizon, level with its position. What is `on` it floats",
                                &ocean_table,
                                .has_waves = true,
                                .build = build_ocean,
                                .update = update_ocean,
                                .emit = emit_ocean};
const object_type water_type = {"water", "A rectangle of flowing water", &water_table, .build = build_water,
                                .emit = emit_water};
