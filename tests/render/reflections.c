// Mirrors and probes against traced rays.
#include "support/sight.h"

#define UNLIT(color) "'material': {'unlit': true, 'base_color': " color "}"
#define BALL(place, color) "{'type': 'sphere', 'position': " place ", " UNLIT(color) "}"

// Among the pixels of object `id`, a colour component must show exactly where a ball of radius 0.5 seems to be.
static void check_image_of_ball(dio_scene *scene, int id, int component, float3 seems_at, float brightness) {
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 320, 240),
            ids = picture_of(scene, DIO_CHANNEL_ID, 320, 240);
    int inside = 0;
    EACH_PIXEL(x, y, drawn) {
        float miss = sight_distance(sight_of(scene, drawn, x, y), seems_at);
        if (pixel_at(ids, x, y).x != (float)id || fabsf(miss - 0.5f) < 0.15f) continue;
        ASSERT_NEAR(pixel_at(drawn, x, y).at[component], miss < 0.5f ? brightness : 0, 0.05);
        inside += miss < 0.5f;
    }
    assert_true(inside > 30);
}

TEST(a_mirror_shows_things_as_far_behind_it_as_they_are_before_it) {
    static const char *const lenses[] = {"'fov': 45", "'orthographic': 6"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++)
        check_image_of_ball(scene_of("{'camera': {'position': [3, 1, 6], 'target': [0, 0, 0], %s}, 'objects': ["
                                     "{'type': 'mirror', 'size': [6, 4], 'position': [0, 0, -1], 'color': 0.5}," BALL(
                                         "[-1, 0.3, 1]", "[1, 0, 0]") "]}",
                                     lenses[i]),
                            1, 0, f3(-1, 0.3f, -3), 0.5f);
}

TEST(a_mirror_shows_nothing_from_behind_its_plane) {
    dio_scene *scene = scene_of(
        "{'camera': {'position': [1, 1, 6], 'target': [0, 0, 0], 'fov': 20}, 'objects': [{'type': 'mirror', 'size': "
        "20}," BALL("[0, 0, -0.55]", "1") "," BALL("[0, 0, -3]", "1") ", {'type': 'cube', 'size': [30, 30, 1],"
                                                                      "'position': [0, 0, -0.6], " UNLIT("1") "}]}");
    ASSERT_NEAR(mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 64, 64)).x, 0, 0);
}

TEST(two_mirrors_each_show_their_own_view) {
    dio_scene *scene =
        scene_of("{'camera': {'position': [3, 2, 7], 'target': [0, 0, 0]}, 'objects': [{'type': 'mirror', 'size': [3, "
                 "4], 'position': [-0.5, 1, -2]},"
                 "{'type': 'mirror', 'size': [2, 4], 'position': [0, -1, 2], 'rotation': [-90, 0, 0]}," BALL(
                     "[0, 0.2, 0]", "[1, 0, 0]") "]}");
    check_image_of_ball(scene, 1, 0, f3(0, 0.2f, -4), 1);
    check_image_of_ball(scene, 2, 0, f3(0, -2.2f, 0), 1);
}

TEST(what_stands_before_a_mirror_hides_it) {
    dio_scene *scene =
        scene_of("{'environment': {'color': [1, 0, 0]}, 'camera': {'position': [0, 0, 6], 'target': [0, 0, 0]},"
                 "'objects': [{'type': 'mirror', 'size': 20, 'color': 0.5}," BALL("[0, 0, 2]", "[0, 1, 0]") "]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33);
    ASSERT_NEAR3(centre_pixel(drawn).xyz, f3(0, 1, 0), 1e-3);
    ASSERT_NEAR3(pixel_at(drawn, 2, 2).xyz, f3(0.5f, 0, 0), 0.01);
    ASSERT_NEAR(pixel_at(picture_of(scene, DIO_CHANNEL_DEPTH, 33, 33), 2, 2).x, 6, 1e-4);
}

TEST(a_mirror_shows_the_same_light_and_shadow_as_the_eye_sees) {
    const char *objects = "{'type': 'plane', 'size': [8, 4], 'position': [0, 0, 2.5], 'material': " CHALK
                          "}, {'type': 'cube', 'position': [0, 1, 2]},"
                          "{'type': 'sun', 'direction': [1, -1, 0]}, {'type': 'point_light', 'position': [-1, 1, 3], "
                          "'range': 3, 'intensity': 2}";
    picture mirrored = picture_of(scene_of("{'camera': {'position': [0, 7, 9], 'target': [0, 0, -2], 'fov': 7}, "
                                           "'objects': [%s, {'type': 'mirror', 'size': 30}]}",
                                           objects),
                                  DIO_CHANNEL_RADIANCE, 200, 100);
    picture direct = picture_of(
        scene_of("{'camera': {'position': [0, 7, -9], 'target': [0, 0, 2], 'fov': 7}, 'objects': [%s]}", objects),
        DIO_CHANNEL_RADIANCE, 200, 100);
    float difference = 0;
    EACH_PIXEL(x, y, direct)
        difference += fabsf(pixel_at(direct, x, y).x - pixel_at(mirrored, 199 - x, y).x) / (200 * 100);
    ASSERT_NEAR(difference, 0, 0.02 * mean_pixel(direct).x);
}

#define ROOM "{'type': 'cube', 'size': 8, 'material': {'unlit': true, 'double_sided': true, 'base_color': [0, 0.5, 0]}}"

TEST(a_probe_lights_a_room_by_its_walls_and_not_by_the_sky) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': [1, 0, 0]}, 'camera': {'position': [0, 0, 3], 'target': [0, 0, 0]}, 'objects': "
        "[" ROOM ","
        "{'type': 'probe', 'size': 8, 'offset': [0, 3, -2]}, {'type': 'sphere', 'radius': 0.2, 'material': " CHALK
        "}]}");
    ASSERT_NEAR3(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33)).xyz, f3(0, 0.5f, 0), 0.03);
}

