#include "nature/terrain_maps.h"

#include "base/noise.h"

typedef struct bake_job {
    const heightfield *field;
    const ground_filter *layers;
    int layer_count;
    image *image;
} bake_job;

/// The slope is taken across the whole texel, so that finer relief does not alias.
static ground_point texel_point(const bake_job *job, int x, int y) {
    const heightfield *field = job->field;
    float2 texel = f2(field->size.x / (float)job->image->width, field->size.y / (float)job->image->height);
    float2 at = f2(((float)x + 0.5f) * texel.x - field->size.x / 2, ((float)y + 0.5f) * texel.y - field->size.y / 2);
    float2 spacing = heightfield_spacing(field), slope;
    float height = 0;
    for (int axis = 0; axis < 2; axis++) {
        float half_span = maxf(texel.at[axis], spacing.at[axis]) / 2, border = field->size.at[axis] / 2;
        float2 before = at, after = at;
        before.at[axis] = maxf(at.at[axis] - half_span, -border);
        after.at[axis] = minf(at.at[axis] + half_span, border);
        float low = heightfield_height(field, before), high = heightfield_height(field, after);
        slope.at[axis] = (high - low) / (after.at[axis] - before.at[axis]);
        height += (low + high) / 4;
    }
    return (ground_point){f3(at.x, height, at.y), normalize3(f3(-slope.x, 1, -slope.y))};
}

static void bake_normal_row(void *context, size_t row) {
    const bake_job *job = context;
    uint8_t *texel = job->image->bytes + 4 * row * (size_t)job->image->width;
    for (int x = 0; x < job->image->width; x++, texel += 4) {
        float3 normal = texel_point(job, x, (int)row).normal;
        for (int i = 0; i < 3; i++) texel[i] = (uint8_t)clampf(normal.at[i] * 127.5f + 128, 0, 255);
        texel[3] = (uint8_t)(255 * saturate(0.5f + 0.7f * fbm2(f2((float)x / 19, (float)row / 19), 3, 1)));
    }
}

static void bake_weight_row(void *context, size_t row) {
    const bake_job *job = context;
    uint8_t *texel = job->image->bytes + 4 * row * (size_t)job->image->width;
    for (int x = 0; x < job->image->width; x++, texel += 4) {
        ground_point point = texel_point(job, x, (int)row);
        int uncovered = 255;
        for (int layer = job->layer_count - 1; layer > 0 && uncovered; layer--) {
            texel[layer] = (uint8_t)((float)uncovered * ground_density(&job->layers[layer], point) + 0.5f);
            uncovered -= texel[layer];
        }
        texel[0] = (uint8_t)uncovered;
    }
}

static image *bake(bake_job job, int side, void (*bake_row)(void *, size_t), workers *pool, report *report) {
    float2 texels = scale2(job.field->size, (float)side / maxf(job.field->size.x, job.field->size.y));
    job.image = image_create((int)clampf(roundf(texels.x), 1, 1e9f), (int)clampf(roundf(texels.y), 1, 1e9f),
                             IMAGE_RGBA8, report);
    if (job.image) workers_run(pool, (size_t)job.image->height, bake_row, &job);
    return job.image;
}

image *terrain_bake_normals(const heightfield *field, int side, workers *pool, report *report) {
    return bake((bake_job){.field = field}, side, bake_normal_row, pool, report);
}

image *terrain_bake_weights(const heightfield *field, const ground_filter *layers, int layer_count, int side,
                            workers *pool, report *report) {
    if (layer_count <= TERRAIN_MAX_LAYERS)
        return bake((bake_job){field, layers, layer_count, NULL}, side, bake_weight_row, pool, report);
    report_error(report, "a terrain has at most %d layers, not %d", TERRAIN_MAX_LAYERS, layer_count);
    return NULL;
}
