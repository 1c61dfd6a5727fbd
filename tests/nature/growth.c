#include "mesh/checks.h"
#include "samples.h"

#include "mesh/foliage.h"
#include "nature/grass.h"
#include "nature/heightfield_noise.h"
#include "nature/scatter.h"

/// A round lawn at height 2.
static bool sample_lawn(const void *context, float2 at, ground_point *point) {
    *point = (ground_point){f3(at.x, 2, at.y), f3(0, 1, 0)};
    return length2(at) < *(const float *)context;
}

static const float lawn_radius = 50;

static ground lawn(void) {
    return (ground){.bounds = {f3(-50, 2, -50), f3(50, 2, 50)}, .sample = sample_lawn, .context = &lawn_radius};
}

TEST(patches_cover_their_share) {
    ground_filter filter = ground_filter_default();
    for (int step = 0; step <= 5; step++) {
        filter.coverage = (float)step / 5;
        double sum = 0;
        for (int z = 0; z < 150; z++)
            for (int x = 0; x < 150; x++)
                sum += ground_density(&filter, (ground_point){f3(3.3f * (float)x, 0, 3.3f * (float)z), f3(0, 1, 0)});
        ASSERT_NEAR(sum / (150 * 150), filter.coverage, 0.03);
    }
}

TEST(a_scatter_has_its_density_and_keeps_its_distance) {
    report report = {0};
    ground ground = lawn();
    ground_filter filter = ground_filter_default();
    placements all = {0}, fewer = {0};
    assert_true(scatter(&ground, &filter, 0.2f, 1, &all, &report));
    ASSERT_NEAR(all.count, 0.2 * PI * 2500, 25);
    double gaps = 0;
    EACH(a, all) {
        float nearest = INFINITY;
        EACH(b, all) nearest = a == b ? nearest : minf(nearest, distance3(a->position, b->position));
        gaps += nearest * sqrtf(0.2f);
    }
    // Independent points would average 0.5, and a square grid 1.
    ASSERT_NEAR(gaps / (double)all.count, 0.8, 0.08);
    filter.clearings = &(ground_disc){f2(10, 0), 20};
    filter.clearing_count = 1;
    assert_true(scatter(&ground, &filter, 0.2f, 1, &fewer, &report));
    size_t kept = 0;
    EACH(a, all) {
        float from_clearing = distance3(a->position, f3(10, 2, 0));
        bool stays = kept < fewer.count && distance3(a->position, fewer.items[kept].position) == 0;
        assert_true(stays ? from_clearing > 20 : from_clearing < 25);
        kept += stays;
    }
    assert_int_equal(kept, fewer.count);
    free(fewer.items);
    free(all.items);
}

TEST(any_fraction_of_a_tile_is_the_same_even_prefix) {
    report report = {0};
    ground ground = lawn();
    grass_options options = grass_options_default();
    grass *grass = grass_create(&ground, &options, &report);
    mesh *whole = grass_tile(grass, -1, 0, GRASS_NEAR, 1, &report),
         *part = grass_tile(grass, -1, 0, GRASS_NEAR, 0.1f, &report);
    mesh *far = grass_tile(grass, -1, 0, GRASS_FAR, 1, &report);
    assert_int_equal(mesh_triangle_count(far), 2400);
    assert_int_equal(part->vertex_count, whole->vertex_count / 8);
    assert_int_equal(foliage_index_count(part, 0.1f), 240 * 9);
    assert_memory_equal(part->positions, whole->positions, part->vertex_count * sizeof(float3));
    assert_memory_equal(part->colors, whole->colors, part->vertex_count * sizeof(float4));
    assert_memory_equal(part->anchors, whole->anchors, part->vertex_count * sizeof(float4));
    ASSERT_NEAR(area_of(far) / area_of(whole), 1, 0.08);
    int quarters[4] = {0};
    for (size_t i = 0; i < 2400; i++) {
        ASSERT_NEAR3(far->positions[3 * i + 2], whole->positions[5 * i + 4], 0);
        ASSERT_NEAR3(far->anchors[3 * i].xyz, mix3(whole->positions[5 * i], whole->positions[5 * i + 1], 0.5f), 1e-5);
        assert_true(whole->sway[5 * i] == 0 && whole->sway[5 * i + 4] > 0);
        if (i < 240) quarters[(far->anchors[3 * i].x > -2) + 2 * (far->anchors[3 * i].z > 2)]++;
    }
    for (int i = 0; i < 4; i++) ASSERT_NEAR(quarters[i], 60, 8);
    grass_destroy(grass);
    mesh_release(far);
    mesh_release(part);
    mesh_release(whole);
}

