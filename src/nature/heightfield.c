#include "nature/heightfield.h"

#include "base/noise.h"

#include <assert.h>
#include <string.h>

enum { SMOOTHING_ROUNDS = 6 };

heightfield *heightfield_create(int columns, int rows, float2 size, report *report) {
    if (mini(columns, rows) < 2 || maxi(columns, rows) > HEIGHTFIELD_MAX_SAMPLES) {
        report_error(report, "a terrain needs from 2 to %d samples a side, not %dx%d", HEIGHTFIELD_MAX_SAMPLES, columns,
                     rows);
        return NULL;
    }
    if (!(size.x > 0 && size.y > 0 && isfinite(size.x * size.y))) {
        report_error(report, "a terrain's size must be finite and above zero");
        return NULL;
    }
    float *heights = try_allocate((size_t)columns * (size_t)rows, sizeof *heights, report);
    if (!heights) return NULL;
    heightfield *field = NEW(heightfield);
    float3 corner = f3(size.x / 2, 0, size.y / 2);
    *field = (heightfield){columns, rows, size, heights, {scale3(corner, -1), corner}};
    return field;
}

heightfield *heightfield_from_image(const image *image, float2 size, float height, report *report) {
    assert(image->format == IMAGE_R32F);
    heightfield *field = heightfield_create(image->width, image->height, size, report);
    if (!field) return NULL;
    size_t columns = (size_t)field->columns;
    for (size_t i = 0; i < columns * (size_t)field->rows; i++) {
        field->heights[i] = image->values[i] * height;
        if (isfinite(field->heights[i])) continue;
        report_error(report, "the height at pixel %zu, %zu is not a finite number", i % columns, i / columns);
        heightfield_destroy(field);
        return NULL;
    }
    heightfield_changed(field);
    return field;
}

void heightfield_destroy(heightfield *field) {
    if (field) free(field->heights);
    free(field);
}

void heightfield_changed(heightfield *field) {
    // Column by column first, which vectorises.
    size_t size = (size_t)field->columns * sizeof(float);
    float *lows = copy_bytes(field->heights, size), *highs = copy_bytes(field->heights, size);
    for (int row = 1; row < field->rows; row++) {
        const float *heights = heightfield_row(field, row);
        for (int i = 0; i < field->columns; i++) {
            lows[i] = minf(lows[i], heights[i]);
            highs[i] = maxf(highs[i], heights[i]);
        }
    }
    field->bounds.min.y = INFINITY;
    field->bounds.max.y = -INFINITY;
    for (int i = 0; i < field->columns; i++) {
        field->bounds.min.y = minf(field->bounds.min.y, lows[i]);
        field->bounds.max.y = maxf(field->bounds.max.y, highs[i]);
    }
    free(highs);
    free(lows);
}

void heightfield_smooth(heightfield *field, float step) {
    if (!(step > 0)) return;
    size_t size = (size_t)field->columns * sizeof(float);
    float *above = allocate(size, 1), *here = allocate(size, 1), range = 0.49f * step;
    for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
        memcpy(above, field->heights, size);
        for (int row = 1; row + 1 < field->rows; row++) {
            float *heights = heightfield_row(field, row), *below = heights + field->columns;
            memcpy(here, heights, size);
            for (int i = 1; i + 1 < field->columns; i++) {
                // Staying within its step, a sample still tells which step that is.
                float level = floorf(here[i] / step + 0.5f) * step;
                float mean = 0.2f * (here[i - 1] + here[i] + here[i + 1] + above[i] + below[i]);
                heights[i] = clampf(mean, level - range, level + range);
            }
            memcpy(above, here, size);
        }
    }
    free(here);
    free(above);
    heightfield_changed(field);
}

/// In cells from the first sample, and within the field.
static float2 to_grid(const heightfield *field, float2 at) {
    return f2(saturate(at.x / field->size.x + 0.5f) * (float)(field->columns - 1),
              saturate(at.y / field->size.y + 0.5f) * (float)(field->rows - 1));
}

static float edit_weight(const heightfield_edit *edit, float2 at) {
    float2 along = sub2(edit->to, edit->from), offset = sub2(at, edit->from);
    float beyond =
        length2(sub2(offset, scale2(along, saturate(dot2(offset, along) / dot2(along, along))))) - edit->radius;
    if (beyond <= 0 || beyond >= edit->falloff) return beyond <= 0 ? edit->strength : 0;
    float t = beyond / edit->falloff;
    if (edit->roughness > 0) t += 2.5f * edit->roughness * t * (1 - t) * fbm2(scale2(at, 1.2f / edit->falloff), 4, 0);
    return edit->strength * smoothstep(1, 0, t);
}

