#include "scene/query/query.h"

#include "motion/collision.h"

typedef struct search {
    scene *scene;
    const scene_query *query;
    box_visitor *test;  ///< For a triangle.
    hit_list *overlaps; ///< Null for a cast.
    query_hit best;
    report *report;
    bool failed;

    // Of the surface in hand.
    const query_surface *surface;
    collider placed;
    box_cast path; ///< In its own space.
} search;

static bool is_wanted(const search *job, const query_surface *surface) {
    const object *owner = surface_owner(surface, &job->scene->handles);
    return owner && (!job->query->accepts || job->query->accepts(owner, surface->owner, job->query->user));
}

// A tie goes by the handle, so that the answer does not depend on which BVHs have been built.
static int nearest_first(const void *left, const void *right) {
    const query_hit *a = left, *b = right;
    if (a->distance != b->distance) return a->distance < b->distance ? -1 : 1;
    if (a->owner != b->owner) return a->owner < b->owner ? -1 : 1;
    return (a->copy > b->copy) - (a->copy < b->copy);
}

static void offer(search *job, float distance, float3 point, float3 normal) {
    const query_hit hit = {job->surface->owner, job->surface->copy, distance, point, normal};
    if (!job->best.owner || nearest_first(&hit, &job->best) < 0) job->best = hit;
}

// Möller and Trumbore's test, a little generous so that no ray slips through a shared edge. Distances are the same in
// the surface's space, where the direction is not of unit length.
static float test_ray(uint32_t triangle, float limit, void *user) {
    const float slack = 1e-5f;
    search *job = user;
    float3 corners[3];
    surface_triangle(&job->scene->index, job->surface, triangle, corners);
    const float3 side = sub3(corners[1], corners[0]), other = sub3(corners[2], corners[0]);
    const float3 from = sub3(job->path.origin, corners[0]), p = cross3(job->path.direction, other),
                 q = cross3(from, side);
    const float scale = 1 / dot3(side, p), u = dot3(from, p) * scale, v = dot3(job->path.direction, q) * scale;
    const float distance = dot3(other, q) * scale;
    if (!(u >= -slack && v >= -slack && u + v <= 1 + slack && distance > 0 && distance <= limit)) return limit;
    const float3 at = add_scaled3(job->path.origin, job->path.direction, distance), along = job->query->direction;
    const matrix for_normals = matrix_transpose(&job->placed.inverse);
    float3 normal = job->surface->field ? heightfield_normal(job->surface->field, f2(at.x, at.z))
                                        : cross3(normalize3(side), normalize3(other));
    normal = normalize3(transform_direction(&for_normals, normal));
    offer(job, distance, add_scaled3(job->query->shape.center, along, distance),
          scale3(normal, dot3(normal, along) > 0 ? -1 : 1));
    return distance;
}

// A capsule is tested in the world's space, where it is round.
static void world_triangle(const search *job, uint32_t triangle, float3 corners[3]) {
    surface_triangle(&job->scene->index, job->surface, triangle, corners);
    for (int i = 0; i < 3; i++) corners[i] = transform_point(&job->placed.transform, corners[i]);
}

static float test_sweep(uint32_t triangle, float limit, void *user) {
    search *job = user;
    float3 corners[3];
    world_triangle(job, triangle, corners);
    approach touch;
    const float distance = capsule_sweep(job->query->shape, job->query->direction, limit, corners, &touch);
    if (distance <= limit) offer(job, distance, touch.point, touch.normal);
    return minf(distance, limit);
}

static float test_overlap(uint32_t triangle, float limit, void *user) {
    search *job = user;
    float3 corners[3];
    world_triangle(job, triangle, corners);
    const approach touch = capsule_approach(job->query->shape, corners);
    if (touch.gap <= 0) offer(job, touch.gap, touch.point, touch.normal);
    return limit;
}

static void finish_surface(search *job) {
    if (!job->overlaps || !job->best.owner) return;
    PUSH(*job->overlaps, job->best);
    job->best = (query_hit){0};
}

static box_cast path_in_world(const scene_query *query) {
    return (box_cast){query->shape.center, query->direction,
                      add3(abs3(query->shape.half_axis), splat3(query->shape.radius)), .limit = query->length};
}

static float search_surface(uint32_t which, float limit, void *user) {
    search *job = user;
    surface_index *index = &job->scene->index;
    const box3 bounds = index->boxes.items[which];
    box_cast path = path_in_world(job->query);
    path.limit = limit;
    job->surface = &index->surfaces.items[which];
    if (job->failed || box_cast_entry(&path, bounds) == INFINITY || !is_wanted(job, job->surface)) return limit;
    const float far_side = distance3(path.origin, box_center(bounds)) + box_radius(bounds) + length3(path.half_size);
    collider_place(&job->placed, &job->surface->transform);
    job->path = collider_path(&job->placed, job->query->shape, path.direction, minf(limit, 1.01f * far_side));
    job->failed = !surface_trace(index, job->surface, job->path, job->test, job, job->report);
    finish_surface(job);
    return job->best.owner ? job->best.distance : limit;
}

static void search_ocean(search *job, const query_surface *ocean) {
    const capsule shape = job->query->shape;
    const float level = ocean->transform.column[3].y, side = shape.center.y < level ? -1 : 1;
    const float3 nearest_end = add_scaled3(shape.center, shape.half_axis, shape.half_axis.y * side > 0 ? -1 : 1);
    const float gap = (nearest_end.y - level) * side - shape.radius, closing = -job->query->direction.y * side;
    const float distance = job->overlaps ? gap : maxf(gap, 0) / closing;
    const bool touches = job->overlaps ? gap <= 0 : closing > 0 && distance <= job->query->length;
    if (!touches || !is_wanted(job, ocean)) return;
    const float3 end = add_scaled3(nearest_end, job->query->direction, distance);
    job->surface = ocean;
    offer(job, distance, f3(end.x, level, end.z), f3(0, side, 0));
    finish_surface(job);
}

static bool run_search(search *job) {
    surface_index_trace(&job->scene->index, path_in_world(job->query), search_surface, job);
    EACH(ocean, job->scene->index.oceans) search_ocean(job, ocean);
    return !job->failed;
}

bool scene_cast(scene *scene, const scene_query *query, query_hit *hit, report *report) {
    search job = {scene, query, query->shape.radius > 0 ? test_sweep : test_ray, .report = report};
    const bool ok = run_search(&job);
    *hit = job.best;
    return ok;
}

static int by_copy(const void *left, const void *right) {
    const query_hit *a = left, *b = right;
    if (a->owner != b->owner) return a->owner < b->owner ? -1 : 1;
    return a->copy != b->copy ? (a->copy < b->copy ? -1 : 1) : nearest_first(a, b);
}

bool scene_overlap(scene *scene, const scene_query *query, hit_list *hits, report *report) {
    const scene_query at_rest = {query->shape, .accepts = query->accepts, .user = query->user};
    if (!run_search(&(search){scene, &at_rest, test_overlap, hits, .report = report})) return false;
    if (hits->count == 0) return true;
    qsort(hits->items, hits->count, sizeof *hits->items, by_copy); // A model has a surface for each of its parts.
    size_t kept = 1;
    for (const query_hit *hit = hits->items + 1; hit < hits->items + hits->count; hit++)
        if (hit->owner != hits->items[kept - 1].owner || hit->copy != hits->items[kept - 1].copy)
            hits->items[kept++] = *hit;
    hits->count = kept;
    qsort(hits->items, hits->count, sizeof *hits->items, nearest_first);
    return true;
}
