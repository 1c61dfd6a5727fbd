#include "mesh/points.h"

#include "base/random.h"

enum { PROBES = 63, NEIGHBOURS = 6, MAX_SEARCHED = 1 << 16 };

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
    return minf(1.5f * sqrtf(reaches[probes / 2] / (float)run), 0.04f * box_radius(cloud->bounds));
}
