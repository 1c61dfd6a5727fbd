// GGX prefiltering. Every texel sums the light of its whole hemisphere, so there is no noise. As in Barnes and Hut's
// method for gravity, parts over which the lobe changes little count as one, and a block of texels shares one list.
#include "image/ibl/prefilter.h"

#include "base/simd.h"

#include <assert.h>

enum { BLOCK_SIDE = LANES, BATCH_SIZE = 256 };

typedef struct rough_job {
    const ibl_light_tree *tree;
    float alpha_squared;
    float coarsest, growth; ///< A node counts as one if its coarseness is below coarsest + growth * its distance.
    atlas_level level;
} rough_job;

/// Each row of a block is one vector.
typedef struct texel_block {
    float8 normals[BLOCK_SIDE][3];
    float8 sums[BLOCK_SIDE][4]; ///< Of weighted flux, and of weighted solid angle.
    float3 center;
    float radius;
} texel_block;

static void start_block(texel_block *block, int left, int top, int side) {
    float spacing = 2 / (float)(side - 1), middle = 0.5f * (BLOCK_SIDE - 1);
    float2 center = f2(spacing * ((float)left + middle) - 1, spacing * ((float)top + middle) - 1);
    *block = (texel_block){.center = normalize3(octahedron_point(center))};
    for (int y = 0; y < BLOCK_SIDE; y++)
        for (int x = 0; x < BLOCK_SIDE; x++) {
            float2 p = f2(spacing * (float)(left + x) - 1, spacing * (float)(top + y) - 1);
            float3 normal = normalize3(octahedron_point(p));
            for (int axis = 0; axis < 3; axis++) block->normals[y][axis][x] = normal.at[axis];
            block->radius = maxf(block->radius, distance3(normal, block->center));
        }
}

/// With the view along the normal, cos^2 of the half angle is (1 + cosine) / 2, so GGX is a constant over the square of
/// (1 + alpha^2) - (1 - alpha^2) cosine. The constant cancels when the sums are divided.
VECTORISED static void add_patches(texel_block *block, const light_patch *patches, int count, float alpha_squared) {
    float base = 1 + alpha_squared, slope = 1 - alpha_squared;
    for (int row = 0; row < BLOCK_SIDE; row++) {
        float8 x = block->normals[row][0], y = block->normals[row][1], z = block->normals[row][2];
        float8 red = {0}, green = {0}, blue = {0}, solid_angle = {0};
        for (const light_patch *patch = patches; patch < patches + count; patch++) {
            float8 cosine = x * patch->direction.x + y * patch->direction.y + z * patch->direction.z;
            float8 root = base - slope * cosine;
            float8 weight = (float8)((int8x32)cosine & ~((int8x32)cosine >> 31)) / (root * root);
            red += weight * patch->flux[0];
            green += weight * patch->flux[1];
            blue += weight * patch->flux[2];
            solid_angle += weight * patch->flux[3];
        }
        block->sums[row][0] += red;
        block->sums[row][1] += green;
        block->sums[row][2] += blue;
        block->sums[row][3] += solid_angle;
    }
}

static void gather_light(const rough_job *job, texel_block *block) {
    light_patch batch[BATCH_SIZE];
    int count = 0;
    for (size_t index = 0; index < job->tree->count;) {
        const ibl_light_node *node = &job->tree->items[index];
        float cosine = dot3(node->center, block->center), radius = node->radius + block->radius;
        if (cosine < -radius) { // Below the horizon of every texel.
            index = node->next;
            continue;
        }
        float gap = maxf(sqrtf(maxf(2 - 2 * cosine, 0)) - radius, 0);
        if (node->coarseness > job->coarsest + job->growth * gap && node->next > index + 1) {
            index++;
            continue;
        }
        index = node->next;
        batch[count++] = node->light;
        if (count < BATCH_SIZE) continue;
        add_patches(block, batch, count, job->alpha_squared);
        count = 0;
    }
    add_patches(block, batch, count, job->alpha_squared);
}

static void fill_block(void *context, size_t index) {
    const rough_job *job = context;
    int across = job->level.side / BLOCK_SIDE;
    int left = (int)index % across * BLOCK_SIDE, top = (int)index / across * BLOCK_SIDE;
    texel_block block;
    start_block(&block, left, top, job->level.side);
    gather_light(job, &block);
    for (int y = 0; y < BLOCK_SIDE; y++)
        for (int x = 0; x < BLOCK_SIDE; x++)
            for (int channel = 0; channel < 4; channel++)
                job->level.texels[(top + y) * IBL_ATLAS_WIDTH + left + x].at[channel] =
                    block.sums[y][channel][x] / block.sums[y][3][x];
}

void ibl_convolve_ggx(const ibl_light_tree *tree, float roughness, atlas_level level, workers *pool) {
    assert(roughness > 0 && roughness <= 1);
    assert(level.side % BLOCK_SIDE == 0);
    // Near its middle a lobe is about alpha wide. Only a sharp one fades enough for far nodes to be much larger.
    float alpha = square(roughness), smoothness = 1 - roughness;
    rough_job job = {tree, square(alpha), minf(0.8f * alpha, 0.22f), smoothness * square(smoothness), level};
    size_t across = level.side / BLOCK_SIDE;
    workers_run(pool, across * across, fill_block, &job);
}
