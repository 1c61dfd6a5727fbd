// A kind paints colour, height and roughness. Normals and cavities then follow from the height.
#include "image/procedural/procedural.h"

#include "base/simd.h"
#include "image/procedural/paint.h"

#include <assert.h>

enum { BAND_ROWS = 32, SRGB_STEPS = 1024 };

/// What has been painted is kept in planes. Each row is continued for a margin at both ends, as it tiles.
enum { RED, GREEN, BLUE, HEIGHT, ROUGHNESS, COVERAGE, PLANE_COUNT, MARGIN = PROCEDURAL_MIN_SIZE };

#define MAX_SLOPE 2.5f
#define MAX_ALBEDO 0.95f

typedef struct recipe {
    void (*paint)(strip *s, texel *texels);
    void (*grow)(const procedural_options *options, stroke_list *strokes);
    float depth;     ///< From height 0 to height 1, in tile widths.
    float occlusion; ///< How much a texel darkens for lying below its surroundings.
    float3 main, other;
} recipe;

const char *const procedural_kind_names[] = {"sand",    "soil",    "grass",   "rock", "stone",  "bark",
                                             "leaf",    "needles", "planks",  "wood", "fabric", "metal",
                                             "asphalt", "ripples", "masonry", NULL};

static const recipe recipes[] = {
    {paint_sand, NULL, 0.009f, 0.3f, {{0.52f, 0.42f, 0.27f}}, {{0.39f, 0.3f, 0.19f}}},
    {paint_soil, NULL, 0.022f, 1.8f, {{0.135f, 0.088f, 0.052f}}, {{0.24f, 0.18f, 0.12f}}},
    {paint_thatch, grow_turf, 0.002f, 0.7f, {{0.095f, 0.17f, 0.035f}}, {{0.21f, 0.24f, 0.06f}}},
    {paint_rock, NULL, 0.065f, 2.5f, {{0.21f, 0.205f, 0.2f}}, {{0.31f, 0.255f, 0.19f}}},
    {paint_stone, NULL, 0.018f, 1.2f, {{0.27f, 0.27f, 0.265f}}, {{0.36f, 0.31f, 0.24f}}},
    {paint_bark, NULL, 0.018f, 1, {{0.13f, 0.085f, 0.052f}}, {{0.24f, 0.2f, 0.155f}}},
    {paint_clear, grow_leaves, 0.1f, 1, {{0.085f, 0.2f, 0.03f}}, {{0.2f, 0.31f, 0.05f}}},
    {paint_clear, grow_needles, 0.01f, 0.3f, {{0.035f, 0.1f, 0.035f}}, {{0.11f, 0.2f, 0.05f}}},
    {paint_planks, NULL, 0.006f, 0.6f, {{0.34f, 0.2f, 0.1f}}, {{0.16f, 0.082f, 0.038f}}},
    {paint_wood, NULL, 0.002f, 0.2f, {{0.36f, 0.2f, 0.092f}}, {{0.17f, 0.08f, 0.034f}}},
    {paint_fabric, NULL, 0.004f, 0.3f, {{0.52f, 0.46f, 0.37f}}, {{0.42f, 0.36f, 0.28f}}},
    {paint_metal, NULL, 0.0004f, 0, {{0.64f, 0.65f, 0.66f}}, {{0.47f, 0.45f, 0.42f}}},
    {paint_asphalt, NULL, 0.0035f, 0.6f, {{0.055f, 0.055f, 0.058f}}, {{0.17f, 0.165f, 0.155f}}},
    {paint_ripples, NULL, 0.03f, 0, {{0.02f, 0.075f, 0.1f}}, {{0.03f, 0.11f, 0.13f}}},
    {paint_masonry, NULL, 0.016f, 1.2f, {{0.3f, 0.29f, 0.27f}}, {{0.36f, 0.3f, 0.22f}}},
};

_Static_assert(COUNT_OF(recipes) == PROCEDURAL_KIND_COUNT && COUNT_OF(procedural_kind_names) == COUNT_OF(recipes) + 1,
               "one for each kind, in order");

