#include "nature/atmosphere.h"

#include "base/memory.h"

enum { HEIGHTS = 24, ANGLES = 65, VIEW_STEPS = 32 };

static const float PLANET_RADIUS = 6360, AIR_HEIGHT = 100, GROUND_ALBEDO = 0.2f;
static const float DISC_RADIUS = 0.008f; ///< Radians: the sun's, widened as refraction draws out its setting.

// At sea level, for each kilometre; ozone at its densest.
static const float3 RAYLEIGH = {{5.802e-3f, 13.558e-3f, 33.1e-3f}};
static const float3 MIE = {{18e-3f, 20e-3f, 23e-3f}};
static const float3 OZONE = {{0.9e-3f, 1.881e-3f, 0.085e-3f}};
static const float MIE_ALBEDO = 0.9f;

/// By altitude and by the cosine of a zenith angle, with most entries near the ground and near the horizon.
typedef struct air_table {
    float3 at[HEIGHTS][ANGLES];
} air_table;

struct atmosphere {
    float haze;
    air_table transmittance; ///< To space, by the cosine's excess over that of the planet's edge.
    air_table multiple;      ///< The fourth root of the light that has been scattered before, which falls steeply.
};

typedef struct medium {
    float3 rayleigh, mie, extinction;
} medium;

static float3 decay(float3 depth) { return f3(expf(-depth.x), expf(-depth.y), expf(-depth.z)); }

static medium medium_at(const atmosphere *atmosphere, float altitude) {
    float3 rayleigh = scale3(RAYLEIGH, expf(-altitude / 8)),
           mie = scale3(MIE, atmosphere->haze * expf(-altitude / 1.2f));
    float ozone = maxf(1 - fabsf(altitude - 25) / 15, 0);
    return (medium){rayleigh, scale3(mie, MIE_ALBEDO), add_scaled3(add3(rayleigh, mie), OZONE, ozone)};
}

static float row_altitude(int row) { return AIR_HEIGHT * square((float)row / (HEIGHTS - 1)); }

/// `column` runs from 0 to 1.
static float3 read_table(const air_table *table, float altitude, float column) {
    float y = sqrtf(saturate(altitude / AIR_HEIGHT)) * (HEIGHTS - 1), x = saturate(column) * (ANGLES - 1);
    int row = mini((int)y, HEIGHTS - 2), left = mini((int)x, ANGLES - 2);
    const float3 *low = &table->at[row][left], *high = &table->at[row + 1][left];
    x -= (float)left;
    return mix3(mix3(low[0], low[1], x), mix3(high[0], high[1], x), y - (float)row);
}

/// The cosine of the zenith angle at which the planet's edge is seen.
static float edge_cosine(float altitude) {
    return -sqrtf(altitude * (2 * PLANET_RADIUS + altitude)) / (PLANET_RADIUS + altitude);
}

/// Written so that no two large numbers are subtracted.
static float altitude_along(float altitude, float cosine, float distance) {
    float radius = PLANET_RADIUS + altitude, gain = distance * (distance + 2 * radius * cosine);
    return maxf(altitude + gain / (sqrtf(radius * radius + gain) + radius), 0);
}

/// How far a ray goes before it meets the ground or leaves the air.
static float ray_length(float altitude, float cosine) {
    float along = (PLANET_RADIUS + altitude) * cosine;
    if (cosine < edge_cosine(altitude))
        return -along - sqrtf(maxf(along * along - altitude * (2 * PLANET_RADIUS + altitude), 0));
    return sqrtf(along * along + (AIR_HEIGHT - altitude) * (2 * PLANET_RADIUS + AIR_HEIGHT + altitude)) - along;
}

static float3 transmittance_to_space(const atmosphere *atmosphere, float altitude, float cosine) {
    const int steps = 48;
    float length = ray_length(altitude, cosine);
    float3 depth = splat3(0);
    for (int i = 0; i < steps; i++) { // Steps lengthen as the air thins.
        float part = ((float)i + 0.5f) / (float)steps;
        medium here = medium_at(atmosphere, altitude_along(altitude, cosine, length * part * part));
        depth = add_scaled3(depth, here.extinction, length * 2 * part / (float)steps);
    }
    return decay(depth);
}

static float3 direct_light(const atmosphere *atmosphere, float altitude, float cosine) {
    float edge = edge_cosine(altitude), showing = smoothstep(-DISC_RADIUS, DISC_RADIUS, cosine - edge);
    if (showing == 0) return splat3(0);
    return scale3(read_table(&atmosphere->transmittance, altitude, sqrtf(maxf(cosine - edge, 0) / (1 - edge))),
                  showing);
}

static float3 indirect_light(const atmosphere *atmosphere, float altitude, float cosine) {
    float3 root = read_table(&atmosphere->multiple, altitude, 0.5f + 0.5f * copysignf(sqrtf(fabsf(cosine)), cosine));
    return mul3(mul3(root, root), mul3(root, root));
}

/// A stretch of a ray. Its weights are the fractions of light there that are scattered and arrive at the ray's start.
typedef struct ray_step {
    float distance, altitude;
    float3 rayleigh, mie;
} ray_step;

