#include "nature/clouds.h"

#include "base/memory.h"
#include "base/simd.h"
#include "nature/cloud_march.h"
#include "nature/sky.h"

#include <assert.h>

/// Rays go in squares of this side, and the clear sky is read only at their corners. Those go in tiles, whose part of
/// the field stays in the cache.
enum { BLOCK = 4 };

_Static_assert(BLOCK *BLOCK == CLOUD_RAYS, "a block is one bundle of rays");

struct clouds {
    cloud_options options;
    image *clear_sky;
    cloud_field field; ///< Empty when there is no cover.
    float2 origin;
    float3 from_above, from_below; ///< The radiance that all but the direct light gives a cloud's top and its base.
    float3 gloom;                  ///< The colour of distant air under a closed sky.
    float overcast;
};

/// In -1..1, with the horizon on the unit circle.
ALWAYS_INLINE float2 disc_point(int side, int x, int y) {
    return f2((2 * (float)x + 1) / (float)side - 1, (2 * (float)y + 1) / (float)side - 1);
}

ALWAYS_INLINE float3 disc_direction(float2 point) {
    float squared = dot2(point, point), scale = 1 / (1 + squared), outside = 1 / sqrtf(maxf(squared, 1));
    float sideways = squared < 1 ? 2 * scale : outside;
    return f3(point.x * sideways, maxf(1 - squared, 0) * scale, point.y * sideways);
}

/// `corners` holds the clear sky at the block's top left, bottom left, top right and bottom right.
ALWAYS_INLINE void shade(const clouds *clouds, const cloud_rays *rays, const cloud_views *views,
                         const float3 corners[4], float colors[restrict 4][CLOUD_RAYS]) {
    const cloud_options *options = &clouds->options;
    for (int i = 0; i < CLOUD_RAYS; i++) {
        float cosine = dot3(f3(rays->x[i], rays->y[i], rays->z[i]), options->toward_light);
        float silver = henyey_greenstein(cosine, 0.7f), broad = henyey_greenstein(cosine, 0.25f);
        float lit = views->direct[i] * (0.03f + 0.45f * silver) + views->diffused[i] * (0.085f + 0.5f * broad);
        float cirrus = views->cirrus[i] * saturate(5 * options->cover), opacity = views->opacity[i];
        // Far clouds fade into the air before them, and the last degree is all haze, so the horizon is smooth.
        float clarity = square(saturate(1 - views->distance[i] / CLOUD_RANGE));
        float above_haze = smoothstep(0.005f, 0.05f, rays->y[i]);
        int column = i % BLOCK, row = i / BLOCK;
        float u = (float)column / BLOCK, v = (float)row / BLOCK;
        for (int c = 0; c < 3; c++) {
            float clear =
                mixf(mixf(corners[0].at[c], corners[2].at[c], u), mixf(corners[1].at[c], corners[3].at[c], u), v);
            float light = options->light.at[c], above = clouds->from_above.at[c];
            float air = mixf(clear, clouds->gloom.at[c], 0.8f * clouds->overcast);
            float behind = mixf(clear, above + light * (0.12f + 0.4f * silver), cirrus);
            float cloud = mixf(air, light * lit + above * views->sky[i] + clouds->from_below.at[c], clarity);
            colors[c][i] = mixf(air, mixf(behind, cloud, opacity), above_haze);
        }
        colors[3][i] = mixf(1 - clouds->overcast, (1 - opacity) * (1 - cirrus), above_haze);
    }
}

/// `texels` is the block's corner within a tile.
VECTORISED static void bake_block(const clouds *clouds, int side, int left, int top, const float3 corners[4],
                                  float4 *texels) {
    cloud_rays rays;
    for (int i = 0; i < CLOUD_RAYS; i++) {
        float3 direction = disc_direction(disc_point(side, left + i % BLOCK, top + i / BLOCK));
        rays.x[i] = direction.x, rays.y[i] = direction.y, rays.z[i] = direction.z;
    }
    cloud_views views = {0};
    if (clouds->field.cells) cloud_march(&clouds->field, clouds->origin, &rays, &views);
    float colors[4][CLOUD_RAYS];
    shade(clouds, &rays, &views, corners, colors);
    for (int i = 0; i < CLOUD_RAYS; i++)
        texels[i / BLOCK * CLOUD_TILE + i % BLOCK] = f4(colors[0][i], colors[1][i], colors[2][i], colors[3][i]);
}

static void bake_tile(const clouds *clouds, int side, cloud_tile tile, float4 *texels) {
    enum { BLOCKS = CLOUD_TILE / BLOCK };
    float3 clear[BLOCKS + 1][BLOCKS + 1];
    for (int y = 0; y <= BLOCKS; y++)
        for (int x = 0; x <= BLOCKS; x++)
            clear[y][x] = panorama_sample(
                clouds->clear_sky, disc_direction(disc_point(side, tile.left + x * BLOCK, tile.top + y * BLOCK)));
    for (int y = 0; y < BLOCKS; y++)
        for (int x = 0; x < BLOCKS; x++) {
            float3 corners[4] = {clear[y][x], clear[y + 1][x], clear[y][x + 1], clear[y + 1][x + 1]};
            bake_block(clouds, side, tile.left + x * BLOCK, tile.top + y * BLOCK, corners,
                       &texels[(y * CLOUD_TILE + x) * BLOCK]);
        }
}

