// environment.bounces, against closed forms and against Cycles.
#include "support/sight.h"

#include "render/bounce/static_scene.h"

#include <stdio.h>

#define BLACK "{'base_color': 0, 'specular': 0}"
/// The inside of this room is 4 x 2.5 x 4 m, and its walls are 10 cm thick. It stands on y = 0.
#define WALLS                                                                                                    \
    "{'type': 'cube', 'size': [4.2, 0.1, 4.2], 'repeat': {'at': [[0, -0.05, 0], [0, 2.55, 0]]}},"                \
    "{'type': 'cube', 'size': [4.2, 2.5, 0.1], 'position': [0, 1.25, 2.05], 'repeat': {'count': 4, 'rotation': " \
    "[0, 90, 0]}}"

static void set(dio_scene *scene, const char *path, const char *value) {
    dio_error error;
    REQUIRE(dio_scene_set(scene, path, value, &error), "%s", error.message);
}

// At low quality, which bakes fewer probes and has no anti-aliasing.
static const dio_render_options SMALL = {
    .width = 64, .height = 48, .quality = DIO_QUALITY_LOW, .channel = DIO_CHANNEL_RADIANCE};

static picture radiance_of(dio_scene *scene) { return picture_with(scene, SMALL); }

static void assert_even(picture drawn, float expected, float tolerance) {
    EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).y, expected, tolerance);
}

TEST(a_white_furnace_vanishes) {
    assert_even(
        radiance_of(scene_of(
            "{'environment': {'color': 1, 'bounces': 24}, 'camera': {'position': [3, 2, 4], 'target': [0, 0, 0]},"
            "'objects': [{'material': " CHALK ", 'children': [{'type': 'plane', 'size': 6},"
            "{'type': 'cube', 'position': [0, 1, 0], 'rotation': [20, 30, 0]},"
            "{'type': 'sphere', 'position': [1, 0.5, 1]}]}]}")),
        1, 0.03f);
}

TEST(each_bounce_in_a_glowing_box_adds_half_as_much) {
    dio_scene *box = scene_of(
        "{'environment': {'color': 5, 'bounces': 1}, 'camera': {'position': [1, 1, 1], 'target': [-2, 1, -2], 'fov': "
        "90},"
        "'objects': [{'material': {'base_color': 0.5, 'specular': 0, 'emissive': 1}, 'children': [" WALLS "]}]}");
    assert_even(radiance_of(box), 1.75f, 0.02f);
    set(box, "environment.bounces", "12");
    assert_even(radiance_of(box), 2, 0.02f);
}

TEST(a_lamp_fills_an_integrating_sphere) {
    const float albedo = 0.6f, radius = 2, intensity = 8;
    const picture drawn = radiance_of(scene_of(
        "{'environment': {'bounces': 16}, 'camera': {'position': [0, 0, 1], 'target': [1, 1, -2]}, 'objects': ["
        "{'type': 'point_light', 'intensity': %g}, {'type': 'sphere', 'radius': %g, 'sides': 48,"
        "'material': {'base_color': %g, 'specular': 0, 'double_sided': true}}]}",
        intensity, radius, albedo));
    const float expected = albedo * intensity / (PI * square(radius)) / (1 - albedo);
    ASSERT_NEAR(mean_pixel(drawn).y, expected, 0.02 * expected);
    assert_even(drawn, expected, 0.1f * expected); // A curved sheet lets in a little of the dark outside.
}

TEST(a_wall_hides_its_share_of_the_sky_from_the_ground) {
    dio_scene *scene = scene_of("{'environment': {'color': 1, 'bounces': 1}, " FROM_ABOVE(
        4) ", 'objects': ["
           "{'type': 'plane', 'size': 30, 'material': " CHALK "},"
           "{'type': 'cube', 'size': [30, 2, 0.2], 'position': [0, 1, -2.1], 'material': " BLACK "}]}");
    const picture drawn = radiance_of(scene);
    EACH_PIXEL(x, y, drawn) {
        const float away = sight_on_ground(sight_of(scene, drawn, x, y)).z + 2;
        ASSERT_NEAR(pixel_at(drawn, x, y).y, 0.5f + 0.5f * away / hypotf(away, 2), away > 0.5f ? 0.08 : 0.15);
    }
}

TEST(a_double_sided_tube_is_lit_evenly_outside) {
    const picture drawn = radiance_of(
        scene_of("{'environment': {'color': 1, 'bounces': 1}, 'camera': {'position': [0, 0, 3], 'target': [0, 0, 0],"
                 "'orthographic': 1}, 'objects': [{'type': 'cube', 'position': [0, 0, -30]}, {'type': 'cylinder', "
                 "'radius': 0.8, 'height': 2,"
                 "'material': {'base_color': 1, 'specular': 0, 'double_sided': true}}]}"));
    assert_even(drawn, 1, 0.06f);
}

