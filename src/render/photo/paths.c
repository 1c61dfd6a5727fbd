#include "render/photo/paths.h"

#include "render/photo/direct_light.h"
#include "render/photo/ground_shadow.h"
#include "render/photo/hit_record.h"
#include "render/surfaces/material.h"

enum { MAX_STEPS = 64, ROULETTE_STEP = 4, ROULETTE_BOUNCES = 2 };

static const float FOOTPRINT = 0.5f;         // Of a camera ray, in pixels. The samples average out the rest.
static const float BOUNCED_SPREAD = 0.1f;    // Of the cone of a ray that left by the roughest lobe.
static const float BLURRED_ROUGHNESS = 0.3f; // What a bounced ray meets is at least this rough, or highlights sparkle.
static const float WATER_IOR = 1.333f, MAX_WATER_DEPTH = 200, SKY_DISTANCE = 1e5f;

void paths_start(wavefront *wave, int x, int y, int sample, pixel_sums *pixel) {
    const view *view = wave->context->view;
    const view_inputs *eye = &wave->context->view_inputs;
    path *made = &wave->paths[wave->count++];
    *made = (path){.throughput = splat3(1),
                   .pixel = pixel,
                   .seed = (uint32_t)y << 16 | (uint32_t)x,
                   .sample = (uint32_t)sample,
                   .layer = LAYER_SEEN,
                   .sees_background = true,
                   .is_in_water = view->submerged_in != NULL};
    const float2 within = path_random(wave, made, DECIDE_PIXEL);
    const float3 across =
        add_scaled3(add_scaled3(eye->image_corner, eye->image_right, ((float)x + within.x) * eye->texel.x),
                    eye->image_up, ((float)y + within.y) * eye->texel.y);
    const float3 along = view->orthographic ? view->forward : add3(across, view->forward);
    const float stretch = length3(along);
    made->start = view->orthographic ? across : splat3(0);
    made->ray = (ray){
        add_scaled3(made->start, along, view->near), scale3(along, 1 / stretch),    (view->far - view->near) * stretch,
        FOOTPRINT * view_pixel_size(view, 0),        FOOTPRINT * eye->pixel_spread, RAY_SEEING};
}

static bool is_from_camera(const path *path) { return path->layer == LAYER_SEEN; }

// Fog hides things from the eye, but does not dim the light on them.
static void add_fog(wavefront *wave, path *paths, const ray_hit *hits, int count) {
    const environment_inputs *environment = &wave->context->environment_inputs;
    if (!environment->has_fog && !environment->is_submerged) return;
    int foggy[RAY_BATCH_SIZE], foggy_count = 0;
    for (int i = 0; i < count; i++) {
        const path *path = &paths[i];
        if (path->ray.kind != RAY_SEEING) continue;
        const float3 offset = hits ? sub3(hits[i].position, path->start) : scale3(path->ray.direction, SKY_DISTANCE);
        wave->air[foggy_count] = (air_record){with_w(path->start, 0), with_w(offset, !hits)};
        foggy[foggy_count++] = i;
    }
    wavefront_run_air(wave, false, foggy_count);
    for (int i = 0; i < foggy_count; i++) {
        path *path = &paths[foggy[i]];
        path_add_light(wave, path, path->layer, wave->outputs[i].vectors[1].xyz);
        path->throughput = mul3(path->throughput, wave->outputs[i].vectors[0].xyz);
    }
}

static void add_environment(wavefront *wave, path *paths, int count) {
    const path_context *context = wave->context;
    add_fog(wave, paths, NULL, count);
    for (const path *path = paths; path < paths + count; path++) {
        float3 radiance;
        if (path->pdf > 0) {
            const panorama_ray found = panorama_light_toward(&context->environment, path->ray.direction);
            radiance = scale3(found.radiance, power_heuristic(path->pdf, found.pdf));
        } else {
            radiance = panorama_light_filtered(path->sees_background ? &context->background : &context->environment,
                                               path->ray.direction);
        }
        path_add_light(wave, path, path->layer, radiance);
    }
}

