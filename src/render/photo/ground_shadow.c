#include "render/photo/ground_shadow.h"

#include "render/photo/shadow_rays.h"

// The environment's shadow has no end. It fades out, so that a picture's edge does not cut it off.
static float nearness(const frame_shadow_catcher *catcher, float3 point) {
    const float3 size = box_size(catcher->subject);
    const float reach = minf(size.y, 1.5f * maxf(size.x, size.z)) + 0.1f * box_radius(catcher->subject);
    return square(saturate(1 - square(box_distance(catcher->subject, point) / reach)));
}

// Each path's `start` is on the floor, and the samples are aimed.
static void add_samples(wavefront *wave, const path *paths, int count, bool fades) {
    const path_context *context = wave->context;
    float offered[RAY_BATCH_SIZE], strength[RAY_BATCH_SIZE];
    for (int i = 0; i < count; i++) {
        light_sample *sample = &wave->samples[i];
        const float3 point = add3(paths[i].start, context->view->eye);
        offered[i] = luminance(sample->weight) * maxf(sample->ray.direction.y, 0);
        strength[i] = fades ? nearness(&context->frame->environment.shadow_catcher, point) : 1;
        sample->weight = splat3(offered[i] > 0);
        sample->casts_shadow &= strength[i] > 0;
        sample->source = NULL; // No photon lands here.
        sample->ray.origin = paths[i].start;
        sample->ray.width = paths[i].ray.width;
    }
    shadow_rays_trace(wave, count);
    for (int i = 0; i < count; i++) {
        if (!(offered[i] > 0 && isfinite(offered[i]))) continue;
        const float passed = wave->samples[i].weight.x == 1 ? 1 : luminance(wave->samples[i].weight);
        paths[i].pixel->light[LAYER_GROUND].x += offered[i] * strength[i] * (1 - passed);
        paths[i].pixel->ground_light += offered[i];
    }
}

// By the cosine, and by the panorama's brightness, with the balance heuristic between them.
static void add_environment(wavefront *wave, const path *paths, int count) {
    const panorama_light *environment = &wave->context->environment;
    for (int by_brightness = 0; by_brightness <= (environment->row_cdf != NULL); by_brightness++) {
        for (int i = 0; i < count; i++) {
            const float2 random = path_random(wave, &paths[i], by_brightness ? DECIDE_PANORAMA : DECIDE_DIRECTION);
            const float3 up = f3(0, 1, 0), lifted = add_scaled3(point_on_disc(up, 1, random), up, sqrtf(1 - random.y));
            const panorama_ray found =
                by_brightness ? panorama_light_sample(environment, random) : panorama_light_toward(environment, lifted);
            aim_sample(&wave->samples[i], found.direction, INFINITY,
                       scale3(found.radiance, 1 / (found.pdf + fabsf(found.direction.y) / PI)));
        }
        add_samples(wave, paths, count, true);
    }
}

void ground_shadow_add(wavefront *wave, path *paths, int count) {
    const path_context *context = wave->context;
    const box3 subject = context->frame->environment.shadow_catcher.subject;
    // A little lower, so that its rays start under what rests on it.
    const float floor = subject.min.y - context->view->eye.y - 1e-4f * box_radius(subject);
    int on_floor = 0;
    for (int i = 0; i < count; i++) {
        path *path = &paths[i];
        const float distance = (floor - path->start.y) / path->ray.direction.y;
        if (!(path->start.y > floor && path->ray.direction.y < 0)) continue;
        path->start = add_scaled3(path->start, path->ray.direction, distance);
        path->ray.width += path->ray.spread * distance;
        paths[on_floor++] = *path;
    }
    add_environment(wave, paths, on_floor);
    EACH(sun, context->frame->suns) {
        const float radius = sun_radius(sun);
        for (int i = 0; i < on_floor; i++)
            aim_at_sun(&wave->samples[i], sun, radius, path_random(wave, &paths[i], DECIDE_SUN));
        add_samples(wave, paths, on_floor, false);
    }
}
