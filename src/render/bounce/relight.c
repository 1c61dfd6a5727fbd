#include "render/bounce/relight.h"

#include "image/panorama.h"

/// A colour with the usual operators.
typedef float rgb __attribute__((vector_size(16), aligned(4), may_alias));

surface_colors *patch_colors(const transport *transport) {
    const material_list *materials = &transport->scene.materials;
    surface_colors *means = allocate(materials->count, sizeof *means);
    for (size_t i = 0; i < materials->count; i++) means[i] = material_mean_colors(materials->items[i]);
    surface_colors *colors = allocate(transport->patches.count, sizeof *colors);
    for (size_t i = 0; i < transport->patches.count; i++) {
        const patch *patch = &transport->patches.items[i];
        for (uint32_t next = patch->first_part; next != 0; next = transport->parts.items[next].next) {
            const patch_part *part = &transport->parts.items[next];
            const surface_colors mean = means[part->material];
            colors[i].albedo = add_scaled3(colors[i].albedo, mul3(mean.albedo, part->tint), 1 / patch->hit_count);
            colors[i].emission = add_scaled3(colors[i].emission, mean.emission, part->hit_count / patch->hit_count);
        }
        colors[i].albedo = min3(colors[i].albedo, splat3(1)); // More would grow with every bounce.
    }
    free(means);
    return colors;
}

typedef struct relighting {
    const transport *transport;
    const surface_colors *colors;
    light_sources sources;
    light_layer layer;
    int32_t *slots;                ///< Each probe's place in the layer, or -1.
    ARRAY(uint32_t) patches;       ///< Those whose probe is in the layer.
    float3 *direct;                ///< On each of those, over pi.
    float4 *radiance;              ///< Of every patch.
    float3 (*sky)[PROBE_MAX_RAYS]; ///< Along each ray of each set.
    ambient_cube *sky_cubes;       ///< For each probe: what it gets straight from the sky, with the fraction in w.
    bool uses_all_rays;
} relighting;

// As lamps.glsl has it, but a lamp close to a patch is spread out, or one sample's luck would light a room.
static float light_on_sample(const transport *transport, const light *source, const patch_sample *at,
                             float patch_size) {
    const bool is_sun = source->kind == LIGHT_SUN;
    const float3 offset =
        is_sun ? scale3(source->direction, -1) : sub3(sub3(source->position, transport->scene.center), at->position);
    const float distance2 = dot3(offset, offset);
    if (dot3(offset, at->normal) <= 0 || (!is_sun && source->range > 0 && distance2 >= square(source->range))) return 0;
    const float distance = sqrtf(distance2);
    const float3 toward = scale3(offset, 1 / distance);
    float strength = source->intensity * dot3(toward, at->normal);
    if (!is_sun) strength /= distance2 + square(patch_size) / (PI * PATCH_SAMPLES);
    if (!is_sun && source->range > 0) strength *= square(1 - square(distance2 / square(source->range)));
    if (source->kind == LIGHT_SPOT) {
        const float outer = cosf(source->outer_angle), ramp = maxf(cosf(source->inner_angle) - outer, 1e-5f);
        strength *= square(saturate((-dot3(source->direction, toward) - outer) / ramp));
    }
    if (strength == 0 || source->shadow == SHADOW_NONE) return strength;
    return wide_bvh_blocked(transport->scene.bvh, at->position, toward, is_sun ? INFINITY : distance) ? 0 : strength;
}

static void light_patches(void *context, size_t first, size_t end) {
    const relighting *job = context;
    for (size_t i = first; i < end; i++) {
        const patch *patch = &job->transport->patches.items[job->patches.items[i]];
        const float size = job->transport->tree.probes.items[patch->probe].cell_size;
        for (const light *source = job->sources.lights; source < job->sources.lights + job->sources.light_count;
             source++) {
            float sum = 0;
            for (int k = 0; k < patch->sample_count; k++)
                sum += light_on_sample(job->transport, source, &patch->samples[k], size);
            job->direct[i] = add_scaled3(job->direct[i], source->color, sum / (PI * (float)patch->sample_count));
        }
    }
}

