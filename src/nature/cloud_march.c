#include "nature/cloud_march.h"

#include "base/simd.h"

#include <string.h>

/// A loop over the rays, left whole so that it becomes vector code.
#define EACH_RAY(i) _Pragma("GCC unroll 1") for (int(i) = 0; (i) < CLOUD_RAYS; (i)++)

static const float CURVATURE = 1 / 5000.0f; ///< Half that of a small planet, on which clouds soon meet the horizon.
static const float EXTINCTION = 26;         ///< For each kilometre of full cloud.
static const float CIRRUS_ALTITUDE = 8, BILLOWS_PER_KILOMETRE = 45;
static const float BILLOW_RANGE = 28; ///< The fine billows fade out by this distance, where they are under a texel.
static const float NEARLY_OPAQUE = 0.94f;
static const float BIAS = 16384; ///< Whole repeats, added to keep coordinates positive so that truncation floors them.

/// Where the rays are in a grid: four corners, each of which starts a pair of cells, and the weights between them.
typedef struct grid_places {
    int corners[4][CLOUD_RAYS];
    float across[CLOUD_RAYS], beyond[CLOUD_RAYS], within_pair[CLOUD_RAYS];
} grid_places;

typedef struct bundle {
    cloud_rays rays;
    float distance[CLOUD_RAYS], end[CLOUD_RAYS];
    float last_stride[CLOUD_RAYS], last_inside[CLOUD_RAYS];
    grid_places in_slab, in_billows;
    cloud_cell cells[CLOUD_RAYS], billows[CLOUD_RAYS];
    cloud_views views;
} bundle;

ALWAYS_INLINE float distance_to_altitude(float rise, float altitude) {
    return 2 * altitude / (rise + sqrtf(rise * rise + 4 * CURVATURE * altitude));
}

ALWAYS_INLINE int split(float coordinate, float *fraction) {
    int whole = (int)coordinate;
    *fraction = coordinate - (float)whole;
    return whole;
}

ALWAYS_INLINE void locate(bundle *all, float2 origin) {
    grid_places *slab = &all->in_slab, *fine = &all->in_billows;
    EACH_RAY(i) {
        float t = all->distance[i], y = (all->rays.y[i] + CURVATURE * t) * t - CLOUD_FLOOR;
        float x = origin.x + all->rays.x[i] * t, z = origin.y + all->rays.z[i] * t;
        int column = split(x * (1 / CLOUD_CELL) + BIAS, &slab->across[i]);
        int row = split(z * (1 / CLOUD_CELL) + BIAS, &slab->beyond[i]);
        int layer = clampi(split(y * (1 / CLOUD_CELL), &slab->within_pair[i]), 0, CLOUD_LAYERS - 2);
        for (int k = 0; k < 4; k++) slab->corners[k][i] = cloud_cell_index(column + k % 2, layer, row + k / 2);
        column = split(x * BILLOWS_PER_KILOMETRE + BIAS, &fine->within_pair[i]);
        layer = split(y * BILLOWS_PER_KILOMETRE + BIAS, &fine->across[i]);
        row = split(z * BILLOWS_PER_KILOMETRE + BIAS, &fine->beyond[i]);
        for (int k = 0; k < 4; k++) fine->corners[k][i] = fine_billow_index(column, layer + k % 2, row + k / 2);
    }
}

/// Trilinear. Two layers of the slab lie side by side, and are read as one vector.
ALWAYS_INLINE cloud_cell read_slab(const cloud_cell *cells, const grid_places *at, int i) {
    float8 a = *(const float8 *)&cells[at->corners[0][i]], b = *(const float8 *)&cells[at->corners[1][i]];
    float8 c = *(const float8 *)&cells[at->corners[2][i]], d = *(const float8 *)&cells[at->corners[3][i]];
    float8 near = a + (b - a) * at->across[i], far = c + (d - c) * at->across[i];
    float8 pair = near + (far - near) * at->beyond[i];
    cloud_cell low = __builtin_shufflevector(pair, pair, 0, 1, 2, 3),
               high = __builtin_shufflevector(pair, pair, 4, 5, 6, 7);
    return low + (high - low) * at->within_pair[i];
}

/// Bilinear. The changes along x are left for `take_step` to add.
ALWAYS_INLINE cloud_cell read_billows(const cloud_cell *cells, const grid_places *at, int i) {
    cloud_cell a = cells[at->corners[0][i]], b = cells[at->corners[1][i]];
    cloud_cell c = cells[at->corners[2][i]], d = cells[at->corners[3][i]];
    cloud_cell near = a + (b - a) * at->across[i], far = c + (d - c) * at->across[i];
    return near + (far - near) * at->beyond[i];
}

/// Close to exp(-x), with a longer tail.
ALWAYS_INLINE float fall_off(float x) { return 1 / (1 + x * (1 + 0.5f * x)); }