// Water's shader reads how far the bed lies behind the surface.
static float depth_of_water(const wavefront *wave, const path *path, const ray_hit *hit) {
    if (!hit->is_front) return 0;
    const float3 down = scale3(hit->normal, -1);
    ray_hit bed;
    const ray plumb = {ray_start(hit, down), f3(0, -1, 0), MAX_WATER_DEPTH, path->ray.width, .kind = RAY_SHADOW};
    return ray_scene_intersect(wave->context->scene.rays, &plumb, &bed) ? bed.distance : MAX_WATER_DEPTH;
}

// The background pass shows through where a camera ray meets nothing.
static void find_hits(wavefront *wave) {
    const bool has_floor = wave->context->frame->environment.shadow_catcher.darkness > 0;
    int count = 0, escaped = 0, first_grounded = RAY_BATCH_SIZE; // Those two kinds fill `passing` from both ends.
    for (const path *path = wave->paths; path < wave->paths + wave->count; path++) {
        ray_hit *hit = &wave->hits[count];
        if (!ray_scene_intersect(wave->context->scene.rays, &path->ray, hit)) {
            if (!is_from_camera(path)) wave->passing[escaped++] = *path;
            if (is_from_camera(path) && has_floor) wave->passing[--first_grounded] = *path;
            continue;
        }
        if (hit_surface(wave, hit)->is_water) hit->frag_coord.x = depth_of_water(wave, path, hit);
        wave->listed[count] = hit;
        if (path > &wave->paths[count]) wave->paths[count] = *path;
        wave->paths[count++].ray.width += path->ray.spread * hit->distance;
    }
    wave->count = count;
    ray_scene_shade(wave->context->scene.rays, wave->listed, count);
    add_environment(wave, wave->passing, escaped);
    if (has_floor) ground_shadow_add(wave, wave->passing + first_grounded, RAY_BATCH_SIZE - first_grounded);
}

// A blended surface is either there or not, by chance. Paths that miss it wait in `passing` for the next step.
static void pass_blended_surfaces(wavefront *wave) {
    int count = wave->passing_count = 0;
    for (int i = 0; i < wave->count; i++) {
        path *path = &wave->paths[i];
        const ray_hit *hit = &wave->hits[i];
        if (hit_opacity(hit) < 1 && path_random(wave, path, DECIDE_OPACITY).x >= hit_opacity(hit)) {
            path->ray.origin = ray_start(hit, path->ray.direction);
            path->ray.length -= hit->distance;
            wave->passing[wave->passing_count++] = *path;
        } else if (count++ < i) {
            wave->paths[count - 1] = *path;
            wave->hits[count - 1] = *hit;
        }
    }
    wave->count = count;
}

static void rejoin_passing(wavefront *wave) {
    memcpy(wave->paths + wave->count, wave->passing, (size_t)wave->passing_count * sizeof(path));
    wave->count += wave->passing_count;
}

static void add_emission(const wavefront *wave, const path *path, const ray_hit *hit) {
    if (!(max_component3(hit_emission(hit)) > 0) || !(hit->is_front || hit_surface(wave, hit)->emits_behind)) return;
    const float share =
        path->pdf > 0 ? power_heuristic(path->pdf, light_tree_pdf(&wave->context->lights, path->lit_point, hit)) : 1;
    path_add_light(wave, path, path->layer, scale3(hit_emission(hit), share));
}

static void describe_vertices(wavefront *wave) {
    int layered = 0;
    for (int i = 0; i < wave->count; i++) {
        path *path = &wave->paths[i];
        ray_hit *hit = &wave->hits[i];
        const traced_surface *surface = hit_surface(wave, hit);
        if (path->medium)
            path->throughput =
                absorbed(path->throughput, material_absorption(path->medium), distance3(path->start, hit->position));
        add_emission(wave, path, hit);
        bsdf_record *record = &wave->records[i];
        *record = (bsdf_record){.to_eye = scale3(path->ray.direction, -1), .min_roughness = path->min_roughness};
        memcpy(record->base, hit->output.words, sizeof record->base);
        // Water and stone bend light nearly alike, so little is reflected between them.
        if (path->is_in_water && !surface->is_water) remove_specular(record->base);
        if (!surface->has_layers) continue;
        hit->frag_coord.y = PAGE_LAYERS;
        wave->listed[layered++] = hit;
    }
    ray_scene_shade(wave->context->scene.rays, wave->listed, layered);
    for (int i = 0; i < layered; i++) wave->records[wave->listed[i] - wave->hits].layers = wave->listed[i]->output;
}

