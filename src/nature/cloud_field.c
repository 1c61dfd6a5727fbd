#include "nature/cloud_field.h"

#include "base/noise.h"

enum { MAP_SIZE = CLOUD_MAP_SIDE * CLOUD_MAP_SIDE };
enum { LIGHT_STEPS = 9 };

typedef struct field_job {
    const cloud_options *options;
    cloud_field *field;
    float weather[MAP_SIZE], sag[MAP_SIZE], billows[BILLOW_COUNT];
    uint8_t density[MAP_SIZE * CLOUD_LAYERS]; ///< A small copy, which the march toward the light reads.
    struct {
        int x, y, z;
        float length;
    } light_steps[LIGHT_STEPS];
} field_job;

/// Clouds are domes with flat bases where the weather map is high, swollen by billows. As the cover closes, the
/// bases sag and roll.
static void shape_row(void *context, size_t row) {
    field_job *job = context;
    float cover = clampf(job->options->cover, 0.003f, 0.985f), heavy = smoothstep(0.5f, 0.95f, cover);
    // The logistic curve is close to the normal distribution, so about `cover` of the map lies above this.
    float threshold = logf(1 / cover - 1) / 1.7f + 0.5f * (1 - heavy) - 0.5f * heavy;
    for (int x = 0, z = (int)row; x < CLOUD_MAP_SIDE; x++) {
        float weather = job->weather[z * CLOUD_MAP_SIDE + x], sag = job->sag[z * CLOUD_MAP_SIDE + x];
        float width = 0.42f * (weather - threshold), above = 0;
        width /= 1 + 0.45f * maxf(width, 0);
        float base = mixf(0.25f, 0.55f, heavy) - mixf(0.025f, 0.13f, heavy) * (sag + weather);
        float firmness = smoothstep(-0.15f, 0.3f, width); // Small clouds are wisps.
        for (int layer = CLOUD_LAYERS - 1; layer >= 0; layer--) {
            float altitude = (float)layer * CLOUD_CELL, height = altitude - base;
            float billow = job->billows[billow_index(x, layer, z)];
            float dome = width - 0.3f * square(height - 0.15f) - 0.15f * maxf(height, 0) + 0.36f * billow;
            float inside = minf(dome, height + mixf(0.05f, 0.22f, heavy) * billow);
            inside = minf(inside, minf(altitude - 0.08f, (CLOUD_LAYERS - 2.5f) * CLOUD_CELL - altitude));
            float density = saturate(0.4f + inside / CLOUD_CELL);
            // Under a closed sky, light seeps down into the hollows between the hanging lumps.
            float sky = 1 / (1 + 3.5f * above) + 0.6f * heavy * square(saturate(altitude - 0.1f - 0.5f * billow));
            int index = cloud_cell_index(x, layer, z);
            job->density[index] = (uint8_t)(255 * density);
            job->field->cells[index] = (cloud_cell){inside, 0, minf(sky, 1), firmness * smoothstep(0, 0.4f, height)};
            above += density * CLOUD_CELL;
        }
    }
}

static void plan_light_steps(field_job *job) {
    // A low sun shines in under the clouds as the Earth curves away. Tilting its light down stands in for that.
    float3 toward = job->options->toward_light;
    toward.y -= 0.16f * smoothstep(0.16f, 0, toward.y);
    float distance = 1, length = 1;
    for (int i = 0; i < LIGHT_STEPS; i++, distance += length, length *= 1.35f) {
        job->light_steps[i].x = (int)lroundf(toward.x * distance);
        job->light_steps[i].y = (int)lroundf(toward.y * distance);
        job->light_steps[i].z = (int)lroundf(toward.z * distance);
        job->light_steps[i].length = length * CLOUD_CELL / (1 + 0.08f * distance) / 255; // Far shadows are softer.
    }
}

