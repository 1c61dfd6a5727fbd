#include "render/photo/direct_light.h"

#include "render/photo/hit_record.h"
#include "render/photo/shadow_rays.h"

static void shade_with_clouds_and_ripples(wavefront *wave) {
    if (!wave->context->suns.cloud_dome.storage && !wave->context->caustics.ripples.storage) return;
    for (int i = 0; i < wave->count; i++) {
        const ray_hit *hit = &wave->hits[i];
        wave->air[i].start = with_w(hit->position, 0);
    }
    wavefront_run_air(wave, true, wave->count);
    for (int i = 0; i < wave->count; i++) {
        const float4 sunlight = wave->outputs[i].vectors[0];
        wave->samples[i].weight = scale3(wave->samples[i].weight, sunlight.x);
        wave->samples[i].disc = sunlight.y;
    }
}

// A point on a triangle is one more hit for its shader, which gives the emission there.
static void sample_light_tree(wavefront *wave) {
    const path_context *context = wave->context;
    int listed = 0;
    for (int i = 0; i < wave->count; i++) {
        const path *path = &wave->paths[i];
        const float3 point = wave->hits[i].position;
        light_sample *sample = &wave->samples[i];
        float chance = 1;
        const emitter *source = context->lights.emitters.items;
        if (context->lights.emitters.count > 1)
            source = light_tree_pick(&context->lights, point, path_random(wave, path, DECIDE_EMITTER).x, &chance);
        aim_sample(sample, wave->hits[i].normal, 0, splat3(0));
        if (!source) continue;
        const float2 random = path_random(wave, path, DECIDE_EMITTER_POINT);
        if (source->lamp) {
            aim_at_lamp(sample, source, chance, point, random);
            continue;
        }
        ray_hit *hit = &wave->other_hits[i];
        const float root = sqrtf(random.y);
        *hit = ray_scene_aim(context->scene.rays, source->instance, source->triangle,
                             f2(root * random.x, root * (1 - random.x)), point, 0.1f * box_radius(source->bounds));
        if (!hit->is_front && !hit_surface(wave, hit)->emits_behind) continue;
        sample->ray.direction = normalize3(sub3(hit->position, point));
        sample->ray.length = hit->distance;
        sample->pdf = chance * triangle_pdf(source, point, hit);
        if (sample->pdf > 0) wave->listed[listed++] = hit;
    }
    ray_scene_shade(context->scene.rays, wave->listed, listed);
    for (int i = 0; i < listed; i++) {
        const ray_hit *hit = wave->listed[i], *lit = &wave->hits[hit - wave->other_hits];
        light_sample *sample = &wave->samples[hit - wave->other_hits];
        sample->weight = scale3(hit_emission(hit), hit_opacity(hit) / sample->pdf);
        // The ray starts off one surface, and must stop short of the other.
        sample->ray.length -= 2 * (hit->clearance + lit->clearance) / fabsf(dot3(hit->normal, sample->ray.direction));
    }
}

static void sample_panorama(wavefront *wave) {
    for (int i = 0; i < wave->count; i++) {
        const panorama_ray found =
            panorama_light_sample(&wave->context->environment, path_random(wave, &wave->paths[i], DECIDE_PANORAMA));
        aim_sample(&wave->samples[i], found.direction, INFINITY,
                   scale3(found.radiance, found.pdf > 0 ? 1 / found.pdf : 0));
        wave->samples[i].pdf = found.pdf;
    }
}

// Returns whether any vertex has photons near it.
static bool sample_photons(wavefront *wave) {
    const float min_cosine = 0.05f;
    bool any = false;
    for (int i = 0; i < wave->count; i++) {
        const ray_hit *hit = &wave->hits[i];
        float3 toward;
        const float3 irradiance = photon_map_gather(&wave->context->photons, hit, wave->paths[i].sample / GROUP_SAMPLES,
                                                    path_random(wave, &wave->paths[i], DECIDE_PHOTON_CELL), &toward);
        light_sample *sample = &wave->samples[i];
        aim_sample(sample, toward, 0, scale3(irradiance, 1 / maxf(dot3(toward, hit->normal), min_cosine)));
        sample->disc = 0;
        sample->casts_shadow = false;
        any |= max_component3(irradiance) > 0;
    }
    return any;
}

