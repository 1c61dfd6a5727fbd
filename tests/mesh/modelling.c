#include "checks.h"

#include "base/random.h"
#include "mesh/displace.h"
#include "mesh/extrusion.h"
#include "mesh/lathe.h"
#include "mesh/shapes.h"
#include "mesh/subdivide.h"

static const float2 beam[] = {{{-0.2f, -0.1f}}, {{0.2f, -0.1f}}, {{0.2f, 0.1f}}, {{-0.2f, 0.1f}}};

TEST(a_lathe_faces_outward_either_way_and_keeps_creases) {
    report report = {0};
    const float2 up[] = {{{0, 0}}, {{1, 0}}, {{1, 2}}, {{0, 2}}}, down[] = {{{0, 2}}, {{1, 2}}, {{1, 0}}, {{0, 0}}};
    for (int i = 0; i < 4; i++)
        assert_solid(
            shape_lathe((lathe_shape){.profile = i & 1 ? up : down, .profile_count = 4, .sides = 64, .smooth = i & 2},
                        &report),
            2 * PI, 0.002);
}

TEST(a_smooth_ring_of_points_turns_into_a_torus) {
    report report = {0};
    float2 ring[9];
    for (int i = 0; i < 9; i++) ring[i] = f2(3 + cosf((float)(i % 8) * PI / 4), sinf((float)(i % 8) * PI / 4));
    assert_solid(shape_lathe((lathe_shape){.profile = ring, .profile_count = 9, .sides = 64, .smooth = true}, &report),
                 2 * PI * PI * 3, 0.025);
}

TEST(mitred_runs_keep_their_section_round_vertical_bends) {
    report report = {0};
    const float3 path[] = {{{0, 0, 0}}, {{0, 2, 0}}, {{2, 2, 0}}, {{2, 4, 0}}, {{2, 4, 2}}, {{2, 1, 2}}};
    mesh *pipe = shape_extrusion(&(extrusion_shape){.profile = beam, .profile_count = 4, .path = path, .path_count = 6},
                                 &report);
    assert_shaded(pipe, 0.9999f);
    assert_solid(pipe, 0.08 * 11, 1e-4);
}

TEST(a_tapered_circle_is_a_cone) {
    report report = {0};
    const float3 path[] = {{{0, 0, 0}}, {{0, 0, 1}}, {{0, 0, 2}}};
    const float scales[] = {1, 0};
    mesh *cone = shape_extrusion(
        &(extrusion_shape){.radius = 1, .sides = 64, .path = path, .path_count = 3, .scales = scales, .scale_count = 2},
        &report);
    assert_shaded(cone, 0.99f);
    assert_solid(cone, 2 * PI / 3, 0.002);
}

TEST(a_hilly_road_stays_level_across_and_is_mapped_in_metres) {
    report report = {0};
    const float2 road[] = {{{-2, 0}}, {{2, 0}}};
    const float3 path[] = {{{30, 0, 0}}, {{0, 9, 30}}, {{-30, 2, 10}}, {{-10, 6, -30}}};
    mesh *track = shape_extrusion(&(extrusion_shape){.profile = road,
                                                     .profile_count = 2,
                                                     .open_profile = true,
                                                     .path = path,
                                                     .path_count = 4,
                                                     .smooth = true,
                                                     .closed = true},
                                  &report);
    assert_shaded(track, 0.98f);
    for (size_t i = 0; i < track->vertex_count; i += 2) {
        ASSERT_NEAR(track->positions[i].y, track->positions[i + 1].y, 1e-4);
        ASSERT_NEAR(distance3(track->positions[i], track->positions[i + 1]), 4, 1e-3);
        assert_true(track->normals[i].y > 0.9f);
    }
    ASSERT_NEAR(-track->uvs[0][0].y * track->uvs[0][1].x, area_of(track), 0.01 * area_of(track));
    assert_int_equal(count_open_edges(track, track->indices, track->index_count), track->vertex_count - 2);
    mesh_release(track);
}

