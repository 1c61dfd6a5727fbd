#include "render/photo/photons.h"

#include "render/photo/paths.h"
#include "render/photo/shadow_rays.h"

enum { BATCHES_FOR_EACH = 256, MAX_BATCHES = 1024 };
static const float PHOTONS_IN_A_CELL = 60; // Where light is not focused.

typedef struct lens {
    uint32_t instance, triangle_count;
    double *areas; ///< Of its triangles, as a running sum.
    int photon_count;
    float area_for_each;
} lens;

static lens lens_of(const traced_scene *scene, uint32_t instance, int batches) {
    lens made = {instance, scene->surfaces.items[instance].triangle_count, .photon_count = batches * RAY_BATCH_SIZE};
    made.areas = allocate(made.triangle_count, sizeof *made.areas);
    double sum = 0;
    for (uint32_t i = 0; i < made.triangle_count; i++) {
        float3 corners[3];
        ray_scene_corners(scene->rays, instance, i, corners);
        const float area = length3(cross3(sub3(corners[1], corners[0]), sub3(corners[2], corners[0]))) / 2;
        made.areas[i] = sum += isfinite(area) ? area : 0;
    }
    made.area_for_each = (float)(sum / made.photon_count);
    return made;
}

// Photons lie evenly over the glass. `triangle` is that of the photon before.
static ray_hit photon_place(const wavefront *wave, const lens *glass, int photon, uint32_t *triangle) {
    const double place = (photon + 0.5) / glass->photon_count * glass->areas[glass->triangle_count - 1];
    while (*triangle + 1 < glass->triangle_count && glass->areas[*triangle] <= place) ++*triangle;
    const double before = *triangle > 0 ? glass->areas[*triangle - 1] : 0;
    const float root = sqrtf(saturate((float)((place - before) / (glass->areas[*triangle] - before))));
    const float across = (float)fmod(photon * (GOLDEN_ANGLE / (2 * M_PI)), 1);
    ray_hit hit = ray_scene_aim(wave->context->scene.rays, glass->instance, *triangle,
                                f2(root * across, root * (1 - across)), splat3(0), 0);
    if (!hit.is_front) hit.normal = scale3(hit.normal, -1);
    return hit;
}

// `sun` is null for the lamps, of which the light tree picks one.
static void aim_at_light(const wavefront *wave, light_sample *sample, const path *photon, const light *sun,
                         float3 point) {
    const float2 random = path_random(wave, photon, DECIDE_SUN);
    if (sun) {
        aim_at_sun(sample, sun, sun_radius(sun), random);
        return;
    }
    float chance = 1;
    const emitter *source =
        light_tree_pick(&wave->context->lights, point, path_random(wave, photon, DECIDE_EMITTER).x, &chance);
    aim_sample(sample, f3(0, 1, 0), 0, splat3(0));
    if (source && source->lamp) aim_at_lamp(sample, source, chance, point, random);
}

static void trace_from(wavefront *wave, photon_map *photons, const lens *glass, const light *sun) {
    const traced_surface *surface = &wave->context->scene.surfaces.items[glass->instance];
    const float cell_size = sqrtf(PHOTONS_IN_A_CELL * glass->area_for_each);
    uint32_t triangle = 0;
    pixel_sums unused = {0};
    for (int first = 0; first < glass->photon_count; first += RAY_BATCH_SIZE) {
        for (int i = 0; i < RAY_BATCH_SIZE; i++) {
            const ray_hit place = photon_place(wave, glass, first + i, &triangle);
            path *photon = &wave->paths[i];
            light_sample *sample = &wave->samples[i];
            *photon = (path){.throughput = splat3(1),
                             .pixel = &unused,
                             .sample = (uint32_t)(first + i),
                             .layer = LAYER_BOUNCED,
                             .sees_background = true};
            aim_at_light(wave, sample, photon, sun, place.position);
            const float cosine = is_focused(sample, surface) ? dot3(place.normal, sample->ray.direction) : 0;
            sample->weight = scale3(sample->weight, maxf(cosine, 0) * glass->area_for_each);
            sample->ray.origin = photon->start = ray_start(&place, place.normal);
            sample->ray.width = cell_size;
            photon->ray =
                (ray){photon->start, scale3(sample->ray.direction, -1), INFINITY, cell_size, .kind = RAY_BOUNCED};
        }
        shadow_rays_trace(wave, RAY_BATCH_SIZE);
        float3 fluxes[RAY_BATCH_SIZE];
        for (int i = 0; i < RAY_BATCH_SIZE; i++) {
            fluxes[i] = wave->samples[i].weight;
            if (max_component3(fluxes[i]) > 0) wave->paths[wave->count++] = wave->paths[i];
        }
        paths_trace_photons(wave, photons, fluxes, cell_size);
    }
}

void photons_trace(wavefront *wave, photon_map *photons, float effort) {
    const path_context *context = wave->context;
    bool has_lamps = false;
    EACH(lamp, context->frame->lamps) has_lamps |= lamp->shadow != SHADOW_NONE && context->lights.emitters.count > 0;
    const float batches =
        effort * minf(BATCHES_FOR_EACH, (float)MAX_BATCHES / (float)maxi(context->scene.lens_count, 1));
    for (uint32_t i = 0; i < context->scene.surfaces.count; i++) {
        if (!context->scene.surfaces.items[i].is_lens) continue;
        const lens glass = lens_of(&context->scene, i, (int)ceilf(batches));
        EACH(sun, context->frame->suns)
            if (sun->shadow != SHADOW_NONE) trace_from(wave, photons, &glass, sun);
        if (has_lamps) trace_from(wave, photons, &glass, NULL);
        free(glass.areas);
    }
}
