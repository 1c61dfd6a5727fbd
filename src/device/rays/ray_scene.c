#include "device/rays/ray_scene.h"

#include "base/hash.h"
#include "base/map.h"
#include "device/cpu/cpu.h"
#include "device/cpu/kernel_set.h"
#include "device/rays/embree.h"

#include <assert.h>

// A ray through an instance costs more, so copies share a BVH only once they have this many triangles in all.
enum { MIN_SHARED_TRIANGLES = 1 << 16 };

/// The triangles that some draws have in common.
typedef struct shape {
    size_t vertex_count, rigid_copies;
    float3 *positions; ///< In their own space, if rigid copies share them.
    size_t number;     ///< Embree's.
} shape;

typedef struct ray_draw {
    recorded_draw recorded;
    ray_pipeline pipeline;
    shape *shape;
} ray_draw;

typedef struct ray_instance {
    const float3 *positions;
    const uint32_t *indices;
    uint32_t draw;
    bool is_copy; ///< Its positions are its shape's.
} ray_instance;

struct ray_scene {
    device *device;
    const kernel_set *kernels;
    embree *bvh;
    ARRAY(ray_draw) draws;
    ARRAY(instance_data) instance_data;
    ARRAY(ray_instance) instances;
    map shapes;
    ARRAY(void *) memory;
    unsigned unfiltered_kinds; ///< The kinds of ray that meet everything on their way.
};

ray_scene *ray_scene_create(device *device, report *report) {
    assert(device_describe(device)->kind == DEVICE_CPU);
    embree *bvh = embree_create(report);
    const ray_scene made = {device, cpu_device_kernels(device), bvh, .unfiltered_kinds = ~0u};
    return bvh ? copy_bytes(&made, sizeof made) : NULL;
}

void ray_scene_destroy(ray_scene *scene) {
    if (!scene) return;
    embree_destroy(scene->bvh);
    EACH(block, scene->memory) free(*block);
    map_free(&scene->shapes, free);
    free(scene->memory.items);
    free(scene->draws.items);
    free(scene->instance_data.items);
    free(scene->instances.items);
    free(scene);
}

static void *keep(ray_scene *scene, void *block) { return PUSH(scene->memory, block); }

// The device's own copies last only until its next draw.
static const bound_shader *keep_shader(ray_scene *scene, const bound_shader *bound) {
    const shader *described = scene->device->shader;
    const bound_shader *last = scene->draws.count ? scene->draws.items[scene->draws.count - 1].recorded.shader : NULL;
    bound_shader *kept = keep(scene, copy_bytes(bound, sizeof *bound));
    for (int i = 0; i < described->group_count; i++) {
        const size_t size = described->groups[i]->size;
        const bool is_same =
            last && last->program == bound->program && memcmp(last->inputs[i], bound->inputs[i], size) == 0;
        kept->inputs[i] = is_same ? last->inputs[i] : keep(scene, copy_bytes(bound->inputs[i], size));
    }
    return kept;
}

static shape *shape_of(ray_scene *scene, const recorded_draw *draw) {
    const uint64_t key = hash_mix(hash_mix(0, (uintptr_t)draw->indices), draw->primitive_count);
    shape *found = map_get(&scene->shapes, key);
    if (found) return found;
    found = map_add(&scene->shapes, key, NEW(shape));
    for (size_t i = 0; i < (size_t)draw->primitive_count * 3; i++)
        if (draw->indices->indices[i] >= found->vertex_count) found->vertex_count = draw->indices->indices[i] + 1;
    return found;
}

void ray_scene_draw(ray_scene *scene, const ray_pipeline *pipeline, const geometry *geometry) {
    if (device_has_failed(scene->device)) return;
    ray_draw draw = {cpu_device_describe_draw(scene->device, geometry), *pipeline, NULL};
    assert(draw.recorded.indices->primitive == PRIMITIVE_TRIANGLES && draw.recorded.primitive_count > 0);
    draw.recorded.shader = keep_shader(scene, draw.recorded.shader);
    draw.shape = shape_of(scene, &draw.recorded);
    if (pipeline->is_rigid) draw.shape->rigid_copies += geometry->instance_count;
    for (size_t i = 0; i < geometry->instance_count; i++) {
        PUSH(scene->instance_data, geometry->instances[i]);
        PUSH(scene->instances, (ray_instance){NULL, draw.recorded.indices->indices, .draw = scene->draws.count});
    }
    scene->unfiltered_kinds &= pipeline->alpha_test ? 0 : pipeline->front_mask & pipeline->back_mask;
    PUSH(scene->draws, draw);
}

