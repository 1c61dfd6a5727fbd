#include "motion/collision.h"

#include <assert.h>

/// Searches reach this much farther, in metres, to cover the rounding of a change of space.
static const float MARGIN = 1e-3f;
/// Relative. A chain of rotations leaves about this much apparent shear.
static const float UNIFORM_SCALE_TOLERANCE = 1e-4f;
/// The scale given to an axis that has none: too thin to notice, and enough to invert.
static const float SHEET_THICKNESS = 1e-4f;
/// Below this, a transform's inverse is too near overflow.
static const float MIN_DETERMINANT = 1e-30f;

static bool is_scaled_evenly(const matrix *m) {
    float scale_squared = dot3(m->column[0].xyz, m->column[0].xyz), error = 0;
    for (int i = 0; i < 3; i++) {
        float3 axis = m->column[i].xyz;
        error += fabsf(dot3(axis, axis) - scale_squared) + fabsf(dot3(axis, m->column[(i + 1) % 3].xyz));
    }
    return error <= UNIFORM_SCALE_TOLERANCE * scale_squared;
}

/// A sheet may be scaled to nothing across itself. Its transform then needs some thickness to be inverted.
static matrix thickened(matrix m) {
    for (int i = 0; i < 3; i++) {
        if (dot3(m.column[i].xyz, m.column[i].xyz) > 0) continue;
        m.column[i].xyz =
            scale3(normalize3(cross3(m.column[(i + 1) % 3].xyz, m.column[(i + 2) % 3].xyz)), SHEET_THICKNESS);
    }
    return m;
}

void collider_place(collider *collider, const matrix *transform) {
    collider->transform = thickened(*transform);
    collider->inverse = matrix_inverse(&collider->transform);
    collider->keeps_shape = is_scaled_evenly(transform);
    const matrix *m = &collider->transform;
    bool has_volume = fabsf(dot3(m->column[0].xyz, cross3(m->column[1].xyz, m->column[2].xyz))) > MIN_DETERMINANT;
    collider->bounds = box_empty();
    if (has_volume && collider->heights) collider->bounds = box_transform(height_quadtree_bounds(collider->heights), m);
    if (has_volume && collider->triangles && collider->triangles->tree.nodes)
        collider->bounds = box_transform(collider->triangles->tree.nodes->bounds, m);
}

void collision_add(collision_world *world, const triangle_bvh *triangles, const height_quadtree *heights,
                   const matrix *transform, bool moves) {
    assert((triangles == NULL) != (heights == NULL));
    collider collider = {.triangles = triangles, .heights = heights, .shift = matrix_identity(), .moves = moves};
    collider_place(&collider, transform);
    if (moves)
        PUSH(world->moving, collider);
    else
        PUSH(world->still, collider);
}

void collider_move(collider *collider, const matrix *transform) {
    assert(collider->moves);
    const struct collider before = *collider;
    collider_place(collider, transform);
    collider->shift = box_is_empty(before.bounds) || box_is_empty(collider->bounds)
                          ? matrix_identity()
                          : matrix_multiply(&collider->transform, &before.inverse);
}

bool collision_prepare(collision_world *world, report *report) {
    box3 *boxes = try_allocate(world->still.count, sizeof *boxes, report);
    if (!boxes) return false;
    world->bounds = box_empty();
    for (size_t i = 0; i < world->still.count; i++) {
        boxes[i] = world->still.items[i].bounds;
        world->bounds = box_union(world->bounds, boxes[i]);
    }
    bool built = box_bvh_build(&world->static_bvh, boxes, world->still.count, report);
    free(boxes);
    return built;
}

void collision_free(collision_world *world) {
    free(world->still.items);
    free(world->moving.items);
    box_bvh_free(&world->static_bvh);
    *world = (collision_world){0};
}

/// Candidates are found in each collider's own space, and then tested in the world's, where the capsule is round.
typedef struct search {
    const collision_world *world;
    capsule shape;
    float3 move;
    box_visitor *test;
    const collider *solid;
    contact best;
} search;

static void fetch_triangle(const collider *collider, uint32_t index, float3 corners[3]) {
    if (collider->heights) height_quadtree_triangle(collider->heights, index, corners);
    for (size_t i = 0; i < 3; i++) {
        float3 corner = collider->heights ? corners[i] : collider->triangles->corners[3 * (size_t)index + i];
        corners[i] = transform_point(&collider->transform, corner);
    }
}

static float test_sweep(uint32_t index, float limit, void *user) {
    search *query = user;
    float3 corners[3];
    fetch_triangle(query->solid, index, corners);
    approach touch;
    float fraction = capsule_sweep(query->shape, query->move, limit, corners, &touch);
    if (fraction > limit || (fraction == limit && query->best.solid && touch.on_edge)) return limit;
    query->best = (contact){fraction, touch, query->solid};
    return fraction;
}

static float test_overlap(uint32_t index, float limit, void *user) {
    search *query = user;
    float3 corners[3];
    fetch_triangle(query->solid, index, corners);
    approach touch = capsule_approach(query->shape, corners);
    if (touch.gap < query->best.touch.gap) query->best = (contact){0, touch, query->solid};
    return limit;
}

box_cast collider_path(const collider *collider, capsule shape, float3 move, float limit) {
    const matrix *inverse = &collider->inverse;
    float3 radii;
    for (int i = 0; i < 3; i++) {
        float3 row = f3(inverse->column[0].at[i], inverse->column[1].at[i], inverse->column[2].at[i]);
        radii.at[i] = (shape.radius + MARGIN) * length3(row);
    }
    return (box_cast){.origin = transform_point(inverse, shape.center),
                      .direction = transform_direction(inverse, move),
                      .half_size = add3(abs3(transform_direction(inverse, shape.half_axis)), radii),
                      .limit = limit,
                      .rounding = collider->keeps_shape ? minf(radii.x, minf(radii.y, radii.z)) : 0};
}

static float search_collider(search *query, const collider *collider, float limit) {
    const box_cast path = collider_path(collider, query->shape, query->move, limit);
    query->solid = collider;
    return collider->heights ? height_quadtree_trace(collider->heights, path, query->test, query)
                             : box_bvh_trace(&collider->triangles->tree, path, query->test, query);
}

static float search_still(uint32_t index, float limit, void *user) {
    search *query = user;
    return search_collider(query, &query->world->still.items[index], limit);
}

static bool run_search(search query, contact *hit) {
    box_cast path = {.origin = query.shape.center,
                     .direction = query.move,
                     .half_size = add3(abs3(query.shape.half_axis), splat3(query.shape.radius + MARGIN)),
                     .limit = 1};
    path.limit = box_bvh_trace(&query.world->static_bvh, path, search_still, &query);
    EACH(solid, query.world->moving) {
        if (!box_is_empty(solid->bounds) && box_cast_entry(&path, solid->bounds) < INFINITY)
            path.limit = search_collider(&query, solid, path.limit);
    }
    *hit = query.best;
    return query.best.solid != NULL;
}

bool collision_sweep(const collision_world *world, capsule shape, float3 move, contact *hit) {
    return run_search((search){.world = world, .shape = shape, .move = move, .test = test_sweep}, hit);
}

bool collision_overlap(const collision_world *world, capsule shape, contact *hit) {
    return run_search((search){.world = world, .shape = shape, .test = test_overlap}, hit);
}