TEST(blades_stand_on_allowed_ground_within_their_bounds) {
    report report = {0};
    terrain_noise noise = terrain_noise_default();
    noise.samples = 65;
    heightfield *hills = heightfield_from_noise(&noise, f2(30, 30), 6, NULL, &report);
    ground ground = heightfield_ground(hills);
    grass_options options = grass_options_default();
    options.density = 40;
    options.filter.height = f2(2, 4);
    options.filter.slope.y = 35;
    grass *grass = grass_create(&ground, &options, &report);
    size_t vertices = 0;
    for (int i = 0; i < 100; i++) {
        box3 bounds = grass_tile_bounds(grass, i % 10 - 5, i / 10 - 5);
        mesh *tile = grass_tile(grass, i % 10 - 5, i / 10 - 5, i & 1 ? GRASS_NEAR : GRASS_FAR, 1, &report);
        assert_true(i >= 10 || box_is_empty(bounds));
        for (size_t k = 0; k < tile->vertex_count; k++) {
            float3 root = tile->anchors[k].xyz;
            ASSERT_NEAR(box_distance(bounds, tile->positions[k]), 0, 0);
            ASSERT_NEAR(root.y, heightfield_height(hills, f2(root.x, root.z)), 0);
            ASSERT_NEAR(root.y, 3, 1);
            assert_true(heightfield_normal(hills, f2(root.x, root.z)).y > cosf(radians(35.01f)));
        }
        vertices += tile->vertex_count;
        mesh_release(tile);
    }
    assert_true(vertices > 5000);
    grass_destroy(grass);
    heightfield_destroy(hills);
}

TEST(tiles_are_kept_until_others_crowd_them_out) {
    report report = {0};
    ground ground = lawn();
    grass_options options = grass_options_default();
    grass *grass = grass_create(&ground, &options, &report);
    mesh *first = grass_tile(grass, 0, 0, GRASS_NEAR, 1, &report),
         *again = grass_tile(grass, 0, 0, GRASS_NEAR, 0.6f, &report);
    assert_ptr_equal(first, again);
    mesh_release(again);
    for (int i = 1; i < 80; i++) mesh_release(grass_tile(grass, i % 9, -i / 9, GRASS_NEAR, 1, &report));
    assert_int_equal(first->references, 1);
    mesh_release(first);
    grass_destroy(grass);
}

TEST(oversized_counts_are_refused) {
    report report = {0};
    ground ground = lawn();
    grass_options options = grass_options_default();
    placements none = {0};
    assert_false(scatter(&ground, &options.filter, 1e6f, 0, &none, &report));
    ASSERT_CONTAINS(report.error, "past the limit of 1000000");
    options.density = 1e9f;
    assert_null(grass_create(&ground, &options, &report));
    ASSERT_CONTAINS(report.error, "from 0 to 65536");
}

RUN_TESTS(cmocka_unit_test(patches_cover_their_share),
          cmocka_unit_test(a_scatter_has_its_density_and_keeps_its_distance),
          cmocka_unit_test(any_fraction_of_a_tile_is_the_same_even_prefix),
          cmocka_unit_test(blades_stand_on_allowed_ground_within_their_bounds),
          cmocka_unit_test(tiles_are_kept_until_others_crowd_them_out), cmocka_unit_test(oversized_counts_are_refused))
