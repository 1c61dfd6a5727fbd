#include "checks.h"

#include "mesh/shapes.h"

TEST(cubes_have_their_volume_and_bounds) {
    report report = {0};
    const float bevels[] = {0, 0.02f, 0.3f, 0.5f};
    for (size_t i = 0; i < COUNT_OF(bevels); i++) {
        float r = bevels[i], x = 1 - 2 * r, y = 2 - 2 * r, z = 3 - 2 * r;
        mesh *cube = shape_cube(f3(1, 2, 3), r, &report);
        ASSERT_NEAR3(cube->bounds.max, f3(0.5f, 1, 1.5f), 1e-6);
        // Steiner's formula for a box grown by a ball.
        assert_solid(cube,
                     x * y * z + 2 * r * (x * y + y * z + z * x) + PI * r * r * (x + y + z) + 4 * PI / 3 * r * r * r,
                     0.015);
    }
}

TEST(a_plane_shows_its_picture_upright_from_above) {
    report report = {0};
    mesh *plane = shape_plane(f2(4, 2), &report);
    assert_int_equal(mesh_triangle_count(plane), 2);
    assert_shaded(plane, 0.999f);
    for (size_t i = 0; i < plane->vertex_count; i++) {
        ASSERT_NEAR3(plane->positions[i], f3(plane->uvs[0][i].x * 4 - 2, 0, plane->uvs[0][i].y * 2 - 1), 0);
        ASSERT_NEAR3(scale3(cross3(plane->normals[i], plane->tangents[i].xyz), plane->tangents[i].w), f3(0, 0, -1),
                     1e-6);
    }
    mesh_release(plane);
}

TEST(a_sphere_has_exact_bounds) {
    report report = {0};
    mesh *sphere = shape_sphere(2, 61, &report);
    ASSERT_NEAR3(sphere->bounds.min, splat3(-2), 0);
    ASSERT_NEAR3(sphere->bounds.max, splat3(2), 0);
    assert_solid(sphere, 4 * PI / 3 * 8, 0.005);
}

TEST(frustums_have_their_volume) {
    report report = {0};
    const float2 radii[] = {{{1, 1}}, {{1, 0}}, {{0, 1}}, {{1, 0.4f}}, {{0.5f, 2}}};
    for (int sides = 3; sides < 40; sides += 4) {
        for (size_t i = 0; i < COUNT_OF(radii); i++) {
            float a = radii[i].x, b = radii[i].y;
            double volume = sides / 2.0 * sin(2 * M_PI / sides) * (a * a + a * b + b * b);
            frustum_shape shape = {.radius = a, .top_radius = b, .height = 3, .sides = sides, .faceted = sides < 10};
            mesh *sharp = shape_frustum(shape, &report);
            assert_shaded(sharp, shape.faceted ? 0.9999f : 0.9f);
            assert_solid(sharp, volume, 1e-5);
            shape.bevel = 0.03f;
            assert_solid(shape_frustum(shape, &report), volume, 0.01);
        }
    }
}

TEST(too_many_sides_are_refused) {
    report report = {0};
    assert_null(shape_sphere(1, 2000000000, &report));
    ASSERT_CONTAINS(report.error, "sides must be from 3 to 1024");
}

RUN_TESTS(cmocka_unit_test(cubes_have_their_volume_and_bounds),
          cmocka_unit_test(a_plane_shows_its_picture_upright_from_above), cmocka_unit_test(a_sphere_has_exact_bounds),
          cmocka_unit_test(frustums_have_their_volume), cmocka_unit_test(too_many_sides_are_refused))