TEST(what_is_outside_a_probes_box_keeps_the_environment) {
    dio_scene *scene =
        scene_of("{'environment': {'color': [1, 0, 0]}, 'camera': {'position': [9, 0, 3], 'target': [9, 0, 0]}, "
                 "'objects': [" ROOM ","
                 "{'type': 'probe', 'size': 8}, {'type': 'sphere', 'position': [9, 0, 0], 'material': " CHALK "}]}");
    ASSERT_NEAR3(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33)).xyz, f3(1, 0, 0), 0.01);
}

TEST(what_is_above_a_probes_roof_keeps_the_environment) {
    for (int z = 0; z <= 3; z += 3) { // Under the ridge, and over the eaves.
        dio_scene *scene =
            scene_of("{'environment': {'color': [1, 0, 0]}, 'camera': {'position': [2, 3, %d], 'target': [0, 3, %d]},"
                     "'objects': [" ROOM ", {'type': 'probe', 'size': 8, 'roof': [0, 2]},"
                     "{'type': 'sphere', 'radius': 0.2, 'position': [0, 3, %d], 'material': " CHALK "}]}",
                     z, z, z);
        ASSERT_NEAR3(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33)).xyz,
                     z ? f3(1, 0, 0) : f3(0, 0.5f, 0), 0.03);
    }
}

// A polished floor shows a panel on the wall where a mirror would, though the probe looks from elsewhere.
static float panel_in_floor(dio_scene *scene, float x) {
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 120, 120);
    float sum = 0, count = 0;
    EACH_PIXEL(column, row, drawn) {
        if (sight_distance(sight_of(scene, drawn, column, row), f3(x, -6, -4)) > 0.4f) continue;
        sum += pixel_at(drawn, column, row).x;
        count++;
    }
    return sum / count;
}

static dio_scene *room_with_panel(const char *position, const char *live) {
    return scene_of("{'camera': {'position': [0, -1, 3], 'target': [0, -6, -4], 'fov': 60}, 'objects': [" ROOM ","
                    "{'type': 'probe', 'size': 8, 'offset': [-1, 1, 0], 'live': %s},"
                    "{'type': 'plane', 'size': 8, 'position': [0, -3.99, 0], 'material': {'base_color': 1, 'metallic': "
                    "1, 'roughness': 0}},"
                    "{'type': 'cube', 'size': [2, 2, 0.02], 'position': %s, " UNLIT("[1, 0, 0]") "}]}",
                    live, position);
}

TEST(a_probe_is_projected_onto_its_box) {
    dio_scene *scene = room_with_panel("[2, -2, -3.98]", "false");
    ASSERT_NEAR(panel_in_floor(scene, 2), 1, 0.15);
    ASSERT_NEAR(panel_in_floor(scene, -0.5f), 0, 0.05);
}

TEST(a_live_probe_follows_what_moves) {
    dio_scene *scene = room_with_panel("{'keys': [[0, [2, -2, -3.98]], [1, [-2, -2, -3.98]]]}", "true");
    ASSERT_NEAR(panel_in_floor(scene, 2), 1, 0.15);
    ASSERT_NEAR(panel_in_floor(at_time(scene, 1), 2), 0, 0.05);
    ASSERT_NEAR(panel_in_floor(scene, -2), 1, 0.15);
}

RUN_TESTS(cmocka_unit_test(a_mirror_shows_things_as_far_behind_it_as_they_are_before_it),
          cmocka_unit_test(a_mirror_shows_nothing_from_behind_its_plane),
          cmocka_unit_test(two_mirrors_each_show_their_own_view),
          cmocka_unit_test(what_stands_before_a_mirror_hides_it),
          cmocka_unit_test(a_mirror_shows_the_same_light_and_shadow_as_the_eye_sees),
          cmocka_unit_test(a_probe_lights_a_room_by_its_walls_and_not_by_the_sky),
          cmocka_unit_test(what_is_outside_a_probes_box_keeps_the_environment),
          cmocka_unit_test(what_is_above_a_probes_roof_keeps_the_environment),
          cmocka_unit_test(a_probe_is_projected_onto_its_box), cmocka_unit_test(a_live_probe_follows_what_moves))