// The least of the three colours' fractions, so that what is left over is never negative.
static float4 split_sky(float3 visible, float3 whole) {
    float fraction = 1;
    for (int c = 0; c < 3; c++)
        if (whole.at[c] > 0) fraction = minf(fraction, visible.at[c] / whole.at[c]);
    return with_w(visible, fraction);
}

static void gather_sky(void *context, size_t probe) {
    const relighting *job = context;
    const transport *transport = job->transport;
    const size_t set = ray_set_index(probe), count = transport->first_rays[probe + 1] - transport->first_rays[probe];
    if (count == 0) return;
    const uint32_t *seen = transport->seen + transport->first_rays[probe];
    rgb visible[CUBE_SIDES] = {0}, whole[CUBE_SIDES] = {0};
    for (size_t ray = 0; ray < count; ray++) {
        const float3 sky = job->sky[set][ray];
        const rgb all = {sky.x, sky.y, sky.z, 0}, part = all * (float)(seen[ray] == PATCH_SKY);
        for (int side = 0; side < CUBE_SIDES; side++) {
            whole[side] += all * transport->ray_sets[set].cosines[ray][side];
            visible[side] += part * transport->ray_sets[set].cosines[ray][side];
        }
    }
    for (int side = 0; side < CUBE_SIDES; side++) {
        const float scale = ray_set_scales(&transport->ray_sets[set], count)[side];
        const rgb a = visible[side] * scale, b = whole[side] * scale;
        float4 *made = &job->sky_cubes[probe].sides[side];
        *made = split_sky(f3(a[0], a[1], a[2]), f3(b[0], b[1], b[2]));
        job->layer.cubes[probe].sides[side] =
            with_w(max3(add_scaled3(made->xyz, f3(b[0], b[1], b[2]), -made->w), splat3(0)), made->w);
    }
}

static void light_by_sky(relighting *job, workers *pool) {
    const frame_environment *environment = job->sources.environment;
    const float cosine = cosf(environment->rotation), sine = sinf(environment->rotation);
    job->sky = allocate(PROBE_RAY_SETS, sizeof *job->sky);
    for (int set = 0; environment->lighting && set < PROBE_RAY_SETS; set++) {
        for (int ray = 0; ray < PROBE_MAX_RAYS; ray++) {
            const float3 d = job->transport->ray_sets[set].directions[ray];
            const float3 turned = f3(cosine * d.x - sine * d.z, d.y, sine * d.x + cosine * d.z);
            const image *panorama = job->sources.blurred_sky;
            job->sky[set][ray] = mul3(environment->tint, panorama ? panorama_sample(panorama, turned) : splat3(1));
        }
    }
    workers_run(pool, job->layer.count, gather_sky, job);
    free(job->sky);
}

/// `bounced` is what the probes get from the patches.
typedef struct gathering {
    const relighting *job;
    ambient_cube *bounced;
} gathering;

static void gather_patches(void *context, size_t first, size_t end) {
    const gathering *step = context;
    const transport *transport = step->job->transport;
    const rgb *radiance = (const rgb *)step->job->radiance;
    for (size_t slot = first; slot < end; slot++) {
        const size_t probe = step->job->layer.probes[slot];
        const size_t all = transport->first_rays[probe + 1] - transport->first_rays[probe];
        if (all == 0) continue;
        const size_t count = step->job->uses_all_rays ? all : PROBE_FIRST_RAYS;
        const ray_set *set = &transport->ray_sets[ray_set_index(probe)];
        const uint32_t *seen = transport->seen + transport->first_rays[probe];
        rgb sums[CUBE_SIDES] = {0};
        for (size_t ray = 0; ray < count; ray++)
            for (int side = 0; side < CUBE_SIDES; side++) sums[side] += radiance[seen[ray]] * set->cosines[ray][side];
        for (int side = 0; side < CUBE_SIDES; side++)
            *(rgb *)&step->bounced[slot].sides[side] = sums[side] * ray_set_scales(set, count)[side];
    }
}

// As irradiance_volume.glsl has it.
static float3 light_toward(const ambient_cube *cube, float3 normal) {
    float3 sum = {0};
    for (int side = 0; side < CUBE_SIDES; side++) {
        const float along = side % 2 ? -normal.at[side / 2] : normal.at[side / 2];
        sum = add_scaled3(sum, cube->sides[side].xyz, 0.5f * along * (along + 1));
    }
    return max3(sum, splat3(0));
}

