// Maps, emission and transparency.
#include "support/sight.h"

static void solid_map(const char *name, uint8_t red, uint8_t green, uint8_t blue) {
    scratch_picture(name, (picture){1, 1, DIO_CHANNEL_COLOR, (const uint8_t[]){red, green, blue, 255}});
}

static picture lit_ball(const char *keys) {
    return picture_of(
        scene_of("{'environment': {'color': 0.3}, " FROM_ABOVE(1) ", 'objects': [{'type': 'sun', 'shadow': 'none'},"
                                                                  "{'type': 'sphere', 'material': {%s}}]}",
                 keys),
        DIO_CHANNEL_RADIANCE, 24, 24);
}

static float largest_difference(picture a, picture b) {
    float largest = 0;
    EACH_PIXEL(x, y, a) largest = maxf(largest, distance3(pixel_at(a, x, y).xyz, pixel_at(b, x, y).xyz));
    return largest;
}

static picture tile_under(const char *environment, const char *lights, const char *keys, int side) {
    return picture_of(
        scene_of("{'environment': {'color': %s}, " FROM_ABOVE(1) ", 'objects': [%s"
                                                                 "{'type': 'plane', 'material': {'specular': 0, %s}}]}",
                 environment, lights, keys),
        DIO_CHANNEL_RADIANCE, side, side);
}

TEST(maps_stand_for_their_factors_whether_separate_or_packed) {
    solid_map("colour.png", 200, 128, 40);
    solid_map("rough.png", 102, 102, 102);
    solid_map("metal.png", 204, 204, 204);
    solid_map("shade.png", 51, 51, 51);
    solid_map("arm.png", 51, 102, 204);
    picture factors = lit_ball("'base_color': '#c88028', 'roughness': 0.4, 'metallic': 0.8");
    const char *maps = "'base_color_map': 'colour.png', 'roughness_map': 'rough.png', 'metallic_map': 'metal.png'";
    ASSERT_NEAR(largest_difference(lit_ball(maps), factors), 0, 0.03);
    picture separate = lit_ball(text_of("%s, 'occlusion_map': 'shade.png'", maps));
    ASSERT_NEAR(largest_difference(lit_ball("'base_color_map': 'colour.png', 'arm_map': 'arm.png'"), separate), 0,
                1e-3);
    assert_true(largest_difference(separate, factors) > 0.1f);
}

TEST(occlusion_dims_the_surroundings_and_not_the_sun) {
    solid_map("shade.png", 51, 51, 51);
    picture drawn =
        tile_under("[1, 0, 0]", "{'type': 'sun', 'shadow': 'none', 'color': [0, 1, 0], 'direction': [0, -1, 0]},",
                   "'base_color': 1, 'occlusion_map': 'shade.png'", 1);
    ASSERT_NEAR3(centre_pixel(drawn).xyz, f3(0.2f, 3 / PI, 0), 0.01);
}

// The plane's picture has +X to the right and -Z up.
TEST(a_normal_map_tilts_right_with_red_and_up_with_green) {
    solid_map("tilt.png", 191, 160, 234);
    float3 normal = normalize3(f3(191 - 127.5f, 234 - 127.5f, 127.5f - 160));
    for (int i = 0; i < 4; i++) {
        float3 to_sun = normalize3(f3(i & 1 ? 1 : -1, 1.5f, i & 2 ? 1 : -1));
        const char *sun =
            text_of("{'type': 'sun', 'shadow': 'none', 'direction': [%f, %f, %f]},", -to_sun.x, -to_sun.y, -to_sun.z);
        picture drawn = tile_under("0", sun, "'base_color': 1, 'normal_map': 'tilt.png'", 1);
        ASSERT_NEAR(centre_pixel(drawn).x, 3 / PI * dot3(normal, to_sun), 0.01);
    }
}

TEST(a_colour_map_lies_upright_and_repeats) {
    static const uint8_t corners[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 128, 128, 128, 255};
    picture source = {2, 2, DIO_CHANNEL_COLOR, corners};
    scratch_picture("corners.png", source);
    picture drawn = tile_under("1", "", "'base_color_map': 'corners.png', 'pixelated': true, 'uv_scale': 2", 16);
    EACH_PIXEL(x, y, drawn)
        for (int i = 0; i < 3; i++)
            ASSERT_NEAR(pixel_at(drawn, x, y).at[i], srgb_to_linear(pixel_at(source, x / 4 % 2, y / 4 % 2).at[i] / 255),
                        0.004);
}