// Behind a mirror or clear glass, the denoiser is guided by what that shows.
static void add_guides(wavefront *wave) {
    const float min_weight = 0.02f;
    bool any = false;
    for (int i = 0; i < wave->count; i++) any |= !wave->paths[i].is_blurred;
    if (!any) return;
    wavefront_run_bsdf(wave, BSDF_ALBEDO);
    for (int i = 0; i < wave->count; i++) {
        const path *path = &wave->paths[i];
        const float4 *albedos = wave->outputs[i].vectors;
        const float weight = luminance(path->throughput) * (luminance(albedos[0].xyz) + min_weight);
        if (is_from_camera(path)) {
            path->pixel->coverage++;
            path->pixel->depth += distance3(path->start, wave->hits[i].position);
        }
        if (path->is_blurred || !isfinite(weight)) continue;
        pixel_sums *pixel = path->pixel;
        pixel->albedo = add3(pixel->albedo, mul3(path->throughput, albedos[0].xyz));
        pixel->normal = add_scaled3(pixel->normal, shading_normal(wave->records[i].base), weight);
        pixel->normal_weight += weight;
        if (is_from_camera(path))
            pixel->gloss = add3(pixel->gloss, mul3(path->throughput, albedos[1].xyz));
        else
            pixel->shown_albedo = add3(pixel->shown_albedo, mul3(path->throughput, albedos[0].xyz));
    }
}

static bool disperses(const traced_surface *surface) {
    return surface->is_solid && surface->material && surface->material->dispersion > 0;
}

// Consecutive samples take the colours in turn.
static int channel_of(const path *path) { return (int)((path->sample + path->seed) % 3); }

static float index_ratio(const path *path, const traced_surface *surface, const ray_hit *hit) {
    if (!surface->is_solid) return 0;
    float ior = surface->is_water ? WATER_IOR : maxf(surface->material->ior, 1);
    // Red and blue differ by (ior - 1) over the Abbe number.
    if (disperses(surface))
        ior = maxf(ior + (float)(channel_of(path) - 1) * (ior - 1) * surface->material->dispersion / 40, 1);
    return hit->is_front ? 1 / ior : ior;
}

static void cross_surface(path *path, const traced_surface *surface, const ray_hit *hit) {
    if (surface->is_water) path->is_in_water = hit->is_front;
    if (surface->is_solid && !surface->is_water) path->medium = hit->is_front ? surface->material : NULL;
    if (!disperses(surface) || path->is_one_color) return;
    float3 kept = splat3(0);
    kept.at[channel_of(path)] = 3;
    path->throughput = mul3(path->throughput, kept);
    path->is_one_color = true;
}

// `pdf` and `roughness` are as BSDF_SCATTER gives them. Light that glass transmits was sampled by a straight shadow
// ray from the vertex before, so such a path keeps that vertex's pdf.
static void leave_vertex(path *path, const traced_surface *surface, const ray_hit *hit, float3 direction, float pdf,
                         float roughness) {
    const bool is_transmitted = pdf<0, is_diffuse = roughness> 1;
    // A shading normal can send a ray to the wrong side of the triangle. Mirroring it there loses no light.
    const float rise = dot3(direction, hit->normal);
    if ((rise < 0) != is_transmitted && (is_transmitted || !surface->is_sheer))
        direction = add_scaled3(direction, hit->normal, -2 * rise);
    if (is_transmitted) {
        cross_surface(path, surface, hit);
    } else {
        path->pdf = pdf;
        path->lit_point = hit->position;
        path->sees_background &= surface->is_mirror;
    }
    if (!path->is_blurred) path->layer = is_diffuse ? LAYER_BOUNCED : LAYER_REFLECTED;
    path->is_blurred |= roughness >= SHARP_ROUGHNESS;
    path->min_roughness = maxf(path->min_roughness, minf(roughness, BLURRED_ROUGHNESS));
    path->diffuse_bounces += is_diffuse;
    path->start = hit->position;
    path->ray.origin = ray_start(hit, direction);
    path->ray.direction = direction;
    path->ray.length = INFINITY;
    path->ray.spread = maxf(path->ray.spread, BOUNCED_SPREAD * saturate(square(roughness)));
    if (is_diffuse) path->ray.kind = RAY_BOUNCED;
}

