#include "render/bounce/transport.h"

#include "render/bounce/probe_visibility.h"

enum { BATCH_PROBES = 256 };

typedef struct ray_result {
    wide_hit hit;
    int probe; ///< The one nearest to the hit, or -1.
    bool is_seen;
} ray_result;

typedef struct bake {
    transport *transport;
    wide_hit (*first_hits)[PROBE_FIRST_RAYS];
    float *enclosures;
    uint32_t (*patches)[CUBE_SIDES]; ///< Of each probe. PATCH_SKY until it has one.
    size_t batch_start;
    ray_result (*batch)[PROBE_MAX_RAYS];
} bake;

static const ray_set *rays_of(const transport *transport, size_t probe) {
    return &transport->ray_sets[ray_set_index(probe)];
}

static size_t ray_count(const transport *transport, size_t probe) {
    return transport->first_rays[probe + 1] - transport->first_rays[probe];
}

static void find_visibility(void *context, size_t probe) {
    const bake *job = context;
    const transport *transport = job->transport;
    job->enclosures[probe] = probe_find_visibility(&transport->tree.probes.items[probe], &transport->scene,
                                                   rays_of(transport, probe), job->first_hits[probe]);
}

// A probe indoors has the greater need of rays, since its light comes from small places.
static float need_of_rays(const bake *job, size_t probe) {
    const float indoors = 0.75f, enclosure = job->enclosures[probe];
    return enclosure > indoors ? 4 : enclosure > 0;
}

static void count_rays(const bake *job, size_t extra_rays) {
    const transport *transport = job->transport;
    const size_t count = transport->tree.probes.count;
    float total_need = 1;
    for (size_t i = 0; i < count; i++) total_need += need_of_rays(job, i);
    for (size_t i = 0; i < count; i++) {
        const float lots = roundf((float)extra_rays * need_of_rays(job, i) / (total_need * PROBE_FIRST_RAYS));
        const size_t rays = (size_t)minf((1 + lots) * PROBE_FIRST_RAYS, PROBE_MAX_RAYS);
        transport->first_rays[i + 1] =
            transport->first_rays[i] + (transport->tree.probes.items[i].is_buried ? 0 : rays);
    }
}

static patch_sample sample_at(const transport *transport, size_t probe, size_t ray, wide_hit hit) {
    const float3 direction = rays_of(transport, probe)->directions[ray];
    const float3 normal = transport->scene.triangles.items[hit.triangle].normal;
    return (patch_sample){add_scaled3(transport->tree.probes.items[probe].position, direction, hit.distance),
                          .normal = scale3(normal, dot3(normal, direction) > 0 ? -1 : 1)};
}

static void trace_probe(void *context, size_t index) {
    const bake *job = context;
    const transport *transport = job->transport;
    const size_t probe = job->batch_start + index;
    for (size_t ray = 0; ray < ray_count(transport, probe); ray++) {
        ray_result *result = &job->batch[index][ray];
        result->hit = ray < PROBE_FIRST_RAYS
                          ? job->first_hits[probe][ray]
                          : wide_bvh_nearest(transport->scene.bvh, transport->tree.probes.items[probe].position,
                                             rays_of(transport, probe)->directions[ray], INFINITY);
        if (result->hit.distance == INFINITY) continue;
        const patch_sample at = sample_at(transport, probe, ray, result->hit);
        result->probe = probe_octree_nearest(&transport->tree, at.position, at.normal, &result->is_seen);
    }
}

static void add_to_part(transport *transport, patch *patch, const static_triangle *met) {
    uint32_t index = patch->first_part;
    while (index != 0 && transport->parts.items[index].material != met->material)
        index = transport->parts.items[index].next;
    if (index == 0) {
        PUSH(transport->parts, (patch_part){met->material, .next = patch->first_part});
        index = patch->first_part = (uint32_t)transport->parts.count - 1;
    }
    patch_part *part = &transport->parts.items[index];
    part->tint = add3(part->tint, met->tint);
    part->hit_count++;
    patch->hit_count++;
}

static void offer_sample(patch *patch, patch_sample sample) {
    if (patch->sample_count == PATCH_SAMPLES && sample.rank >= patch->samples[PATCH_SAMPLES - 1].rank) return;
    int at = patch->sample_count < PATCH_SAMPLES ? patch->sample_count++ : PATCH_SAMPLES - 1;
    for (; at > 0 && patch->samples[at - 1].rank > sample.rank; at--) patch->samples[at] = patch->samples[at - 1];
    patch->samples[at] = sample;
}