/// Returns the transmittance of the whole ray.
static float3 divide_ray(const atmosphere *atmosphere, float altitude, float cosine, ray_step *steps, int count) {
    float length = ray_length(altitude, cosine);
    float3 through = splat3(1);
    for (int i = 0; i < count; i++) {
        float part = ((float)i + 0.5f) / (float)count, distance = length * part * part;
        float height = altitude_along(altitude, cosine, distance), span = length * 2 * part / (float)count;
        medium here = medium_at(atmosphere, height);
        float3 half = decay(scale3(here.extinction, span / 2)), whole = mul3(half, half);
        // Simpson's rule for the mean transmittance over the step.
        float3 weight = mul3(through, scale3(add_scaled3(add3(splat3(1), whole), half, 4), span / 6));
        steps[i] = (ray_step){distance, height, mul3(weight, here.rayleigh), mul3(weight, here.mie)};
        through = mul3(through, whole);
    }
    return through;
}

/// The cosine of the source's zenith angle further along a ray, where "up" has turned.
static float source_cosine(float start_altitude, float start_cosine, float toward, float distance, float altitude) {
    return ((PLANET_RADIUS + start_altitude) * start_cosine + distance * toward) / (PLANET_RADIUS + altitude);
}

/// Hillaire's estimate: the second order of scattering as if it were even in all directions, and each later order a
/// fixed fraction of the one before.
static void fill_multiple_row(atmosphere *atmosphere, int row) {
    enum { RAYS = 24, STEPS = 12 };
    float altitude = row_altitude(row);
    float3 *light = atmosphere->multiple.at[row], kept = splat3(0);
    for (int ray = 0; ray < RAYS; ray++) {
        float up = 1 - 2 * ((float)ray + 0.5f) / RAYS, sunward = sqrtf(1 - up * up) * cosf(GOLDEN_ANGLE * (float)ray);
        ray_step steps[STEPS];
        float3 through = divide_ray(atmosphere, altitude, up, steps, STEPS);
        for (int i = 0; i < STEPS; i++) kept = add_scaled3(kept, add3(steps[i].rayleigh, steps[i].mie), 1.0f / RAYS);
        for (int column = 0; column < ANGLES; column++) {
            float root = 2 * (float)column / (ANGLES - 1) - 1, cosine = root * fabsf(root);
            float toward = up * cosine + sunward * sqrtf(1 - cosine * cosine);
            float3 sum = splat3(0);
            for (const ray_step *step = steps; step < steps + STEPS; step++) {
                float there = source_cosine(altitude, cosine, toward, step->distance, step->altitude);
                sum = add3(sum, mul3(add3(step->rayleigh, step->mie), direct_light(atmosphere, step->altitude, there)));
            }
            if (up < edge_cosine(altitude))
                sum = add_scaled3(sum, mul3(through, direct_light(atmosphere, 0, cosine)),
                                  4 * GROUND_ALBEDO * maxf(cosine, 0));
            light[column] = add_scaled3(light[column], sum, 1 / (4 * PI * RAYS));
        }
    }
    for (int column = 0; column < ANGLES; column++)
        for (int c = 0; c < 3; c++) light[column].at[c] = sqrtf(sqrtf(light[column].at[c] / (1 - kept.at[c])));
}

atmosphere *atmosphere_create(float haze) {
    atmosphere *atmosphere = NEW(struct atmosphere);
    atmosphere->haze = clampf(haze, 0, 30);
    for (int row = 0; row < HEIGHTS; row++)
        for (int column = 0; column < ANGLES; column++) {
            float altitude = row_altitude(row),
                  cosine = mixf(edge_cosine(altitude), 1, square((float)column / (ANGLES - 1)));
            atmosphere->transmittance.at[row][column] = transmittance_to_space(atmosphere, altitude, cosine);
        }
    for (int row = 0; row < HEIGHTS; row++) fill_multiple_row(atmosphere, row);
    return atmosphere;
}

void atmosphere_destroy(atmosphere *atmosphere) { free(atmosphere); }

float3 atmosphere_transmittance(const atmosphere *atmosphere, float altitude, float3 toward_source) {
    return direct_light(atmosphere, clampf(altitude, 0, AIR_HEIGHT), toward_source.y);
}

scattered_light atmosphere_scatter(const atmosphere *atmosphere, float3 view, float3 toward_source) {
    ray_step steps[VIEW_STEPS];
    divide_ray(atmosphere, 0, maxf(view.y, 0), steps, VIEW_STEPS);
    scattered_light light = {splat3(0), splat3(0), splat3(0)};
    for (const ray_step *step = steps; step < steps + VIEW_STEPS; step++) {
        float cosine = source_cosine(0, toward_source.y, dot3(view, toward_source), step->distance, step->altitude);
        float3 direct = direct_light(atmosphere, step->altitude, cosine);
        float3 indirect = indirect_light(atmosphere, step->altitude, cosine);
        light.rayleigh = add3(light.rayleigh, mul3(step->rayleigh, direct));
        light.mie = add3(light.mie, mul3(step->mie, direct));
        light.multiple = add3(light.multiple, mul3(add3(step->rayleigh, step->mie), indirect));
    }
    return light;
}

float3 atmosphere_radiance(const scattered_light *light, float cosine) {
    float3 sum = add_scaled3(light->multiple, light->rayleigh, 3 / (16 * PI) * (1 + cosine * cosine));
    return add_scaled3(sum, light->mie, henyey_greenstein(cosine, 0.76f));
}
