// Works on a batch of samples at a time, in loops that vectorise.
#include "nature/heightfield_noise.h"

#include "base/noise.h"
#include "base/simd.h"

#include <string.h>

enum { MAX_OCTAVES = 12, COAST_OCTAVES = 3 };

typedef struct land_job {
    terrain_noise noise;
    heightfield *field;
    float height;
} land_job;

ALWAYS_INLINE void next_octave(noise_batch *batch) {
    for (int i = 0; i < NOISE_BATCH; i++) {
        float2 p = noise_next_octave(f2(batch->x[i], batch->y[i]));
        batch->x[i] = p.x;
        batch->y[i] = p.y;
    }
}

/// Moves the points along the contours of another noise, which swirls them without bunching them.
ALWAYS_INLINE void warp(noise_batch *batch, const terrain_noise *noise) {
    noise2_batch(batch, noise->seed + 50);
    for (int i = 0; i < NOISE_BATCH; i++) {
        batch->x[i] += 0.16f * noise->warp * batch->slope_y[i];
        batch->y[i] -= 0.16f * noise->warp * batch->slope_x[i];
    }
}

/// About 0..1. Each octave is damped by the slope of those before it, as scree buries the detail of a hillside.
ALWAYS_INLINE void add_octaves(noise_batch *batch, const terrain_noise *noise, float *restrict land) {
    float slope_x[NOISE_BATCH] = {0}, slope_y[NOISE_BATCH] = {0}, strength = 0.4f;
    float ridges = noise->ridges, erosion = noise->erosion;
    for (int i = 0; i < NOISE_BATCH; i++) land[i] = 0.5f;
    for (int octave = 0; octave < noise->octaves; octave++) {
        noise2_batch(batch, noise->seed + 101 * (uint32_t)octave);
        for (int i = 0; i < NOISE_BATCH; i++) {
            float value = batch->value[i], crest = 0.45f - 1.7f * sqrtf(square(value) + 0.001f);
            float damping = 1 / (1 + erosion * (square(slope_x[i]) + square(slope_y[i])));
            float lowland = mixf(1, saturate(2 * land[i] - 0.2f), erosion);
            land[i] += strength * damping * lowland * mixf(value, crest, ridges);
            // The sum is kept in the axes of the next octave.
            float x = slope_x[i] + 0.6f * batch->slope_x[i], y = slope_y[i] + 0.6f * batch->slope_y[i];
            slope_x[i] = 0.8f * x - 0.6f * y;
            slope_y[i] = 0.6f * x + 0.8f * y;
        }
        next_octave(batch);
        strength *= 0.46f;
        ridges *= 0.8f;
    }
}

/// `u` and `v` run from -1 to 1 across the field.
ALWAYS_INLINE void sink_coast(const terrain_noise *noise, const float *u, float v, float *restrict land) {
    noise_batch batch;
    float inland[NOISE_BATCH], strength = 0.26f;
    for (int i = 0; i < NOISE_BATCH; i++) {
        batch.x[i] = 1.7f * u[i] + 0.4f;
        batch.y[i] = 1.7f * v + 0.6f;
        inland[i] = 0.97f - sqrtf(square(u[i]) + square(v)) + 0.25f * (land[i] - 0.5f);
    }
    for (uint32_t octave = 0; octave < COAST_OCTAVES; octave++) {
        noise2_batch(&batch, noise->seed + 60 + octave);
        for (int i = 0; i < NOISE_BATCH; i++) inland[i] += strength * batch.value[i];
        next_octave(&batch);
        strength *= 0.45f;
    }
    for (int i = 0; i < NOISE_BATCH; i++) {
        float border = smoothstep(1, 0.8f, fabsf(u[i])) * smoothstep(1, 0.8f, fabsf(v));
        float rise = smoothstep(0, noise->island, inland[i]) * border;
        land[i] = rise * maxf(mixf(0.3f, land[i], 0.35f + 0.65f * rise), 0);
    }
}

