#include "support/support.h"

#include "mesh/loft.h"

TEST(mirrored_half_circles_make_a_ball_that_faces_outward) {
    enum { SIDE = 9 };
    float3 points[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int row = i / SIDE, column = i % SIDE;
        const float rise = PI * (float)row / (SIDE - 1), round = PI * (float)column / (SIDE - 1);
        const float radius = row % (SIDE - 1) ? sinf(rise) : 0;
        points[i] = f3(column % (SIDE - 1) ? radius * sinf(round) : 0, -cosf(rise), radius * cosf(round));
    }
    mesh *ball = shape_loft((loft_shape){points, SIDE, SIDE, 4, .mirror = true, .closed = true}, &(report){0});
    assert_int_equal(ball->vertex_count, 65 * 33);
    float volume = 0;
    for (const uint32_t *t = ball->indices; t < ball->indices + ball->index_count; t += 3) {
        volume += dot3(ball->positions[t[0]], cross3(ball->positions[t[1]], ball->positions[t[2]])) / 6;
        ASSERT_NEAR3(ball->normals[t[0]], ball->positions[t[0]], 0.22);
    }
    ASSERT_NEAR(volume, 4 * PI / 3, 0.05);
    mesh_release(ball);
}

TEST(a_repeated_point_is_a_sharp_edge_and_no_surface_is_an_error) {
    const float3 fold[] = {f3(0, 0, 0), f3(1, 0, 0), f3(1, 0, 0), f3(1, 0, -1),
                           f3(0, 1, 0), f3(1, 1, 0), f3(1, 1, 0), f3(1, 1, -1)};
    report report = {0};
    mesh *corner = shape_loft((loft_shape){fold, 2, 4, .detail = 3}, &report);
    assert_int_equal(mesh_triangle_count(corner), 36);
    for (size_t i = 0; i < corner->index_count; i++)
        ASSERT_NEAR(max_component3(corner->normals[corner->indices[i]]), 1, 1e-6);
    mesh_release(corner);
    static const float3 one_point[4];
    assert_null(shape_loft((loft_shape){one_point, 2, 2, .detail = 3}, &report));
    ASSERT_CONTAINS(report.error, "no surface");
}

RUN_TESTS(cmocka_unit_test(mirrored_half_circles_make_a_ball_that_faces_outward),
          cmocka_unit_test(a_repeated_point_is_a_sharp_edge_and_no_surface_is_an_error))
