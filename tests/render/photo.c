// The path tracer against closed forms.
#include "support/pictures.h"

#define MATTE(color) "'material': {'base_color': " color ", 'specular': 0}"
#define FLOOR "{'type': 'plane', 'size': 200, " MATTE("1") "}"
#define FROM_ABOVE(height) "'camera': {'position': [0, " height ", 0], 'target': [0, 0, 0], 'orthographic': 2}"
#define GLASS "'roughness': 0, 'transmission': 1, 'thickness': 1"

static picture traced(dio_scene *scene, int size) {
    return picture_with(scene, (dio_render_options){size, size, DIO_QUALITY_PHOTO, .channel = DIO_CHANNEL_RADIANCE});
}

TEST(a_white_furnace_vanishes) {
    static const char *const materials[] = {"'specular': 0",
                                            "'roughness': 0.4",
                                            "'roughness': 0, 'metallic': 1",
                                            "'roughness': 0.7, 'metallic': 1",
                                            "'clearcoat': 1, 'sheen_color': 1, 'sheen_roughness': 0.6",
                                            "'opacity': 0.5, 'double_sided': true",
                                            "'roughness': 0.3, 'transmission': 1",
                                            GLASS};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        const picture drawn =
            traced(scene_of("{'environment': {'color': 1}, 'camera': {'position': [0, 1, 2], 'target':"
                            "[0, 0, 0]}, 'objects': [{'type': 'sphere', 'radius': 0.4, 'repeat': {'count': 2, "
                            "'offset': [0.5, 0, -0.7]}, 'material': {'base_color': 1, %s}}]}",
                            materials[i]),
                   16);
        ASSERT_NEAR(mean_pixel(drawn).x, 1, 0.01);
        EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).x, 1, 0.12);
    }
}

TEST(a_glowing_box_of_albedo_one_half_has_twice_its_emission) {
    for (int i = 0; i < 2; i++) {
        const float emission = i ? 500 : 0.5f;
        dio_scene *scene =
            scene_of("{'camera': {'position': [0.1, 0.2, 0.3], 'target': [1, 0, -1]}, 'objects': [{'type':"
                     "'cube', 'size': 2, 'material': {'base_color': 0.5, 'specular': 0, 'emissive': %g,"
                     "'double_sided': true}}]}",
                     emission);
        ASSERT_NEAR(mean_pixel(traced(scene, 16)).y / emission, 2, 0.02);
    }
}

// A sphere that fills the angle A from its centre gives the irradiance pi L sin(A)^2.
TEST(lamps_and_emissive_spheres_add_up) {
    dio_scene *scene = scene_of(
        "{'camera': {'position': [0, 1, 0], 'target': [0, 0, 0], 'orthographic': 0.02}, 'objects': [" FLOOR ","
        "{'type': 'sphere', 'radius': 1, 'sides': 64, 'position': [0, 4, 0], 'material': {'base_color': 0, 'specular': "
        "0,"
        "'emissive': [16, 0, 0]}}, {'type': 'point_light', 'position': [3, 4, 0], 'intensity': 125, 'color': [0, 1, "
        "0]},"
        "{'type': 'spot_light', 'position': [0, 2, 0], 'direction': [0, -1, 0], 'intensity': 8, 'color': [0, 0, 1]}]}");
    ASSERT_NEAR3(mean_pixel(traced(scene, 16)).xyz, f3(1, 4 / PI, 2 / PI), 0.04);
}

// A straight edge at height H hides a segment of the sun's disc, whose radius on the floor is H tan(size / 2).
TEST(a_penumbra_is_the_suns_disc) {
    dio_scene *scene =
        scene_of("{" FROM_ABOVE("1") ", 'objects': [" FLOOR ", {'type': 'sun', 'direction': [0, -1, 0],"
                                     "'intensity': %g, 'angular_size': %g}, {'type': 'plane', 'size': 40, 'position': "
                                     "[-20, 20, 0], " MATTE("0") "}]}",
                 PI, 2 * degrees(atanf(0.8f / 20)));
    const picture drawn = traced(scene, 16);
    for (int x = 0; x < drawn.width; x++) {
        const float t = clampf((((float)x + 0.5f) / 8 - 1) / 0.8f, -1, 1);
        ASSERT_NEAR(pixel_at(drawn, x, 8).x, 0.5f + (asinf(t) + t * sqrtf(1 - t * t)) / PI, 0.05);
    }
}