static void light_row(void *context, size_t row) {
    const field_job *job = context;
    // A low sun must also pass clouds far beyond these steps, so under heavy cover it lights only patches.
    float far_shadow =
        2.2f * smoothstep(0.5f, 0.95f, job->options->cover) * smoothstep(0.4f, 0.1f, job->options->toward_light.y);
    for (int x = 0, z = (int)row; x < CLOUD_MAP_SIDE; x++) {
        float depths[CLOUD_LAYERS] = {0},
              patch = square(smoothstep(-1.6f, 1.2f, job->field->cirrus[z * CLOUD_MAP_SIDE + x]));
        for (int i = 0; i < LIGHT_STEPS; i++) {
            int rise = job->light_steps[i].y;
            const uint8_t *column =
                &job->density[cloud_cell_index(x + job->light_steps[i].x, 0, z + job->light_steps[i].z)];
            for (int layer = maxi(-rise, 0); layer < mini(CLOUD_LAYERS - rise, CLOUD_LAYERS); layer++)
                depths[layer] += (float)column[layer + rise] * job->light_steps[i].length;
        }
        for (int layer = 0; layer < CLOUD_LAYERS; layer++)
            job->field->cells[cloud_cell_index(x, layer, z)][CELL_LIGHT_DEPTH] = depths[layer] + far_shadow * patch;
    }
}

static void light_billows(void *context, size_t slice) {
    const field_job *job = context;
    float3 toward = scale3(job->options->toward_light, 3);
    int dx = (int)lroundf(toward.x), dy = (int)lroundf(toward.y), dz = (int)lroundf(toward.z), z = (int)slice;
    for (int y = 0; y < BILLOW_SIDE; y++) {
        cloud_cell *row = &job->field->billows[fine_billow_index(0, y, z)];
        for (int x = 0; x < BILLOW_SIDE; x++) {
            float height = job->billows[billow_index(x, y, z)];
            float facing = height - job->billows[billow_index(x + dx, y + dy, z + dz)];
            float fray = (float)(lattice_bits((uint32_t)billow_index(x, y, z), 0, 0) & 255) / 255 - 0.5f;
            row[x] = (cloud_cell){height + 0.4f * fray, facing, 0, 0};
        }
        for (int x = 0; x < BILLOW_SIDE; x++) {
            cloud_cell change = row[(x + 1) % BILLOW_SIDE] - row[x];
            row[x][BILLOW_HEIGHT_CHANGE] = change[BILLOW_HEIGHT];
            row[x][BILLOW_FACING_CHANGE] = change[BILLOW_FACING];
        }
    }
}

static void make_noise(void *context, size_t part) {
    field_job *job = context;
    uint32_t seed = job->options->seed * 4 + (uint32_t)part;
    if (part == 0) cloud_noise_billows(job->billows, seed);
    if (part == 1) cloud_noise_map(job->weather, 7, 0.52f, seed);
    if (part == 2) cloud_noise_map(job->sag, 10, 0.45f, seed);
    if (part == 3) cloud_noise_map(job->field->cirrus, 4, 0.62f, seed);
}

bool cloud_field_build(const cloud_options *options, cloud_field *field, workers *pool, report *report) {
    field->cells = try_allocate(MAP_SIZE * CLOUD_LAYERS, sizeof(cloud_cell), report);
    field->billows = try_allocate(FINE_BILLOW_SLICE * BILLOW_SIDE, sizeof(cloud_cell), report);
    field->cirrus = try_allocate(MAP_SIZE, sizeof(float), report);
    field_job *job = field->cells && field->billows && field->cirrus ? try_allocate(1, sizeof *job, report) : NULL;
    if (!job) return false;
    job->options = options;
    job->field = field;
    plan_light_steps(job);
    workers_run(pool, 4, make_noise, job);
    workers_run(pool, CLOUD_MAP_SIDE, shape_row, job);
    workers_run(pool, CLOUD_MAP_SIDE, light_row, job);
    workers_run(pool, BILLOW_SIDE, light_billows, job);
    free(job);
    return true;
}

void cloud_field_free(cloud_field *field) {
    free(field->cells);
    free(field->billows);
    free(field->cirrus);
}
