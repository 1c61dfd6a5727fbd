#include "playing.h"

#include "base/random.h"

#define LOOKING "'position': [0, 0, 10], 'target': [0, 0, 0], 'fov': 90"

TEST(orbit_circles_pans_and_zooms_and_going_back_undoes_it) {
    dio_scene *scene = playing(scene_of("{'camera': {" LOOKING "}}"),
                               "{'time': 1, 'look': [90, 0]}, {'time': 2, 'zoom': 2}, {'time': 3, 'pan': [0.1, 0.2]}, "
                               "{'time': 4, 'look': [0, -500]}");
    ASSERT_NEAR3(eye_at(scene, 1), f3(-10, 0, 0), 1e-4);
    ASSERT_NEAR3(eye_at(scene, 2), f3(-5, 0, 0), 1e-4);
    ASSERT_NEAR3(eye_at(scene, 3), f3(-5, 2, 1), 1e-4);
    ASSERT_NEAR3(gaze_at(scene, 4), f3(cosf(radians(89)), -sinf(radians(89)), 0), 1e-4);
    ASSERT_NEAR3(eye_at(scene, 0.5), f3(0, 0, 10), 0);
}

TEST(the_api_moves_it_and_a_change_of_place_gives_it_back_to_the_scene) {
    dio_scene *scene =
        scene_of("{'camera': {" LOOKING "}, 'objects': [{'type': 'cube', 'name': 'box', 'position': [30, 0, 0]}, "
                 "{'type': 'cube', 'position': [-30, 0, 0]}]}");
    assert_true(dio_scene_fit(scene, "box", NULL));
    ASSERT_NEAR3(eye_at(scene, 0), f3(30, 0, 0.5f + 0.5f * 1.06f), 1e-3);
    assert_true(dio_scene_fit(scene, NULL, NULL));
    ASSERT_NEAR(scene_camera(scene->contents, 1).pose.column[3].z, 0.5 + 30.5 * 1.06, 1e-3);
    assert_true(dio_scene_zoom(scene, 2, NULL) && dio_scene_look(scene, 10, 5, NULL) &&
                dio_scene_pan(scene, 1, 0, NULL));
    const float3 moved = eye_at(scene, 0);
    assert_true(dio_scene_set(scene, "objects.box.size", "3", NULL));
    ASSERT_NEAR3(eye_at(scene, 0), moved, 0);
    assert_true(dio_scene_set(scene, "camera.position", "[1, 2, 3]", NULL));
    ASSERT_NEAR3(eye_at(scene, 0), f3(1, 2, 3), 0);

    dio_error error;
    assert_false(dio_scene_zoom(scene, 0, &error) || dio_scene_look(scene, NAN, 0, &error));
    assert_false(dio_scene_fit(scene, "bx", &error));
    ASSERT_CONTAINS(error.message, "did you mean \"box\"");
}

TEST(a_framed_view_does_not_jump_when_it_is_taken_over) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'cube', 'size': [9, 1, 2]}]}");
    const float3 before = scene_camera(scene->contents, 0.6f).pose.column[3].xyz;
    assert_true(dio_scene_look(scene, 0, 0, NULL));
    ASSERT_NEAR3(scene_camera(scene->contents, 0.6f).pose.column[3].xyz, before, 1e-3);
}

TEST(fly_takes_over_from_a_track_and_keeps_inside_its_bounds) {
    dio_scene *scene =
        playing(scene_of("{'camera': {'controller': 'fly', 'speed': 2, 'bounds': [[-50, -5, -20], [50, 5, 20]], "
                         "'position': {'keys': [[0, [0, 0, 10]], [10, [10, 0, 10]]]}, 'target': {'keys': [[0, [0, 0, "
                         "0]], [10, [10, 0, 0]]]}}}"),
                "{'time': 1, 'press': 'shift'}, {'time': 2, 'release': 'shift'}, {'time': 3, 'press': 'w'}, {'time': "
                "5, 'release': 'w'}, "
                "{'time': 8, 'look': [90, 0]}, {'time': 9, 'press': 'a'}, {'time': 9, 'press': 'shift'}");
    ASSERT_NEAR3(eye_at(scene, 2.5), f3(2.5f, 0, 10), 1e-4);
    ASSERT_NEAR3(eye_at(scene, 8), f3(3, 0, 6), 1e-3);
    ASSERT_NEAR3(gaze_at(scene, 8), f3(1, 0, 0), 1e-4);
    ASSERT_NEAR(eye_at(scene, 11).z - eye_at(scene, 12).z, 6, 1e-3);
    ASSERT_NEAR3(eye_at(scene, 1e6), f3(3, 0, -20), 1);
}

