#include "image/ibl/atlas.h"

#include "image/bilinear.h"
#include "image/ibl/prefilter.h"

#include <assert.h>

static void equalise(float4 *a, float4 *b) { *a = *b = mix4(*a, *b, 0.5f); }

/// Each edge of the map is folded at its middle, and all four corners look straight down. Texels that share a direction
/// were computed apart, and must agree for no seam to show.
static void close_seams(atlas_level level) {
    int last = level.side - 1, down = IBL_ATLAS_WIDTH;
    float4 *top = level.texels, *bottom = top + last * down;
    for (int i = 0; i < level.side / 2; i++) {
        equalise(&top[i], &top[last - i]);
        equalise(&bottom[i], &bottom[last - i]);
        equalise(&top[i * down], &bottom[-i * down]);
        equalise(&top[i * down + last], &bottom[-i * down + last]);
    }
}

image *ibl_prefilter(const image *panorama, workers *pool, report *report) {
    assert(panorama->format == IMAGE_RGBA32F);
    image *even = ibl_resample(panorama, pool, report);
    image *atlas = even ? image_create(IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT, IMAGE_RGBA32F, report) : NULL;
    if (atlas) {
        ibl_light_tree tree = ibl_light_tree_build(even);
        for (int index = 0; index < IBL_LEVELS; index++) {
            atlas_level level = {atlas->colors + ibl_level_places[index].top * IBL_ATLAS_WIDTH +
                                     ibl_level_places[index].left,
                                 ibl_level_places[index].side};
            if (index == 0)
                ibl_fill_mirror_level(even, level, pool);
            else
                ibl_convolve_ggx(&tree, (float)index / (IBL_LEVELS - 1), level, pool);
            close_seams(level);
        }
        free(tree.items);
    }
    image_release(even);
    return atlas;
}

static float3 sample_level(const image *atlas, int index, float2 p) {
    float half_side = 0.5f * (float)(ibl_level_places[index].side - 1);
    return sample_bilinear(atlas, (float)ibl_level_places[index].left + half_side * (clampf(p.x, -1, 1) + 1),
                           (float)ibl_level_places[index].top + half_side * (clampf(p.y, -1, 1) + 1));
}

float3 ibl_atlas_sample(const image *atlas, float3 direction, float roughness) {
    assert(atlas->width == IBL_ATLAS_WIDTH && atlas->height == IBL_ATLAS_HEIGHT);
    float3 size = abs3(direction);
    float2 p = scale2(f2(direction.x, direction.z), 1 / (size.x + size.y + size.z));
    if (direction.y < 0) p = f2(copysignf(1 - fabsf(p.y), p.x), copysignf(1 - fabsf(p.x), p.y));
    float level = saturate(roughness) * (IBL_LEVELS - 1);
    int sharper = mini((int)level, IBL_LEVELS - 2);
    return mix3(sample_level(atlas, sharper, p), sample_level(atlas, sharper + 1, p), level - (float)sharper);
}
