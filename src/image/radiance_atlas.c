#include "image/radiance_atlas.h"

#include "image/bilinear.h"
#include "image/radiance_steps.h"

static const struct {
    int left, top, side;
} layout[RADIANCE_LEVELS] = {{0, 0, 512},    {0, 512, 128},  {128, 512, 64}, {192, 512, 32},
                             {224, 512, 32}, {256, 512, 32}, {288, 512, 32}, {320, 512, 32}};

static void equalise(float4 *a, float4 *b) { *a = *b = mix4(*a, *b, 0.5f); }

/// Each edge of the map is folded at its middle, and all four corners look straight down. Texels that share a direction
/// were computed apart, and must agree for no seam to show.
static void close_seams(atlas_level level) {
    int last = level.side - 1, down = RADIANCE_ATLAS_WIDTH;
    float4 *top = level.texels, *bottom = top + last * down;
    for (int i = 0; i < level.side / 2; i++) {
        equalise(&top[i], &top[last - i]);
        equalise(&bottom[i], &bottom[last - i]);
        equalise(&top[i * down], &bottom[-i * down]);
        equalise(&top[i * down + last], &bottom[-i * down + last]);
    }
}

image *radiance_atlas_build(const image *panorama, workers *pool, report *out) {
    image *even = radiance_even_out(panorama, pool, out);
    image *atlas = even ? image_create(RADIANCE_ATLAS_WIDTH, RADIANCE_ATLAS_HEIGHT, IMAGE_RGBA32F, out) : NULL;
    if (atlas) {
        radiance_tree tree = radiance_tree_build(even);
        for (int index = 0; index < RADIANCE_LEVELS; index++) {
            atlas_level level = {atlas->colors + layout[index].top * RADIANCE_ATLAS_WIDTH + layout[index].left,
                                 layout[index].side};
            if (index == 0)
                radiance_fill_mirror(even, level, pool);
            else
                radiance_fill_rough(&tree, (float)index / (RADIANCE_LEVELS - 1), level, pool);
            close_seams(level);
        }
        free(tree.items);
    }
    image_release(even);
    return atlas;
}

static float3 sample_level(const image *atlas, int index, float2 p) {
    float half_side = 0.5f * (float)(layout[index].side - 1);
    return sample_bilinear(atlas, (float)layout[index].left + half_side * (clampf(p.x, -1, 1) + 1),
                           (float)layout[index].top + half_side * (clampf(p.y, -1, 1) + 1));
}

float3 radiance_atlas_sample(const image *atlas, float3 direction, float roughness) {
    float3 size = abs3(direction);
    float2 p = scale2(f2(direction.x, direction.z), 1 / (size.x + size.y + size.z));
    if (direction.y < 0) p = f2(copysignf(1 - fabsf(p.y), p.x), copysignf(1 - fabsf(p.x), p.y));
    float level = saturate(roughness) * (RADIANCE_LEVELS - 1);
    int sharper = mini((int)level, RADIANCE_LEVELS - 2);
    return mix3(sample_level(atlas, sharper, p), sample_level(atlas, sharper + 1, p), level - (float)sharper);
}
