#include "render/lights/light_grid.h"

#include "base/simd.h"

enum { MAX_TILES = 64, MAX_SLICES = 32 };

/// The boxes round one slice's cells, in view space with depth for z. A cell's box is its column's times its row's.
typedef struct slice_bounds {
    float near, far;
    float low[2][MAX_TILES], high[2][MAX_TILES];
} slice_bounds;

static float warp(const view *view, float depth) { return view->orthographic ? depth : log2f(maxf(depth, 1e-30f)); }

static int slice_of(const light_grid *grid, const view *view, float depth) {
    return (int)clampf(grid->slice_scale * warp(view, depth) + grid->slice_offset, 0, (float)grid->slices - 1);
}

// The slices span only the depths that lamps reach, and the first takes in everything nearer too.
static void choose_slices(light_grid *grid, const view *view, const light_sphere *lamps, size_t count,
                          float *farthest) {
    float near = INFINITY, far = 0;
    for (size_t i = 0; i < count; i++) {
        if (isinf(lamps[i].radius)) continue;
        near = minf(near, view_depth(view, lamps[i].center) - lamps[i].radius);
        far = maxf(far, view_depth(view, lamps[i].center) + lamps[i].radius);
    }
    *farthest = far = maxf(minf(far, view->far), view->near + 1e-3f);
    near = clampf(near, view->orthographic ? 0 : far / 64, far * 0.9f);
    grid->slice_scale = (float)grid->slices / (warp(view, far) - warp(view, near));
    grid->slice_offset = -warp(view, near) * grid->slice_scale;
}

static float slice_start(const light_grid *grid, const view *view, int slice) {
    float warped = ((float)slice - grid->slice_offset) / grid->slice_scale;
    return slice == 0 ? view->near : view->orthographic ? warped : exp2f(warped);
}

static void bound_slice(const light_grid *grid, const view *view, float near, float far, slice_bounds *bounds) {
    bounds->near = near;
    bounds->far = far;
    if (view->orthographic) near = far = 1;
    for (int axis = 0; axis < 2; axis++) {
        float step = (view->high.at[axis] - view->low.at[axis]) * (float)grid->tile_size /
                     (float)(axis ? view->height : view->width);
        for (int i = 0; i < MAX_TILES; i++) {
            float low = view->low.at[axis] + step * (float)i, high = low + step;
            bounds->low[axis][i] = minf(low * near, low * far);
            bounds->high[axis][i] = maxf(high * near, high * far);
        }
    }
}

ALWAYS_INLINE void squared_gaps(const float *low, const float *high, float center, float *gaps) {
    for (int i = 0; i < MAX_TILES; i++) gaps[i] = square(maxf(maxf(low[i] - center, center - high[i]), 0));
}

// In each row, the cells within the lamp's sphere are one run. Returns how many cells that makes.
VECTORISED static size_t add_spans(light_grid *grid, const slice_bounds *bounds, int slice, float3 center, float radius,
                                   uint32_t lamp) {
    float gaps[2][MAX_TILES];
    for (int axis = 0; axis < 2; axis++)
        squared_gaps(bounds->low[axis], bounds->high[axis], center.at[axis], gaps[axis]);
    float left = square(radius) - square(maxf(maxf(bounds->near - center.z, center.z - bounds->far), 0));
    size_t cells = 0;
    RESERVE(grid->spans, (size_t)grid->rows);
    for (int row = 0; row < grid->rows; row++) {
        float room = left - gaps[1][row];
        if (room < 0) continue;
        int first = MAX_TILES, length = 0;
        for (int i = 0; i < MAX_TILES; i++) {
            first = mini(first, gaps[0][i] <= room ? i : MAX_TILES);
            length += gaps[0][i] <= room;
        }
        length = mini(length, grid->columns - first);
        if (length <= 0) continue;
        grid->spans.items[grid->spans.count++] =
            (light_span){(uint32_t)((slice * grid->rows + row) * grid->columns + first), (uint32_t)length, lamp};
        cells += (size_t)length;
    }
    return cells;
}

// Returns how many entries the lists need, or gives up once that passes `limit`.
static size_t find_spans(light_grid *grid, const view *view, const light_sphere *lamps, size_t count, size_t limit) {
    float farthest = 0;
    choose_slices(grid, view, lamps, count, &farthest);
    slice_bounds *bounds = allocate((size_t)grid->slices, sizeof *bounds);
    for (int slice = 0; slice < grid->slices; slice++)
        bound_slice(grid, view, slice_start(grid, view, slice),
                    slice + 1 < grid->slices ? slice_start(grid, view, slice + 1) : farthest, &bounds[slice]);
    size_t total = (size_t)grid->columns * grid->rows * grid->slices + 1;
    grid->spans.count = 0;
    for (size_t i = 0; i < count && total <= limit; i++) {
        float3 offset = sub3(lamps[i].center, view->eye);
        float3 center = f3(dot3(offset, view->pose.column[0].xyz), dot3(offset, view->pose.column[1].xyz),
                           dot3(offset, view->forward));
        int last = slice_of(grid, view, center.z + lamps[i].radius);
        for (int slice = slice_of(grid, view, center.z - lamps[i].radius); slice <= last; slice++)
            total += add_spans(grid, &bounds[slice], slice, center, lamps[i].radius, (uint32_t)i);
    }
    free(bounds);
    return total;
}

static void fill_lists(light_grid *grid, size_t total) {
    size_t cells = (size_t)grid->columns * grid->rows * grid->slices;
    grid->entries.count = 0;
    uint32_t *entries = RESERVE(grid->entries, total), *next = allocate(cells + 1, sizeof *next);
    grid->entries.count = total;
    EACH(span, grid->spans) { // Differences first, which add up to each cell's count.
        next[span->first_cell]++;
        next[span->first_cell + span->length]--;
    }
    uint32_t start = (uint32_t)cells + 1, length = 0;
    for (size_t cell = 0; cell <= cells; cell++, start += length) {
        length += next[cell];
        entries[cell] = next[cell] = start;
    }
    EACH(span, grid->spans)
        for (uint32_t cell = span->first_cell; cell < span->first_cell + span->length; cell++)
            entries[next[cell]++] = span->lamp;
    free(next);
}

void light_grid_build(light_grid *grid, const view *view, const light_sphere *lamps, size_t count, size_t max_entries) {
    grid->tile_size = 8;
    while (maxi(view->width, view->height) > grid->tile_size * MAX_TILES) grid->tile_size += 8;
    grid->slices = MAX_SLICES;
    for (;; grid->tile_size *= 2, grid->slices = maxi(grid->slices / 2, 1)) {
        grid->columns = (view->width + grid->tile_size - 1) / grid->tile_size;
        grid->rows = (view->height + grid->tile_size - 1) / grid->tile_size;
        size_t limit = grid->columns * grid->rows * grid->slices > 1 ? max_entries : SIZE_MAX;
        size_t total = find_spans(grid, view, lamps, count, limit);
        if (total > limit) continue;
        fill_lists(grid, total);
        return;
    }
}

void light_grid_free(light_grid *grid) {
    free(grid->entries.items);
    free(grid->spans.items);
}
