#include "render/photo/shadow_rays.h"

#include "render/photo/hit_record.h"
#include "render/surfaces/material.h"

enum { MAX_TINTS = 16 }; // Past this many layers of glass, a light is taken to be hidden.

// Shadow rays go straight through glass, which tints them, and takes what it reflects.
static float3 tinted(const wavefront *wave, const ray_hit *hit, const light_sample *sample) {
    const traced_surface *surface = hit_surface(wave, hit);
    if (is_focused(sample, surface)) return splat3(0);
    const float4 glass = hit->output.vectors[0];
    const float ior = maxf(surface->material->ior, 1), f0 = square((ior - 1) / (ior + 1));
    const float slant = 1 - minf(fabsf(dot3(hit->output.vectors[1].xyz, sample->ray.direction)), 1);
    const float reflected = surface->material->specular * mixf(f0, 1, square(square(slant)) * slant);
    float3 tint = glass.xyz;
    if (surface->is_solid) tint = f3(sqrtf(tint.x), sqrtf(tint.y), sqrtf(tint.z));
    if (surface->is_solid && !hit->is_front)
        tint = absorbed(tint, material_absorption(surface->material), hit->distance);
    return mul3(sample->weight, mix3(splat3(1), scale3(tint, saturate(1 - reflected)), glass.w));
}

static void pass_through_glass(wavefront *wave, int *waiting, int count) {
    const ray_scene *rays = wave->context->scene.rays;
    for (int layer = 0; count > 0; layer++) {
        int met = 0;
        for (int i = 0; i < count; i++) {
            ray_hit *hit = &wave->other_hits[met];
            if (!ray_scene_intersect(rays, &wave->samples[waiting[i]].ray, hit)) continue;
            hit->frag_coord.y = PAGE_TINT;
            wave->listed[met] = hit;
            waiting[met++] = waiting[i];
        }
        ray_scene_shade(rays, wave->listed, met);
        count = 0;
        for (int i = 0; i < met; i++) {
            const ray_hit *hit = &wave->other_hits[i];
            light_sample *sample = &wave->samples[waiting[i]];
            sample->weight = layer < MAX_TINTS ? tinted(wave, hit, sample) : splat3(0);
            sample->ray.origin = ray_start(hit, sample->ray.direction);
            sample->ray.length -= hit->distance;
            if (max_component3(sample->weight) > 0) waiting[count++] = waiting[i];
        }
    }
}

void shadow_rays_trace(wavefront *wave, int count) {
    int waiting[RAY_BATCH_SIZE], waiting_count = 0;
    for (int i = 0; i < count; i++) {
        light_sample *sample = &wave->samples[i];
        if (!sample->casts_shadow || !(max_component3(sample->weight) > 0)) continue;
        unsigned passed = 0;
        if (ray_scene_is_blocked(wave->context->scene.rays, &sample->ray, &passed)) {
            sample->weight = splat3(0);
        } else if (passed & RAY_TINT) {
            sample->ray.kind = RAY_TINT;
            waiting[waiting_count++] = i;
        }
    }
    pass_through_glass(wave, waiting, waiting_count);
}