static bool add_instance(ray_scene *scene, size_t number, report *report) {
    ray_instance *instance = &scene->instances.items[number];
    const instance_data *data = &scene->instance_data.items[number];
    const ray_draw *draw = &scene->draws.items[instance->draw];
    shape *shape = draw->shape;
    const size_t triangles = draw->recorded.primitive_count;
    instance->is_copy =
        draw->pipeline.is_rigid && shape->rigid_copies > 1 && shape->rigid_copies * triangles >= MIN_SHARED_TRIANGLES;
    if (!instance->is_copy || !shape->positions) {
        float3 *positions = keep(scene, try_allocate(shape->vertex_count + 1, sizeof *positions, report));
        if (!positions) return false;
        const embree_mesh mesh = {positions, instance->indices, shape->vertex_count, triangles};
        if (!instance->is_copy) {
            scene->kernels->place_vertices(&draw->recorded, data, shape->vertex_count, positions);
            instance->positions = positions;
            embree_add_mesh(scene->bvh, &mesh);
            return true;
        }
        assert(draw->recorded.streams[0].components == 3);
        shape->positions = memcpy(positions, draw->recorded.streams[0].floats, shape->vertex_count * sizeof *positions);
        shape->number = embree_add_shape(scene->bvh, &mesh);
    }
    instance->positions = shape->positions;
    embree_add_copy(scene->bvh, shape->number, data->vectors);
    return true;
}

bool ray_scene_build(ray_scene *scene, report *report) {
    if (!device_check(scene->device, report)) return false;
    for (size_t i = 0; i < scene->instances.count; i++)
        if (!add_instance(scene, i, report)) return false;
    return embree_build(scene->bvh, report);
}

static const ray_draw *draw_of(const ray_scene *scene, uint32_t instance) {
    return &scene->draws.items[scene->instances.items[instance].draw];
}

static inline float3 corner_of(const ray_scene *scene, uint32_t instance, uint32_t triangle, int corner) {
    const ray_instance *placed = &scene->instances.items[instance];
    const float4 *rows = scene->instance_data.items[instance].vectors;
    const float3 *stored = &placed->positions[placed->indices[(size_t)triangle * 3 + corner]];
    const float3 p = f3(stored->x, stored->y, stored->z);
    if (!placed->is_copy) return p;
    return f3(dot3(rows[0].xyz, p) + rows[0].w, dot3(rows[1].xyz, p) + rows[1].w, dot3(rows[2].xyz, p) + rows[2].w);
}

void ray_scene_corners(const ray_scene *scene, uint32_t instance, uint32_t triangle, float3 corners[3]) {
    for (int i = 0; i < 3; i++) corners[i] = corner_of(scene, instance, triangle, i);
}

// Rounding moves a triangle in proportion to its coordinates: mostly to those along its normal.
static float clearance_of(const float3 corners[3], float3 normal) {
    const float3 largest = max3(max3(abs3(corners[0]), abs3(corners[1])), abs3(corners[2]));
    return 8e-6f * dot3(abs3(normal), largest) + 3e-7f * max_component3(largest);
}

static void describe_hit(const ray_scene *scene, const embree_hit *found, const ray *ray, ray_hit *hit) {
    const float min_cosine = 0.01f;
    const float3 corners[3] = {corner_of(scene, found->instance, found->triangle, 0),
                               corner_of(scene, found->instance, found->triangle, 1),
                               corner_of(scene, found->instance, found->triangle, 2)};
    const float3 first = sub3(corners[1], corners[0]), second = sub3(corners[2], corners[0]);
    const float3 across = cross3(first, second);
    const float inverse_area = 1 / length3(across), inverse_first = 1 / length3(first);
    const float cosine = dot3(across, ray->direction) * inverse_area, side = cosine < 0 ? 1 : -1;
    hit->instance = found->instance;
    hit->triangle = found->triangle;
    hit->weights = found->weights;
    hit->distance = found->distance;
    hit->position = add_scaled3(add_scaled3(corners[0], first, found->weights.x), second, found->weights.y);
    hit->normal = scale3(across, side * inverse_area);
    hit->clearance = clearance_of(corners, hit->normal);
    hit->is_front = (cosine < 0) != draw_of(scene, found->instance)->pipeline.clockwise;
    hit->frag_coord = f2(0, 0);
    // The footprint is a square with the area of the cone's ellipse. Its x runs along the first edge.
    const float width = (ray->width + ray->spread * found->distance) / sqrtf(maxf(fabsf(cosine), min_cosine));
    const float rise = side * width * inverse_area * inverse_first;
    hit->weight_slopes[0] = f2(width * inverse_first, 0);
    hit->weight_slopes[1] = f2(-rise * dot3(first, second), rise * dot3(first, first));
}

