#include "mesh/checks.h"
#include "samples.h"

#include "base/random.h"
#include "nature/heightfield_noise.h"
#include "nature/terrain.h"
#include "nature/terrain_maps.h"

static heightfield *hills(int samples, float2 size) {
    report report = {0};
    terrain_noise noise = terrain_noise_default();
    noise.samples = samples;
    noise.feature_size = 80;
    return heightfield_from_noise(&noise, size, 30, NULL, &report);
}

/// All the chunks of a view as one mesh.
static mesh *select_joined(terrain *terrain, terrain_view view) {
    report report = {0};
    terrain_chunks chunks = {0};
    assert_true(terrain_select(terrain, &view, &chunks, &report));
    mesh *all = mesh_create(chunks.count * 17 * 17, chunks.count * 16 * 16 * 6, MESH_NORMALS, &report);
    all->vertex_count = all->index_count = 0;
    EACH(chunk, chunks) {
        for (size_t i = 0; i < (*chunk)->index_count; i++)
            all->indices[all->index_count++] = (*chunk)->indices[i] + (uint32_t)all->vertex_count;
        memcpy(all->positions + all->vertex_count, (*chunk)->positions, (*chunk)->vertex_count * sizeof(float3));
        memcpy(all->normals + all->vertex_count, (*chunk)->normals, (*chunk)->vertex_count * sizeof(float3));
        all->vertex_count += (*chunk)->vertex_count;
        mesh_release(*chunk);
    }
    free(chunks.items);
    mesh_changed(all);
    return all;
}

/// A slope that rises by 8 m over 8 m along X, stored in `levels` steps.
static heightfield *ramp(int samples, float levels) {
    report report = {0};
    image *image = image_create(samples, samples, IMAGE_R32F, &report);
    for (int i = 0; i < samples * samples; i++)
        image->values[i] = roundf((float)(i % samples) / (float)(samples - 1) * levels) / levels;
    heightfield *field = heightfield_from_image(image, f2(8, 4), 8, &report);
    image_release(image);
    return field;
}

TEST(a_picture_spans_corner_to_corner) {
    heightfield *field = ramp(5, 4);
    ASSERT_NEAR3(field->bounds.min, f3(-4, 0, -2), 0);
    ASSERT_NEAR3(field->bounds.max, f3(4, 8, 2), 0);
    ASSERT_NEAR(heightfield_height(field, f2(1.3f, -0.7f)), 5.3, 1e-5);
    ASSERT_NEAR(heightfield_height(field, f2(100, NAN)), 8, 0);
    ASSERT_NEAR3(heightfield_normal(field, f2(-4, 2)), normalize3(f3(-1, 1, 0)), 1e-6);
    heightfield_destroy(field);
}

TEST(smoothing_turns_steps_back_into_a_slope) {
    heightfield *field = ramp(65, 16);
    heightfield_smooth(field, 0.5f);
    for (int i = 8; i < 56; i++) ASSERT_NEAR(heightfield_row(field, 32)[i], (i + 0.5) / 8, 0.02);
    heightfield_destroy(field);
}

TEST(no_error_gives_the_exact_surface_with_area_weighted_normals) {
    report report = {0};
    heightfield *field = hills(70, f2(100, 57));
    terrain *terrain = terrain_create(field, NULL);
    mesh *all = select_joined(terrain, (terrain_view){0}), *reference = mesh_copy(all, &report);
    assert_int_equal(mesh_triangle_count(all), heightfield_triangle_count(field));
    assert_memory_equal(&all->bounds, &field->bounds, sizeof(box3));
    assert_true(mesh_smooth_normals(reference, &report));
    for (size_t i = 0; i < all->vertex_count; i++) ASSERT_NEAR3(all->normals[i], reference->normals[i], 1e-4);
    for (size_t i = 0; i < all->index_count; i += 3) {
        float3 p = mix3(mix3(corner_of(all, i), corner_of(all, i + 1), 0.3f), corner_of(all, i + 2), 0.2f);
        ASSERT_NEAR(heightfield_height(field, f2(p.x, p.z)), p.y, 1e-4);
    }
    mesh_release(reference);
    mesh_release(all);
    terrain_destroy(terrain);
    heightfield_destroy(field);
}