// Russian roulette ends dim paths, and brightens those that go on by as much.
static void scatter(wavefront *wave) {
    for (int i = 0; i < wave->count; i++) {
        const path *path = &wave->paths[i];
        const float2 direction = path_random(wave, path, DECIDE_DIRECTION), lobe = path_random(wave, path, DECIDE_LOBE);
        const float eta = index_ratio(path, hit_surface(wave, &wave->hits[i]), &wave->hits[i]);
        wave->records[i].given = f4(direction.x, direction.y, lobe.x, eta);
        wave->roulette[i] = lobe.y;
    }
    wavefront_run_bsdf(wave, BSDF_SCATTER);
    int count = 0;
    for (int i = 0; i < wave->count; i++) {
        path *path = &wave->paths[count];
        if (count < i) *path = wave->paths[i];
        const float4 direction = wave->outputs[i].vectors[0], weight = wave->outputs[i].vectors[1];
        path->throughput = mul3(path->throughput, weight.xyz);
        const float peak = max_component3(path->throughput);
        const bool may_end = wave->step >= ROULETTE_STEP || path->diffuse_bounces + (weight.w > 1) >= ROULETTE_BOUNCES;
        const float chance = may_end ? minf(peak, 1) : 1;
        if (!(peak > 0 && wave->roulette[i] < chance && isfinite(peak + dot3(direction.xyz, direction.xyz)))) continue;
        path->throughput = scale3(path->throughput, 1 / chance);
        leave_vertex(path, hit_surface(wave, &wave->hits[i]), &wave->hits[i], direction.xyz, direction.w, weight.w);
        count++;
    }
    wave->count = count;
}

int paths_trace(wavefront *wave) {
    int steps = 0;
    for (; wave->count > 0 && wave->step < MAX_STEPS; wave->step++) {
        steps += wave->count;
        find_hits(wave);
        pass_blended_surfaces(wave);
        add_fog(wave, wave->paths, wave->hits, wave->count);
        describe_vertices(wave);
        add_guides(wave);
        direct_light_add(wave);
        scatter(wave);
        rejoin_passing(wave);
    }
    wave->count = wave->step = 0;
    return steps;
}

void paths_trace_photons(wavefront *wave, photon_map *photons, const float3 *fluxes, float cell_size) {
    for (; wave->count > 0 && wave->step < MAX_STEPS; wave->step++) {
        find_hits(wave);
        pass_blended_surfaces(wave);
        describe_vertices(wave);
        for (int i = 0; i < wave->count; i++) {
            path *path = &wave->paths[i];
            const ray_hit *hit = &wave->hits[i];
            const material *material = hit_surface(wave, hit)->material;
            // Paths from the camera find what is diffused, and what is reflected off the outside.
            const bool counts = path->pdf == 0 && (wave->step != 1 || path->sees_background);
            const float3 flux = mul3(path->throughput, fluxes[path->sample % RAY_BATCH_SIZE]);
            if (counts && wave->step > 0 && isfinite(dot3(flux, hit->normal)))
                photon_map_add(photons, hit, path->sample, wave->records[i].to_eye, flux, cell_size);
            if (!counts || !material || material->transmission == 0) path->throughput = splat3(0);
        }
        scatter(wave);
        rejoin_passing(wave);
    }
    wave->count = wave->step = 0;
}