ray_hit ray_scene_aim(const ray_scene *scene, uint32_t instance, uint32_t triangle, float2 weights, float3 origin,
                      float width) {
    float3 corners[3];
    ray_scene_corners(scene, instance, triangle, corners);
    const float3 target = add_scaled3(mix3(corners[0], corners[1], weights.x), sub3(corners[2], corners[0]), weights.y);
    const ray aimed = {origin, normalize3(sub3(target, origin)), .width = width};
    ray_hit hit;
    describe_hit(scene, &(embree_hit){instance, triangle, weights, distance3(target, origin)}, &aimed, &hit);
    return hit;
}

typedef struct ray_query {
    const ray_scene *scene;
    const ray *ray;
    unsigned passed;
} ray_query;

static bool ray_meets(void *context, const embree_hit *found) {
    ray_query *query = context;
    const ray_draw *draw = draw_of(query->scene, found->instance);
    const ray_pipeline *pipeline = &draw->pipeline;
    const unsigned kind = query->ray->kind;
    if (pipeline->front_mask & pipeline->back_mask & kind && !pipeline->alpha_test) return true;
    const unsigned either = pipeline->front_mask | pipeline->back_mask;
    if (!(either & kind)) {
        query->passed |= either;
        return false;
    }
    ray_hit hit;
    describe_hit(query->scene, found, query->ray, &hit);
    if (!((hit.is_front ? pipeline->front_mask : pipeline->back_mask) & kind)) return false;
    return !pipeline->alpha_test ||
           query->scene->kernels->covers_hit(&draw->recorded, query->scene->instance_data.items, &hit);
}

static embree_filter filter_for(ray_query *query) {
    return (embree_filter){query->scene->unfiltered_kinds & query->ray->kind ? NULL : ray_meets, query};
}

bool ray_scene_intersect(const ray_scene *scene, const ray *ray, ray_hit *hit) {
    ray_query query = {scene, ray, 0};
    embree_hit found;
    if (!embree_intersect(scene->bvh, ray, filter_for(&query), &found)) return false;
    describe_hit(scene, &found, ray, hit);
    return true;
}

bool ray_scene_is_blocked(const ray_scene *scene, const ray *ray, unsigned *passed) {
    ray_query query = {scene, ray, 0};
    const bool is_blocked = embree_is_blocked(scene->bvh, ray, filter_for(&query));
    *passed = query.passed;
    return is_blocked;
}

typedef struct sorted_hits {
    ray_hit *hits[RAY_BATCH_SIZE];
    uint32_t draws[RAY_BATCH_SIZE];
} sorted_hits;

// One pass of a radix sort.
static void sort_by_byte(const sorted_hits *from, sorted_hits *to, int count, int shift) {
    int starts[257] = {0};
    for (int i = 0; i < count; i++) starts[(from->draws[i] >> shift & 255) + 1]++;
    for (int i = 0; i < 256; i++) starts[i + 1] += starts[i];
    for (int i = 0; i < count; i++) {
        const int place = starts[from->draws[i] >> shift & 255]++;
        to->hits[place] = from->hits[i];
        to->draws[place] = from->draws[i];
    }
}

void ray_scene_shade(const ray_scene *scene, ray_hit *const *hits, int count) {
    assert(count <= RAY_BATCH_SIZE);
    if (count == 0) return;
    sorted_hits lists[2];
    for (int i = 0; i < count; i++) {
        lists[0].hits[i] = hits[i];
        lists[0].draws[i] = scene->instances.items[hits[i]->instance].draw;
    }
    int pass = 0;
    for (; (scene->draws.count - 1) >> 8 * pass; pass++)
        sort_by_byte(&lists[pass % 2], &lists[1 - pass % 2], count, 8 * pass);
    const sorted_hits *sorted = &lists[pass % 2];
    for (int first = 0, end = 0; first < count; first = end) {
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it cannot see that the sort fills them.
        while (end < count && sorted->draws[end] == sorted->draws[first]) end++;
        scene->kernels->shade_hits(&scene->draws.items[sorted->draws[first]].recorded, scene->instance_data.items,
                                   sorted->hits + first, end - first);
    }
}

void ray_scene_compute(const ray_scene *scene, shader_call call, int count, shader_output *outputs) {
    bound_shader bound = {.program = call.shader->cpu_programs[scene->kernels->isa]};
    memcpy(bound.inputs, call.groups, sizeof bound.inputs);
    scene->kernels->shade_items(&bound, count, outputs);
}
