// One point in each cell of a grid: of a few tries, the farthest from its neighbours (after Mitchell 1991).
#include "nature/scatter.h"

#include "base/random.h"

enum { TRIES = 4 };

/// `row` holds this row's points before `column`, and `above` the whole row before.
static float2 choose_point(random_stream *random, float2 corner, float2 cell, const float2 *above, const float2 *row,
                           int column) {
    const float2 neighbours[] = {row[column - 1], above[column - 1], above[column], above[column + 1]};
    float2 best = corner;
    float best_gap = -1;
    for (int i = 0; i < TRIES; i++) {
        float2 point = corner;
        for (int axis = 0; axis < 2; axis++) point.at[axis] += cell.at[axis] * random_unit(random);
        // Room beyond most of a cell counts for nothing, or every point would flee to its cell's far corner.
        float gap = 0.7f * minf(cell.x, cell.y);
        for (size_t k = 0; k < COUNT_OF(neighbours); k++) gap = minf(gap, length2(sub2(point, neighbours[k])));
        if (gap <= best_gap) continue;
        best = point;
        best_gap = gap;
    }
    return best;
}

bool scatter_dart(const ground *ground, const ground_filter *filter, uint32_t seed, uint64_t index, placement *found) {
    random_stream random = random_start(seed, index);
    const float3 at = random_in_box(&random, ground->bounds);
    ground_point point;
    if (!ground->sample(ground->context, f2(at.x, at.z), &point)) return false;
    *found = (placement){.position = point.position, .normal = point.normal};
    for (int i = 0; i < 4; i++) found->random.at[i] = random_unit(&random);
    return random_unit(&random) < ground_density(filter, point);
}

bool scatter(const ground *ground, const ground_filter *filter, float density, uint32_t seed, placements *result,
             report *report) {
    float3 size = box_size(ground->bounds);
    if (!(density > 0 && size.x > 0 && size.z > 0)) return true;
    float wanted = density * size.x * size.z;
    if (!(wanted <= SCATTER_MAX_PLACEMENTS))
        return FAIL(report, "this density asks for %.0f placements, past the limit of %d", wanted,
                    SCATTER_MAX_PLACEMENTS);
    int columns = (int)clampf(ceilf(size.x * sqrtf(density)), 1, ceilf(wanted) + 1);
    int rows = (int)maxf(ceilf(wanted / (float)columns), 1);
    float2 cell = f2(size.x / (float)columns, size.z / (float)rows);
    // Two rows of points, each with a spare at both ends.
    size_t stride = (size_t)columns + 2;
    float2 *points = allocate(2 * stride, sizeof *points);
    for (size_t i = 0; i < 2 * stride; i++) points[i] = f2(INFINITY, INFINITY);
    bool fits = true;
    for (int z = 0; z < rows && fits; z++) {
        float2 *row = points + (z & 1 ? stride : 0) + 1, *above = points + (z & 1 ? 0 : stride) + 1;
        for (int x = 0; x < columns && fits; x++) {
            // Each cell has its own stream, so that a change of filter moves nothing that stays.
            random_stream random = random_start(seed, (uint64_t)z << 32 | (uint64_t)x);
            float2 corner = f2(ground->bounds.min.x + (float)x * cell.x, ground->bounds.min.z + (float)z * cell.y);
            row[x] = choose_point(&random, corner, cell, above, row, x);
            ground_point point;
            if (!ground->sample(ground->context, row[x], &point)) continue;
            if (random_unit(&random) >= density * cell.x * cell.y * ground_density(filter, point)) continue;
            placement found = {.position = point.position, .normal = point.normal};
            for (int i = 0; i < 4; i++) found.random.at[i] = random_unit(&random);
            fits = TRY_RESERVE(*result, 1, report);
            if (fits) result->items[result->count++] = found;
        }
    }
    free(points);
    return fits;
}
