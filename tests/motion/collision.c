#include "course.h"

TEST(a_sphere_meets_a_face_an_edge_and_a_corner_where_geometry_says) {
    course place = {0};
    add_box(&place, splat3(0), splat3(2));
    const collision_world *world = open_course(&place);
    const struct {
        float3 start;
        float height;
    } drops[] = {{f3(0.3f, 5, 0.1f), 1.5f}, {f3(1.3f, 5, 0), 1.4f}, {f3(1.24f, 5, 1.32f), 1.3f}};
    contact hit;
    for (size_t i = 0; i < COUNT_OF(drops); i++) {
        assert_true(collision_sweep(world, (capsule){.center = drops[i].start, .radius = 0.5f}, f3(0, -10, 0), &hit));
        ASSERT_NEAR(5 - 10 * hit.fraction, drops[i].height, 1e-3);
        ASSERT_NEAR3(add_scaled3(hit.touch.point, hit.touch.normal, 0.5f),
                     f3(drops[i].start.x, drops[i].height, drops[i].start.z), 1e-3);
        assert_int_equal(hit.touch.on_edge, i > 0);
    }
    assert_false(collision_sweep(world, (capsule){.center = f3(1.4f, 5, 1.4f), .radius = 0.5f}, f3(0, -10, 0), &hit));
    // A long capsule lands across the cube with both ends in the air.
    assert_true(collision_sweep(world, (capsule){f3(0, 5, 0), f3(4, 0, 1), 0.5f}, f3(0, -10, 0), &hit));
    ASSERT_NEAR(5 - 10 * hit.fraction, 1.5, 1e-3);
    close_course(&place);
}

static float gap_by_sampling(capsule shape, const float3 corners[3]) {
    enum { CUTS = 40 };
    float nearest = INFINITY;
    for (int i = 0; i <= CUTS; i++) {
        for (int k = 0; k <= CUTS; k++) {
            float3 point = mix3(mix3(corners[0], corners[1], (float)i / CUTS), corners[2], (float)k / CUTS);
            float3 offset = sub3(point, shape.center);
            float along = clampf(dot3(offset, shape.half_axis) / dot3(shape.half_axis, shape.half_axis), -1, 1);
            nearest = minf(nearest, distance3(offset, scale3(shape.half_axis, along)));
        }
    }
    return nearest - shape.radius;
}

TEST(the_gap_to_a_triangle_matches_dense_sampling) {
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 500; i++) {
        float3 corners[3];
        for (int k = 0; k < 3; k++) corners[k] = random_direction(&random);
        if (i % 10 == 0) corners[2] = corners[i / 10 % 2];
        capsule shape = {.center = random_direction(&random), .radius = 0.2f};
        shape.half_axis = scale3(random_direction(&random), (float)(i % 3) / 2);
        float gap = maxf(capsule_approach(shape, corners).gap, -shape.radius),
              sampled = gap_by_sampling(shape, corners);
        REQUIRE(gap < sampled + 1e-4f && gap > sampled - 0.04f, "case %d: %g against %g", i, gap, sampled);
    }
}

static float sweep_every_triangle(const course *place, const matrix *transform, capsule shape, float3 move) {
    float first = INFINITY;
    for (uint32_t i = 0; i < heightfield_triangle_count(place->field); i++) {
        float3 corners[3];
        height_quadtree_triangle(place->heights, i, corners);
        for (int k = 0; k < 3; k++) corners[k] = transform_point(transform, corners[k]);
        first = minf(first, capsule_sweep(shape, move, 1, corners, &(approach){0}));
    }
    return first;
}

TEST(both_trees_find_what_trying_every_triangle_finds_under_any_transform) {
    course place = {0};
    add_hills(&place, 22, 20, 2);
    size_t count = heightfield_triangle_count(place.field);
    float3 *corners = allocate(3 * count, sizeof *corners);
    for (size_t i = 0; i < count; i++) height_quadtree_triangle(place.heights, (uint32_t)i, corners + 3 * i);
    triangle_bvh *triangles = triangle_bvh_create(corners, count, &(report){0});
    random_stream random = random_start(2, 0);
    int hits = 0;
    for (int i = 0; i < 600; i++) {
        float3 scale = i % 3 ? splat3(0.7f) : random_in_box(&random, (box3){splat3(-2), splat3(2)});
        float3 axis = random_direction(&random);
        matrix transform = matrix_compose(f3(1, 2, 0), quaternion_from_axis_angle(axis, (float)i), scale);
        collision_world world = {0};
        collision_add(&world, i % 2 ? triangles : NULL, i % 2 ? NULL : place.heights, &transform, i % 5 == 0);
        assert_true(collision_prepare(&world, &(report){0}));
        capsule shape = {.center = scale3(random_direction(&random), 6), .radius = 0.6f};
        shape.half_axis = scale3(random_direction(&random), (float)(i % 7) / 4);
        float3 move = scale3(random_direction(&random), 15);
        float expected = sweep_every_triangle(&place, &transform, shape, move);
        contact hit;
        assert_int_equal(collision_sweep(&world, shape, move, &hit), expected <= 1);
        if (expected <= 1) ASSERT_NEAR(hit.fraction, expected, 1e-3);
        hits += expected <= 1;
        collision_free(&world);
    }
    assert_true(hits > 100);
    triangle_bvh_destroy(triangles);
    free(corners);
    close_course(&place);
}

TEST(a_heightfield_is_solid_at_the_height_that_it_reports) {
    course place = {0};
    add_hills(&place, 50, 60, 3);
    const collision_world *world = open_course(&place);
    random_stream random = random_start(3, 0);
    for (int i = 0; i < 500; i++) {
        float3 from = random_in_box(&random, (box3){f3(-30, 9, -30), f3(30, 9, 30)});
        approach under;
        assert_true(find_ground(world, (body_limits){.max_slope = 1.5f}, from, 20, &under));
        ASSERT_NEAR(under.point.y, heightfield_height(place.field, f2(from.x, from.z)), 0.01);
    }
    close_course(&place);
}

TEST(a_shape_that_is_scaled_flat_is_still_solid) {
    course place = {0};
    add_box(&place, splat3(0), f3(5, 0, 5));
    add_box(&place, f3(0, 1, 0), splat3(0));
    contact hit;
    assert_true(
        collision_sweep(open_course(&place), (capsule){.center = f3(0, 3, 0), .radius = 1}, f3(0, -4, 0), &hit));
    ASSERT_NEAR(hit.fraction, 0.5, 1e-3);
    close_course(&place);
}

RUN_TESTS(cmocka_unit_test(a_sphere_meets_a_face_an_edge_and_a_corner_where_geometry_says),
          cmocka_unit_test(the_gap_to_a_triangle_matches_dense_sampling),
          cmocka_unit_test(both_trees_find_what_trying_every_triangle_finds_under_any_transform),
          cmocka_unit_test(a_heightfield_is_solid_at_the_height_that_it_reports),
          cmocka_unit_test(a_shape_that_is_scaled_flat_is_still_solid))