TEST(a_small_bright_texel_of_a_panorama_is_found) {
    enum { WIDTH = 64, HEIGHT = 32, ROW = 7 };
    static float4 texels[HEIGHT][WIDTH];
    texels[ROW][20] = f4(1000, 1000, 1000, 1);
    scratch_picture("sun.exr", (picture){WIDTH, HEIGHT, DIO_CHANNEL_RADIANCE, texels});
    const picture drawn = traced(
        scene_of("{" FROM_ABOVE("1") ", 'environment': {'image': 'sun.exr', 'rotation': 70}, 'objects': [" FLOOR "]}"),
        8);
    const float band = square(sinf(PI * (ROW + 1) / HEIGHT)) - square(sinf(PI * ROW / HEIGHT));
    EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).x, 1000 * band / WIDTH, 0.03);
}

// Seen through a slab at 45 degrees, an edge moves aside by T sin(i - r) / cos(r).
TEST(glass_refracts_by_snells_law) {
    dio_scene *scene = scene_of("{" FROM_ABOVE(
        "9") ", 'objects': [{'type': 'cube', 'size': [6, 1.5, 6], 'position': "
             "[0, 4, 0], 'rotation': [0, 0, 45], 'material': {'base_color': 1, 'specular': 0, " GLASS "}}, {'type': "
             "'plane', 'size': 10, 'position': [5, 0, 0], 'material': {'unlit': true, 'base_color': 1}}]}");
    const float refracted = asinf(sinf(PI / 4) / 1.5f), shift = 1.5f * sinf(PI / 4 - refracted) / cosf(refracted);
    ASSERT_NEAR(mean_pixel(traced(scene, 16)).x, (1 + shift) / 2, 0.01);
}

TEST(glass_and_veils_tint_the_light_that_they_let_through) {
    static const char *const panes[] = {
        "'material': {'base_color': [0.96, 0.5, 0], 'roughness': 0, 'transmission': 1, 'specular': 0}",
        "'material': {'base_color': 0, 'specular': 0, 'opacity': 0.25}", "'cast_shadow': false, " MATTE("0")};
    const float3 passed[] = {f3(0.96f, 0.5f, 0), splat3(0.75f), splat3(1)};
    for (size_t i = 0; i < COUNT_OF(panes); i++) {
        dio_scene *scene = scene_of(
            "{" FROM_ABOVE("1") ", 'objects': [" FLOOR ", {'type': 'sun', 'direction': [0, -1, "
                                "0], 'intensity': %g}, {'type': 'plane', 'size': 4, 'position': [0, 30, 0], %s}]}",
            PI, panes[i]);
        ASSERT_NEAR3(mean_pixel(traced(scene, 8)).xyz, passed[i], 0.01);
    }
}

// Near its axis, a ball of index n has its focus n R / (2 (n - 1)) from its centre.
TEST(a_glass_ball_gathers_sunlight_and_loses_none) {
    dio_scene *scene = scene_of(
        "{'camera': {'position': [0, 0.1, 0], 'target': [0, 0, 0], 'orthographic': 2}, 'post': {'samples': 256}, "
        "'objects': ["
        "{'type': 'plane', 'size': 9, " MATTE(
            "0.01") "}, {'type': 'sun', 'direction': [0, -1, 0],"
                    "'intensity': %g}, {'type': 'sphere', 'radius': 0.5, 'sides': 64, 'position': [0, 0.75, 0],"
                    "'material': {'base_color': 1, 'specular': 0, " GLASS "}}]}",
        100 * PI);
    const picture drawn = traced(scene, 15);
    ASSERT_NEAR(mean_pixel(drawn).x, 1, 0.03);
    assert_true(pixel_at(drawn, 7, 7).x > 10 && pixel_at(drawn, 10, 7).x < 0.3f);
}