typedef struct bake_job {
    const clouds *sky;
    int side;
    const cloud_tile *tiles; ///< Null for a whole dome.
    float4 *texels;
} bake_job;

static int tiles_along(int side) { return (side + CLOUD_TILE - 1) / CLOUD_TILE; }

static void bake_listed_tile(void *context, size_t index) {
    const bake_job *job = context;
    bake_tile(job->sky, job->side, job->tiles[index], job->texels + index * CLOUD_TILE * CLOUD_TILE);
}

static void bake_tile_in_place(void *context, size_t index) {
    const bake_job *job = context;
    const int side = job->side, columns = tiles_along(side);
    const cloud_tile tile = {(int)index % columns * CLOUD_TILE, (int)index / columns * CLOUD_TILE};
    float4 texels[CLOUD_TILE * CLOUD_TILE];
    bake_tile(job->sky, side, tile, texels);
    for (int y = 0; y < mini(CLOUD_TILE, side - tile.top); y++)
        for (int x = 0; x < mini(CLOUD_TILE, side - tile.left); x++)
            job->texels[(tile.top + y) * side + tile.left + x] = texels[y * CLOUD_TILE + x];
}

void clouds_bake(const clouds *clouds, image *dome, workers *pool) {
    assert(dome->format == IMAGE_RGBA32F && dome->width == dome->height);
    const size_t columns = (size_t)tiles_along(dome->width);
    workers_run(pool, columns * columns, bake_tile_in_place, &(bake_job){clouds, dome->width, NULL, dome->colors});
}

void clouds_bake_tiles(const clouds *clouds, int side, const cloud_tile *tiles, size_t count, float4 *texels,
                       workers *pool) {
    workers_run(pool, count, bake_listed_tile, &(bake_job){clouds, side, tiles, texels});
}

static void choose_ambient_light(clouds *clouds) {
    const cloud_options *options = &clouds->options;
    float3 clear = scale3(sky_irradiance(clouds->clear_sky), 1 / PI);
    // Light that has passed between many clouds, or come back from the ground, is greyer than the sky.
    float3 stray = scale3(options->light, 0.001f + 0.04f * maxf(options->toward_light.y, 0));
    clouds->overcast = smoothstep(0.5f, 1, options->cover);
    clouds->from_above = add_scaled3(clear, stray, 1 + 1.5f * clouds->overcast);
    clouds->from_below = scale3(add_scaled3(scale3(clear, 0.6f), stray, 0.5f), 1 - 0.8f * clouds->overcast);
    clouds->gloom = add_scaled3(clouds->from_below, clouds->from_above, 0.55f);
}

clouds *clouds_create(const cloud_options *options, const image *clear_sky, workers *pool, report *report) {
    clouds *clouds = NEW(struct clouds);
    clouds->options = *options;
    clouds->clear_sky = image_create(clear_sky->width, clear_sky->height, IMAGE_RGBA32F, report);
    if (!clouds->clear_sky || (options->cover > 0 && !cloud_field_build(options, &clouds->field, pool, report))) {
        clouds_destroy(clouds);
        return NULL;
    }
    for (int i = 0; i < clear_sky->width * clear_sky->height; i++) clouds->clear_sky->colors[i] = clear_sky->colors[i];
    const float repeat = 8 * CLOUD_MAP_SIDE * CLOUD_CELL; // The slab, the billows and the cirrus all repeat in this.
    for (int axis = 0; axis < 2; axis++)
        clouds->origin.at[axis] = clampf(remainderf(-options->offset.at[axis] / 1000, repeat), -repeat, repeat);
    choose_ambient_light(clouds);
    return clouds;
}

void clouds_destroy(clouds *clouds) {
    if (!clouds) return;
    cloud_field_free(&clouds->field);
    image_release(clouds->clear_sky);
    free(clouds);
}

static float4 average_over_pixel(const image *dome, const image *panorama, int x, int y) {
    enum { SAMPLES = 3 };
    float4 sum = f4(0, 0, 0, 0);
    for (int down = 0; down < SAMPLES; down++)
        for (int across = 0; across < SAMPLES; across++) {
            float2 uv = clouds_uv(
                panorama_direction(f2(((float)x + ((float)across + 0.5f) / SAMPLES) / (float)panorama->width,
                                      ((float)y + ((float)down + 0.5f) / SAMPLES) / (float)panorama->height)));
            int column = clampi((int)(uv.x * (float)dome->width), 0, dome->width - 1);
            int row = clampi((int)(uv.y * (float)dome->height), 0, dome->height - 1);
            sum = add_scaled4(sum, dome->colors[row * dome->width + column], 1.0f / (SAMPLES * SAMPLES));
        }
    return sum;
}

float clouds_to_panorama(const image *dome, const image *clear_sky, image *panorama) {
    assert(panorama->format == IMAGE_RGBA32F && panorama->height % 2 == 0);
    float open = 0, total = 0;
    for (int y = 0; y < panorama->height / 2; y++) {
        float weight = sinf(2 * PI * ((float)y + 0.5f) / (float)panorama->height);
        for (int x = 0; x < panorama->width; x++) {
            float4 color = average_over_pixel(dome, panorama, x, y);
            panorama->colors[y * panorama->width + x] = with_w(color.xyz, 1);
            open += weight * color.w;
            total += weight;
        }
    }
    open /= maxf(total, 1e-9f);
    sky_fill_ground(panorama, scale3(panorama_sample(clear_sky, f3(0, -1, 0)), mixf(0.25f, 1, open)));
    return open;
}
