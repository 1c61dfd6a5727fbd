// SSAO's artefacts, contact shadows and screen-space reflections. air.c tests how dark SSAO is.
#include "support/sight.h"

enum { WIDTH = 240, HEIGHT = 180 };

static picture radiance_of(dio_scene *scene) { return picture_of(scene, DIO_CHANNEL_RADIANCE, WIDTH, HEIGHT); }

TEST(ssao_leaves_no_outline_round_what_stands_in_front) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1}, 'post': {'ambient_occlusion': true, 'occlusion_radius': 0.5},"
        "'camera': {'position': [0, 0.6, 4], 'target': [0, 0.6, 0], 'fov': 25}, 'objects': [{'material': " CHALK
        ", 'children': ["
        "{'type': 'plane', 'size': 20}, {'type': 'cube', 'size': [20, 20, 1], 'position': [0, 0, -0.5]},"
        "{'type': 'cube', 'size': [0.2, 0.6, 0.01], 'position': [0, 0.5, 1.5], 'rotation': [0, 0, 10]}]}]}");
    const picture shaded = radiance_of(scene), depth = picture_of(scene, DIO_CHANNEL_DEPTH, WIDTH, HEIGHT);
    EACH_PIXEL(x, y, shaded) {
        const float3 point = point_seen(scene, depth, x, y);
        // The card takes none of the corner's shade, and the wall behind it is as it is everywhere at that height.
        if (point.z > 1.4f && point.y > 0.3f) ASSERT_NEAR(pixel_at(shaded, x, y).x, 1, 0.02);
        if (point.z < 0.01f && point.y > 0.45f) ASSERT_NEAR(pixel_at(shaded, x, y).x, 1, 0.02);
    }
}

TEST(ssao_is_the_same_all_round_a_post) {
    enum { ANGLES = 48 };
    const picture shaded = radiance_of(scene_of(
        "{'environment': {'color': 1}, 'post': {'ambient_occlusion': true, 'occlusion_radius': 0.4}, " FROM_ABOVE(
            3) ", 'objects': [{'material': " CHALK ", 'children': [{'type': 'plane', 'size': 20},"
               "{'type': 'cylinder', 'radius': 0.3, 'height': 0.2, 'position': [0, 0.1, 0]}]}]}"));
    float darkest = 1, brightest = 0;
    for (int i = 0; i < ANGLES; i++) {
        const float angle = 2 * PI * (float)i / ANGLES, pixels = 0.45f * HEIGHT / 3;
        const float value = pixel_at(shaded, WIDTH / 2 + (int)floorf(pixels * cosf(angle)),
                                     HEIGHT / 2 + (int)floorf(pixels * sinf(angle)))
                                .x;
        darkest = minf(darkest, value);
        brightest = maxf(brightest, value);
    }
    assert_true(brightest < 0.95f);
    ASSERT_NEAR(darkest, brightest, 0.08);
}

TEST(a_contact_shadow_falls_where_the_shadow_map_has_none) {
    dio_scene *scene = scene_of("{'post': {'contact_shadows': 0.5}, " FROM_ABOVE(
        1) ", 'objects': ["
           "{'type': 'sun', 'direction': [1, -0.5, 0], 'intensity': 7.0248}, {'material': " CHALK
           ", 'children': [{'type': 'plane', 'size': 4},"
           "{'type': 'cube', 'size': [0.2, 0.08, 0.4], 'position': [-0.1, 0.04, 0], 'cast_shadow': false}]}]}");
    const picture drawn = radiance_of(scene);
    EACH_PIXEL(x, y, drawn) {
        const float3 point = sight_on_ground(sight_of(scene, drawn, x, y)); // The shadow is 16 cm long.
        if (point.x > 0.02f && point.x < 0.05f && fabsf(point.z) < 0.15f) ASSERT_NEAR(pixel_at(drawn, x, y).x, 0, 0.2);
        if (point.x > 0.2f || point.x < -0.01f || fabsf(point.z) > 0.24f) ASSERT_NEAR(pixel_at(drawn, x, y).x, 1, 0.05);
    }
}

static dio_scene *red_wall_over(const char *floor) {
    return scene_of("{'environment': {'color': [0, 0, 1]}, 'post': {'reflections': true},"
                    "'camera': {'position': [0, 1, 4], 'target': [0, 0, 0]}, 'objects': [{'type': 'plane', 'size': 20, "
                    "'material': %s},"
                    "{'type': 'cube', 'size': [2, 0.6, 0.1], 'position': [0, 0.3, -0.05], 'material': {'unlit': true, "
                    "'base_color': [1, 0, 0]}}]}",
                    floor);
}

TEST(a_polished_floor_reflects_a_wall_in_the_sky_s_place) {
    dio_scene *scene = red_wall_over("{'base_color': 1, 'metallic': 1, 'roughness': 0.05}");
    const picture drawn = radiance_of(scene);
    int reflected = 0;
    EACH_PIXEL(x, y, drawn) {
        const sight line = sight_of(scene, drawn, x, y);
        const float3 image = sight_at(line, -line.origin.z / line.step.z); // On the wall's plane, under the floor.
        const float outside = maxf(fabsf(image.x) - 1, fabsf(image.y + 0.3f) - 0.3f);
        if (image.y > -0.03f || fabsf(outside) < 0.16f) continue;
        ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, outside < 0 ? f3(1, 0, 0) : f3(0, 0, 1), 0.2);
        reflected += outside < 0;
    }
    assert_true(reflected > 500);
}

TEST(a_matte_floor_reflects_nothing) {
    const picture drawn = radiance_of(red_wall_over("{'base_color': 1, 'metallic': 1, 'roughness': 0.6}"));
    ASSERT_NEAR(pixel_at(drawn, WIDTH / 2, HEIGHT / 2 + 6).x, 0, 1e-6);
}

TEST(a_probe_s_box_does_not_print_on_the_roof) {
    const picture drawn = radiance_of(scene_of("{'environment': {'color': 1}, " FROM_ABOVE(
        2.5) ", 'objects': ["
             "{'type': 'probe', 'size': [3, 4, 3], 'position': [0, 2, 0], 'offset': [0, -1, 0], 'intensity': 0.2},"
             "{'type': 'cube', 'size': [5, 0.1, 5], 'position': [0, 2.5, 0], 'rotation': [20, 0, 0], 'material': " CHALK
             "}]}"));
    EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).x, 1, 0.02);
}

RUN_TESTS(cmocka_unit_test(ssao_leaves_no_outline_round_what_stands_in_front),
          cmocka_unit_test(ssao_is_the_same_all_round_a_post),
          cmocka_unit_test(a_contact_shadow_falls_where_the_shadow_map_has_none),
          cmocka_unit_test(a_polished_floor_reflects_a_wall_in_the_sky_s_place),
          cmocka_unit_test(a_matte_floor_reflects_nothing), cmocka_unit_test(a_probe_s_box_does_not_print_on_the_roof))
