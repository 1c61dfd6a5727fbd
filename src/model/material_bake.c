#include "model/material_bake.h"

#include "base/simd.h"

static uint8_t to_byte(float value) { return (uint8_t)(255 * saturate(value) + 0.5f); }

// The mean of the texels that one pixel of the baked image covers, or `otherwise` if there is no map.
ALWAYS_INLINE float4 texel_mean(const image *source, int x, int y, int size, float4 otherwise) {
    if (!source) return otherwise;
    if (source->width == size && source->height == size) {
        const uint8_t *same = source->bytes + 4 * ((size_t)y * size + x);
        return scale4(f4(same[0], same[1], same[2], same[3]), 1 / 255.0f);
    }
    int left = x * source->width / size, right = maxi((x + 1) * source->width / size, left + 1);
    int top = y * source->height / size, bottom = maxi((y + 1) * source->height / size, top + 1);
    float4 sum = {0};
    for (int row = top; row < bottom; row++)
        for (int column = left; column < right; column++)
            for (int i = 0; i < 4; i++) sum.at[i] += source->bytes[4 * ((size_t)row * source->width + column) + i];
    return scale4(sum, 1 / (255.0f * (float)((right - left) * (bottom - top))));
}

typedef struct bake_job {
    const material *material;
    image *baked;
    uint8_t tinted[3][256];
} bake_job;

static void bake_color_row(void *context, size_t y) {
    const bake_job *job = context;
    const int size = job->baked->width;
    uint8_t *texel = job->baked->bytes + 4 * y * size;
    for (int x = 0; x < size; x++, texel += 4) {
        float4 color = texel_mean(job->material->maps[MAP_BASE_COLOR].image, x, (int)y, size, f4(1, 1, 1, 1));
        for (int i = 0; i < 4; i++) texel[i] = i < 3 ? job->tinted[i][to_byte(color.at[i])] : 255;
    }
}

image *material_bake_color(const material *material, int size, workers *pool, report *report) {
    bake_job job = {material, .baked = image_create(size, size, IMAGE_RGBA8, report)};
    for (int i = 0; i < 3; i++)
        for (int value = 0; value < 256; value++)
            job.tinted[i][value] =
                to_byte(linear_to_srgb(srgb_to_linear((float)value / 255) * material->base_color.at[i]));
    if (job.baked) workers_run(pool, (size_t)size, bake_color_row, &job);
    return job.baked;
}

static void bake_surface_row(void *context, size_t row) {
    const bake_job *job = context;
    const material *material = job->material;
    const material_map *maps = material->maps;
    const int size = job->baked->width, y = (int)row;
    uint8_t *texel = job->baked->bytes + 4 * row * size;
    for (int x = 0; x < size; x++, texel += 4) {
        float4 packed = texel_mean(maps[MAP_SURFACE].image, x, y, size, f4(0.5f, 0.5f, 1, 0.5f));
        float4 normal = texel_mean(maps[MAP_NORMAL].image, x, y, size, packed);
        float roughness =
            texel_mean(maps[MAP_ROUGHNESS].image, x, y, size, f4(1, 1, 1, 1)).at[maps[MAP_ROUGHNESS].channel];
        float4 result = f4(mixf(0.5f, normal.x, material->normal_scale), mixf(0.5f, normal.y, material->normal_scale),
                           packed.z * roughness * material->roughness, packed.w);
        for (int i = 0; i < 4; i++) texel[i] = to_byte(result.at[i]);
    }
}

image *material_bake_surface(const material *material, int size, workers *pool, report *report) {
    bake_job job = {material, .baked = image_create(size, size, IMAGE_RGBA8, report)};
    if (job.baked) workers_run(pool, (size_t)size, bake_surface_row, &job);
    return job.baked;
}
