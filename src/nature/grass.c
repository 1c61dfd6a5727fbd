#include "nature/grass.h"

#include "base/noise.h"
#include "base/random.h"
#include "mesh/cache.h"
#include "nature/tufts.h"

enum { BLADES_PER_TUFT = 7, MAX_HALVINGS = 12, CACHED_VERTICES = 800000 };

#define MAX_LENGTH 1.9f // The most that a blade's length can be, in typical heights.
#define KNEE 0.55f      // How far up a near blade bends.

struct grass {
    ground ground;
    grass_options options;
    ground_disc *clearings;
    int blade_count, tuft_count; ///< In a tile, before the filter.
    float tuft_radius;
    mesh_cache cache;
    image *far_texture, *tufts;
};

/// What the blades of a tuft share.
typedef struct tuft {
    float2 center, lean;
    float3 color;
    float size;
} tuft;

typedef struct blade {
    float3 root, knee, tip, half_width;
    float3 normal, color;
    float order;
} blade;

grass *grass_create(const ground *ground, const grass_options *options, report *report) {
    float blades = options->density * square(options->tile_size);
    if (!(options->tile_size > 0 && options->density >= 0 && blades <= GRASS_MAX_BLADES_PER_TILE)) {
        report_error(report, "this density puts %.0f blades in a tile, which holds from 0 to %d", blades,
                     GRASS_MAX_BLADES_PER_TILE);
        return NULL;
    }
    grass *grass = NEW(struct grass);
    *grass = (struct grass){.ground = *ground,
                            .options = *options,
                            .blade_count = (int)ceilf(blades),
                            .cache = {.max_vertices = CACHED_VERTICES}};
    grass->clearings = copy_bytes(options->filter.clearings, options->filter.clearing_count * sizeof(ground_disc));
    grass->options.filter.clearings = grass->clearings;
    grass->tuft_count = grass->blade_count / BLADES_PER_TUFT + 1;
    grass->tuft_radius = minf(0.5f * options->tile_size / sqrtf((float)grass->tuft_count), 0.35f * options->height);
    return grass;
}

void grass_destroy(grass *grass) {
    if (!grass) return;
    mesh_cache_free(&grass->cache);
    image_release(grass->far_texture);
    image_release(grass->tufts);
    free(grass->clearings);
    free(grass);
}

box3 grass_tile_bounds(const grass *grass, int x, int z) {
    const grass_options *options = &grass->options;
    float size = options->tile_size, spread = grass->tuft_radius, length = MAX_LENGTH * options->height;
    box3 bounds = grass->ground.bounds;
    float2 min = f2(maxf((float)x * size - spread, bounds.min.x), maxf((float)z * size - spread, bounds.min.z));
    float2 max =
        f2(minf(((float)x + 1) * size + spread, bounds.max.x), minf(((float)z + 1) * size + spread, bounds.max.z));
    if (min.x > max.x || min.y > max.y) return box_empty();
    float2 heights = grass->ground.height_range ? grass->ground.height_range(grass->ground.context, min, max)
                                                : f2(bounds.min.y, bounds.max.y);
    float low = maxf(heights.x, options->filter.height.x - options->filter.height_fade);
    float high = minf(heights.y, options->filter.height.y + options->filter.height_fade);
    if (low > high) return box_empty();
    return box_grow((box3){f3(min.x - length, low, min.y - length), f3(max.x + length, high + length, max.y + length)},
                    options->width);
}

static float2 heading(float turns) { return f2(cosf(2 * PI * turns), sinf(2 * PI * turns)); }

static float3 color_at(const grass_options *options, float2 at, float shift) {
    float drift = 1.7f * fbm2(scale2(at, 1 / options->patch_size), 3, options->seed) + shift;
    return mix3(options->colors[0], options->colors[1], smoothstep(-0.6f, 0.6f, drift));
}

static void paint_far_texture(const grass *grass, float2 at, random_stream *random, uint8_t texel[4]) {
    const grass_options *options = &grass->options;
    ground_point point;
    float density =
        grass->ground.sample(grass->ground.context, at, &point) ? ground_density(&options->filter, point) : 0;
    // Seen at a slant, a blade hides about three times its own area.
    texel[3] = (uint8_t)(255 * (1 - expf(-3 * density * options->density * options->height * options->width)));
    float3 color = density > 0 ? color_at(options, at, random_range(random, -0.25f, 0.25f)) : options->colors[0];
    float light = random_range(random, 0.45f, 0.9f); // Tufts, and the shade between them.
    for (int i = 0; i < 3; i++) texel[i] = (uint8_t)(255 * linear_to_srgb(saturate(light * color.at[i])));
}

