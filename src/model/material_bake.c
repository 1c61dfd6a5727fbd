#include "model/material_bake.h"

static uint8_t to_byte(float value) { return (uint8_t)(255 * saturate(value) + 0.5f); }

// The mean of the texels that one pixel of the baked image covers, or `otherwise` if there is no map.
static float4 texel_mean(const image *source, int x, int y, int size, float4 otherwise) {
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

image *material_bake_color(const material *material, int size, report *report) {
    uint8_t tinted[3][256];
    for (int i = 0; i < 3; i++)
        for (int value = 0; value < 256; value++)
            tinted[i][value] = to_byte(linear_to_srgb(srgb_to_linear((float)value / 255) * material->base_color.at[i]));
    image *baked = image_create(size, size, IMAGE_RGBA8, report);
    for (int pixel = 0; baked && pixel < size * size; pixel++) {
        float4 color =
            texel_mean(material->maps[MAP_BASE_COLOR].image, pixel % size, pixel / size, size, f4(1, 1, 1, 1));
        for (int i = 0; i < 4; i++) baked->bytes[4 * pixel + i] = i < 3 ? tinted[i][to_byte(color.at[i])] : 255;
    }
    return baked;
}

image *material_bake_surface(const material *material, int size, report *report) {
    const material_map *maps = material->maps;
    image *baked = image_create(size, size, IMAGE_RGBA8, report);
    for (int pixel = 0; baked && pixel < size * size; pixel++) {
        int x = pixel % size, y = pixel / size;
        float4 packed = texel_mean(maps[MAP_SURFACE].image, x, y, size, f4(0.5f, 0.5f, 1, 0.5f));
        float4 normal = texel_mean(maps[MAP_NORMAL].image, x, y, size, packed);
        float roughness =
            texel_mean(maps[MAP_ROUGHNESS].image, x, y, size, f4(1, 1, 1, 1)).at[maps[MAP_ROUGHNESS].channel];
        float4 result = f4(mixf(0.5f, normal.x, material->normal_scale), mixf(0.5f, normal.y, material->normal_scale),
                           packed.z * roughness * material->roughness, packed.w);
        for (int i = 0; i < 4; i++) baked->bytes[4 * pixel + i] = to_byte(result.at[i]);
    }
    return baked;
}
