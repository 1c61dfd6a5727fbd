#include "mesh/points.h"

#include "base/random.h"

enum { PROBES = 63, NEIGHBOURS = 6, MAX_SEARCHED = 1 << 16, PERCENTILE_SAMPLES = 2048 };

// Squared. Points at the very same place are no neighbours.
static float neighbour_radius_squared(float3 probe, const float3 *points, size_t count) {
    float nearest[NEIGHBOURS];
    for (int i = 0; i < NEIGHBOURS; i++) nearest[i] = INFINITY;
    for (size_t i = 0; i < count; i++) {
        float3 apart = sub3(points[i], probe);
        float squared = dot3(apart, apart);
        if (!(squared < nearest[NEIGHBOURS - 1]) || squared == 0) continue;
        int slot = NEIGHBOURS - 1;
        for (; slot > 0 && nearest[slot - 1] > squared; slot--) nearest[slot] = nearest[slot - 1];
        nearest[slot] = squared;
    }
    return nearest[NEIGHBOURS - 1];
}

static int increasing(const void *a, const void *b) {
    float first = *(const float *)a, second = *(const float *)b;
    return (first > second) - (first < second);
}

float mesh_splat_size(const mesh *cloud) {
    if (cloud->index_count == 0) return 0;
    // One point at random from each run, since scanners write in rows that a fixed stride would fall in step with.
    size_t run = (cloud->index_count + MAX_SEARCHED - 1) / MAX_SEARCHED, count = cloud->index_count / run;
    random_stream random = random_start(0, 0);
    float3 *points = allocate(count, sizeof *points);
    for (size_t i = 0; i < count; i++)
        points[i] = cloud->positions[cloud->indices[i * run + random_below(&random, (uint32_t)run)]];
    float reaches[PROBES];
    size_t probes = count < PROBES ? count : PROBES;
    for (size_t i = 0; i < probes; i++)
        reaches[i] = neighbour_radius_squared(points[i * count / probes], points, count);
    free(points);
    qsort(reaches, probes, sizeof *reaches, increasing);
    // On a surface the squared radius falls in step with the count. Discs 1.5 radii wide cover 97% of a random one.
    return minf(1.5f * sqrtf(reaches[probes / 2] / (float)run), 0.04f * box_radius(mesh_framed_bounds(cloud)));
}

box3 points_percentile_box(const float3 *points, size_t count) {
    float samples[3][PERCENTILE_SAMPLES];
    const size_t run = (count + PERCENTILE_SAMPLES - 1) / PERCENTILE_SAMPLES;
    random_stream random = random_start(0, 0);
    size_t taken = 0;
    for (size_t first = 0; run > 0 && first + run <= count; first += run) {
        float3 point = points[first + random_below(&random, (uint32_t)run)];
        for (int axis = 0; axis < 3; axis++) samples[axis][taken] = point.at[axis];
        taken += isfinite(point.x) && isfinite(point.y) && isfinite(point.z);
    }
    box3 box = box_empty();
    for (int axis = 0; taken > 0 && axis < 3; axis++) {
        qsort(samples[axis], taken, sizeof(float), increasing);
        box.min.at[axis] = samples[axis][taken / 50];
        box.max.at[axis] = samples[axis][taken - 1 - taken / 50];
    }
    return box;
}

// Like Tukey's fences: a stray lies farther outside the percentiles than most of their span.
box3 mesh_bulk_bounds(const mesh *cloud) {
    const box3 core = points_percentile_box(cloud->positions, cloud->vertex_count);
    const float margin = 0.75f * max_component3(box_size(core));
    if (!(margin > 0)) return cloud->bounds;
    const box3 fence = box_grow(core, margin);
    if (box_distance(fence, cloud->bounds.min) == 0 && box_distance(fence, cloud->bounds.max) == 0)
        return cloud->bounds;
    box3 bulk = core;
    for (size_t i = 0; i < cloud->vertex_count; i++)
        if (box_distance(fence, cloud->positions[i]) == 0) bulk = box_add(bulk, cloud->positions[i]);
    return bulk;
}
