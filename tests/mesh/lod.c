#include "checks.h"

#include "frame/frame.h"
#include "mesh/displace.h"
#include "mesh/extrusion.h"
#include "mesh/lod.h"
#include "mesh/lod_proxy.h"
#include "mesh/shapes.h"

TEST(levels_of_a_sphere_halve_stay_shut_and_state_their_error) {
    report report = {0};
    mesh *sphere = shape_sphere(3, 96, &report);
    size_t count = sphere->index_count;
    for (int i = 0; i < 5; i++) {
        const mesh_lod *level = mesh_lod_at(sphere, i);
        REQUIRE(level, "no level %d", i);
        ASSERT_NEAR((double)level->index_count / (double)count, 0.5, 0.05);
        count = level->index_count;
        assert_int_equal(count_open_edges(sphere, level->indices, count), 0);
        float deepest = 0;
        for (const uint32_t *t = level->indices; t < level->indices + count; t += 3) {
            for (int k = 0; k < 9; k++) {
                const int row = k / 3;
                float3 side = mix3(sphere->positions[t[0]], sphere->positions[t[1]], (float)(k % 3) / 2);
                deepest = maxf(deepest, 3 - length3(mix3(side, sphere->positions[t[2]], (float)row / 4)));
            }
        }
        // The full mesh itself lies up to 0.0032 inside the true sphere.
        REQUIRE(level->error > 0.8f * deepest - 0.0032f && level->error < 1.5f * deepest, "level %d states %g for %g",
                i, level->error, deepest);
    }
    assert_null(mesh_lod_at(sphere, MESH_MAX_LODS));
    assert_null(mesh_lod_at(sphere, -1));
    mesh_release(sphere);
}

TEST(a_lost_spike_counts_in_full) {
    report report = {0};
    mesh *sphere = shape_sphere(1, 64, &report);
    size_t tip = 16 * 65 + 20;
    sphere->positions[tip] = scale3(sphere->positions[tip], 1.1f);
    mesh_changed(sphere);
    bool kept = true;
    for (int i = 0; mesh_lod_at(sphere, i); i++) {
        const mesh_lod *level = mesh_lod_at(sphere, i);
        kept = false;
        for (size_t k = 0; k < level->index_count; k++) kept |= level->indices[k] == tip;
        assert_true(kept || level->error >= 0.0999f);
    }
    assert_false(kept);
    mesh_release(sphere);
}

TEST(the_order_of_requests_does_not_matter_and_borders_stay) {
    report report = {0};
    mesh *plane = shape_plane(f2(4, 4), &report);
    mesh *a = mesh_displaced(plane, (displacement){.amount = 0.1f, .feature_size = 1, .edge_length = 0.1f}, &report),
         *b = mesh_copy(a, &report);
    assert_non_null(mesh_lod_at(b, 2));
    for (int i = 0; i < 3; i++) {
        const mesh_lod *first = mesh_lod_at(a, i), *second = mesh_lod_at(b, i);
        assert_int_equal(first->index_count, second->index_count);
        assert_memory_equal(first->indices, second->indices, first->index_count * sizeof(uint32_t));
        assert_int_equal(count_open_edges(a, first->indices, first->index_count), 160);
    }
    mesh_release(b);
    mesh_release(a);
    mesh_release(plane);
}

TEST(loose_facets_simplify_but_a_cube_does_not) {
    report report = {0};
    mesh *sphere = shape_sphere(1, 64, &report), *loose = mesh_flat_shaded(sphere, &report),
         *cube = shape_cube(splat3(1), 0, &report);
    const mesh_lod *level = mesh_lod_at(loose, 2);
    REQUIRE(level && level->index_count < loose->index_count / 6, "the facets did not simplify");
    assert_int_equal(count_open_edges(loose, level->indices, level->index_count), 0);
    assert_null(mesh_lod_at(cube, 0));
    mesh_release(cube);
    mesh_release(loose);
    mesh_release(sphere);
}

TEST(a_plank_passes_for_a_block_once_its_bevel_is_too_small_to_see) {
    report report = {0};
    const float bevel = 0.01f, corner_gap = (sqrtf(3) - 1) * bevel;
    mesh *plank = shape_cube(f3(2, 0.1f, 0.3f), bevel, &report), *ball = shape_sphere(1, 24, &report);
    assert_null(mesh_box_proxy(plank, 0.9f * corner_gap));
    mesh *block = mesh_box_proxy(plank, 1.5f * corner_gap);
    REQUIRE(block && mesh_triangle_count(block) == 12, "no block");
    ASSERT_NEAR3(block->bounds.max, plank->bounds.max, 1e-6);
    assert_null(mesh_box_proxy(ball, 100));
    mesh_release(plank);
    mesh_release(ball);
}

