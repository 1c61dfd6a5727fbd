// Each edge adds the signed area to its right to the pixels that it crosses. A running sum along the row carries that
// to the rest, and the edges between triangles cancel.
#include "mesh/coverage.h"

// A piece of an edge within one row, from `left` to `right`, that falls by `fall`.
static void add_piece(float *row, int width, float left, float right, float fall) {
    for (int x = (int)clampf(left, 0, (float)width); x < width; x++) {
        // The first pixel also takes what lies to the left of the picture.
        const float start = x == 0 ? left : maxf(left, (float)x), end = minf(right, (float)x + 1);
        const float part = right > left ? fall * (end - start) / (right - left) : fall;
        const float middle = saturate(0.5f * (start + end) - (float)x);
        row[x] += part * (1 - middle);
        if (x + 1 < width) row[x + 1] += part * middle;
        if (end >= right) return;
    }
}

static void add_edge(float *areas, int width, int height, float2 from, float2 to) {
    if (from.y == to.y) return;
    const float2 top = from.y < to.y ? from : to, bottom = from.y < to.y ? to : from;
    const float sign = from.y < to.y ? 1 : -1, slope = (bottom.x - top.x) / (bottom.y - top.y);
    for (int y = (int)clampf(top.y, 0, (float)height); y < height && (float)y < bottom.y; y++) {
        const float enters = maxf(top.y, (float)y), leaves = minf(bottom.y, (float)y + 1);
        const float a = top.x + slope * (enters - top.y), b = top.x + slope * (leaves - top.y);
        add_piece(areas + (size_t)y * width, width, minf(a, b), maxf(a, b), sign * (leaves - enters));
    }
}

float *mesh_coverage(const mesh *flat, float2 origin, float scale, int width, int height) {
    float *areas = allocate((size_t)width * height, sizeof *areas);
    for (size_t i = 0; i < flat->index_count; i += 3) {
        float2 corners[3];
        for (size_t j = 0; j < 3; j++) {
            const float3 corner = flat->positions[flat->indices[i + j]];
            corners[j] = f2(origin.x + corner.x * scale, origin.y - corner.y * scale);
        }
        for (int j = 0; j < 3; j++) add_edge(areas, width, height, corners[j], corners[(j + 1) % 3]);
    }
    for (size_t y = 0, i = 0; y < (size_t)height; y++) {
        float sum = 0;
        for (int x = 0; x < width; x++, i++) {
            sum += areas[i];
            areas[i] = saturate(sum);
        }
    }
    return areas;
}