/// Strides through open air by the distance to the nearest cloud, and takes short steps within one.
ALWAYS_INLINE void take_step(bundle *all) {
    cloud_views *views = &all->views;
    float cells[4 * CLOUD_RAYS], billows[4 * CLOUD_RAYS];
    memcpy(cells, all->cells, sizeof cells);
    memcpy(billows, all->billows, sizeof billows);
    EACH_RAY(i) {
        const float *cell = &cells[4 * i], *billow = &billows[4 * i];
        float t = all->distance[i], crispness = cell[CELL_CRISPNESS], opacity = views->opacity[i];
        float along_x = all->in_billows.within_pair[i], detail = saturate(2 - t * (2 / BILLOW_RANGE));
        float bump = detail * (billow[BILLOW_HEIGHT] + billow[BILLOW_HEIGHT_CHANGE] * along_x);
        float facing = detail * (billow[BILLOW_FACING] + billow[BILLOW_FACING_CHANGE] * along_x);
        float inside = cell[CELL_INSIDE] + CLOUD_ROUGHNESS * mixf(0.6f, 1, crispness) * bump;
        float softness = mixf(0.2f, 0.06f, crispness) + 0.002f * t + 1.6f * maxf(0.02f - cell[CELL_INSIDE], 0);
        float shortest = (0.05f + 0.0045f * t) * (1 + 2 * opacity), stride = maxf(-1.1f * inside, shortest);

        // A stride that lands well within a cloud is taken back to the surface, or it would show as a contour.
        float overshoot = all->last_stride[i] * inside / maxf(inside - all->last_inside[i], 1e-6f);
        bool overshot = (all->last_inside[i] < 0) & (inside > 0) & (overshoot > shortest);
        bool going = t < all->end[i];
        float depth = (going & !overshot) ? EXTINCTION * shortest * saturate(inside / softness) : 0;
        float weight = (1 - opacity) * (1 - fall_off(depth));
        float shadow = maxf(cell[CELL_LIGHT_DEPTH] - 0.1f * facing, 0);
        views->opacity[i] = opacity + weight;
        views->direct[i] += weight * fall_off(14 * shadow);
        views->diffused[i] += weight * maxf(1 + 0.45f * facing * crispness, 0.3f) * fall_off(3.6f * shadow);
        views->sky[i] += weight * cell[CELL_SKY];
        views->distance[i] += weight * t;
        all->distance[i] = t + (going ? (overshot ? 0.5f * shortest - overshoot : stride) : 0);
        all->last_stride[i] = stride;
        all->last_inside[i] = overshot ? 0 : inside;
        all->end[i] = opacity + weight > NEARLY_OPAQUE ? 0 : all->end[i];
    }
}

ALWAYS_INLINE float read_map(const float *map, float u, float v) {
    const int last = CLOUD_MAP_SIDE - 1;
    int x = (int)(u + BIAS), y = (int)(v + BIAS);
    const float *near = map + (y & last) * CLOUD_MAP_SIDE, *far = map + ((y + 1) & last) * CLOUD_MAP_SIDE;
    u += BIAS - (float)x, v += BIAS - (float)y;
    return mixf(mixf(near[x & last], near[(x + 1) & last], u), mixf(far[x & last], far[(x + 1) & last], u), v);
}

/// Patches of long, bent streaks.
ALWAYS_INLINE float cirrus_opacity(const cloud_field *field, float2 origin, float3 direction) {
    float t = distance_to_altitude(direction.y, CIRRUS_ALTITUDE);
    float x = origin.x + direction.x * t, z = origin.y + direction.z * t;
    float patch = read_map(field->cirrus, 1.25f * x, 1.25f * z);
    float streak = read_map(field->cirrus, 2.5f * (x + z), 7.5f * (x - z) + 6 * patch);
    return 0.3f * square(saturate(0.35f * patch + 0.2f * streak + 0.15f)) * smoothstep(0.02f, 0.25f, direction.y);
}

VECTORISED static void march_bundle(const cloud_field *field, float2 origin, bundle *all) {
    cloud_views *views = &all->views;
    EACH_RAY(i) {
        all->distance[i] = distance_to_altitude(all->rays.y[i], CLOUD_FLOOR + CLOUD_CELL);
        all->end[i] =
            minf(distance_to_altitude(all->rays.y[i], CLOUD_FLOOR + (CLOUD_LAYERS - 2) * CLOUD_CELL), CLOUD_RANGE);
    }
    for (bool going = true; going;) {
        locate(all, origin);
        going = false;
        for (int i = 0; i < CLOUD_RAYS; i++) {
            if (!(all->distance[i] < all->end[i])) continue;
            going = true;
            all->cells[i] = read_slab(field->cells, &all->in_slab, i);
        }
        // A loop of its own, because a test on what was just read would stall the reads that follow.
        for (int i = 0; going && i < CLOUD_RAYS; i++) {
            bool close =
                all->distance[i] < minf(all->end[i], BILLOW_RANGE) && all->cells[i][CELL_INSIDE] > -CLOUD_ROUGHNESS;
            all->billows[i] = close ? read_billows(field->billows, &all->in_billows, i) : (cloud_cell){0};
        }
        if (going) take_step(all);
    }
    // Rays stop a little short of opaque. Making up the rest keeps the sun's disc from showing through.
    EACH_RAY(i) {
        float mean = 1 / maxf(views->opacity[i], 1e-9f);
        views->opacity[i] = minf(views->opacity[i] / NEARLY_OPAQUE, 1);
        views->direct[i] *= mean;
        views->diffused[i] *= mean;
        views->sky[i] *= mean;
        views->distance[i] *= mean;
    }
    for (int i = 0; i < CLOUD_RAYS; i++)
        if (views->opacity[i] < 1)
            views->cirrus[i] = cirrus_opacity(field, origin, f3(all->rays.x[i], all->rays.y[i], all->rays.z[i]));
}

void cloud_march(const cloud_field *field, float2 origin, const cloud_rays *rays, cloud_views *views) {
    bundle all = {.rays = *rays};
    march_bundle(field, origin, &all);
    *views = all.views;
}