image *grass_far_texture(grass *grass) {
    if (grass->far_texture) return grass->far_texture;
    box3 bounds = grass->ground.bounds;
    float2 size = f2(box_size(bounds).x, box_size(bounds).z);
    int width = (int)clampf(size.x / grass->options.height, 1, 384),
        height = (int)clampf(size.y / grass->options.height, 1, 384);
    report ignored = {0};
    image *image = grass->far_texture = image_create(width, height, IMAGE_RGBA8, &ignored);
    random_stream random = random_start(grass->options.seed, 0);
    for (int y = 0; image && y < height; y++)
        for (int x = 0; x < width; x++)
            paint_far_texture(grass,
                              f2(bounds.min.x + size.x * ((float)x + 0.5f) / (float)width,
                                 bounds.min.z + size.y * ((float)y + 0.5f) / (float)height),
                              &random, image->bytes + 4 * (size_t)(y * width + x));
    return image;
}

image *grass_tufts(grass *grass) {
    if (!grass->tufts) grass->tufts = tufts_create(&(report){0});
    return grass->tufts;
}

static tuft plant_tuft(const grass *grass, float2 corner, uint64_t tile_seed, int index) {
    const grass_options *options = &grass->options;
    random_stream random = random_start(tile_seed, 2 * (uint64_t)index);
    // Any first part of the R2 sequence (Roberts 2018) is evenly spread. Jitter hides its rows.
    const uint32_t steps[2] = {0xc13fa9a9u, 0x91e10da6u};
    tuft result = {.center = corner};
    for (int axis = 0; axis < 2; axis++) {
        uint32_t phase = (uint32_t)(tile_seed >> 32 * axis) + steps[axis] * (uint32_t)index;
        float fraction = (float)phase * 0x1p-32f + random_unit(&random) * 0.8f / sqrtf((float)grass->tuft_count);
        result.center.at[axis] += (fraction - floorf(fraction)) * options->tile_size;
    }
    float2 map = scale2(result.center, 1 / options->patch_size);
    result.color = color_at(options, result.center, random_range(&random, -0.15f, 0.15f));
    result.size = (1 + 0.35f * noise2(scale2(map, 2.7f), options->seed + 1)) * random_range(&random, 0.75f, 1.15f);
    result.lean = scale2(heading(noise2(scale2(map, 1.3f), options->seed + 2)), 0.2f);
    return result;
}

/// False where the blade does not grow.
static bool grow_blade(const grass *grass, const tuft *from, uint64_t tile_seed, int index, blade *result) {
    const grass_options *options = &grass->options;
    random_stream random = random_start(tile_seed, 2 * (uint64_t)index + 1);
    float2 outward = heading(random_unit(&random));
    float spread = random_unit(&random);
    ground_point point;
    if (!grass->ground.sample(grass->ground.context, add2(from->center, scale2(outward, spread * grass->tuft_radius)),
                              &point))
        return false;
    float density = ground_density(&options->filter, point);
    if (random_unit(&random) >= density) return false;

    // Grass is shorter where it thins out, and a tuft's outer blades splay more.
    float length = options->height * from->size * mixf(0.5f, 1, density) * random_range(&random, 0.65f, 1.2f);
    float2 lean = add2(from->lean, scale2(outward, 0.12f + spread * random_range(&random, 0.2f, 0.9f)));
    float3 to_tip = scale3(normalize3(f3(lean.x, 1, lean.y)), length);
    float twist = random_range(&random, -0.9f, 0.9f);
    float3 across = normalize3(f3(twist * outward.x - outward.y, 0, twist * outward.y + outward.x));
    // The first in the order are the last to be seen from afar, where any that differed from the field would be specks.
    float order = ((float)index + 0.5f) / (float)grass->blade_count, character = minf(0.15f + 4 * order, 1);
    *result = (blade){.root = point.position,
                      .tip = add3(point.position, to_tip),
                      .knee = add3(point.position, mul3(to_tip, f3(0.6f * KNEE, 1.12f * KNEE, 0.6f * KNEE))),
                      .normal = add_scaled3(point.normal, f3(outward.x, 0, outward.y), 0.3f * character),
                      .order = order};
    result->half_width = scale3(across, options->width * random_range(&random, 0.35f, 0.65f));
    result->color = scale3(from->color, 1 + character * random_range(&random, -0.2f, 0.2f));
    bool withered = random_unit(&random) < 0.05f && character == 1;
    if (withered) result->color = mix3(result->color, scale3(f3(1.9f, 1.45f, 0.55f), luminance(result->color)), 0.7f);
    return true;
}

