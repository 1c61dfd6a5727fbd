// The wide BVH against the plain one.
#include "support/support.h"

#include "base/random.h"
#include "mesh/triangle_bvh.h"
#include "mesh/wide_bvh.h"

enum { MAX_TRIANGLES = 900, RAYS = 2000 };

static void compare_on_soup(size_t count, random_stream *random) {
    static float3 corners[3 * MAX_TRIANGLES];
    static bool blocks[MAX_TRIANGLES];
    for (size_t i = 0; i < count; i++) {
        const float3 middle = random_in_box(random, box_around(splat3(0), 3));
        for (size_t k = 0; k < 3; k++) corners[3 * i + k] = random_in_box(random, box_around(middle, 1));
        blocks[i] = true;
    }
    triangle_bvh *plain = triangle_bvh_create(corners, count, &(report){0});
    wide_bvh *wide = wide_bvh_create(corners, blocks, count, &(report){0});
    for (int ray = 0; ray < RAYS; ray++) {
        const float3 origin = random_in_box(random, box_around(splat3(0), 4));
        const float3 direction = ray % 8 ? random_direction(random) : f3(0, -1, 0);
        ray_hit expected;
        const bool hits = triangle_bvh_raycast(plain, origin, direction, 5, &expected);
        const wide_hit found = wide_bvh_nearest(wide, origin, direction, 5);
        assert_int_equal(found.distance < INFINITY, hits);
        assert_int_equal(wide_bvh_blocked(wide, origin, direction, 5), hits);
        if (hits) assert_int_equal(found.triangle, expected.triangle);
    }
    triangle_bvh_destroy(plain);
    wide_bvh_destroy(wide);
}

TEST(it_finds_what_the_plain_bvh_finds) {
    random_stream random = random_start(1, 0);
    static const size_t counts[] = {0, 1, 8, 9, 70, MAX_TRIANGLES};
    for (size_t i = 0; i < COUNT_OF(counts); i++) compare_on_soup(counts[i], &random);
}

TEST(a_shadow_ray_passes_what_casts_no_shadow) {
    const float3 corners[] = {f3(-1, 1, -1), f3(1, 1, -1), f3(0, 1, 1), f3(-1, 2, -1), f3(1, 2, -1), f3(0, 2, 1)};
    wide_bvh *wide = wide_bvh_create(corners, (bool[]){false, true}, 2, &(report){0});
    ASSERT_NEAR(wide_bvh_nearest(wide, splat3(0), f3(0, 1, 0), 9).distance, 1, 1e-6);
    assert_false(wide_bvh_blocked(wide, splat3(0), f3(0, 1, 0), 1.5f));
    assert_true(wide_bvh_blocked(wide, splat3(0), f3(0, 1, 0), 9));
    wide_bvh_destroy(wide);
}

RUN_TESTS(cmocka_unit_test(it_finds_what_the_plain_bvh_finds),
          cmocka_unit_test(a_shadow_ray_passes_what_casts_no_shadow))