typedef struct texture_job {
    const procedural_options *options;
    const recipe *how;
    float *planes;
    stroke_list strokes;
    procedural_maps maps;
    uint8_t srgb[SRGB_STEPS + 1]; ///< By the square root of the linear value, which spaces the steps evenly.
} texture_job;

procedural_options procedural_defaults(procedural_kind kind) {
    assert(kind < PROCEDURAL_KIND_COUNT);
    return (procedural_options){.kind = kind, .size = 512, .colors = {recipes[kind].main, recipes[kind].other}};
}

static float *plane_row(const texture_job *job, int plane, int y) {
    int size = job->options->size;
    return job->planes + (plane * size + (y + size) % size) * (size + 2 * MARGIN) + MARGIN;
}

static void store_row(const texture_job *job, int y, const texel *row) {
    int size = job->options->size;
    float *planes[PLANE_COUNT];
    for (int plane = 0; plane < PLANE_COUNT; plane++) planes[plane] = plane_row(job, plane, y);
    for (int x = -MARGIN; x < size + MARGIN; x++) {
        texel t = row[x < 0 ? x + size : x >= size ? x - size : x];
        for (int i = 0; i < 3; i++) planes[RED + i][x] = t.color.at[i];
        planes[HEIGHT][x] = t.height;
        planes[ROUGHNESS][x] = t.roughness;
        planes[COVERAGE][x] = t.coverage;
    }
}

VECTORISED static void paint_band(void *context, size_t index) {
    const texture_job *job = context;
    const procedural_options *options = job->options;
    int size = options->size, first_row = (int)index * BAND_ROWS, end_row = mini(first_row + BAND_ROWS, size);
    uint32_t seed = (uint32_t)hash_mix(options->kind, options->seed);
    // A row's last strip may run over its end.
    texel *band = allocate((size_t)BAND_ROWS * (size_t)size + STRIP, sizeof *band);
    for (int y = first_row; y < end_row; y++) {
        for (int x = 0; x < size; x += STRIP) {
            strip s = {.size = size, .seed = seed, .main = options->colors[0], .other = options->colors[1]};
            for (int i = 0; i < STRIP; i++) {
                s.u[i] = ((float)(x + i) + 0.5f) / (float)size;
                s.v[i] = ((float)y + 0.5f) / (float)size;
                s.grain[i] = 2 * random_at((float)(x + i), (float)y, seed) - 1;
            }
            job->how->paint(&s, &band[(y - first_row) * size + x]);
        }
    }
    for (size_t i = 0; i < job->strokes.count; i++) stroke_draw(&job->strokes.items[i], band, size, first_row, end_row);
    for (int y = first_row; y < end_row; y++) store_row(job, y, &band[(y - first_row) * size]);
    free(band);
}

/// Without a comparison, so that the loops below vectorise.
ALWAYS_INLINE float limited(float x, float low, float high) {
    return (low + high + fabsf(x - low) - fabsf(x - high)) / 2;
}

ALWAYS_INLINE uint8_t to_byte(float fraction) { return (uint8_t)(int)(limited(fraction, 0, 1) * 255 + 0.5f); }

/// Adds `weight` times how much higher it is at an offset from each texel. A cut-out's edge is no cliff.
ALWAYS_INLINE void add_rise(const texture_job *job, int y, int right, int down, float weight, float *restrict sums) {
    const float *here = plane_row(job, HEIGHT, y), *there = plane_row(job, HEIGHT, y + down) + right;
    const float *coverage = plane_row(job, COVERAGE, y + down) + right;
    for (int x = 0, size = job->options->size; x < size; x++) sums[x] += weight * coverage[x] * (there[x] - here[x]);
}