static size_t fewest_triangles(mesh *mesh, float allowed) {
    size_t count = mesh->index_count;
    for (int i = 0; mesh_lod_at(mesh, i) && mesh_lod_at(mesh, i)->error <= allowed; i++)
        count = mesh_lod_at(mesh, i)->index_count;
    return count / 3;
}

TEST(a_mesh_simplifies_further_without_its_seams) {
    report report = {0};
    mesh *sphere = shape_sphere(1, 64, &report), *charted = mesh_flat_shaded(sphere, &report);
    // As in a light map, each triangle has a chart of its own, so every edge is a seam.
    for (size_t i = 0; i < charted->index_count; i++) charted->uvs[0][charted->indices[i]] = f2(0, (float)i);
    assert_int_equal(fewest_triangles(charted, 0.1f), mesh_triangle_count(charted));
    assert_true(fewest_triangles(mesh_seamless_proxy(charted), 0.1f) < mesh_triangle_count(charted) / 4);
    mesh_release(charted);
    mesh_release(sphere);
}

TEST(a_flattened_tube_counts_its_whole_thickness) {
    const float3 ring[] = {f3(0.2f, 0, 0),  f3(0, 0.2f, 0),     f3(0, 0.8f, 0),     f3(0.2f, 1, 0),
                           f3(0.65f, 1, 0), f3(0.85f, 0.8f, 0), f3(0.85f, 0.2f, 0), f3(0.65f, 0, 0)};
    int flattened = 0;
    for (int sides = 3; sides <= 8; sides++) {
        report report = {0};
        extrusion_shape shape = {
            .path = ring, .path_count = COUNT_OF(ring), .closed = true, .radius = 0.05f, .sides = sides};
        mesh *tube = shape_extrusion(&shape, &report), *seamless = mesh_seamless_proxy(tube);
        float thickness = 2 * shape.radius * cosf(PI / (float)sides); // Of the circle inside its section.
        for (int i = 0; mesh_lod_at(seamless, i); i++) {
            const mesh_lod *lod = mesh_lod_at(seamless, i);
            mesh drawn = {.positions = seamless->positions, .indices = lod->indices, .index_count = lod->index_count};
            if (volume_of(&drawn) > 0.45 * volume_of(tube)) continue;
            flattened++;
            REQUIRE(lod->error > 0.99f * thickness, "%d sides: LOD %d states %g for %g", sides, i, lod->error,
                    thickness);
        }
        mesh_release(tube);
    }
    assert_true(flattened > 0);
}

TEST(a_large_mesh_is_simplified_only_once_it_has_eight_copies) {
    report report = {0};
    mesh *large = shape_sphere(1, 300, &report), *small = shape_sphere(1, 32, &report);
    assert_true(mesh_triangle_count(large) > 65536);
    frame frame = {0};
    for (int copies = 1; copies <= 10; copies++) {
        frame_add_item(&frame, (frame_item){.mesh = large, .transform = matrix_identity()});
        frame_add_item(&frame, (frame_item){.mesh = small, .transform = matrix_identity()});
        EACH(item, frame.items) assert_int_equal(item->skips_lod, item->mesh == large && copies < 8);
    }
    frame_free(&frame);
    mesh_release(large);
    mesh_release(small);
}

RUN_TESTS(cmocka_unit_test(a_large_mesh_is_simplified_only_once_it_has_eight_copies),
          cmocka_unit_test(a_flattened_tube_counts_its_whole_thickness),
          cmocka_unit_test(a_plank_passes_for_a_block_once_its_bevel_is_too_small_to_see),
          cmocka_unit_test(a_mesh_simplifies_further_without_its_seams),
          cmocka_unit_test(levels_of_a_sphere_halve_stay_shut_and_state_their_error),
          cmocka_unit_test(a_lost_spike_counts_in_full),
          cmocka_unit_test(the_order_of_requests_does_not_matter_and_borders_stay),
          cmocka_unit_test(loose_facets_simplify_but_a_cube_does_not))
