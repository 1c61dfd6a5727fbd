// The atlas's first level: the panorama itself, resampled finely enough that a sun of one texel keeps its energy.
// The map's four quarters mirror one another, so each angle is computed once and used four times.
#include "image/ibl/prefilter.h"

#include "base/simd.h"

#include <assert.h>

enum { QUARTER_SIDE = IBL_ATLAS_WIDTH / 2 };

typedef struct mirror_job {
    const image *even;
    atlas_level level;
    int samples; ///< Along each side of a texel.
} mirror_job;

/// atan2 within 1e-5 (Abramowitz and Stegun, 4.4.47), in a form that vectorises.
ALWAYS_INLINE float quick_atan2(float y, float x) {
    float t = minf(fabsf(x), fabsf(y)) / maxf(maxf(fabsf(x), fabsf(y)), 1e-20f), s = t * t;
    float angle = t * (0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    angle = fabsf(y) > fabsf(x) ? PI / 2 - angle : angle;
    return copysignf(x < 0 ? PI - angle : angle, y);
}

/// Where a row of samples falls in the panorama: columns from its centre, and rows from the centre of the first.
VECTORISED static void locate_samples(const image *even, float2 first, float spacing, float *restrict columns,
                                      float *restrict rows) {
    float width = (float)even->width, height = (float)even->height;
    for (int i = 0; i < QUARTER_SIDE; i++) {
        float3 point = octahedron_point(f2(first.x + spacing * (float)i, first.y));
        columns[i] = quick_atan2(point.z, point.x) * (width / (2 * PI));
        float from_top = quick_atan2(sqrtf(point.x * point.x + point.z * point.z), point.y);
        rows[i] = clampf(from_top * (height / PI) - 0.5f, 0, height - 1);
    }
}

/// `x` is less than one turn from the image, and has had one turn added to make it positive.
ALWAYS_INLINE color4 sample_between(const color4 *upper, int width, float x, float down) {
    int left = (int)x;
    float across = x - (float)left;
    left -= left >= width ? width : 0;
    left -= left >= width ? width : 0;
    int right = left + 1 < width ? left + 1 : 0;
    color4 on_left = upper[left] + (upper[left + width] - upper[left]) * down;
    color4 on_right = upper[right] + (upper[right + width] - upper[right]) * down;
    return on_left + (on_right - on_left) * across;
}

/// Adds to the row toward +Z and the row toward -Z, both of which point at their first texel toward +X.
VECTORISED static void add_samples(const image *even, const float *columns, const float *rows, color4 *toward_z,
                                   color4 *away) {
    int width = even->width;
    float toward_x = 1.5f * (float)width - 0.5f, behind = (float)width - 0.5f;
    for (int i = 0; i < QUARTER_SIDE; i++) {
        int top = mini((int)rows[i], even->height - 2);
        const color4 *upper = (const color4 *)even->colors + top * width;
        float down = rows[i] - (float)top;
        toward_z[i] += sample_between(upper, width, toward_x + columns[i], down);
        away[i] += sample_between(upper, width, toward_x - columns[i], down);
        toward_z[-1 - i] += sample_between(upper, width, behind - columns[i], down);
        away[-1 - i] += sample_between(upper, width, behind + columns[i], down);
    }
}

static void fill_row_pair(void *context, size_t row) {
    const mirror_job *job = context;
    color4 sums[2][2 * QUARTER_SIDE] = {0};
    float columns[QUARTER_SIDE], rows[QUARTER_SIDE];
    float spacing = 2 / (float)(job->level.side - 1), step = spacing / (float)job->samples;
    for (int j = 0; j < job->samples; j++)
        for (int i = 0; i < job->samples; i++) {
            float2 first = f2(step * ((float)i + 0.5f), spacing * (float)row + step * ((float)j + 0.5f));
            locate_samples(job->even, first, spacing, columns, rows);
            add_samples(job->even, columns, rows, sums[0] + QUARTER_SIDE, sums[1] + QUARTER_SIDE);
        }
    float weight = 1 / (float)(job->samples * job->samples);
    for (int half = 0; half < 2; half++) {
        color4 *to =
            (color4 *)job->level.texels + IBL_ATLAS_WIDTH * (half ? QUARTER_SIDE - 1 - row : QUARTER_SIDE + row);
        for (int x = 0; x < 2 * QUARTER_SIDE; x++)
            to[x] = sums[half][x] * (color4){weight, weight, weight, 0} + (color4){0, 0, 0, 1};
    }
}

void ibl_fill_mirror_level(const image *even, atlas_level level, workers *pool) {
    assert(level.side == 2 * QUARTER_SIDE);
    // One sample for each texel is enough only where the panorama's texels are far larger.
    int finest = maxi(even->width, 2 * even->height);
    mirror_job job = {even, level, finest <= 320 ? 1 : 2};
    workers_run(pool, QUARTER_SIDE, fill_row_pair, &job);
}
