// A wavefront: a batch of paths that take each step together, so that shaders run on whole vectors of them.
#pragma once

#include "render/photo/bsdf.h"
#include "render/photo/film.h"
#include "render/photo/light_tree.h"
#include "render/photo/panorama_light.h"
#include "render/photo/photon_map.h"
#include "render/photo/sobol.h"

/// What all paths share. Nothing changes it while they run.
typedef struct path_context {
    const frame *frame;
    const view *view;
    const sobol_table *sobol;
    traced_scene scene;
    light_tree lights;
    photon_map photons;
    panorama_light environment;
    panorama_light background; ///< What glass and mirrors show in the environment's place.
    view_inputs view_inputs;
    environment_inputs environment_inputs;
    suns_inputs suns;
    caustics_inputs caustics;
    float max_bounced; ///< The most radiance that one bounced path may add to a sample.
} path_context;

typedef struct path {
    ray ray;
    float3 start; ///< Where it last scattered. Its ray starts farther on, once it has passed through something.
    float3 throughput;
    float3 lit_point; ///< Where a light was last sampled for it,
    float pdf;        ///< and the density of the direction that it took from there. 0 after a sharp reflection.
    float min_roughness;
    const material *medium; ///< The solid glass that it is in, or null.
    pixel_sums *pixel;
    uint32_t seed, sample;
    film_layer layer;  ///< Where its light goes.
    bool is_one_color; ///< Dispersion has left it only red, green or blue.
    uint8_t diffuse_bounces;
    bool is_blurred; ///< It has left by a rough lobe, and so no longer guides the denoiser.
    bool sees_background, is_in_water;
} path;

/// Light on its way to a vertex.
typedef struct light_sample {
    ray ray;
    float3 weight;       ///< The radiance over the pdf, and then what of that gets through.
    float pdf;           ///< 0 for a light that a path cannot meet.
    float size;          ///< Its angular radius.
    float disc;          ///< The fraction of its light that makes a highlight.
    const light *source; ///< If it is a sun or a lamp.
    bool casts_shadow;
} light_sample;

typedef struct wavefront {
    const path_context *context;
    int step, count;
    path paths[RAY_BATCH_SIZE];
    ray_hit hits[RAY_BATCH_SIZE]; ///< One for each path. So are the records and the outputs.
    bsdf_record records[RAY_BATCH_SIZE];
    air_record air[RAY_BATCH_SIZE];
    shader_output outputs[RAY_BATCH_SIZE];
    texture record_buffer, air_buffer; ///< They share the memory of those.
    light_sample samples[RAY_BATCH_SIZE];
    ray_hit other_hits[RAY_BATCH_SIZE];
    ray_hit *listed[RAY_BATCH_SIZE];
    float roulette[RAY_BATCH_SIZE];
    path passing[RAY_BATCH_SIZE];
    int passing_count;
} wavefront;

/// What a path draws random numbers for, in each step.
typedef enum decision {
    DECIDE_PIXEL,
    DECIDE_OPACITY,
    DECIDE_LOBE,
    DECIDE_DIRECTION,
    DECIDE_EMITTER,
    DECIDE_EMITTER_POINT,
    DECIDE_PANORAMA,
    DECIDE_SUN,
    DECIDE_PHOTON_CELL,
    DECISION_COUNT,
} decision;

static inline float2 path_random(const wavefront *wave, const path *path, decision decision) {
    return sobol_pair(wave->context->sobol, path->sample,
                      (uint64_t)path->seed << 32 | (wave->step * DECISION_COUNT + decision));
}

static inline const traced_surface *hit_surface(const wavefront *wave, const ray_hit *hit) {
    return &wave->context->scene.surfaces.items[hit->instance];
}

/// Just off the surface, on the side to which `direction` leads.
static inline float3 ray_start(const ray_hit *hit, float3 direction) {
    return add_scaled3(hit->position, hit->normal, copysignf(hit->clearance, dot3(hit->normal, direction)));
}

/// Multiple importance sampling: the weight of a sample that another method could have made too.
static inline float power_heuristic(float own_pdf, float other_pdf) { return 1 / (1 + square(other_pdf / own_pdf)); }

/// Beer and Lambert's law.
static inline float3 absorbed(float3 light, float3 absorption, float distance) {
    return f3(light.x * expf(-absorption.x * distance), light.y * expf(-absorption.y * distance),
              light.z * expf(-absorption.z * distance));
}

/// Adds light that arrives along the path. Rare, bright paths would be fireflies, so bounced light is limited.
static inline void path_add_light(const wavefront *wave, const path *path, film_layer layer, float3 light) {
    const float3 added = mul3(path->throughput, light);
    const float peak = max_component3(added), limit = path->is_blurred ? wave->context->max_bounced : 1e30f;
    if (!(peak > 0 && isfinite(added.x + added.y + added.z))) return;
    path->pixel->light[layer] = add_scaled3(path->pixel->light[layer], added, peak > limit ? limit / peak : 1);
}

wavefront *wavefront_create(device *device, const path_context *context);
void wavefront_destroy(wavefront *wave);
/// Sets the outputs of the first `count` records.
void wavefront_run_bsdf(wavefront *wave, bsdf_task task);
void wavefront_run_air(wavefront *wave, bool gives_sunlight, int count);
