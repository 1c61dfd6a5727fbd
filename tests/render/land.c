// Terrain, grass and trees as they are drawn.
#include "support/sight.h"

#include "image/codecs/codec.h"

// The lowest and highest of the four pixels round a place, given from (0, 0) at the first pixel to (1, 1) at the last.
static float2 heights_around(const image *heights, float2 place) {
    int x = (int)(place.x * (float)(heights->width - 1)), y = (int)(place.y * (float)(heights->height - 1));
    float2 range = f2(1, 0);
    for (int i = 0; i < 4; i++) {
        float height = heights->values[(y + i / 2) * heights->width + x + i % 2];
        range = f2(minf(range.x, height), maxf(range.y, height));
    }
    return range;
}

static void check_heightmap(const char *path) {
    report report = {0};
    image *heights = image_read(&any_file, path, IMAGE_R32F, &report);
    REQUIRE(heights, "%s", report.error);
    dio_scene *scene = scene_of(
        "{" FROM_ABOVE(60) ", 'objects': [{'type': 'terrain', 'size': [80, 60], 'height': 20, 'heightmap': '%s'}]}",
        path);
    picture depth = picture_of(scene, DIO_CHANNEL_DEPTH, 120, 90);
    EACH_PIXEL(x, y, depth) {
        float2 range = scale2(heights_around(heights, f2(((float)x + 0.5f) / 120, ((float)y + 0.5f) / 90)), 20);
        ASSERT_NEAR(50 - pixel_at(depth, x, y).x, (range.x + range.y) / 2, (range.y - range.x) / 2 + 5e-3);
    }
    image_release(heights);
}

TEST(depth_shows_each_public_heightmap_in_full) {
    static const char *const names[] = {"jacksboro_16bit.png", "jacksboro_24bit.bmp", "jacksboro_8bit.bmp",
                                        "jacksboro_8bit.png", "raylib_heightmap.png"};
    for (size_t i = 0; i < COUNT_OF(names); i++) check_heightmap(data_path(text_of("heightmap/%s", names[i])));
}

TEST(a_ramp_has_its_exact_height_normal_and_light) {
    scratch_picture("ramp.exr", (picture){3, 2, DIO_CHANNEL_DEPTH, (const float[]){0, 0.25f, 0.5f, 0.5f, 0.75f, 1}});
    dio_scene *scene = scene_of("{" FROM_ABOVE(
        8) ", 'objects': [{'type': 'terrain', 'size': [20, 10], 'height': 8, 'heightmap': 'ramp.exr',"
           "'position': [0, 1, 0], 'material': " CHALK "}, {'type': 'sun', 'intensity': 1, 'direction': [1, -2, 2]}]}");
    picture depth = picture_of(scene, DIO_CHANNEL_DEPTH, 32, 32),
            normals = picture_of(scene, DIO_CHANNEL_NORMAL, 32, 32),
            drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 32, 32);
    float3 normal = normalize3(f3(-0.2f, 1, -0.4f));
    EACH_PIXEL(x, y, depth) {
        float3 point = point_seen(scene, depth, x, y);
        ASSERT_NEAR(point.y, 5 + 0.2 * point.x + 0.4 * point.z, 2e-3);
        ASSERT_NEAR3(pixel_at(normals, x, y).xyz, normal, 0.02);
        ASSERT_NEAR(pixel_at(drawn, x, y).x, dot3(normal, normalize3(f3(-1, 2, -2))) / PI, 0.01);
    }
}

// Every line of sight that points down from over the middle must meet the land, whatever levels of detail it crosses.
TEST(levels_of_detail_leave_no_cracks) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1, 'background': 'transparent'}, 'camera': {'position': [3, 31, 7], 'fov': 40,"
        "'target': {'keys': [[0, [40, 8, 0]], [1, [-25, 8, 35]], [2, [-20, 8, -28]]]}},"
        "'objects': [{'type': 'terrain', 'size': 800, 'height': 30, 'noise': {'feature_size': 60, 'resolution': "
        "1025}}]}");
    for (int i = 0; i < 6; i++) {
        picture drawn = picture_with(at_time(scene, i % 3),
                                     (dio_render_options){.width = 480,
                                                          .height = 270,
                                                          .channel = DIO_CHANNEL_RADIANCE,
                                                          .quality = i < 3 ? DIO_QUALITY_LOW : DIO_QUALITY_MEDIUM});
        EACH_PIXEL(x, y, drawn) REQUIRE(pixel_at(drawn, x, y).w == 1, "view %d has a crack at (%d, %d)", i, x, y);
    }
}