static int cube_side(float3 normal) {
    const float3 size = abs3(normal);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    return 2 * axis + (normal.at[axis] < 0);
}

// Returns the patch that the ray sees. A sample's rank is random, but short rays come later, since they crowd under
// their probe, and last come points that the patch's probe does not see, which may lie beyond a wall.
static uint32_t record_ray(const bake *job, size_t probe, size_t ray, const ray_result *result) {
    transport *transport = job->transport;
    if (result->hit.distance == INFINITY) return PATCH_SKY;
    if (result->probe < 0) return PATCH_BLACK;
    patch_sample sample = sample_at(transport, probe, ray, result->hit);
    uint32_t *index = &job->patches[result->probe][cube_side(sample.normal)];
    if (*index == PATCH_SKY) {
        *index = (uint32_t)transport->patches.count;
        PUSH(transport->patches, (patch){.probe = (uint32_t)result->probe});
    } else if (ray >= 2 * (size_t)PROBE_FIRST_RAYS) {
        return *index; // The first rays tell enough about it.
    }
    const float size = transport->tree.probes.items[result->probe].cell_size;
    sample.position = add_scaled3(sample.position, sample.normal, 2e-3f * size + 1e-6f * transport->tree.size);
    sample.rank = (uint32_t)(hash_mix(probe, ray) >> 34) | (uint32_t)(result->hit.distance < size) << 30 |
                  (uint32_t)!result->is_seen << 31;
    offer_sample(&transport->patches.items[*index], sample);
    add_to_part(transport, &transport->patches.items[*index], &transport->scene.triangles.items[result->hit.triangle]);
    return *index;
}

// Rays are traced in parallel and recorded in order, so that the patches are the same on any number of threads.
static void find_patches(bake *job, workers *pool) {
    transport *transport = job->transport;
    const size_t count = transport->tree.probes.count;
    PUSH(transport->parts, (patch_part){0});
    for (int i = PATCH_SKY; i <= PATCH_BLACK; i++) PUSH(transport->patches, (patch){0});
    for (job->batch_start = 0; job->batch_start < count; job->batch_start += BATCH_PROBES) {
        const size_t start = job->batch_start, end = start + BATCH_PROBES < count ? start + BATCH_PROBES : count;
        workers_run(pool, end - start, trace_probe, job);
        for (size_t probe = start; probe < end; probe++)
            for (size_t ray = 0; ray < ray_count(transport, probe); ray++)
                transport->seen[transport->first_rays[probe] + ray] =
                    record_ray(job, probe, ray, &job->batch[probe - start][ray]);
    }
    EACH(each, transport->patches)
        while (each->sample_count > 1 && each->samples[each->sample_count - 1].rank >> 31) each->sample_count--;
}

bool transport_build(transport *transport, const frame *frame, int probes, workers *pool, report *report) {
    enum { EXTRA_RAYS_A_PROBE = 256 };
    const float large_scene = 60000, max_growth = 2.5f; // One of that many triangles gets twice the probes.
    *transport = (struct transport){0};
    if (!static_scene_build(&transport->scene, frame, report)) return false;
    if (transport->scene.triangles.count == 0) return true;
    const float growth = minf(1 + (float)transport->scene.triangles.count / large_scene, max_growth);
    probe_octree_build(&transport->tree, &transport->scene, (size_t)(growth * (float)probes), pool);

    const size_t count = transport->tree.probes.count;
    transport->ray_sets = ray_sets_create();
    transport->first_rays = allocate(count + 1, sizeof *transport->first_rays);
    bake job = {transport, allocate(count, sizeof *job.first_hits), allocate(count, sizeof *job.enclosures),
                allocate(count, sizeof *job.patches), .batch = allocate(BATCH_PROBES, sizeof *job.batch)};
    workers_run(pool, count, find_visibility, &job);
    count_rays(&job, (size_t)probes * EXTRA_RAYS_A_PROBE);
    transport->seen = allocate(transport->first_rays[count], sizeof *transport->seen);
    find_patches(&job, pool);
    free(job.first_hits);
    free(job.enclosures);
    free(job.patches);
    free(job.batch);
    return true;
}

void transport_free(transport *transport) {
    static_scene_free(&transport->scene);
    probe_octree_free(&transport->tree);
    free(transport->ray_sets);
    free(transport->first_rays);
    free(transport->seen);
    free(transport->patches.items);
    free(transport->parts.items);
    *transport = (struct transport){0};
}