// The brightest pixel that is seen from the middle of a room at that height, in six directions.
static float brightest_inside(dio_scene *scene, float3 eye) {
    static const float3 looks[] = {{{1, 0, 0}},  {{-1, 0, 0}},    {{0, 0, 1}},
                                   {{0, 0, -1}}, {{0.01f, 1, 0}}, {{0.01f, -1, 0}}};
    float brightest = 0;
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        const float3 target = add3(eye, looks[i]);
        set(scene, "camera",
            text_of("{\"position\": [%g, %g, %g], \"target\": [%g, %g, %g], \"fov\": 95}", eye.x, eye.y, eye.z,
                    target.x, target.y, target.z));
        const picture drawn = radiance_of(scene);
        EACH_PIXEL(x, y, drawn) brightest = maxf(brightest, max_component3(pixel_at(drawn, x, y).xyz));
    }
    return brightest;
}

TEST(the_sky_stays_out_of_a_closed_hut_on_any_ground) {
    static const char *const grounds[] = {
        "{'type': 'plane', 'size': 12}",
        "{'type': 'terrain', 'size': 300, 'height': 0.5, 'position': [31, -0.5, 17], 'noise': {'resolution': 33}}"};
    for (size_t i = 0; i < COUNT_OF(grounds); i++) {
        dio_scene *scene = scene_of("{'environment': {'color': 1, 'bounces': 4}, 'objects': [%s, {'position': [0, 0.2, "
                                    "0], 'rotation': [0, %d, 0],"
                                    "'material': {'base_color': 0.7}, 'children': [" WALLS
                                    ", {'type': 'sphere', 'position': [1.4, 0.5, 1.4],"
                                    "'material': {'metallic': 1, 'roughness': 0.1}}]}]}",
                                    grounds[i], 27 * (int)i);
        ASSERT_NEAR(brightest_inside(scene, f3(0, 1.4f, 0)), 0, 0.005);
    }
}

TEST(light_stays_out_of_the_next_room) {
    dio_scene *scene =
        scene_of("{'environment': {'bounces': 4}, 'objects': [{'rotation': [0, 15, 0], 'material': {'base_color': 0.7},"
                 "'children': [" WALLS ", {'type': 'cube', 'size': [0.1, 2.5, 4], 'position': [0, 1.25, 0]},"
                 "{'type': 'cube', 'size': 0.8, 'position': [1, 1.5, 0], 'material': {'emissive': 10}}]}]}");
    ASSERT_NEAR(brightest_inside(scene, f3(-1, 1.2f, 0)), 0, 0.005);
}

/// A ball that moves through a red room, under a lamp that flickers and then moves.
static const char RED_ROOM[] = "{'environment': {'bounces': 3}, 'camera': {'position': [0, 0.4, 1.5], 'target': [0, 1, "
                               "0], 'fov': 30}, 'objects': ["
                               "{'material': {'base_color': [0.8, 0.1, 0.1], 'specular': 0}, 'children': [" WALLS "]},"
                               "{'type': 'point_light', 'shadow': true, 'intensity': {'keys': [[0, 2], [1, 6]]},"
                               "'position': {'keys': [[1, [0, 2.2, -0.3]], [2, [1.5, 2, -1.5]]]}},"
                               "{'type': 'sphere', 'radius': 0.3, 'material': " CHALK
                               ", 'position': {'keys': [[1, [0, 1, 0]], [2, [0.1, 1, 0]]]}}]}";

TEST(what_moves_is_lit_and_follows_a_changing_lamp) {
    dio_scene *scene = scene_of("%s", RED_ROOM);
    const float3 dim = centre_pixel(radiance_of(scene)).xyz, bright = centre_pixel(radiance_of(at_time(scene, 1))).xyz;
    assert_true(dim.x > 0.02f && dim.x > 6 * dim.y); // The lamp itself does not reach that side.
    ASSERT_NEAR3(bright, scale3(dim, 3), 0.01 * bright.x);
    assert_true(fabsf(centre_pixel(radiance_of(at_time(scene, 2))).x - bright.x) > 0.1f * bright.x);
}

TEST(a_frame_is_the_same_alone_and_on_any_number_of_threads) {
    dio_scene *scene = scene_of("%s", RED_ROOM);
    radiance_of(at_time(scene, 0.5));
    radiance_of(at_time(scene, 1.2));
    const picture in_a_run = radiance_of(at_time(scene, 1.5));
    dio_renderer *fresh = dio_renderer_create_with(&(dio_renderer_options){.threads = 3}, NULL);
    dio_image *alone = dio_render(fresh, at_time(scene_of("%s", RED_ROOM), 1.5), &SMALL, NULL);
    assert_non_null(alone);
    assert_true(same_pixels(in_a_run, (picture){SMALL.width, SMALL.height, SMALL.channel, dio_image_pixels(alone)}));
    dio_image_destroy(alone);
    dio_renderer_destroy(fresh);
}