TEST(a_vertical_loop_never_flips_and_any_loop_shuts) {
    report report = {0};
    float3 path[12];
    for (int i = 0; i < 12; i++) path[i] = f3(3 * cosf((float)i * PI / 6), 3 * sinf((float)i * PI / 6), 0);
    extrusion_shape shape = {
        .profile = beam, .profile_count = 4, .path = path, .path_count = 12, .smooth = true, .closed = true};
    mesh *loop = shape_extrusion(&shape, &report);
    for (size_t i = 0; i < loop->vertex_count; i++) ASSERT_NEAR(fabsf(loop->positions[i].z), 0.2, 1e-4);
    assert_solid(loop, 0.08 * 6 * PI, 0.01);
    random_stream random = random_start(4, 0);
    for (int round = 0; round < 40; round++) {
        for (int i = 0; i < 12; i++) path[i] = scale3(random_direction(&random), 10);
        shape.smooth = round & 1;
        shape.closed = round & 2;
        loop = shape_extrusion(&shape, &report);
        assert_closed(loop);
        assert_true(volume_of(loop) > 0);
        mesh_release(loop);
    }
}

TEST(subdivision_keeps_the_shape_and_is_thrifty_with_slivers) {
    report report = {0};
    mesh *sources[] = {shape_cube(f3(2, 0.5f, 1.3f), 0.01f, &report), shape_cube(f3(1, 1, 1), 0, &report),
                       shape_sphere(1, 8, &report),
                       shape_frustum((frustum_shape){.radius = 0.3f, .height = 2, .sides = 24}, &report)};
    for (size_t k = 0; k < COUNT_OF(sources); k++) {
        for (int step = 0; step < 8; step++) {
            float edge = 0.06f * powf(1.5f, (float)step);
            mesh *fine = mesh_subdivided(sources[k], edge, &report);
            assert_closed(fine);
            ASSERT_NEAR(area_of(fine), area_of(sources[k]), 1e-4);
            ASSERT_NEAR(volume_of(fine), volume_of(sources[k]), 1e-4);
            for (size_t i = 0; i < fine->index_count; i++)
                assert_true(distance3(corner_of(fine, i), corner_of(fine, i % 3 ? i - 1 : i + 2)) < 2.1f * edge);
            assert_true(step || (double)mesh_triangle_count(fine) < 8 * area_of(fine) / square(edge));
            mesh_release(fine);
        }
        mesh_release(sources[k]);
    }
}

TEST(displacement_stays_shut_and_within_its_amount) {
    report report = {0};
    mesh *cube = shape_cube(splat3(2), 0, &report), *fine = mesh_subdivided(cube, 0.1f, &report);
    for (int i = 0; i < 3; i++) {
        displacement options = {
            .amount = 0.1f, .feature_size = 1, .octaves = 3, .chisel = (float)i / 2, .edge_length = 0.1f};
        mesh *rock = mesh_displaced(cube, options, &report);
        assert_closed(rock);
        assert_shaded(rock, 0.3f);
        float farthest = 0;
        for (size_t k = 0; k < rock->vertex_count; k++)
            farthest = maxf(farthest, distance3(rock->positions[k], fine->positions[k]));
        assert_true(farthest > 0.05f && farthest < 0.1001f);
        mesh_release(rock);
    }
    mesh_release(fine);
    mesh_release(cube);
}

TEST(bad_models_are_refused) {
    report report = {0};
    const float3 path[] = {{{1, 1, 1}}, {{1, 1, 1}}};
    assert_null(shape_extrusion(&(extrusion_shape){.radius = 1, .sides = 8, .path = path, .path_count = 2}, &report));
    ASSERT_CONTAINS(report.error, "the path needs at least 2 different points");
    assert_null(shape_lathe((lathe_shape){.profile = beam, .profile_count = 4, .sides = 8}, &report));
    ASSERT_CONTAINS(report.error, "point 0 of the profile has a negative radius");
    mesh *cube = shape_cube(splat3(2), 0, &report);
    assert_null(mesh_displaced(cube, (displacement){.amount = 1, .feature_size = 1, .edge_length = 1e-9f}, &report));
    ASSERT_CONTAINS(report.error, "limit of 524288 triangles");
    mesh_release(cube);
}

RUN_TESTS(cmocka_unit_test(a_lathe_faces_outward_either_way_and_keeps_creases),
          cmocka_unit_test(a_smooth_ring_of_points_turns_into_a_torus),
          cmocka_unit_test(mitred_runs_keep_their_section_round_vertical_bends),
          cmocka_unit_test(a_tapered_circle_is_a_cone),
          cmocka_unit_test(a_hilly_road_stays_level_across_and_is_mapped_in_metres),
          cmocka_unit_test(a_vertical_loop_never_flips_and_any_loop_shuts),
          cmocka_unit_test(subdivision_keeps_the_shape_and_is_thrifty_with_slivers),
          cmocka_unit_test(displacement_stays_shut_and_within_its_amount), cmocka_unit_test(bad_models_are_refused))
