// Rays, sweeps and overlaps, against closed forms and against a scene that is loaded afresh.
#include "support/pictures.h"

#include "base/random.h"

static dio_contact cast(dio_scene *scene, dio_query query) {
    dio_contact contact;
    dio_error error;
    REQUIRE(dio_scene_cast(scene, &query, &contact, &error), "%s", error.message);
    return contact;
}

static size_t overlap(dio_scene *scene, dio_query query, dio_contact *contacts, size_t capacity) {
    size_t count = 0;
    dio_error error;
    REQUIRE(dio_scene_overlap(scene, &query, contacts, capacity, &count, &error), "%s", error.message);
    return count;
}

static float3 vector_of(const float numbers[3]) { return f3(numbers[0], numbers[1], numbers[2]); }

static dio_scene *row_of_cubes(void) {
    return scene_of(
        "{'objects': [{'name': 'near', 'children': [{'type': 'cube', 'name': 'a', 'position': [2, 0, 0]}]},"
        "{'type': 'cube', 'name': 'b', 'position': [4, 0, 0], 'scale': [2, 1, 3], 'collide': false},"
        "{'type': 'cube', 'name': 'c', 'position': [8, 0, 0], 'repeat': {'count': 3, 'offset': [0, 2, 0]}}]}");
}

static bool is_not(dio_handle object, void *other) { return object != *(dio_handle *)other; }

TEST(a_ray_keeps_to_its_length_and_its_filter) {
    dio_scene *scene = row_of_cubes();
    dio_handle near = dio_object_find(scene, "near"), a = dio_object_find(scene, "a"), c = dio_object_find(scene, "c");
    const dio_contact first = cast(scene, (dio_query){.direction = {5, 0, 0}});
    assert_int_equal(first.object, a);
    ASSERT_NEAR3(vector_of(first.position), f3(1.5f, 0, 0), 1e-5);
    ASSERT_NEAR3(vector_of(first.normal), f3(-1, 0, 0), 1e-5);
    assert_int_equal(cast(scene, (dio_query){.direction = {1, 0, 0}, .length = 1.49f}).object, 0);
    ASSERT_NEAR(cast(scene, (dio_query){.direction = {1, 0, 0}, .ignore = near}).distance, 3, 1e-5);
    ASSERT_NEAR(cast(scene, (dio_query){.direction = {1, 0, 0}, .filter = is_not, .user = &a}).distance, 3, 1e-5);
    ASSERT_NEAR(cast(scene, (dio_query){.direction = {1, 0, 0}, .ignore = a, .solid_only = true}).distance, 7.5, 1e-5);
    ASSERT_NEAR(cast(scene, (dio_query){.direction = {1, 0, 0}, .within = c}).distance, 7.5, 1e-5);
    assert_int_equal(cast(scene, (dio_query){.origin = {0, 4, 0}, .direction = {1, 0, 0}}).copy, 2);
}

TEST(sweeps_and_overlaps_meet_faces_edges_and_the_sea) {
    dio_scene *scene = row_of_cubes();
    ASSERT_NEAR(cast(scene, (dio_query){.direction = {1, 0, 0}, .radius = 0.5f}).distance, 1, 1e-3);
    // 0.3 m above the top, a ball of 0.5 m touches the edge from 0.4 m away.
    const dio_contact edge = cast(scene, (dio_query){.origin = {0, 0.8f, 0}, .direction = {1, 0, 0}, .radius = 0.5f});
    ASSERT_NEAR(edge.distance, 1.1, 1e-3);
    ASSERT_NEAR3(vector_of(edge.normal), f3(-0.8f, 0.6f, 0), 2e-3);
    const dio_query upright = {.origin = {4, 9, 1}, .direction = {0, -1, 0}, .radius = 0.25f, .half_axis = {0, 1, 0}};
    ASSERT_NEAR(cast(scene, upright).distance, 7.25, 1e-3);

    dio_contact found[2];
    assert_int_equal(overlap(scene, (dio_query){.origin = {2.8f, 0, 0}, .radius = 0.4f}, found, 2), 2);
    assert_int_equal(found[0].object, dio_object_find(scene, "b"));
    ASSERT_NEAR(found[0].distance, -0.2, 1e-5);
    ASSERT_NEAR(found[1].distance, -0.1, 1e-5);
    assert_int_equal(overlap(scene, (dio_query){.radius = 100}, found, 1), 5);
    assert_int_equal(overlap(scene, (dio_query){.radius = 1.49f}, NULL, 0), 0);

    scene = scene_of("{'objects': [{'type': 'ocean', 'position': [0, 1, 0]}]}");
    ASSERT_NEAR(cast(scene, upright).distance, 6.75, 1e-5);
}