TEST(only_a_change_of_static_shapes_needs_a_new_bake) {
    dio_scene *scene = scene_of(
        "{'materials': {'paint': {'base_color': {'keys': [[0, 0.2], [1, 0.8]]}}}, 'objects': ["
        "{'type': 'cube', 'name': 'still', 'material': 'paint'}, {'type': 'sun', 'name': 'sun'},"
        "{'type': 'sphere', 'name': 'ball', 'dynamic': true}, {'type': 'particles', 'preset': 'fire', 'light': {}}]}");
    radiance_of(scene);
    const uint64_t key = static_scene_hash(&scene->contents->frame);
    set(scene, "objects.sun.direction", "[1, -1, 0]");
    set(scene, "objects.ball.position", "[1, 2, 3]");
    radiance_of(at_time(scene, 0.7));
    assert_true(static_scene_hash(&scene->contents->frame) == key);
    set(scene, "objects.still.position", "[1, 2, 3]");
    radiance_of(scene);
    assert_true(static_scene_hash(&scene->contents->frame) != key);
}

// The mean of a block of 2x2 pixels, as it would look on a screen.
static float3 shown_block(picture drawn, int x, int y) {
    float3 sum = {0};
    for (int i = 0; i < 4; i++) {
        const float4 pixel = pixel_at(drawn, 2 * x + i % 2, 2 * y + i / 2);
        for (int c = 0; c < 3; c++) sum.at[c] += 255.0f / 4 * powf(pixel.at[c] / (1 + pixel.at[c]), 1 / 2.2f);
    }
    return sum;
}

// The half floats that follow an .npy file's header, which are all finite and not negative.
static picture read_reference(const char *path) {
    enum { WIDTH = 320, HEIGHT = 180, COUNT = WIDTH * HEIGHT };
    static uint16_t halves[COUNT][3];
    static float4 pixels[COUNT];
    FILE *file = fopen(path, "rb");
    const bool ok =
        file && fseek(file, -(long)sizeof halves, SEEK_END) == 0 && fread(halves, sizeof halves, 1, file) == 1;
    if (file) fclose(file);
    REQUIRE(ok, "%s cannot be read", path);
    for (int i = 0; i < 3 * COUNT; i++) {
        const int exponent = halves[i / 3][i % 3] >> 10, fraction = halves[i / 3][i % 3] & 1023;
        pixels[i / 3].at[i % 3] = ldexpf((float)(exponent > 0 ? 1024 + fraction : 2 * fraction), exponent - 25);
    }
    return (picture){WIDTH, HEIGHT, DIO_CHANNEL_RADIANCE, pixels};
}

TEST(three_rooms_match_cycles) {
    static const char *const rooms[] = {"window", "lamp", "cloister"};
    for (size_t i = 0; i < COUNT_OF(rooms); i++) {
        const picture right = read_reference(data_path(text_of("rooms/%s.npy", rooms[i])));
        dio_scene *scene = scene_from(data_path(text_of("rooms/%s.json", rooms[i])), "environment.bounces=8");
        const picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, right.width, right.height);
        const picture blocks = {right.width / 2, .height = right.height / 2};
        double distance = 0;
        EACH_PIXEL(x, y, blocks)
            distance += dot3(abs3(sub3(shown_block(drawn, x, y), shown_block(right, x, y))), splat3(1)) /
                        (3.0 * blocks.width * blocks.height);
        print_message("%s: %.2f\n", rooms[i], distance);
        assert_true(distance < 3);
    }
}

RUN_TESTS(cmocka_unit_test(a_white_furnace_vanishes), cmocka_unit_test(each_bounce_in_a_glowing_box_adds_half_as_much),
          cmocka_unit_test(a_lamp_fills_an_integrating_sphere),
          cmocka_unit_test(a_wall_hides_its_share_of_the_sky_from_the_ground),
          cmocka_unit_test(a_double_sided_tube_is_lit_evenly_outside),
          cmocka_unit_test(the_sky_stays_out_of_a_closed_hut_on_any_ground),
          cmocka_unit_test(light_stays_out_of_the_next_room),
          cmocka_unit_test(what_moves_is_lit_and_follows_a_changing_lamp),
          cmocka_unit_test(a_frame_is_the_same_alone_and_on_any_number_of_threads),
          cmocka_unit_test(only_a_change_of_static_shapes_needs_a_new_bake), cmocka_unit_test(three_rooms_match_cycles))
