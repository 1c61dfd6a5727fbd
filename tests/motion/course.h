// Small worlds to walk and drive in.
#pragma once

#include "support/support.h"

#include "base/random.h"
#include "mesh/shapes.h"
#include "motion/body.h"
#include "nature/heightfield.h"

#define STEP_SECONDS (1.0f / 60)

typedef struct course {
    collision_world world;
    triangle_bvh *cube;
    heightfield *field;
    height_quadtree *heights;
} course;

static inline triangle_bvh *bvh_from(mesh *mesh) {
    float3 *corners = allocate(mesh->index_count, sizeof *corners);
    for (size_t i = 0; i < mesh->index_count; i++) corners[i] = mesh->positions[mesh->indices[i]];
    triangle_bvh *triangles = triangle_bvh_create(corners, mesh->index_count / 3, &(report){0});
    free(corners);
    mesh_release(mesh);
    return triangles;
}

static inline void add_block(course *place, float3 center, float3 size, float3 angles, bool moves) {
    if (!place->cube) place->cube = bvh_from(shape_cube(splat3(1), 0, &(report){0}));
    matrix transform = matrix_compose(center, quaternion_from_euler(scale3(angles, radians(1))), size);
    collision_add(&place->world, place->cube, NULL, &transform, moves);
}

static inline void add_box(course *place, float3 center, float3 size) {
    add_block(place, center, size, splat3(0), false);
}

static inline course floor_course(void) {
    course place = {0};
    add_box(&place, f3(0, -0.5f, 0), f3(4000, 1, 4000));
    return place;
}

/// It rises toward +Z from the floor at z = `foot`.
static inline void add_ramp(course *place, float foot, float length, float angle) {
    float3 along = f3(0, sinf(radians(angle)), cosf(radians(angle))), normal = f3(0, along.z, -along.y);
    float3 center = add_scaled3(add_scaled3(f3(0, 0, foot), along, length / 2), normal, -0.05f);
    add_block(place, center, f3(400, 0.1f, length), f3(-angle, 0, 0), false);
}

static inline void add_hills(course *place, int samples, float size, float height) {
    place->field = heightfield_create(samples, samples - 3, f2(size, size), &(report){0});
    for (int row = 0; row < place->field->rows; row++) {
        for (int column = 0; column < samples; column++) {
            float3 p = heightfield_sample_position(place->field, column, row);
            heightfield_row(place->field, row)[column] =
                height * (sinf(0.21f * p.x) * cosf(0.17f * p.z) + 0.3f * sinf(0.5f * p.x + 0.7f * p.z));
        }
    }
    heightfield_changed(place->field);
    place->heights = height_quadtree_create(place->field, &(report){0});
    const matrix unmoved = matrix_identity();
    collision_add(&place->world, NULL, place->heights, &unmoved, false);
}

/// Hills 100 m across, strewn with tilted slabs, inside walls 1 cm thick that stand 45 m from the middle.
static inline course rough_course(random_stream *random) {
    course place = {0};
    add_hills(&place, 90, 100, random_range(random, 0.3f, 3));
    for (int side = -1; side <= 1; side += 2) {
        add_box(&place, f3(45 * (float)side, 0, 0), f3(0.01f, 4000, 100));
        add_box(&place, f3(0, 0, 45 * (float)side), f3(100, 4000, 0.01f));
    }
    for (int i = 0; i < 70; i++) {
        float3 center = random_in_box(random, (box3){f3(-45, -1, -45), f3(45, 2, 45)});
        float3 size = random_in_box(random, (box3){splat3(0.01f), f3(9, 2, 9)});
        float3 angles = random_in_box(random, (box3){f3(-50, 0, -50), f3(50, 360, 50)});
        add_block(&place, center, size, angles, false);
    }
    return place;
}

static inline void require_on_course(const course *place, const body *mover, int seed, int step) {
    const float3 at = mover->shape.center;
    REQUIRE(fabsf(at.x) < 45 && fabsf(at.z) < 45 && at.y > heightfield_height(place->field, f2(at.x, at.z)),
            "seed %d, step %d: it left the world at (%g, %g, %g)", seed, step, at.x, at.y, at.z);
    contact hit;
    REQUIRE(!collision_overlap(&place->world, mover->shape, &hit) || hit.touch.gap > -0.05f,
            "seed %d, step %d: it is %g m inside something", seed, step, -hit.touch.gap);
}

static inline const collision_world *open_course(course *place) {
    assert_true(collision_prepare(&place->world, &(report){0}));
    return &place->world;
}

static inline void close_course(course *place) {
    collision_free(&place->world);
    triangle_bvh_destroy(place->cube);
    height_quadtree_destroy(place->heights);
    heightfield_destroy(place->field);
}