static dio_scene *flight_toward_a_hill(float height, const char *collide) {
    return playing(
        scene_of("{'camera': {'controller': 'fly', 'position': [0, %g, 40], 'target': [0, %g, 0]}, 'objects': "
                 "[{'type': 'terrain', 'height': 0, 'collide': %s, 'noise': {'resolution': 65}, "
                 "'edits': [{'radius': 8, 'falloff': 15, 'height': 12, 'roughness': 0}]}]}",
                 (double)height, (double)height, collide),
        "{'time': 0, 'press': 'w'}, {'time': 10, 'release': 'w'}, {'time': 11, 'press': 's'}");
}

TEST(fly_rises_over_terrain_unless_it_starts_beneath_it) {
    dio_scene *scene = flight_toward_a_hill(2, "true");
    ASSERT_NEAR(eye_at(scene, 2).y, 2, 1e-4);
    ASSERT_NEAR3(eye_at(scene, 10.9), f3(0, 12.6f, 0), 0.02);
    ASSERT_NEAR(eye_at(scene, 20).y, 12.6, 0.02);
    ASSERT_NEAR(eye_at(flight_toward_a_hill(2, "false"), 10.9).y, 2, 1e-4);
    ASSERT_NEAR(eye_at(flight_toward_a_hill(-2, "true"), 10.9).y, -2, 1e-4);
}

TEST(a_fit_stays_within_the_bounds_and_faces_its_subject) {
    dio_scene *scene =
        scene_of("{'camera': {'controller': 'fly', 'bounds': [[-5, 0, -5], [5, 4, 5]], 'position': [1, 2, 3], "
                 "'target': [0, 1, 0]}, 'objects': [{'type': 'cube', 'size': 4, 'position': [0, 2, 0]}, "
                 "{'type': 'cube', 'name': 'far', 'position': [0, 2, -900]}]}");
    assert_true(dio_scene_fit(scene, NULL, NULL));
    const float3 eye = eye_at(scene, 0);
    assert_true(fabsf(eye.x) <= 5 && eye.y >= 0 && eye.y <= 4 && eye.z > 2 && eye.z <= 5);
    ASSERT_NEAR3(gaze_at(scene, 0), normalize3(sub3(f3(0, 2, -1.5f), eye)), 1e-4);
    assert_true(dio_scene_fit(scene, "far", NULL));
    ASSERT_NEAR(eye_at(scene, 0).z, -5, 1e-4);
    ASSERT_NEAR3(gaze_at(scene, 0), f3(0, 0, -1), 0.01);
}

TEST(follow_orbits_the_head_and_steers_the_character) {
    dio_scene *scene = playing(
        scene_of("{'camera': {'controller': 'follow'}, 'objects': [" FLOOR ", {'type': 'character', 'name': 'hero'}]}"),
        "{'time': 1, 'look': [90, 0]}, {'time': 1, 'press': 'w'}");
    const float3 start = eye_at(scene, 0);
    assert_true(start.z < -3 && start.y > 1.8f);
    const float3 feet = place_at(scene, 3, "hero");
    ASSERT_NEAR3(feet, f3(-3.72f, 0, 0), 0.02);
    ASSERT_NEAR3(eye_at(scene, 3), add3(feet, f3(-start.z, start.y, 0)), 0.01);
}