TEST(layers_follow_height_and_slope) {
    scratch_picture("shelf.exr",
                    (picture){9, 2, DIO_CHANNEL_DEPTH,
                              (const float[]){0, 0, 0, 0, 0.5f, 1, 1, 1, 1, 0, 0, 0, 0, 0.5f, 1, 1, 1, 1}});
    dio_scene *scene = scene_of("{'environment': {'color': 1}, " FROM_ABOVE(
        8) ", 'objects': [{'type': 'terrain', 'size': [80, 8], 'height': 30,"
           "'heightmap': 'shelf.exr', 'layers': [{'material': {'base_color': [1, 0, 0]}},"
           "{'min_height': 15, 'material': {'base_color': [0, 1, 0]}}, {'min_slope': 40, 'material': {'base_color': "
           "[0, 0, 1]}}]}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 80, 8);
    ASSERT_NEAR3(normalize3(pixel_at(drawn, 8, 4).xyz), f3(1, 0, 0), 0.15);
    ASSERT_NEAR3(normalize3(pixel_at(drawn, 40, 4).xyz), f3(0, 0, 1), 0.15);
    ASSERT_NEAR3(normalize3(pixel_at(drawn, 72, 4).xyz), f3(0, 1, 0), 0.15);
}

static int pixels_of(picture ids, int id, int first_row, int end_row) {
    int count = 0;
    EACH_PIXEL(x, y, ids) count += y >= first_row && y < end_row && pixel_at(ids, x, y).x == (float)id;
    return count;
}

TEST(wind_bends_the_tips_of_grass_and_leaves_its_roots) {
    dio_scene *scene =
        scene_of("{'wind': [6, 0], 'camera': {'position': [0, 0.4, 3], 'target': [0, 0.4, 0], 'orthographic': 0.8},"
                 "'objects': [{'type': 'grass', 'size': [2, 0.5], 'density': 30, 'height': 0.5}]}");
    picture before = picture_of(scene, DIO_CHANNEL_ID, 400, 160),
            after = picture_of(at_time(scene, 1.3), DIO_CHANNEL_ID, 400, 160);
    int moved[2] = {0};
    EACH_PIXEL(x, y, before)
        if (y < 110 || y >= 157) moved[y < 110] += pixel_at(before, x, y).x != pixel_at(after, x, y).x;
    int roots = pixels_of(before, 1, 157, 160), tips = pixels_of(before, 1, 0, 110);
    assert_true(roots > 50 && tips > 50);
    assert_in_range(moved[0], 0, roots / 5);
    assert_true(moved[1] > tips / 2);
}

TEST(grass_grows_on_its_ground_within_its_limits) {
    scratch_picture("slope.exr", (picture){2, 2, DIO_CHANNEL_DEPTH, (const float[]){0, 0, 1, 1}});
    dio_scene *scene = scene_of(
        "{'wind': [0, 0], 'camera': {'position': [0, 7, 0], 'target': [0, 0, 0], 'up': [0, 0, -1]}, 'objects': ["
        "{'type': 'terrain', 'name': 'hill', 'size': 6, 'height': 2, 'heightmap': 'slope.exr'},"
        "{'type': 'grass', 'on': 'hill', 'min_height': 1, 'height_fade': 0.01, 'height': 0.2}]}");
    picture ids = picture_of(scene, DIO_CHANNEL_ID, 200, 200), depth = picture_of(scene, DIO_CHANNEL_DEPTH, 200, 200);
    assert_true(pixels_of(ids, 2, 0, 200) > 500);
    EACH_PIXEL(x, y, ids) {
        if (pixel_at(ids, x, y).x != 2) continue;
        float3 point = point_seen(scene, depth, x, y);
        assert_true(point.z > -0.3f);
        ASSERT_NEAR(point.y - (1 + point.z / 3), 0.2, 0.21);
    }
}

TEST(a_field_keeps_its_colour_where_its_blades_are_too_small_to_draw) {
    scratch_picture("level.exr", (picture){2, 2, DIO_CHANNEL_DEPTH, (const float[]){0, 0, 0, 0}});
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1}, 'camera': {'position': [0, 60, 0], 'target': [0, 0, 0], 'up': [0, 0, -1]},"
        "'objects': [{'type': 'terrain', 'name': 'land', 'size': 60, 'heightmap': 'level.exr',"
        "'material': {'base_color': [0.5, 0, 0], 'specular': 0}}, {'type': 'grass', 'on': 'land', 'size': 30,"
        "'color': [0, 0.5, 0], 'second_color': [0, 0.5, 0], 'clearings': [[8, 8, 4]]}]}");
    picture shown = picture_of(scene, DIO_CHANNEL_RADIANCE, 50, 50); // A pixel is a metre.
    float4 field = pixel_at(shown, 17, 17), clearing = pixel_at(shown, 33, 33), beyond = pixel_at(shown, 4, 25);
    assert_true(field.y > 0.3f && field.x < 0.05f);
    assert_true(clearing.x > 0.4f && clearing.y < 0.05f);
    assert_true(beyond.x > 0.4f && beyond.y < 0.05f);
}