static bool along_border(const heightfield *field, float3 a, float3 b) {
    return (a.x == b.x && fabsf(a.x) == field->size.x / 2) || (a.z == b.z && fabsf(a.z) == field->size.y / 2);
}

TEST(any_view_of_any_size_is_free_of_cracks_and_within_its_error) {
    random_stream random = random_start(1, 0);
    for (int round = 0; round < 16; round++) {
        float depth = random_range(&random, 30, 300);
        heightfield *field = hills(round ? 2 + (int)random_below(&random, 300) : 257, f2(200, round ? depth : 200));
        terrain *terrain = terrain_create(field, NULL);
        terrain_view view = {.eye = random_in_box(&random, field->bounds),
                             .error_per_distance = 0.01f * (float)(1 + round % 5)};
        mesh *all = select_joined(terrain, view);
        size_t border_edges = 0;
        double map_area = 0;
        for (size_t i = 0; i < all->index_count; i++) {
            float3 a = corner_of(all, i), b = corner_of(all, i % 3 ? i - 1 : i + 2), middle = mix3(a, b, 0.5f);
            border_edges += along_border(field, a, b);
            map_area += fabsf(area_vector(all, i - i % 3).y) / 3;
            // Stitched triangles belong to neither level, and may stray a little farther.
            ASSERT_NEAR(middle.y, heightfield_height(field, f2(middle.x, middle.z)),
                        1e-3 + 1.5 * view.error_per_distance * distance3(middle, view.eye));
        }
        assert_int_equal(count_open_edges(all, all->indices, all->index_count), border_edges);
        ASSERT_NEAR(map_area, field->size.x * field->size.y, 0.1);
        mesh_release(all);
        terrain_destroy(terrain);
        heightfield_destroy(field);
    }
}

TEST(slack_drops_triangles_but_opens_no_crack) {
    random_stream random = random_start(2, 0);
    heightfield *field = hills(257, f2(200, 200));
    terrain *terrain = terrain_create(field, NULL);
    for (int round = 0; round < 6; round++) {
        terrain_view view = {.eye = random_in_box(&random, field->bounds),
                             .error_per_distance = 0.01f * (float)(1 + round)};
        mesh *whole = select_joined(terrain, view);
        view.slack = 0.3f;
        mesh *thinned = select_joined(terrain, view);
        assert_true(thinned->index_count < whole->index_count * 3 / 4);
        assert_int_equal(count_open_edges(thinned, thinned->indices, thinned->index_count),
                         count_open_edges(whole, whole->indices, whole->index_count));
        for (size_t i = 0; i < thinned->index_count; i++) {
            float3 middle = mix3(corner_of(thinned, i), corner_of(thinned, i % 3 ? i - 1 : i + 2), 0.5f);
            ASSERT_NEAR(middle.y, heightfield_height(field, f2(middle.x, middle.z)),
                        1e-3 + 2 * view.error_per_distance * distance3(middle, view.eye));
        }
        mesh_release(whole);
        mesh_release(thinned);
    }
    terrain_destroy(terrain);
    heightfield_destroy(field);
}

static bool is_east(box3 bounds, void *context) { return bounds.max.x > *(const float *)context; }

TEST(sixteen_times_the_area_needs_under_twice_the_triangles) {
    size_t counts[2];
    float west = 1;
    for (int i = 0; i < 2; i++) {
        heightfield *field = hills(i ? 1025 : 257, i ? f2(1024, 1024) : f2(256, 256));
        terrain *terrain = terrain_create(field, NULL);
        mesh *all = select_joined(
            terrain,
            (terrain_view){.eye = f3(0, 30, 0), .error_per_distance = 0.012f, .is_visible = is_east, .context = &west});
        assert_true(all->bounds.min.x >= 0);
        counts[i] = mesh_triangle_count(all);
        mesh_release(all);
        terrain_destroy(terrain);
        heightfield_destroy(field);
    }
    REQUIRE(counts[1] < 2 * counts[0], "%zu triangles against %zu", counts[1], counts[0]);
}