TEST(follow_never_enters_the_ground_or_a_wall) {
    const char *const types[] = {"character", "vehicle"}, *const keys[] = {"w", "up", "left", "v", "a", "down"};
    for (int i = 0; i < 2; i++) {
        dio_scene *scene = scene_of("{'camera': {'follow': 'it'}, 'objects': [{'type': 'cube', 'size': [14, 4, 14], "
                                    "'position': [0, 2, 0]}, {'type': '%s', 'name': 'it'}]}",
                                    types[i]);
        random_stream random = random_start(5, (uint64_t)i);
        for (int frame_index = 0; frame_index < 600; frame_index++) {
            const float3 eye = eye_at(scene, frame_index / 23.0);
            REQUIRE(maxf(fabsf(eye.x), fabsf(eye.z)) < 6.85f && fabsf(eye.y - 2) < 1.85f, "%s, frame %d: (%g, %g, %g)",
                    types[i], frame_index, eye.x, eye.y, eye.z);
            const float3 swing = scale3(random_direction(&random), 40);
            const char *key = keys[random_below(&random, COUNT_OF(keys))];
            assert_true(dio_scene_look(scene, swing.x, swing.y, NULL));
            if (frame_index % 5 == 0)
                assert_true((swing.z > 0 ? dio_scene_press : dio_scene_release)(scene, key, NULL));
        }
    }
}

TEST(the_chase_camera_swings_behind_and_v_changes_the_view) {
    dio_scene *scene =
        playing(scene_of("{'camera': {'follow': 'car'}, 'objects': [" FLOOR ", {'type': 'vehicle', 'name': 'car'}]}"),
                "{'press': 'up'}, {'press': 'left'}, {'time': 2, 'release': 'left'}, {'time': 5, 'press': 'v'}, "
                "{'time': 6, 'press': 'v'}, {'time': 7, 'press': 'v'}");
    const float expected[] = {-6.4f, -4.5f, 0.8f, -6.4f};
    for (int i = 0; i < 4; i++) {
        json_object *car = entry_at(scene, 4.5 + i, "car");
        const float3 ahead = normalize3(vector_at(car, "velocity"));
        ASSERT_NEAR(dot3(sub3(eye_at(scene, 4.5 + i), vector_at(car, "position")), ahead), expected[i], 0.4);
        assert_true(dot3(gaze_at(scene, 4.5 + i), ahead) > 0.97f);
    }
}

TEST(follow_keeps_its_composed_view_of_any_object) {
    dio_scene *scene =
        scene_of("{'camera': {" LOOKING ", 'follow': 'box'}, 'objects': [{'type': 'cube', 'name': 'box', "
                 "'rotation': [0, 70, 0], 'position': {'keys': [[0, [1, 0, 0]], [2, [5, 2, 0]]]}}]}");
    ASSERT_NEAR3(eye_at(scene, 1), f3(2, 1, 10), 1e-4);
    ASSERT_NEAR3(gaze_at(scene, 1), f3(0, 0, -1), 1e-4);
    ASSERT_CONTAINS(scene_error("{'cameras': {'b': {'follow': 'cat'}}}"), "cameras.b.follow: nothing is named");
    ASSERT_CONTAINS(scene_error("{'camera': {'controller': 'follow'}}"), "needs `follow`");
}

RUN_TESTS(cmocka_unit_test(orbit_circles_pans_and_zooms_and_going_back_undoes_it),
          cmocka_unit_test(the_api_moves_it_and_a_change_of_place_gives_it_back_to_the_scene),
          cmocka_unit_test(a_framed_view_does_not_jump_when_it_is_taken_over),
          cmocka_unit_test(fly_takes_over_from_a_track_and_keeps_inside_its_bounds),
          cmocka_unit_test(fly_rises_over_terrain_unless_it_starts_beneath_it),
          cmocka_unit_test(a_fit_stays_within_the_bounds_and_faces_its_subject),
          cmocka_unit_test(follow_orbits_the_head_and_steers_the_character),
          cmocka_unit_test(follow_never_enters_the_ground_or_a_wall),
          cmocka_unit_test(the_chase_camera_swings_behind_and_v_changes_the_view),
          cmocka_unit_test(follow_keeps_its_composed_view_of_any_object))