void heightfield_sculpt(heightfield *field, const heightfield_edit *edits, size_t count) {
    for (const heightfield_edit *edit = edits; count && edit < edits + count; edit++) {
        float range = edit->radius + maxf(edit->falloff, 0);
        float2 low = to_grid(field, f2(minf(edit->from.x, edit->to.x) - range, minf(edit->from.y, edit->to.y) - range));
        float2 high =
            to_grid(field, f2(maxf(edit->from.x, edit->to.x) + range, maxf(edit->from.y, edit->to.y) + range));
        for (int row = (int)low.y; row <= (int)high.y; row++) {
            for (int column = (int)low.x; column <= (int)high.x; column++) {
                float3 p = heightfield_sample_position(field, column, row);
                heightfield_row(field, row)[column] = mixf(p.y, edit->height, edit_weight(edit, f2(p.x, p.z)));
            }
        }
    }
    if (count) heightfield_changed(field);
}

float3 heightfield_sample_position(const heightfield *field, int column, int row) {
    assert(column >= 0 && column < field->columns && row >= 0 && row < field->rows);
    return f3(((float)column / (float)(field->columns - 1) - 0.5f) * field->size.x, heightfield_row(field, row)[column],
              ((float)row / (float)(field->rows - 1) - 0.5f) * field->size.y);
}

float3 heightfield_sample_normal(const heightfield *field, int column, int row) {
    // Every triangle covers the same area of the map, so weighting by true area comes to averaging their slopes.
    const float *h = heightfield_row(field, row) + column;
    ptrdiff_t down = field->columns;
    bool left = column > 0, right = column + 1 < field->columns, back = row > 0, front = row + 1 < field->rows;
    float2 rise = f2(0, 0);
    if (right && front) rise = add2(rise, f2(h[1] - h[0] + h[down + 1] - h[down], h[down] - h[0] + h[down + 1] - h[1]));
    if (left && back)
        rise = add2(rise, f2(h[0] - h[-1] + h[-down] - h[-down - 1], h[0] - h[-down] + h[-1] - h[-down - 1]));
    if (left && front) rise = add2(rise, f2(h[0] - h[-1], h[down] - h[0]));
    if (right && back) rise = add2(rise, f2(h[1] - h[0], h[0] - h[-down]));
    int triangles = 2 * (right && front) + 2 * (left && back) + (left && front) + (right && back);
    float2 spacing = heightfield_spacing(field);
    return normalize3(f3(-rise.x / spacing.x, (float)triangles, -rise.y / spacing.y));
}

/// The corners of the triangle under a point, and their weights there.
typedef struct location {
    int columns[3], rows[3];
    float weights[3];
} location;

static location locate(const heightfield *field, float2 at) {
    float2 grid = to_grid(field, at);
    int column = mini((int)grid.x, field->columns - 2), row = mini((int)grid.y, field->rows - 2);
    float u = grid.x - (float)column, v = grid.y - (float)row;
    return (location){{column, column + (u > v), column + 1},
                      {row, row + (u <= v), row + 1},
                      {1 - maxf(u, v), fabsf(u - v), minf(u, v)}};
}

float heightfield_height(const heightfield *field, float2 at) {
    location l = locate(field, at);
    float first = heightfield_row(field, l.rows[0])[l.columns[0]], rise = 0;
    for (int i = 1; i < 3; i++) rise += l.weights[i] * (heightfield_row(field, l.rows[i])[l.columns[i]] - first);
    return first + rise;
}

float3 heightfield_normal(const heightfield *field, float2 at) {
    location l = locate(field, at);
    float3 sum = splat3(0);
    for (int i = 0; i < 3; i++)
        sum = add_scaled3(sum, heightfield_sample_normal(field, l.columns[i], l.rows[i]), l.weights[i]);
    return normalize3(sum);
}

static bool sample_ground(const void *context, float2 at, ground_point *point) {
    const heightfield *field = context;
    if (!(fabsf(at.x) <= field->size.x / 2 && fabsf(at.y) <= field->size.y / 2)) return false;
    *point = (ground_point){f3(at.x, heightfield_height(field, at), at.y), heightfield_normal(field, at)};
    return true;
}

static float2 height_range(const void *context, float2 min, float2 max) {
    const heightfield *field = context;
    float2 low = to_grid(field, min), high = to_grid(field, max), range = f2(INFINITY, -INFINITY);
    int last_column = (int)ceilf(high.x), last_row = (int)ceilf(high.y);
    for (int row = (int)low.y; row <= last_row; row++) {
        const float *heights = heightfield_row(field, row);
        for (int i = (int)low.x; i <= last_column; i++)
            range = f2(minf(range.x, heights[i]), maxf(range.y, heights[i]));
    }
    return range;
}

ground heightfield_ground(const heightfield *field) {
    return (ground){field->bounds, sample_ground, height_range, field};
}
