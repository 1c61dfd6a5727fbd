#include "checks.h"

#include "base/noise.h"
#include "base/random.h"
#include "mesh/polygon.h"
#include "mesh/shapes.h"
#include "mesh/tangents.h"

TEST(noise_is_centred_bounded_and_has_the_stated_slope) {
    random_stream random = random_start(1, 0);
    double sums[2] = {0}, squares[2] = {0};
    enum { SAMPLES = 20000 };
    for (int i = 0; i < SAMPLES; i++) {
        float3 p = random_in_box(&random, (box3){splat3(-50), splat3(50)});
        noise_batch batch = {.x = {p.x}, .y = {p.y}};
        noise2_batch(&batch, 7);
        const float values[2] = {noise2(f2(p.x, p.y), 7), noise3(p, 7)};
        ASSERT_NEAR(batch.value[0], values[0], 0);
        ASSERT_NEAR(batch.slope_x[0], (noise2(f2(p.x + 0.005f, p.y), 7) - noise2(f2(p.x - 0.005f, p.y), 7)) * 100,
                    0.01);
        ASSERT_NEAR(batch.slope_y[0], (noise2(f2(p.x, p.y + 0.005f), 7) - noise2(f2(p.x, p.y - 0.005f), 7)) * 100,
                    0.01);
        ASSERT_NEAR(noise3(add3(p, splat3(0.005f)), 7), values[1], 0.04);
        for (int k = 0; k < 2; k++) {
            ASSERT_NEAR(values[k], 0, 1);
            sums[k] += values[k];
            squares[k] += square(values[k]);
        }
    }
    for (int k = 0; k < 2; k++) {
        ASSERT_NEAR(sums[k] / SAMPLES, 0, 0.01);
        ASSERT_NEAR(sqrt(squares[k] / SAMPLES), 0.3, 0.08);
    }
    assert_true(isfinite(fbm3(f3(NAN, INFINITY, -1e30f), 4, 0) + fbm2(f2(NAN, 1e30f), 4, 0)));
}

TEST(smooth_normals_cross_seams_and_flat_ones_follow_faces) {
    report report = {0};
    mesh *sphere = shape_sphere(1e-12f, 32, &report), *larger = shape_sphere(1, 32, &report),
         *flat = mesh_flat_shaded(larger, &report);
    assert_true(mesh_smooth_normals(sphere, &report));
    for (size_t i = 0; i < sphere->vertex_count; i++) ASSERT_NEAR3(sphere->normals[i], larger->positions[i], 0.06);
    for (size_t i = 0; i < flat->vertex_count; i++) {
        ASSERT_NEAR3(flat->positions[i], corner_of(larger, i), 0);
        ASSERT_NEAR3(flat->normals[i], normalize3(area_vector(larger, i - i % 3)), 1e-5);
    }
    mesh_release(flat);
    mesh_release(larger);
    mesh_release(sphere);
}

TEST(tangents_follow_mirrored_and_degenerate_uvs) {
    report report = {0};
    mesh *plane = shape_plane(f2(1, 1), &report);
    for (size_t i = 0; i < 4; i++) plane->uvs[0][i].x *= -1;
    assert_true(mesh_generate_tangents(plane, 0, &report));
    ASSERT_NEAR3(plane->tangents[0].xyz, f3(-1, 0, 0), 1e-6);
    ASSERT_NEAR(plane->tangents[0].w, -1, 0);
    for (size_t i = 0; i < 4; i++) plane->uvs[0][i] = f2(i ? 0.5f : NAN, 0.5f);
    for (int set = 0; set < 2; set++) {
        assert_true(mesh_generate_tangents(plane, set, &report));
        assert_shaded(plane, 0.999f);
    }
    mesh_release(plane);
}

/// Triangles that all face one way and add up to the polygon's area cannot overlap or stray outside.
static void assert_filled(const float3 *corners, size_t count) {
    uint32_t *triangles = allocate(3 * count, sizeof *triangles);
    polygon_triangulate(corners, count, triangles);
    double area = 0, covered = 0;
    for (size_t i = 0; i < count; i++) area += cross3(corners[i], corners[(i + 1) % count]).z / 2;
    for (const uint32_t *t = triangles; t < triangles + 3 * (count - 2); t += 3) {
        double part = cross3(sub3(corners[t[1]], corners[t[0]]), sub3(corners[t[2]], corners[t[0]])).z / 2;
        assert_true(part * area >= -1e-6);
        covered += fabs(part);
    }
    ASSERT_NEAR(covered, fabs(area), 1e-3 * fabs(area));
    free(triangles);
}

TEST(stars_keyholes_and_huge_polygons_are_filled) {
    random_stream random = random_start(2, 0);
    float3 *corners = allocate(100000, sizeof *corners);
    for (size_t round = 0; round <= 300; round++) {
        size_t count = round == 300 ? 100000 : 4 + round % 60;
        for (size_t i = 0; i < count; i++) {
            float angle = (round % 2 ? 2 : -2) * PI * (float)i / (float)count,
                  radius = round == 300 ? 1 : random_range(&random, 0.1f, 1);
            corners[i] = f3(radius * cosf(angle), radius * sinf(angle), 0);
        }
        assert_filled(corners, count);
    }
    const float2 keyhole[] = {{{0, 0}}, {{2, 0}}, {{4, 0}}, {{4, 4}}, {{0, 4}}, {{0, 0}},
                              {{1, 1}}, {{1, 3}}, {{3, 3}}, {{3, 1}}, {{1, 1}}};
    for (size_t start = 0; start < COUNT_OF(keyhole); start++) {
        for (size_t i = 0; i < COUNT_OF(keyhole); i++)
            corners[(start + i) % COUNT_OF(keyhole)] = f3(keyhole[i].x, keyhole[i].y, 0);
        assert_filled(corners, COUNT_OF(keyhole));
    }
    free(corners);
}

TEST(a_tangle_still_uses_every_corner) {
    random_stream random = random_start(3, 0);
    float3 corners[50];
    uint32_t triangles[3 * 48];
    for (size_t i = 0; i < 50; i++) corners[i] = i == 7 ? splat3(NAN) : random_direction(&random);
    polygon_triangulate(corners, 50, triangles);
    uint64_t used = 0;
    for (size_t i = 0; i < COUNT_OF(triangles); i++) used |= 1ull << triangles[i];
    assert_int_equal(used, (1ull << 50) - 1);
}

RUN_TESTS(cmocka_unit_test(noise_is_centred_bounded_and_has_the_stated_slope),
          cmocka_unit_test(smooth_normals_cross_seams_and_flat_ones_follow_faces),
          cmocka_unit_test(tangents_follow_mirrored_and_degenerate_uvs),
          cmocka_unit_test(stars_keyholes_and_huge_polygons_are_filled),
          cmocka_unit_test(a_tangle_still_uses_every_corner))