static void change_at_random(dio_scene *scene, dio_handle *object, dio_handle group, random_stream *random) {
    const float3 place = random_in_box(random, box_around(splat3(0), 6));
    const uint32_t choice = random_below(random, 12);
    if (!*object)
        *object = dio_object_add(scene, choice % 2 ? group : 0,
                                 choice % 3 ? "{\"type\": \"cube\"}" : "{\"type\": \"cone\"}", NULL);
    assert_true(dio_object_set_position(scene, choice == 0 ? group : *object, place.at, NULL));
    if (choice == 1) assert_true(dio_object_set(scene, *object, "visible", "false", NULL));
    if (choice == 2) assert_true(dio_object_set(scene, *object, "scale", "[2, 1, 0.5]", NULL));
    if (choice == 3 && dio_object_remove(scene, *object, NULL)) *object = 0;
}

TEST(a_live_scene_answers_as_its_document_does) {
    dio_scene *scene = scene_of("{'camera': {'position': [0, 0, 9]}, 'objects': [{'name': 'group'}]}");
    const dio_handle group = dio_object_find(scene, "group");
    dio_handle objects[80] = {0};
    random_stream random = random_start(3, 0);
    int hits = 0;
    for (int round = 0; round < 400; round++) {
        change_at_random(scene, &objects[random_below(&random, COUNT_OF(objects))], group, &random);
        dio_scene *fresh = dio_scene_create(dio_scene_document(scene), NULL, NULL);
        for (int i = 0; i < 6; i++) {
            dio_query query = {.radius = i % 2 ? 0.7f : 0};
            memcpy(query.origin, random_in_box(&random, box_around(splat3(0), 6)).at, sizeof query.origin);
            memcpy(query.direction, random_direction(&random).at, sizeof query.direction);
            const dio_contact live = cast(scene, query), expected = cast(fresh, query);
            assert_int_equal(live.object != 0, expected.object != 0);
            ASSERT_NEAR(live.distance, expected.distance, 1e-3);
            if (i % 2) assert_int_equal(overlap(scene, query, NULL, 0), overlap(fresh, query, NULL, 0));
            hits += live.object != 0;
        }
        dio_scene_destroy(fresh);
    }
    assert_true(hits > 200 && scene->contents->index.in_bvh > 0);
}

TEST(moves_between_queries_make_no_frame) {
    dio_scene *scene = row_of_cubes();
    const dio_handle a = dio_object_find(scene, "a");
    cast(scene, (dio_query){.direction = {1, 0, 0}});
    for (int i = 0; i < 1000; i++) {
        assert_true(dio_object_set_position(scene, a, (float[]){0, (float)i + 2, 0}, NULL));
        ASSERT_NEAR(cast(scene, (dio_query){.direction = {0, 1, 0}}).distance, i + 1.5, 1e-3);
        assert_true(scene->contents->stale.frame);
    }
    assert_true(scene->contents->index.surfaces.count < 200);
}

TEST(a_bad_query_is_an_error) {
    dio_scene *scene = row_of_cubes();
    const dio_query bad[] = {{.length = 1},
                             {.direction = {NAN, 0, 0}},
                             {.direction = {1, 0, 0}, .radius = -1},
                             {.direction = {1, 0, 0}, .half_axis = {1, 0, 0}},
                             {.direction = {1, 0, 0}, .ignore = 12345}};
    const char *const causes[] = {"direction", "finite", "negative", "radius", "stale"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        dio_error error;
        assert_false(dio_scene_cast(scene, &bad[i], &(dio_contact){0}, &error));
        ASSERT_CONTAINS(error.message, causes[i]);
    }
}

RUN_TESTS(cmocka_unit_test(a_ray_keeps_to_its_length_and_its_filter),
          cmocka_unit_test(sweeps_and_overlaps_meet_faces_edges_and_the_sea),
          cmocka_unit_test(a_live_scene_answers_as_its_document_does),
          cmocka_unit_test(moves_between_queries_make_no_frame), cmocka_unit_test(a_bad_query_is_an_error))
