// From radiance to the finished picture: exposure, tone maps, sRGB and anti-aliasing.
#include "support/sight.h"

static float3 as_it_is(float3 c) { return c; }
static float3 reinhard(float3 c) { return f3(c.x / (1 + c.x), c.y / (1 + c.y), c.z / (1 + c.z)); }
static float3 exponential(float3 c) { return f3(1 - expf(-c.x), 1 - expf(-c.y), 1 - expf(-c.z)); }

static float3 neutral(float3 c) {
    float darkest = minf(c.x, minf(c.y, c.z));
    c = sub3(c, splat3(darkest <= 0.08f ? darkest - square(darkest) / 0.16f : 0.04f));
    float peak = max_component3(c);
    if (peak <= 0.76f) return c;
    float new_peak = 1 - square(0.24f) / (peak - 0.52f);
    return mix3(splat3(new_peak), scale3(c, new_peak / peak), 1 / (0.15f * (peak - new_peak) + 1));
}

static float3 aces(float3 c) {
    c = scale3(c, 1 / 0.6f);
    float3 v = f3(dot3(c, f3(0.59719f, 0.35458f, 0.04823f)), dot3(c, f3(0.076f, 0.90834f, 0.01566f)),
                  dot3(c, f3(0.0284f, 0.13383f, 0.83777f)));
    for (float *x = v.at; x < v.at + 3; x++)
        *x = (*x * (*x + 0.0245786f) - 0.000090537f) / (*x * (0.983729f * *x + 0.432951f) + 0.238081f);
    return f3(dot3(v, f3(1.60475f, -0.53108f, -0.07367f)), dot3(v, f3(-0.10208f, 1.10813f, -0.00605f)),
              dot3(v, f3(-0.00327f, -0.07276f, 1.07602f)));
}

static float3 shown(const char *post, float3 radiance) {
    dio_scene *scene =
        scene_of("{'environment': {'color': [%f, %f, %f]}, 'post': {%s}}", radiance.x, radiance.y, radiance.z, post);
    return centre_pixel(picture_of(scene, DIO_CHANNEL_COLOR, 1, 1)).xyz;
}

TEST(tone_maps_follow_their_formulas_after_exposure) {
    static const struct {
        const char *post;
        float3 (*curve)(float3);
    } maps[] = {{"", neutral},
                {"'tonemap': 'neutral'", neutral},
                {"'tonemap': 'aces'", aces},
                {"'tonemap': 'reinhard'", reinhard},
                {"'tonemap': 'exposure'", exponential},
                {"'tonemap': 'none'", as_it_is}};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        for (int stop = -12; stop <= 18; stop += 2) {
            float3 radiance = scale3(f3(1, 0.45f, 0.15f), exp2f((float)stop)),
                   expected = maps[i].curve(scale3(radiance, 1.5f));
            float3 actual = shown(text_of("'exposure': 1.5, %s", maps[i].post), radiance);
            for (int c = 0; c < 3; c++) ASSERT_NEAR(actual.at[c], 255 * linear_to_srgb(saturate(expected.at[c])), 0.75);
        }
}

// AgX has no one formula, so this checks what defines it.
TEST(agx_keeps_mid_grey_rises_steadily_and_bleaches_bright_colours) {
    ASSERT_NEAR3(shown("'tonemap': 'agx'", splat3(0.18f)), splat3(127.5f), 4);
    float last = -1;
    for (int stop = -9; stop <= 4; stop++) {
        float3 grey = shown("'tonemap': 'agx'", splat3(exp2f((float)stop)));
        assert_true(grey.y > last);
        ASSERT_NEAR3(grey, splat3(last = grey.y), 1.5);
    }
    assert_true(last > 250);
    assert_true(shown("'tonemap': 'agx'", f3(200, 0, 0)).z > 200);
}

