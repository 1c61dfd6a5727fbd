#include "image/mipmaps.h"

#include "base/simd.h"

enum { LINEAR_ONE = (1 << 14) - 1 };

/// Between sRGB bytes and linear light from 0 to LINEAR_ONE, which is fine enough to tell all of them apart.
typedef struct srgb_tables {
    uint16_t to_linear[256];
    uint8_t to_byte[LINEAR_ONE + 1];
} srgb_tables;

static void fill_tables(srgb_tables *tables) {
    for (int byte = 0, linear = 0; byte < 256; byte++) {
        tables->to_linear[byte] = (uint16_t)lrintf(LINEAR_ONE * srgb_to_linear((float)byte / 255));
        int last = mini((int)(LINEAR_ONE * srgb_to_linear(((float)byte + 0.5f) / 255)), LINEAR_ONE);
        while (linear <= last) tables->to_byte[linear++] = (uint8_t)byte;
    }
}

/// Halves round up and down by turns, so that a long chain does not drift. Two channels share each 32-bit sum.
VECTORISED static void halve_row(const uint32_t *upper, const uint32_t *lower, uint32_t *restrict to, int width) {
    const uint32_t mask = 0x00ff00ff;
    for (int x = 0; x < width; x++) {
        uint32_t a = upper[2 * x], b = upper[2 * x + 1], c = lower[2 * x], d = lower[2 * x + 1];
        uint32_t rounding = x & 1 ? 0x00010001 : 0x00020002;
        uint32_t even = (a & mask) + (b & mask) + (c & mask) + (d & mask) + rounding;
        uint32_t odd = (a >> 8 & mask) + (b >> 8 & mask) + (c >> 8 & mask) + (d >> 8 & mask) + rounding;
        to[x] = (even >> 2 & mask) | (odd >> 2 & mask) << 8;
    }
}

/// Corrects what halve_row gave, wherever the four texels differ.
static void average_row_as_light(const uint32_t *upper, const uint32_t *lower, uint32_t *to, int width,
                                 const srgb_tables *srgb) {
    const uint16_t *linear = srgb->to_linear;
    for (int x = 0; x < width; x++, upper += 2, lower += 2) {
        if (!((upper[0] ^ upper[1]) | (upper[0] ^ lower[0]) | (upper[0] ^ lower[1]))) continue;
        const uint8_t *a = (const uint8_t *)upper, *b = (const uint8_t *)lower;
        uint8_t *texel = (uint8_t *)&to[x];
        for (int i = 0; i < 3; i++)
            texel[i] = srgb->to_byte[(linear[a[i]] + linear[a[i + 4]] + linear[b[i]] + linear[b[i + 4]] + 2) / 4];
    }
}

/// The usual case: bytes, and both sides even.
static void halve_bytes(const image *from, image *to, const srgb_tables *srgb) {
    for (size_t y = 0; y < (size_t)to->height; y++) {
        const uint32_t *upper = (const uint32_t *)from->pixels + 2 * y * from->width, *lower = upper + from->width;
        uint32_t *row = (uint32_t *)to->pixels + y * to->width;
        halve_row(upper, lower, row, to->width);
        if (srgb) average_row_as_light(upper, lower, row, to->width, srgb);
    }
}

static void halve_colors(const image *from, image *to) {
    for (size_t y = 0; y < (size_t)to->height; y++) {
        const float4 *upper = from->colors + 2 * y * from->width, *lower = upper + from->width;
        for (int x = 0; x < to->width; x++, upper += 2, lower += 2)
            to->colors[y * to->width + x] = mix4(mix4(upper[0], upper[1], 0.5f), mix4(lower[0], lower[1], 0.5f), 0.5f);
    }
}

/// The texels of a side of `size` that one texel of the next level covers, and the weight of each.
typedef struct footprint {
    int count;
    float weights[3];
} footprint;

static footprint footprint_of(int texel, int size) {
    if (size == 1) return (footprint){1, {1}};
    if (size % 2 == 0) return (footprint){2, {0.5f, 0.5f}};
    int half = size / 2;
    float unit = 1 / (float)size;
    return (footprint){3, {(float)(half - texel) * unit, (float)half * unit, (float)(texel + 1) * unit}};
}

/// In the units that store_texel takes.
static float4 load_texel(const image *image, size_t index, const srgb_tables *srgb) {
    if (image->format == IMAGE_RGBA32F) return image->colors[index];
    if (image->format == IMAGE_R32F) return f4(image->values[index], 0, 0, 1);
    const uint8_t *texel = image->bytes + 4 * index;
    if (!srgb) return f4(texel[0], texel[1], texel[2], texel[3]);
    return f4(srgb->to_linear[texel[0]], srgb->to_linear[texel[1]], srgb->to_linear[texel[2]], texel[3]);
}

