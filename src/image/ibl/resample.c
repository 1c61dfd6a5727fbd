// Brings a panorama to a size that the other steps can take, without gaining or losing light.
#include "image/ibl/prefilter.h"

#include "base/simd.h"
#include "image/panorama.h"

#include <string.h>

enum { MIN_WIDTH = 128, MAX_WIDTH = 1024, ROWS_PER_TASK = 16 };

/// Far past any real light, and far enough below the largest float for sums.
#define MAX_RADIANCE 1e30f
/// In radians: about the gap between the mirror level's samples.
#define NARROWEST_DETAIL 0.006f

typedef struct shrinking {
    const image *from;
    image *to;
} shrinking;

/// Smoothly, which is how a tiny panorama looks as a background.
static image *enlarge(const image *panorama, report *report) {
    int width = maxi(panorama->width, MIN_WIDTH), height = maxi(panorama->height, MIN_WIDTH / 2);
    image *larger = image_create(width, height, IMAGE_RGBA32F, report);
    for (int y = 0; larger && y < height; y++)
        for (int x = 0; x < width; x++) {
            float2 uv = f2(((float)x + 0.5f) / (float)width, ((float)y + 0.5f) / (float)height);
            larger->colors[y * width + x].xyz = panorama_sample(panorama, panorama_direction(uv));
        }
    return larger;
}

VECTORISED static void add_row(const float *restrict from, float weight, float *restrict sum, int count) {
    for (int i = 0; i < count; i++) sum[i] += weight * clampf(from[i], 0, MAX_RADIANCE);
}

/// Averages the rows under row `y` of `count`, by solid angle. Edges are counted in whole steps of 1 / (both heights).
static void merge_rows(const image *from, int y, int count, float *merged) {
    int top = y * from->height, bottom = top + from->height;
    float step = 1 / (float)(from->height * count), total = 0;
    float weights[IMAGE_MAX_SIDE / (MAX_WIDTH / 2) + 2];
    int first = top / count, rows = (bottom - 1) / count + 1 - first;
    for (int i = 0; i < rows; i++) {
        int upper = maxi((first + i) * count, top), lower = mini((first + i + 1) * count, bottom);
        total += weights[i] = (float)(lower - upper) * sinf(PI * 0.5f * step * (float)(upper + lower));
    }
    memset(merged, 0, from->width * sizeof(float4));
    for (int i = 0; i < rows; i++)
        add_row(from->colors[(size_t)(first + i) * from->width].at, weights[i] / total, merged, 4 * from->width);
}

/// Works in place, since no column is written before it has been read.
static void merge_columns(color4 *row, int width, int count) {
    for (int x = 0; x < count; x++) {
        int left = x * width, right = left + width;
        color4 sum = {0};
        for (int i = left / count; i * count < right; i++)
            sum += row[i] * (float)(mini((i + 1) * count, right) - maxi(i * count, left));
        row[x] = sum / (float)width;
    }
}

/// Averages each texel with `radius` neighbours to each side. A running sum would lose dim texels after a bright one.
static void spread_row(const color4 *row, int width, int radius, color4 *to) {
    memcpy(to, row, width * sizeof *to);
    if (radius == 0) return;
    for (int offset = -radius; offset <= radius; offset++) {
        int shift = (offset + width) % width;
        if (offset == 0) continue;
        for (int x = 0; x < width - shift; x++) to[x] += row[x + shift];
        for (int x = width - shift; x < width; x++) to[x] += row[x + shift - width];
    }
    for (int x = 0; x < width; x++) to[x] /= (float)(2 * radius + 1);
}

static void shrink_rows(void *context, size_t task) {
    const shrinking *job = context;
    int width = job->to->width, height = job->to->height, first = (int)task * ROWS_PER_TASK;
    color4 *row = allocate(job->from->width, sizeof *row);
    for (int y = first; y < mini(first + ROWS_PER_TASK, height); y++) {
        merge_rows(job->from, y, height, (float *)row);
        if (job->from->width > width) merge_columns(row, job->from->width, width);
        float texel_width = 2 * PI / (float)width * sinf(PI * ((float)y + 0.5f) / (float)height);
        int radius = (int)minf(0.5f * NARROWEST_DETAIL / texel_width + 0.25f, 0.25f * (float)width);
        spread_row(row, width, radius, (color4 *)job->to->colors + y * width);
    }
    free(row);
}

image *ibl_resample(const image *panorama, workers *pool, report *report) {
    image *enlarged = NULL;
    if (panorama->width < MIN_WIDTH || panorama->height < MIN_WIDTH / 2) {
        panorama = enlarged = enlarge(panorama, report);
        if (!enlarged) return NULL;
    }
    int height = mini(panorama->height, MAX_WIDTH / 2);
    shrinking job = {panorama, image_create(mini(panorama->width, MAX_WIDTH), height, IMAGE_RGBA32F, report)};
    if (job.to) workers_run(pool, (height + ROWS_PER_TASK - 1) / ROWS_PER_TASK, shrink_rows, &job);
    image_release(enlarged);
    return job.to;
}