// Simpler LODs must not thin a crown out or swell it.
TEST(a_tree_covers_as_much_from_afar_as_from_near) {
    dio_scene *scene = scene_of(
        "{'wind': [0, 0], 'environment': {'color': 1, 'background': 'transparent'}, 'objects': [{'type': 'tree'}]}");
    float covered[2];
    for (int i = 0; i < 2; i++)
        covered[i] = mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, i ? 48 : 400, i ? 48 : 400)).w;
    assert_true(covered[0] > 0.05f);
    ASSERT_NEAR(covered[1] / covered[0], 1, 0.25);
}

// The first row with anything in it. Unless it `may_break`, every row from there to the middle has something too.
static int top_of_unbroken(picture drawn, bool may_break) {
    int top = -1;
    for (int y = 0; y < drawn.height / 2; y++) {
        float covered = 0;
        for (int x = 0; x < drawn.width; x++) covered += pixel_at(drawn, x, y).w;
        if (top < 0 && covered > 0) top = y;
        REQUIRE(may_break || top < 0 || covered > 0, "row %d is empty, below a tip at row %d", y, top);
    }
    return top;
}

TEST(a_far_pine_keeps_its_tip_in_one_piece) {
    for (int seed = 0; seed < 3; seed++) {
        dio_scene *scene = scene_of("{'wind': [0, 0], 'environment': {'background': 'transparent'},"
                                    "'camera': {'position': [0, 10, 50], 'target': [0, 10, 0], 'orthographic': 22},"
                                    "'objects': [{'type': 'tree', 'species': 'pine', 'seed': %d}]}",
                                    seed);
        const int near = top_of_unbroken(picture_of(scene, DIO_CHANNEL_RADIANCE, 120, 240), true);
        ASSERT_NEAR(top_of_unbroken(picture_of(scene, DIO_CHANNEL_RADIANCE, 30, 60), false), near / 4.0, 6);
    }
}

TEST(grass_hides_most_of_the_ground_from_above) {
    scratch_picture("level.exr", (picture){2, 2, DIO_CHANNEL_DEPTH, (const float[]){0, 0, 0, 0}});
    for (int height = 2; height < 20; height *= 3) {
        dio_scene *scene = scene_of(
            "{'environment': {'color': 1}, 'camera': {'position': [0, %d, 0], 'target': [0, 0, 0], 'up': [0, 0, -1]},"
            "'objects': [{'type': 'terrain', 'name': 'land', 'size': 20, 'heightmap': 'level.exr',"
            "'material': {'base_color': [1, 0, 0], 'specular': 0}}, {'type': 'grass', 'on': 'land',"
            "'color': [0, 0.5, 0], 'second_color': [0, 0.5, 0]}]}",
            height);
        assert_true(mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 200, 200)).x < 0.4f);
    }
}

RUN_TESTS(cmocka_unit_test(depth_shows_each_public_heightmap_in_full),
          cmocka_unit_test(a_ramp_has_its_exact_height_normal_and_light),
          cmocka_unit_test(levels_of_detail_leave_no_cracks), cmocka_unit_test(layers_follow_height_and_slope),
          cmocka_unit_test(wind_bends_the_tips_of_grass_and_leaves_its_roots),
          cmocka_unit_test(grass_grows_on_its_ground_within_its_limits),
          cmocka_unit_test(a_field_keeps_its_colour_where_its_blades_are_too_small_to_draw),
          cmocka_unit_test(a_tree_covers_as_much_from_afar_as_from_near),
          cmocka_unit_test(a_far_pine_keeps_its_tip_in_one_piece),
          cmocka_unit_test(grass_hides_most_of_the_ground_from_above))