// The shadow terminator: a flat face of a smooth mesh may turn from a light that its normals still face. The ray then
// starts where it comes out of the mesh, or the shadow's edge would be jagged.
static void leave_own_mesh(const wavefront *wave, const ray_hit *hit, ray *shadow) {
    shadow->origin = ray_start(hit, shadow->direction);
    ray_hit exit;
    if (!ray_scene_intersect(wave->context->scene.rays, shadow, &exit) || exit.instance != hit->instance ||
        exit.is_front == hit->is_front)
        return;
    shadow->origin = ray_start(&exit, shadow->direction);
    shadow->length -= exit.distance;
}

// The outputs hold the BSDF's response, and a sample that it makes nothing of gets no ray.
static void start_shadow_rays(wavefront *wave) {
    for (int i = 0; i < wave->count; i++) {
        light_sample *sample = &wave->samples[i];
        const float4 *response = wave->outputs[i].vectors;
        const ray_hit *hit = &wave->hits[i];
        sample->ray.origin = ray_start(hit, hit_surface(wave, hit)->is_sheer ? sample->ray.direction : hit->normal);
        sample->ray.width = wave->paths[i].ray.width;
        if (!(max_component3(add3(response[0].xyz, response[1].xyz)) > 0))
            sample->weight = splat3(0);
        else if (dot3(hit->normal, sample->ray.direction) < 0 && hit_surface(wave, hit)->is_smooth)
            leave_own_mesh(wave, hit, &sample->ray);
    }
}

// A sun's highlight is sampled in every path, so it has little noise, and the denoiser would only smear it.
static void add_samples(wavefront *wave, bool is_sun) {
    for (int i = 0; i < wave->count; i++)
        wave->records[i].given = with_w(wave->samples[i].ray.direction, square(wave->samples[i].size / 2));
    wavefront_run_bsdf(wave, BSDF_RESPOND);
    start_shadow_rays(wave);
    shadow_rays_trace(wave, wave->count);
    for (int i = 0; i < wave->count; i++) {
        const light_sample *sample = &wave->samples[i];
        if (!(max_component3(sample->weight) > 0)) continue;
        const path *path = &wave->paths[i];
        const float4 *response = wave->outputs[i].vectors;
        const float share = sample->pdf > 0 ? power_heuristic(sample->pdf, response[0].w) : 1;
        path_add_light(wave, path, path->is_blurred ? path->layer : LAYER_DIRECT,
                       scale3(mul3(sample->weight, response[0].xyz), share));
        if (sample->pdf == 0)
            path_add_light(wave, path, path->layer == LAYER_SEEN && !is_sun ? LAYER_REFLECTED : path->layer,
                           scale3(mul3(sample->weight, response[1].xyz), sample->disc));
    }
}

void direct_light_add(wavefront *wave) {
    const path_context *context = wave->context;
    EACH(sun, context->frame->suns) {
        if (!(max_component3(sun->color) * sun->intensity > 0)) continue;
        const float radius = sun_radius(sun);
        for (int i = 0; i < wave->count; i++)
            aim_at_sun(&wave->samples[i], sun, radius, path_random(wave, &wave->paths[i], DECIDE_SUN));
        if (sun == context->frame->suns.items) shade_with_clouds_and_ripples(wave);
        add_samples(wave, true);
    }
    if (context->lights.emitters.count > 0) {
        sample_light_tree(wave);
        add_samples(wave, false);
    }
    if (context->photons.levels && sample_photons(wave)) add_samples(wave, false);
    if (context->environment.row_cdf) {
        sample_panorama(wave);
        add_samples(wave, false);
    }
}