/// `u` gets each sample's place across the field, and the batch its place in the noise. Returns the row's `v`.
ALWAYS_INLINE float place_batch(const land_job *job, int row, int first, float *u, noise_batch *batch) {
    float v = 2 * (float)row / (float)(job->field->rows - 1) - 1, last = (float)(job->field->columns - 1);
    float2 scale = scale2(job->field->size, 0.5f / job->noise.feature_size);
    for (int i = 0; i < NOISE_BATCH; i++) {
        u[i] = 2 * (float)(first + i) / last - 1;
        batch->x[i] = u[i] * scale.x + 0.37f;
        batch->y[i] = v * scale.y + 0.61f;
    }
    return v;
}

VECTORISED static void invent_row(void *context, size_t row) {
    const land_job *job = context;
    const heightfield *field = job->field;
    for (int first = 0; first < field->columns; first += NOISE_BATCH) {
        noise_batch batch;
        float u[NOISE_BATCH], land[NOISE_BATCH], v = place_batch(job, (int)row, first, u, &batch);
        if (job->noise.warp > 0) warp(&batch, &job->noise);
        add_octaves(&batch, &job->noise, land);
        if (job->noise.island > 0) sink_coast(&job->noise, u, v, land);
        memcpy(heightfield_row(field, (int)row) + first, land,
               (size_t)mini(NOISE_BATCH, field->columns - first) * sizeof *land);
    }
}

/// Heights are 0..1. Cliffs come and go, and wander up and down, so that they do not ring a hill like steps.
ALWAYS_INLINE void cut_cliffs(const land_job *job, int row, int first, int count, float *restrict heights) {
    noise_batch batch;
    float u[NOISE_BATCH], steps = (float)job->noise.terraces, cliffs = job->noise.cliffs;
    place_batch(job, row, first, u, &batch);
    next_octave(&batch);
    noise2_batch(&batch, job->noise.seed + 70);
    for (int i = 0; i < count; i++) {
        float level = heights[i] * steps, within = level - (float)(int)level, middle = 0.5f + 0.14f * batch.slope_x[i];
        float amount = 0.85f * saturate(cliffs * (1.1f + 2 * batch.value[i]));
        heights[i] += amount * (smoothstep(-0.1f, 0.1f, within - clampf(middle, 0.1f, 0.9f)) - within) / steps;
    }
}

VECTORISED static void finish_row(void *context, size_t row) {
    const land_job *job = context;
    float *heights = heightfield_row(job->field, (int)row), height = job->height;
    float low = job->field->bounds.min.y, range = maxf(job->field->bounds.max.y - low, 1e-20f);
    int columns = job->field->columns;
    for (int i = 0; i < columns; i++) heights[i] = (heights[i] - low) / range;
    for (int first = 0; first < columns && job->noise.cliffs > 0; first += NOISE_BATCH)
        cut_cliffs(job, (int)row, first, mini(NOISE_BATCH, columns - first), heights + first);
    for (int i = 0; i < columns; i++) heights[i] *= height;
}

heightfield *heightfield_from_noise(const terrain_noise *noise, float2 size, float height, workers *pool,
                                    report *report) {
    float longer = maxf(size.x, size.y), cells = (float)noise->samples - 1;
    int fewer = 1 + (int)clampf(roundf(cells * minf(size.x, size.y) / longer), 1, 1e9f);
    heightfield *field = heightfield_create(size.x < size.y ? fewer : noise->samples,
                                            size.x < size.y ? noise->samples : fewer, size, report);
    if (!field) return NULL;
    land_job job = {*noise, field, height};
    if (!(noise->feature_size > 0)) job.noise.feature_size = longer / 3;
    job.noise.octaves = clampi(noise->octaves, 1, MAX_OCTAVES);
    job.noise.terraces = maxi(noise->terraces, 1);
    workers_run(pool, (size_t)field->rows, invent_row, &job);
    heightfield_changed(field);
    workers_run(pool, (size_t)field->rows, finish_row, &job);
    heightfield_changed(field);
    return field;
}