static void store_texel(image *image, size_t index, float4 value, const srgb_tables *srgb) {
    if (image->format == IMAGE_RGBA32F) image->colors[index] = value;
    if (image->format == IMAGE_R32F) image->values[index] = value.x;
    if (image->format != IMAGE_RGBA8) return;
    for (int i = 0; i < 4; i++) {
        int rounded = (int)(2 * value.at[i] + 1) / 2;
        image->bytes[4 * index + i] = srgb && i < 3 ? srgb->to_byte[rounded] : (uint8_t)rounded;
    }
}

/// Any format and size. In a `cutout`, the colour of what is cut away must not darken the rest.
static void shrink_by_area(const image *from, image *to, const srgb_tables *srgb, bool cutout) {
    for (int y = 0; y < to->height; y++) {
        footprint rows = footprint_of(y, from->height);
        for (int x = 0; x < to->width; x++) {
            footprint columns = footprint_of(x, from->width);
            float4 mean = {0}, visible = {0};
            for (int j = 0; j < rows.count; j++)
                for (int i = 0; i < columns.count; i++) {
                    float4 texel = load_texel(from, (size_t)(2 * y + j) * from->width + 2 * x + i, srgb);
                    float weight = rows.weights[j] * columns.weights[i];
                    mean = add_scaled4(mean, texel, weight);
                    visible = add_scaled4(visible, texel, weight * texel.w);
                }
            if (cutout && mean.w > 0) mean.xyz = scale3(visible.xyz, 1 / mean.w);
            store_texel(to, (size_t)y * to->width + x, mean, srgb);
        }
    }
}

/// For each value of alpha, the fraction of texels that have at least as much.
static void measure_coverage(const image *image, double weights[256]) {
    size_t count = (size_t)image->width * image->height, histogram[256] = {0}, passing = 0;
    for (size_t i = 0; i < count; i++) histogram[image->bytes[4 * i + 3]]++;
    for (int alpha = 255; alpha >= 0; alpha--) {
        passing += histogram[alpha];
        weights[alpha] = (double)passing / (double)count;
    }
}

/// Finds the alpha that the `wanted` fraction of texels reach, and scales that to the cutoff.
static void restore_coverage(image *level, int cutoff, double wanted) {
    double weights[256];
    measure_coverage(level, weights);
    int threshold = cutoff;
    for (int alpha = 1; alpha < 256; alpha++) {
        // Of equally good thresholds, the nearest to the cutoff changes least. None may make the image vanish.
        double gain = fabs(weights[threshold] - wanted) - fabs(weights[alpha] - wanted);
        bool better = gain > 0 || (gain == 0 && abs(alpha - cutoff) < abs(threshold - cutoff));
        if (better && (weights[alpha] > 0 || weights[threshold] == 0)) threshold = alpha;
    }
    uint8_t scaled[256];
    for (int alpha = 0; alpha < 256; alpha++) scaled[alpha] = (uint8_t)mini(alpha * cutoff / threshold, 255);
    for (size_t i = 0; i < (size_t)level->width * level->height; i++)
        level->bytes[4 * i + 3] = scaled[level->bytes[4 * i + 3]];
}

static void keep_coverage(mip_chain *chain, float alpha_cutoff) {
    int cutoff = (int)clampf(ceilf(alpha_cutoff * 255), 1, 255);
    double weights[256];
    measure_coverage(chain->levels[0], weights);
    for (int level = 1; level < chain->count; level++) restore_coverage(chain->levels[level], cutoff, weights[cutoff]);
}

bool mip_chain_build(image *image, mip_options options, mip_chain *chain, report *report) {
    bool bytes = image->format == IMAGE_RGBA8, cutout = bytes && options.alpha_cutoff > 0;
    srgb_tables tables;
    const srgb_tables *srgb = bytes && options.srgb ? &tables : NULL;
    if (srgb) fill_tables(&tables);

    *chain = (mip_chain){.count = 1, .levels = {image_retain(image)}};
    for (const struct image *last = image; last->width > 1 || last->height > 1;) {
        struct image *next = image_create(maxi(last->width / 2, 1), maxi(last->height / 2, 1), image->format, report);
        if (!next) {
            mip_chain_free(chain);
            return false;
        }
        bool even = last->width % 2 == 0 && last->height % 2 == 0;
        if (even && bytes && !cutout)
            halve_bytes(last, next, srgb);
        else if (even && image->format == IMAGE_RGBA32F)
            halve_colors(last, next);
        else
            shrink_by_area(last, next, srgb, cutout);
        last = chain->levels[chain->count++] = next;
    }
    if (cutout) keep_coverage(chain, options.alpha_cutoff);
    return true;
}

void mip_chain_free(mip_chain *chain) {
    for (int level = 0; level < chain->count; level++) image_release(chain->levels[level]);
    *chain = (mip_chain){0};
}