static void reflect_light(void *context, size_t first, size_t end) {
    const gathering *step = context;
    const relighting *job = step->job;
    for (size_t i = first; i < end; i++) {
        const uint32_t index = job->patches.items[i];
        const patch *patch = &job->transport->patches.items[index];
        const float3 normal = patch->samples[0].normal;
        float3 arriving = add3(job->direct[i], light_toward(&step->bounced[job->slots[patch->probe]], normal));
        if (job->sky_cubes) arriving = add3(arriving, light_toward(&job->sky_cubes[patch->probe], normal));
        const float3 emission = job->sources.environment ? job->colors[index].emission : splat3(0);
        job->radiance[index].xyz = add3(emission, mul3(job->colors[index].albedo, arriving));
    }
}

// 1 within a lone lamp's range, and 0 from twice that.
static float reach_weight(const relighting *job, const irradiance_probe *probe) {
    const light *lamp = job->sources.lights;
    if (job->sources.environment || job->sources.light_count != 1 || lamp->kind == LIGHT_SUN || lamp->range == 0)
        return 1;
    const float distance = distance3(add3(probe->position, job->transport->scene.center), lamp->position);
    return 1 - smoothstep(1, 2, distance / lamp->range);
}

static void select_probes(relighting *job) {
    const transport *transport = job->transport;
    const size_t count = transport->tree.probes.count;
    job->slots = allocate(count, sizeof *job->slots);
    job->layer.probes = allocate(count, sizeof *job->layer.probes);
    for (uint32_t i = 0; i < count; i++) {
        const bool is_reached = reach_weight(job, &transport->tree.probes.items[i]) > 0;
        job->slots[i] = is_reached ? (int32_t)job->layer.count : -1;
        if (is_reached) job->layer.probes[job->layer.count++] = i;
    }
    for (uint32_t i = PATCH_BLACK + 1; i < transport->patches.count; i++)
        if (job->slots[transport->patches.items[i].probe] >= 0) PUSH(job->patches, i);
}

light_layer relight(const transport *transport, const surface_colors *colors, light_sources sources, workers *pool) {
    relighting job = {transport, colors, .sources = sources};
    select_probes(&job);
    const size_t count = job.layer.count;
    job.layer.cubes = allocate(count, sizeof *job.layer.cubes);
    job.direct = allocate(job.patches.count, sizeof *job.direct);
    job.radiance = allocate(transport->patches.count, sizeof *job.radiance);
    gathering step = {&job, allocate(count, sizeof *step.bounced)};
    workers_run_ranges(pool, job.patches.count, light_patches, &job);
    if (sources.environment) {
        job.sky_cubes = allocate(count, sizeof *job.sky_cubes);
        light_by_sky(&job, pool);
        EACH(index, job.patches)
            job.radiance[*index].xyz = colors[*index].emission; // It is direct light, as the sky's is.
        workers_run_ranges(pool, count, gather_patches, &step);
    }
    for (int bounce = 1; bounce <= sources.bounces; bounce++) {
        job.uses_all_rays = sources.environment && bounce == sources.bounces; // The later bounces blur the earlier.
        workers_run_ranges(pool, job.patches.count, reflect_light, &step);
        workers_run_ranges(pool, count, gather_patches, &step);
    }
    for (size_t slot = 0; slot < count; slot++) {
        const float weight = reach_weight(&job, &transport->tree.probes.items[job.layer.probes[slot]]);
        float4 *sides = job.layer.cubes[slot].sides;
        for (int side = 0; side < CUBE_SIDES; side++)
            sides[side] = add_scaled4(sides[side], step.bounced[slot].sides[side], weight);
    }
    free(step.bounced);
    free(job.slots);
    free(job.patches.items);
    free(job.direct);
    free(job.radiance);
    free(job.sky_cubes);
    return job.layer;
}

void light_layer_free(light_layer *layer) {
    free(layer->probes);
    free(layer->cubes);
    *layer = (light_layer){0};
}