VECTORISED static void finish_surface_row(void *context, size_t row) {
    const texture_job *job = context;
    int size = job->options->size, y = (int)row;
    float lean_x[PROCEDURAL_MAX_SIZE] = {0}, lean_y[PROCEDURAL_MAX_SIZE] = {0};
    for (int side = -1; side <= 1; side += 2) {
        float weight = (float)(side * size) * job->how->depth / 2;
        add_rise(job, y, side, 0, -weight, lean_x);
        add_rise(job, y, 0, side, weight, lean_y);
    }
    const float *roughness = plane_row(job, ROUGHNESS, y), *height = plane_row(job, HEIGHT, y);
    uint8_t *restrict surface = job->maps.surface->bytes + 4 * y * size;
    for (int x = 0; x < size; x++) {
        float right = limited(lean_x[x], -MAX_SLOPE, MAX_SLOPE), up = limited(lean_y[x], -MAX_SLOPE, MAX_SLOPE);
        float scale = 0.5f / sqrtf(1 + right * right + up * up);
        surface[4 * x] = to_byte(0.5f + right * scale);
        surface[4 * x + 1] = to_byte(0.5f + up * scale);
        surface[4 * x + 2] = to_byte(roughness[x]);
        surface[4 * x + 3] = to_byte(height[x]);
    }
}

VECTORISED static void finish_color_row(void *context, size_t row) {
    const texture_job *job = context;
    int size = job->options->size, y = (int)row, radius = maxi(size * MARGIN / PROCEDURAL_MAX_SIZE, 1);
    float cavity[PROCEDURAL_MAX_SIZE] = {0};
    for (int side = -radius; side <= radius; side += 2 * radius) {
        add_rise(job, y, side, 0, job->how->occlusion / 4, cavity);
        add_rise(job, y, 0, side, job->how->occlusion / 4, cavity);
    }
    uint8_t *restrict color = job->maps.color->bytes + 4 * y * size;
    for (int channel = 0; channel < 3; channel++) {
        const float *linear = plane_row(job, RED + channel, y);
        int steps[PROCEDURAL_MAX_SIZE];
        for (int x = 0; x < size; x++) {
            float albedo = limited(linear[x] * limited(1 - cavity[x], 0.45f, 1.12f), 0, MAX_ALBEDO);
            steps[x] = (int)(sqrtf(fabsf(albedo)) * SRGB_STEPS + 0.5f);
        }
        for (int x = 0; x < size; x++) color[4 * x + channel] = job->srgb[steps[x]];
    }
    const float *coverage = plane_row(job, COVERAGE, y);
    for (int x = 0; x < size; x++) color[4 * x + 3] = to_byte(coverage[x]);
}

bool procedural_generate(const procedural_options *options, workers *pool, procedural_maps *maps, report *report) {
    assert(options->kind < PROCEDURAL_KIND_COUNT);
    int size = options->size;
    if (size < PROCEDURAL_MIN_SIZE || size > PROCEDURAL_MAX_SIZE)
        return FAIL(report, "a procedural texture's size must be from %d to %d, not %d", PROCEDURAL_MIN_SIZE,
                    PROCEDURAL_MAX_SIZE, size);
    procedural_options safe = *options;
    for (int i = 0; i < 2; i++) safe.colors[i] = min3(max3(options->colors[i], splat3(0)), splat3(1));
    texture_job job = {.options = &safe, .how = &recipes[options->kind]};
    job.planes = try_allocate((size_t)size * (size_t)(size + 2 * MARGIN), PLANE_COUNT * sizeof(float), report);
    job.maps.color = image_create(size, size, IMAGE_RGBA8, report);
    job.maps.surface = image_create(size, size, IMAGE_RGBA8, report);
    bool ready = job.planes && job.maps.color && job.maps.surface;
    if (ready) {
        for (int i = 0; i <= SRGB_STEPS; i++) job.srgb[i] = to_byte(linear_to_srgb(square((float)i / SRGB_STEPS)));
        if (job.how->grow) job.how->grow(&safe, &job.strokes);
        workers_run(pool, (size_t)(size + BAND_ROWS - 1) / BAND_ROWS, paint_band, &job);
        workers_run(pool, (size_t)size, finish_surface_row, &job);
        workers_run(pool, (size_t)size, finish_color_row, &job);
        *maps = job.maps;
    } else {
        image_release(job.maps.color);
        image_release(job.maps.surface);
    }
    free(job.strokes.items);
    free(job.planes);
    return ready;
}