TEST(a_distant_map_averages_in_linear_light) {
    static const uint8_t checks[] = {255, 255, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255, 255};
    scratch_picture("checks.png", (picture){2, 2, DIO_CHANNEL_COLOR, checks});
    picture drawn = tile_under("1", "", "'base_color_map': 'checks.png', 'uv_scale': 37", 8);
    EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).x, 0.5, 0.01);
}

TEST(emission_adds_and_unlit_ignores_the_light) {
    ASSERT_NEAR3(centre_pixel(tile_under("1", "", "'base_color': 0.5, 'emissive': [1e5, 2, 0]", 1)).xyz,
                 f3(100000.5f, 2.5f, 0.5f), 0.02);
    ASSERT_NEAR3(centre_pixel(tile_under("7", "", "'base_color': [0.1, 0.2, 0.3], 'unlit': true", 1)).xyz,
                 f3(0.1f, 0.2f, 0.3f), 1e-3);
}

TEST(only_a_double_sided_surface_is_seen_and_lit_from_behind) {
    for (int both = 0; both < 2; both++) {
        dio_scene *scene = scene_of("{" FROM_ABOVE(1) ", 'objects': [{'type': 'sun', 'direction': [0, -1, 0]},"
                                                      "{'type': 'plane', 'rotation': [180, 0, 0], 'material':"
                                                      "{'base_color': 1, 'specular': 0, 'double_sided': %s}}]}",
                                    both ? "true" : "false");
        ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 3, 3)).x, both * 3 / PI, 0.01);
    }
}

#define PANE(y, color, opacity)                                                                      \
    "{'type': 'plane', 'position': [0, " #y ", 0], 'material': {'unlit': true, 'base_color': " color \
    ", 'opacity': " #opacity "}}"

TEST(panes_blend_from_back_to_front_in_any_order) {
    static const char *const panes[] = {PANE(3, "[1, 0, 0]", 0.5), PANE(2, "[0, 1, 0]", 0.5), PANE(1, "[0, 0, 1]", 1),
                                        PANE(0, "[1, 1, 1]", 0.5)};
    for (int i = 0; i < 8; i++) {
        int step = i < 4 ? 1 : 3;
        dio_scene *scene = scene_of("{" FROM_ABOVE(1) ", 'objects': [%s, %s, %s, %s]}", panes[i % 4],
                                    panes[(i + step) % 4], panes[(i + 2 * step) % 4], panes[(i + 3 * step) % 4]);
        ASSERT_NEAR3(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 3, 3)).xyz, f3(0.5f, 0.25f, 0.25f), 1e-3);
    }
}

TEST(a_transparent_background_gives_straight_alpha_with_no_fringe) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': [0, 1, 0], 'background': 'transparent'}, 'post': {'tonemap': 'none'}," FROM_ABOVE(
            2) ", 'objects': [{'rotation': [0, 20, 0], 'children': [" PANE(0, "'#ff8040'", 0.5) "]}]}");
    for (dio_quality level = 0; level <= DIO_QUALITY_HIGH; level++) {
        picture drawn = picture_with(scene, (dio_render_options){.width = 32, .height = 32, .quality = level});
        ASSERT_NEAR(centre_pixel(drawn).w, 127.5, 1);
        ASSERT_NEAR(pixel_at(drawn, 0, 0).w, 0, 0);
        EACH_PIXEL(x, y, drawn) {
            float4 shown = pixel_at(drawn, x, y);
            if (shown.w > 0) ASSERT_NEAR3(shown.xyz, f3(255, 128, 64), 2 * 255 / shown.w);
        }
    }
}

RUN_TESTS(cmocka_unit_test(maps_stand_for_their_factors_whether_separate_or_packed),
          cmocka_unit_test(occlusion_dims_the_surroundings_and_not_the_sun),
          cmocka_unit_test(a_normal_map_tilts_right_with_red_and_up_with_green),
          cmocka_unit_test(a_colour_map_lies_upright_and_repeats),
          cmocka_unit_test(a_distant_map_averages_in_linear_light),
          cmocka_unit_test(emission_adds_and_unlit_ignores_the_light),
          cmocka_unit_test(only_a_double_sided_surface_is_seen_and_lit_from_behind),
          cmocka_unit_test(panes_blend_from_back_to_front_in_any_order),
          cmocka_unit_test(a_transparent_background_gives_straight_alpha_with_no_fringe))