/// `side` is in half widths, `rise` 0 at the root and 1 at the tip, and `light` the fraction of the tip's colour.
static void add_vertex(mesh *tile, const blade *b, float3 spine, float side, float rise, float light) {
    size_t i = tile->vertex_count++;
    tile->positions[i] = add_scaled3(spine, b->half_width, side);
    tile->normals[i] = normalize3(add_scaled3(b->normal, normalize3(b->half_width), 0.2f * side));
    tile->colors[i] = with_w(min3(scale3(b->color, light), splat3(1)), 1);
    tile->sway[i] = 0.45f * square(rise) * distance3(b->root, b->tip);
    tile->anchors[i] = with_w(b->root, b->order);
}

static void add_blade(mesh *tile, const blade *b, grass_lod form) {
    static const uint32_t strip[] = {0, 1, 2, 2, 1, 3, 2, 3, 4};
    for (int i = 0; i < (form == GRASS_NEAR ? 9 : 3); i++)
        tile->indices[tile->index_count++] = (uint32_t)tile->vertex_count + strip[i];
    if (form == GRASS_NEAR) {
        for (int side = -1; side <= 1; side += 2) add_vertex(tile, b, b->root, (float)side, 0, 0.35f);
        for (int side = -1; side <= 1; side += 2) add_vertex(tile, b, b->knee, 0.8f * (float)side, KNEE, 0.85f);
    } else {
        // Wider and lighter, for the same area and mean colour as the near LOD.
        for (int side = -1; side <= 1; side += 2) add_vertex(tile, b, b->root, 1.4f * (float)side, 0, 0.46f);
    }
    add_vertex(tile, b, b->tip, 0, 1, 1.1f);
}

static mesh *make_tile(const grass *grass, int x, int z, grass_lod form, int count, report *report) {
    uint64_t tile_seed = hash_mix(hash_mix(grass->options.seed, (uint32_t)x), (uint32_t)z);
    tuft *tufts = allocate((size_t)grass->tuft_count, sizeof *tufts);
    blade *blades = allocate((size_t)count, sizeof *blades);
    size_t grown = 0;
    // The tufts take turns, so that thinning leaves a little of each.
    for (int i = 0; i < count; i++) {
        if (i < grass->tuft_count)
            tufts[i] = plant_tuft(grass, scale2(f2((float)x, (float)z), grass->options.tile_size), tile_seed, i);
        grown += grow_blade(grass, &tufts[i % grass->tuft_count], tile_seed, i, &blades[grown]);
    }
    mesh *tile = mesh_create(grown * (form == GRASS_NEAR ? 5 : 3), grown * (form == GRASS_NEAR ? 9 : 3),
                             MESH_NORMALS | MESH_COLORS | MESH_SWAY | MESH_ANCHORS, report);
    if (tile) {
        tile->vertex_count = tile->index_count = 0;
        for (size_t i = 0; i < grown; i++) add_blade(tile, &blades[i], form);
        mesh_changed(tile);
    }
    free(blades);
    free(tufts);
    return tile;
}

mesh *grass_tile(grass *grass, int x, int z, grass_lod form, float fraction, report *report) {
    // Fractions round up to a power of two, so that a moving eye seldom needs a new mesh.
    int halvings = 0;
    while (halvings < MAX_HALVINGS && fraction * (float)(2 << halvings) <= 1) halvings++;
    uint64_t key = hash_mix(hash_mix(0, (uint64_t)(uint32_t)x << 32 | (uint32_t)z), 2 * (uint64_t)halvings + form);
    mesh *tile = mesh_cache_find(&grass->cache, key);
    if (tile) return tile;
    tile = make_tile(grass, x, z, form, (grass->blade_count + (1 << halvings) - 1) >> halvings, report);
    if (tile) mesh_cache_add(&grass->cache, key, tile);
    return tile;
}
