// Times the same capsule sweeps against hills of 100,000 triangles and of 1,000,000, as a mesh and as a heightfield.
#include "base/clock.h"
#include "base/noise.h"
#include "base/random.h"
#include "motion/collision.h"

#include <stdio.h>

enum { SWEEPS = 4000, ROUNDS = 15 };

static const float SIDE = 200;

static float hill_height(float x, float z) { return 8 * fbm2(f2(x / 40, z / 40), 3, 1); }

static heightfield *make_hills(int samples, report *report) {
    heightfield *field = heightfield_create(samples, samples, f2(SIDE, SIDE), report);
    if (!field) abort();
    for (int row = 0; row < samples; row++) {
        for (int column = 0; column < samples; column++) {
            float3 at = heightfield_sample_position(field, column, row);
            heightfield_row(field, row)[column] = hill_height(at.x, at.z);
        }
    }
    heightfield_changed(field);
    return field;
}

static triangle_bvh *make_mesh(const height_quadtree *heights, size_t count, report *report) {
    float3 *corners = allocate(3 * count, sizeof *corners);
    for (size_t i = 0; i < count; i++) height_quadtree_triangle(heights, (uint32_t)i, corners + 3 * i);
    triangle_bvh *triangles = triangle_bvh_create(corners, count, report);
    if (!triangles) abort();
    free(corners);
    return triangles;
}

/// A person's capsule starts just over the ground and moves 2 m in any direction, so about half the sweeps hit.
static double microseconds_a_sweep(const triangle_bvh *triangles, const height_quadtree *heights, report *report) {
    collision_world world = {0};
    const matrix unmoved = matrix_identity();
    collision_add(&world, triangles, heights, &unmoved, false);
    if (!collision_prepare(&world, report)) abort();
    float3 *starts = allocate(SWEEPS, sizeof *starts), *moves = allocate(SWEEPS, sizeof *moves);
    random_stream random = random_start(1, 0);
    for (int i = 0; i < SWEEPS; i++) {
        starts[i] = random_in_box(&random, (box3){f3(-90, 1, -90), f3(90, 1.3f, 90)});
        starts[i].y += hill_height(starts[i].x, starts[i].z);
        moves[i] = scale3(random_direction(&random), 2);
    }
    double fastest = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = clock_milliseconds();
        int hits = 0;
        for (int i = 0; i < SWEEPS; i++)
            hits += collision_sweep(&world, (capsule){starts[i], f3(0, 0.6f, 0), 0.3f}, moves[i], &(contact){0});
        fastest = fmin(fastest, clock_milliseconds() - start);
        if (hits < SWEEPS / 3) abort();
    }
    free(starts);
    free(moves);
    collision_free(&world);
    return fastest * 1000 / SWEEPS;
}

int main(void) {
    const int samples[2] = {225, 710};
    double mesh_times[2], field_times[2];
    report report = {0};
    for (int i = 0; i < 2; i++) {
        heightfield *field = make_hills(samples[i], &report);
        height_quadtree *heights = height_quadtree_create(field, &report);
        if (!heights) abort();
        triangle_bvh *triangles = make_mesh(heights, heightfield_triangle_count(field), &report);
        mesh_times[i] = microseconds_a_sweep(triangles, NULL, &report);
        field_times[i] = microseconds_a_sweep(NULL, heights, &report);
        triangle_bvh_destroy(triangles);
        height_quadtree_destroy(heights);
        heightfield_destroy(field);
    }
    printf("{\"mesh\":[%.3f,%.3f],\"heightfield\":[%.3f,%.3f]}\n", mesh_times[0], mesh_times[1], field_times[0],
           field_times[1]);
    return 0;
}