TEST(fog_dims_all_the_way_through_a_mirror) {
    dio_scene *scene = scene_of("{" FROM_ABOVE(
        "2") ", 'fog': {'density': 0.1, 'color': [0, 1, 0]}, 'objects': [{'type': "
             "'mirror', 'color': 1, 'size': 4, 'rotation': [-90, 0, 0]}, {'type': 'cube', 'size': [9, 2, "
             "9], 'position': [0, 6, 0], 'material': {'unlit': true, 'base_color': [1, 0, 0]}}]}");
    ASSERT_NEAR3(mean_pixel(traced(scene, 8)).xyz, f3(expf(-0.7f), 1 - expf(-0.7f), 0), 0.01);
}

// Under an even sky, a sphere that rests on the floor hides R^3 / D^3 of the light at a distance D from its centre.
TEST(the_ground_shadow_is_the_light_that_is_hidden) {
    dio_scene *scene = scene_of("{'camera': {'position': [4.7, 0.5, 0], 'target': [0.7, -1, 0], 'orthographic': 0.02}, "
                                "'environment': {'color': 1, 'background': 'transparent', 'ground_shadow': 0.5}, "
                                "'objects': [{'type': 'sphere', 'radius': 1, 'sides': 64}]}");
    ASSERT_NEAR(mean_pixel(traced(scene, 8)).w, 0.5f * powf(1 + square(0.7f), -1.5f), 0.01);
}

TEST(copies_and_back_faces_show_as_they_are_rasterised) {
    dio_scene *scene = scene_of("{'environment': {'background': 'transparent'}, 'camera': {'position': [1, 6, 9], "
                                "'target': [0, 0, 0]}, 'objects':"
                                "[{'type': 'sphere', 'sides': 96, 'scale': [-1, 2, 1], 'position': [-3, 0, -2], "
                                "'repeat': [{'count': 4, 'offset': [2, 0, 0]}, "
                                "{'count': 3, 'offset': [0, 0, 2]}], 'material': {'unlit': true}}, {'type': 'plane', "
                                "'size': 5, 'position': [0, 2, 0], "
                                "'rotation': [180, 0, 0]}, {'type': 'lines', 'points': [[-4, 3, 0], [4, 3, 0]]}]}");
    const dio_render_options high = {48, 48, .quality = DIO_QUALITY_HIGH},
                             photo = {48, 48, .quality = DIO_QUALITY_PHOTO};
    ASSERT_NEAR(picture_distance(picture_with(scene, high), picture_with(scene, photo)), 0, 6);
}

// Sunlit from the front, open land has little shade for the two to differ in.
TEST(land_plants_and_water_look_as_they_do_rasterised) {
    static const char *const waters[] = {"'type': 'ocean', 'resolution': 16", "'type': 'water', 'size': 60"};
    for (size_t i = 0; i < COUNT_OF(waters); i++) {
        dio_scene *scene = scene_of(
            "{'environment': {'color': [0.2, 0.3, 0.5]}, 'fog': {'density': 0.01}, 'post': {'samples': 16}, 'camera': "
            "{'position': [0, 7, 9], 'target': [0, 1, 0]}, 'objects': [{'type': 'sun', 'direction': [0, -1, -1]}, "
            "{'type': 'terrain', 'name': 'land', 'size': 6, 'height': 1, 'position': [0, 1, 0], 'noise': "
            "{'resolution': 9}}, {'type': 'grass', 'on': 'land', 'density': 20}, {'type': 'tree', 'species': 'bush', "
            "'on': 'land'}, {%s}]}",
            waters[i]);
        const picture photo = picture_with(scene, (dio_render_options){32, 18, .quality = DIO_QUALITY_PHOTO});
        ASSERT_NEAR(picture_distance(photo, picture_of(scene, DIO_CHANNEL_COLOR, 32, 18)), 0, 8);
    }
}

static void destroy_renderer(void *renderer) { dio_renderer_destroy(renderer); }