TEST(an_island_falls_to_its_border_and_takes_edits) {
    report report = {0};
    terrain_noise noise = terrain_noise_default();
    noise.samples = 129;
    noise.island = 0.6f;
    noise.cliffs = 0.5f;
    heightfield *field = heightfield_from_noise(&noise, f2(128, 128), 20, NULL, &report);
    ASSERT_NEAR(field->bounds.max.y, 20, 1e-5);
    for (int i = 0; i < 129; i++)
        ASSERT_NEAR(heightfield_row(field, 0)[i] + heightfield_row(field, 128)[i] + heightfield_row(field, i)[0] +
                        heightfield_row(field, i)[128],
                    0, 0);
    float untouched = heightfield_height(field, f2(10, 12));
    heightfield_sculpt(
        field,
        &(heightfield_edit){.to = f2(20, 0), .radius = 4, .falloff = 8, .height = -3, .strength = 1, .roughness = 1},
        1);
    ASSERT_NEAR(heightfield_height(field, f2(10, 4)), -3, 1e-5);
    ASSERT_NEAR(heightfield_height(field, f2(10, 12)), untouched, 0);
    ASSERT_NEAR(field->bounds.min.y, -3, 1e-5);
    heightfield_destroy(field);
}

TEST(maps_hold_the_normal_and_later_layers_on_top) {
    report report = {0};
    heightfield *field = ramp(5, 4);
    ground_filter layers[4] = {ground_filter_default(), ground_filter_default(), ground_filter_default(),
                               ground_filter_default()};
    layers[1].height.x = 2;
    layers[2].height.x = 6;
    layers[2].height_fade = 1;
    layers[3].slope.x = 46;
    image *normals = terrain_bake_normals(field, 16, NULL, &report),
          *weights = terrain_bake_weights(field, layers, 4, 16, NULL, &report);
    assert_int_equal(normals->height, 8);
    for (size_t i = 0; i < 128; i++) {
        assert_memory_equal(normals->bytes + 4 * i, ((uint8_t[]){37, 218, 128}), 3);
        const uint8_t *w = weights->bytes + 4 * i;
        assert_int_equal(w[0] + w[1] + w[2], 255);
        if (i % 16 < 10 || i % 16 > 13) assert_int_equal(w[i % 16 < 4 ? 0 : i % 16 < 10 ? 1 : 2], 255);
    }
    image_release(weights);
    image_release(normals);
    heightfield_destroy(field);
}

TEST(bad_fields_are_refused) {
    report report = {0};
    terrain_noise noise = terrain_noise_default();
    noise.samples = 100000;
    assert_null(heightfield_from_noise(&noise, f2(1, 1), 1, NULL, &report));
    ASSERT_CONTAINS(report.error, "from 2 to 8193 samples a side, not 100000x100000");
    image *image = image_create(3, 3, IMAGE_R32F, &report);
    image->values[5] = NAN;
    assert_null(heightfield_from_image(image, f2(1, 1), 1, &report));
    ASSERT_CONTAINS(report.error, "pixel 2, 1");
    image_release(image);
}

RUN_TESTS(cmocka_unit_test(slack_drops_triangles_but_opens_no_crack),
          cmocka_unit_test(a_picture_spans_corner_to_corner), cmocka_unit_test(smoothing_turns_steps_back_into_a_slope),
          cmocka_unit_test(no_error_gives_the_exact_surface_with_area_weighted_normals),
          cmocka_unit_test(any_view_of_any_size_is_free_of_cracks_and_within_its_error),
          cmocka_unit_test(sixteen_times_the_area_needs_under_twice_the_triangles),
          cmocka_unit_test(an_island_falls_to_its_border_and_takes_edits),
          cmocka_unit_test(maps_hold_the_normal_and_later_layers_on_top), cmocka_unit_test(bad_fields_are_refused))