TEST(every_srgb_value_survives_the_round_trip) {
    uint8_t ramp[256][4];
    for (int i = 0; i < 256; i++) memcpy(ramp[i], (uint8_t[]){(uint8_t)i, (uint8_t)(255 - i), (uint8_t)i, 255}, 4);
    picture source = {256, 1, DIO_CHANNEL_COLOR, ramp};
    scratch_picture("ramp.png", source);
    dio_scene *scene = scene_of("{'post': {'tonemap': 'none', 'antialias': 'none'}, " FROM_ABOVE(
        1) ", 'objects': [{'type': 'plane',"
           "'size': [256, 1], 'material': {'unlit': true, 'base_color_map': 'ramp.png', 'pixelated': true}}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_COLOR, 256, 1);
    for (int x = 0; x < 256; x++) ASSERT_NEAR(pixel_at(drawn, x, 0).x, x, 1);
}

TEST(radiance_comes_before_exposure_at_every_quality) {
    dio_scene *scene = scene_of("{'environment': {'color': [1e6, 2, 0.001]}, 'post': {'exposure': 5}}");
    for (dio_quality level = 0; level <= DIO_QUALITY_HIGH; level++) {
        picture drawn = picture_with(
            scene, (dio_render_options){.width = 4, .height = 4, .quality = level, .channel = DIO_CHANNEL_RADIANCE});
        ASSERT_NEAR3(mul3(centre_pixel(drawn).xyz, f3(1e-6f, 0.5f, 1000)), splat3(1), 1e-4);
    }
}

// The mean error in coverage, over the pixels along a straight edge through the picture's centre.
static float edge_error(dio_quality level, const char *post, float angle) {
    enum { SIDE = 64, GRID = 16 };
    dio_scene *scene =
        scene_of("{'environment': {'background': 'transparent'}, 'post': {%s}, " FROM_ABOVE(
                     64) ","
                         "'objects': [{'rotation': [0, %f, 0], 'children': [{'type': 'plane', 'size': 200,"
                         "'position': [0, 0, 100], 'material': {'unlit': true}}]}]}",
                 post, angle);
    picture drawn = picture_with(scene, (dio_render_options){.width = SIDE, .height = SIDE, .quality = level});
    float2 inward = f2(sinf(radians(angle)), cosf(radians(angle)));
    float sum = 0, count = 0;
    EACH_PIXEL(x, y, drawn) {
        float covered = 0;
        for (int row = 0; row < GRID; row++)
            for (int column = 0; column < GRID; column++) {
                float2 point = f2((float)x + ((float)column + 0.5f) / GRID, (float)y + ((float)row + 0.5f) / GRID);
                covered += dot2(sub2(point, f2(SIDE / 2.0f, SIDE / 2.0f)), inward) > 0 ? 1.0f / (GRID * GRID) : 0;
            }
        sum += fabsf(pixel_at(drawn, x, y).w / 255 - covered);
        count += covered > 0 && covered < 1;
    }
    return sum / count;
}

TEST(edges_come_closer_to_their_true_coverage_as_quality_rises) {
    static const float angles[] = {4, 13, 30, 41, 70, 98, 200};
    for (size_t i = 0; i < COUNT_OF(angles); i++) {
        float none = edge_error(DIO_QUALITY_HIGH, "'antialias': 'none'", angles[i]);
        ASSERT_NEAR(none, 0.2, 0.07);
        ASSERT_NEAR(edge_error(DIO_QUALITY_LOW, "", angles[i]), none, 1e-6);
        ASSERT_NEAR(edge_error(DIO_QUALITY_MEDIUM, "", angles[i]), 0, 0.7 * none);
        ASSERT_NEAR(edge_error(DIO_QUALITY_MEDIUM, "'antialias': 'msaa'", angles[i]), 0, 0.55 * none);
        ASSERT_NEAR(edge_error(DIO_QUALITY_HIGH, "", angles[i]), 0, 0.35 * none);
    }
}

// A lit strip a third of a pixel wide runs over a lit floor. Its light adds up to the same wherever it lies.
TEST(msaa_keeps_the_light_of_a_strip_that_is_thinner_than_a_pixel) {
    enum { SIDE = 64 };
    for (int i = 0; i < 3; i++) {
        dio_scene *scene =
            scene_of("{'environment': {'color': [1, 1, 1]}, 'post': {'antialias': 'msaa'}, " FROM_ABOVE(
                         64) ", 'objects': ["
                             "{'type': 'plane', 'size': 200, 'material': {'base_color': [0, 0, 0], 'specular': 0}},"
                             "{'type': 'plane', 'position': [%f, 0.01, 0], 'rotation': [0, 7.125, 0], 'scale': [0.333, "
                             "1, 200], 'size': 1,"
                             "'material': {'base_color': [1, 1, 1], 'specular': 0}}]}",
                     0.3 * i);
        picture drawn = picture_with(scene, (dio_render_options){SIDE, SIDE, .channel = DIO_CHANNEL_RADIANCE});
        for (int y = 0; y < SIDE; y++) {
            float row = 0;
            for (int x = 0; x < SIDE; x++) row += pixel_at(drawn, x, y).x;
            ASSERT_NEAR(row, 0.375, 0.13); // One sample or two.
        }
        ASSERT_NEAR(mean_pixel(drawn).x * SIDE, 0.335, 0.035);
    }
}

// Alpha rises from 0 to 1 across the square, so a mask cuts it down the middle.
TEST(msaa_gives_a_cutout_an_edge_one_pixel_wide) {
    enum { SIDE = 64 };
    const uint8_t ramp[] = {255, 255, 255, 0, 255, 255, 255, 255};
    scratch_picture("ramp.png", (picture){2, 1, DIO_CHANNEL_COLOR, ramp});
    dio_scene *scene =
        scene_of("{'environment': {'background': 'transparent'}, 'post': {'antialias': 'msaa'}, " FROM_ABOVE(
            64) ", 'objects': ["
                "{'type': 'plane', 'size': 120, 'rotation': [0, 10, 0],"
                "'material': {'base_color_map': 'ramp.png', 'alpha': 'mask'}}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_COLOR, SIDE, SIDE);
    int partial = 0;
    EACH_PIXEL(x, y, drawn) partial += pixel_at(drawn, x, y).w > 0 && pixel_at(drawn, x, y).w < 255;
    ASSERT_NEAR(partial, 0.75 * SIDE, 0.15 * SIDE);
    ASSERT_NEAR(mean_pixel(drawn).w, 127.5, 1);
}

RUN_TESTS(cmocka_unit_test(tone_maps_follow_their_formulas_after_exposure),
          cmocka_unit_test(agx_keeps_mid_grey_rises_steadily_and_bleaches_bright_colours),
          cmocka_unit_test(every_srgb_value_survives_the_round_trip),
          cmocka_unit_test(radiance_comes_before_exposure_at_every_quality),
          cmocka_unit_test(msaa_keeps_the_light_of_a_strip_that_is_thinner_than_a_pixel),
          cmocka_unit_test(msaa_gives_a_cutout_an_edge_one_pixel_wide),
          cmocka_unit_test(edges_come_closer_to_their_true_coverage_as_quality_rises))
