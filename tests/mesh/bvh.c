#include "support/support.h"

#include "base/random.h"
#include "mesh/shapes.h"
#include "mesh/triangle_bvh.h"

static triangle_bvh *bvh_of(const mesh *mesh) {
    float3 *corners = allocate(mesh->index_count, sizeof *corners);
    for (size_t i = 0; i < mesh->index_count; i++) corners[i] = mesh->positions[mesh->indices[i]];
    triangle_bvh *triangles = triangle_bvh_create(corners, mesh->index_count / 3, &(report){0});
    free(corners);
    return triangles;
}

TEST(rays_meet_a_sphere_where_the_closed_form_says) {
    mesh *sphere = shape_sphere(2, 128, &(report){0});
    triangle_bvh *triangles = bvh_of(sphere);
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 2000; i++) {
        float3 origin = scale3(random_direction(&random), 7), target = scale3(random_direction(&random), 1.5f);
        float3 direction = normalize3(sub3(target, origin));
        float along = -dot3(origin, direction), expected = along - sqrtf(square(along) - 49 + 4);
        ray_hit hit;
        assert_true(triangle_bvh_raycast(triangles, origin, direction, INFINITY, &hit));
        ASSERT_NEAR(hit.distance, expected, 0.003);
        ASSERT_NEAR3(hit.normal, normalize3(add_scaled3(origin, direction, expected)), 0.05);
        ASSERT_NEAR3(sphere->positions[sphere->indices[3 * hit.triangle]], scale3(hit.normal, 2), 0.15);
        assert_false(triangle_bvh_raycast(triangles, origin, direction, expected - 0.01f, &hit));
        assert_false(triangle_bvh_raycast(triangles, origin, scale3(direction, -1), INFINITY, &hit));
    }
    triangle_bvh_destroy(triangles);
    mesh_release(sphere);
}

TEST(no_ray_leaves_a_closed_shape_by_an_edge_or_a_corner) {
    mesh *sphere = shape_sphere(2, 48, &(report){0});
    triangle_bvh *triangles = bvh_of(sphere);
    random_stream random = random_start(2, 0);
    for (size_t i = 0; i + 1 < sphere->index_count; i++) {
        float3 origin = scale3(random_direction(&random), (float)(i % 2));
        for (int k = 0; k < 3; k++) {
            float3 target =
                mix3(sphere->positions[sphere->indices[i]], sphere->positions[sphere->indices[i + 1]], (float)k / 3);
            ray_hit hit;
            assert_true(triangle_bvh_raycast(triangles, origin, normalize3(sub3(target, origin)), INFINITY, &hit));
            assert_true(dot3(hit.normal, target) < 0);
        }
    }
    triangle_bvh_destroy(triangles);
    mesh_release(sphere);
}

TEST(empty_repeated_and_broken_triangles_do_no_harm) {
    ray_hit hit;
    triangle_bvh *triangles = triangle_bvh_create(NULL, 0, &(report){0});
    assert_false(triangle_bvh_raycast(triangles, f3(0, 1, 0), f3(0, -1, 0), INFINITY, &hit));
    triangle_bvh_destroy(triangles);

    float3 corners[300];
    for (int i = 0; i < 300; i++) corners[i] = f3(i % 3 == 1, 0, i % 3 == 2);
    corners[0].x = NAN;
    corners[4].y = INFINITY;
    triangles = triangle_bvh_create(corners, 100, &(report){0});
    assert_true(triangle_bvh_raycast(triangles, f3(0, 1, 0.5f), f3(0, -1, 0), INFINITY, &hit));
    ASSERT_NEAR(hit.distance, 1, 0);
    triangle_bvh_destroy(triangles);
}

RUN_TESTS(cmocka_unit_test(rays_meet_a_sphere_where_the_closed_form_says),
          cmocka_unit_test(no_ray_leaves_a_closed_shape_by_an_edge_or_a_corner),
          cmocka_unit_test(empty_repeated_and_broken_triangles_do_no_harm))