static dio_scene *busy_scene(void) {
    return scene_of(
        "{'environment': {'studio': true, 'ground_shadow': true}, 'post': {'samples': 16}, 'objects': [{'type':"
        "'sun'}, {'type': 'sphere', 'position': [0.8, 0, 0], 'material': {" GLASS
        "}}, {'type': 'cube', 'size': 0.4, 'material': "
        "{'emissive': 2}}, {'type': 'cube', 'size': 0.4}]}");
}

TEST(threads_and_channels_do_not_change_a_byte) {
    enum { WIDTH = 40, HEIGHT = 27 };
    dio_scene *scene = busy_scene();
    const dio_render_options options = {WIDTH, HEIGHT, .quality = DIO_QUALITY_PHOTO};
    const picture alone = picture_with(scene, options);
    dio_renderer *three =
        keep_until_end(dio_renderer_create_with(&(dio_renderer_options){"cpu", .threads = 3}, NULL), destroy_renderer);
    static float radiance[HEIGHT][WIDTH][4], depth[HEIGHT][WIDTH];
    static uint32_t color[HEIGHT][WIDTH];
    const dio_target targets[] = {{DIO_CHANNEL_COLOR, color, sizeof color},
                                  {DIO_CHANNEL_RADIANCE, radiance, sizeof radiance},
                                  {DIO_CHANNEL_DEPTH, depth, sizeof depth}};
    assert_true(dio_render_into(three, scene, &options, targets, COUNT_OF(targets), NULL, NULL));
    assert_memory_equal(color, alone.pixels, sizeof color);
    dio_render_options linear = options;
    linear.channel = DIO_CHANNEL_RADIANCE;
    assert_memory_equal(radiance, picture_with(scene, linear).pixels, sizeof radiance);
    ASSERT_NEAR(depth[HEIGHT / 2][WIDTH / 2], centre_pixel(picture_of(scene, DIO_CHANNEL_DEPTH, WIDTH, HEIGHT)).x,
                0.01);
}

typedef struct listener {
    float last, limit;
} listener;

static bool note_progress(float fraction, void *user) {
    listener *heard = user;
    assert_true(fraction > heard->last && fraction <= 1);
    heard->last = fraction;
    return fraction <= heard->limit;
}

TEST(progress_reaches_the_end_unless_it_is_stopped) {
    dio_renderer *one =
        keep_until_end(dio_renderer_create_with(&(dio_renderer_options){"cpu", .threads = 1}, NULL), destroy_renderer);
    dio_scene *scene = scene_of("{'objects': []}");
    listener heard = {0, 0};
    const dio_render_options options = {128, 64, DIO_QUALITY_PHOTO, .user = &heard, .on_progress = note_progress};
    dio_error error;
    assert_null(dio_render(one, scene, &options, &error));
    ASSERT_CONTAINS(error.message, "stopped");
    assert_true(heard.last < 1);
    heard = (listener){0, 1};
    dio_image_destroy(dio_render(one, scene, &options, &error));
    assert_true(heard.last == 1);
}

RUN_TESTS(cmocka_unit_test(a_white_furnace_vanishes),
          cmocka_unit_test(a_glowing_box_of_albedo_one_half_has_twice_its_emission),
          cmocka_unit_test(lamps_and_emissive_spheres_add_up), cmocka_unit_test(a_penumbra_is_the_suns_disc),
          cmocka_unit_test(a_small_bright_texel_of_a_panorama_is_found), cmocka_unit_test(glass_refracts_by_snells_law),
          cmocka_unit_test(glass_and_veils_tint_the_light_that_they_let_through),
          cmocka_unit_test(a_glass_ball_gathers_sunlight_and_loses_none),
          cmocka_unit_test(fog_dims_all_the_way_through_a_mirror),
          cmocka_unit_test(the_ground_shadow_is_the_light_that_is_hidden),
          cmocka_unit_test(copies_and_back_faces_show_as_they_are_rasterised),
          cmocka_unit_test(land_plants_and_water_look_as_they_do_rasterised),
          cmocka_unit_test(threads_and_channels_do_not_change_a_byte),
          cmocka_unit_test(progress_reaches_the_end_unless_it_is_stopped))
