// The view from under water, and the light on a bed, against closed forms.
#include "support/sight.h"

#define UNLIT(color) "'material': {'unlit': true, 'base_color': " color "}"
#define STILL "'type': 'water', 'size': 400, 'ripples': 0, 'foam': 0"
#define LOOKING(from, to, fov) "'camera': {'position': " from ", 'target': " to ", 'fov': " #fov "}"

static const float WATER_IOR = 1.333f;

static picture radiance(dio_scene *scene, int side) { return picture_of(scene, DIO_CHANNEL_RADIANCE, side, side); }

// With no daylight, nothing is scattered in. The water's own hue fades by 0.4 for each `clarity`, and its opposite
// by 1.3.
TEST(murk_follows_the_beer_lambert_law) {
    static const char *const kinds[] = {STILL, "'type': 'ocean', 'wave_height': 0.2"};
    for (int i = 0; i < 4; i++) {
        const float distance = i & 1 ? 2 : 7;
        dio_scene *scene =
            scene_of("{" LOOKING("[0, -6, 0]", "[0, -6, -1]",
                                 40) ", 'objects': [{%s, 'color': [0, 0.1, 0.1], 'clarity': 5},"
                                     "{'type': 'cube', 'size': [20, 8, 2], 'position': [0, -6, %f], " UNLIT("1") "}]}",
                     kinds[i / 2], -distance - 1);
        const picture drawn = radiance(scene, 16);
        EACH_PIXEL(x, y, drawn) {
            const float path = distance * length3(sight_of(scene, drawn, x, y).step) / 5;
            ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, f3(expf(-1.3f * path), expf(-0.4f * path), expf(-0.4f * path)),
                         0.005);
        }
    }
}

// Along a ray that rises by r, the integral of exp(-k s) exp(-k (depth - r s)) k ds is exp(-k depth) / (1 - r).
TEST(open_water_glows_with_the_daylight_that_gets_down_to_it) {
    for (int depth = 1; depth < 20; depth *= 4) {
        dio_scene *scene = scene_of(
            "{'environment': {'color': 1}, " LOOKING("[0, %d, 0]", "[0, %d, -1]", 60) ", 'objects': [{" STILL
                                                                                      ", 'color': 0.1, 'clarity': 4}]}",
            -depth, -depth - 1);
        const picture drawn = radiance(scene, 16);
        EACH_PIXEL(x, y, drawn) {
            const float rise = normalize3(sight_of(scene, drawn, x, y).step).y;
            ASSERT_NEAR(pixel_at(drawn, x, y).y, 0.2f * expf(-0.1f * (float)depth) / (1 - rise), 0.002);
        }
    }
}

static float fresnel_from_below(float sine) {
    const float in = sqrtf(1 - square(sine)), out = sqrtf(1 - square(WATER_IOR * sine));
    return (square((WATER_IOR * in - out) / (WATER_IOR * in + out)) +
            square((in - WATER_IOR * out) / (in + WATER_IOR * out))) /
           2;
}

TEST(the_sky_shows_only_within_the_critical_angle) {
    dio_scene *scene = scene_of("{'environment': {'color': 1}, 'camera': {'position': [0, -2, 0], 'target': [0, 0, 0],"
                                "'up': [0, 0, 1], 'fov': 120}, 'objects': [{" STILL ", 'color': 0, 'clarity': 1e4}]}");
    const picture drawn = radiance(scene, 96);
    int within = 0, beyond = 0;
    EACH_PIXEL(x, y, drawn) {
        const float sine = sqrtf(1 - square(normalize3(sight_of(scene, drawn, x, y).step).y));
        if (fabsf(WATER_IOR * sine - 1) < 0.01f) continue;
        const bool in_window = WATER_IOR * sine < 1;
        ++*(in_window ? &within : &beyond);
        ASSERT_NEAR(pixel_at(drawn, x, y).y, in_window ? square(WATER_IOR) * (1 - fresnel_from_below(sine)) : 0,
                    in_window ? 0.12 : 0.001); // Schlick's formula is that near to Fresnel's.
    }
    assert_true(within > 1000 && beyond > 1000);
}

TEST(what_stands_in_the_air_is_seen_where_snells_law_puts_it) {
    dio_scene *scene = scene_of("{'camera': {'position': [0, -1, 0], 'target': [0, 0, 0], 'up': [0, 0, 1], 'fov': 120},"
                                "'objects': [{" STILL ", 'color': 0, 'clarity': 1e4},"
                                "{'type': 'sphere', 'radius': 10, 'position': [100, 100, 0], " UNLIT("1") "}]}");
    const picture drawn = radiance(scene, 96);
    float3 seen = splat3(0);
    EACH_PIXEL(x, y, drawn)
        seen = add_scaled3(seen, normalize3(sight_of(scene, drawn, x, y).step), pixel_at(drawn, x, y).y);
    ASSERT_NEAR(normalize3(seen).x, sqrtf(0.5f) / WATER_IOR, 0.02);
}

TEST(beyond_the_critical_angle_the_surface_mirrors_the_bed) {
    dio_scene *scene = scene_of("{" LOOKING(
        "[0, -1, 0]", "[0, 0, -4]", 40) ", 'objects': [{" STILL ", 'color': 0, 'clarity': 1e4},"
                                        "{'type': 'sphere', 'radius': 1, 'position': [1, -2, -9], " UNLIT("1") "}]}");
    const picture drawn = radiance(scene, 96);
    int mirrored = 0;
    EACH_PIXEL(x, y, drawn) {
        const sight line = sight_of(scene, drawn, x, y);
        const float miss = sight_distance(line, f3(1, 2, -9));
        if (line.step.y < 0.02f || fabsf(miss - 1) < 0.3f) continue;
        ASSERT_NEAR(pixel_at(drawn, x, y).y, miss < 1, 0.02);
        mirrored += miss < 1;
    }
    assert_true(mirrored > 100);
}

TEST(a_camera_beside_a_pool_or_far_below_it_is_in_the_air) {
    static const char *const places[] = {"[3, 1, 0]", "[0, 6, 0]"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        dio_scene *scene =
            scene_of("{" LOOKING("[0, 0, 0]", "[0, 0, -1]",
                                 20) ", 'objects': [{'type': 'water', 'size': 4, 'position': %s},"
                                     "{'type': 'cube', 'size': 4, 'position': [0, 0, -8], " UNLIT("1") "}]}",
                     places[i]);
        ASSERT_NEAR3(centre_pixel(radiance(scene, 8)).xyz, splat3(1), 1e-3);
    }
}

// The mean and the standard deviation, over the columns from `first` up to `end`.
static float2 brightness_of(picture drawn, int first, int end) {
    float2 sums = {0};
    EACH_PIXEL(x, y, drawn)
        if (x >= first && x < end) sums = add2(sums, f2(pixel_at(drawn, x, y).y, square(pixel_at(drawn, x, y).y)));
    sums = scale2(sums, 1 / (float)((end - first) * drawn.height));
    return f2(sums.x, sqrtf(maxf(sums.y - square(sums.x), 0)));
}

#define POOL                                                                                                        \
    "{'type': 'water', 'size': 30, 'foam': 0, 'color': 0, 'clarity': 1e4, 'ripple_size': 2, 'reflections': false}," \
    "{'type': 'plane', 'size': 30, 'position': [0, -1, 0], 'material': " CHALK "},"                                 \
    "{'type': 'sun', 'intensity': 3.1416, 'direction': [1, -1, 0]}"

// A roof, out of sight, shades the left half of the bed.
TEST(caustics_gather_sunlight_without_adding_any_and_leave_the_shade_even) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1}, " FROM_ABOVE(8) ", 'objects': [" POOL ","
                                                       "{'type': 'plane', 'size': 12, 'position': [-16, 9, 0]}]}");
    const picture drawn = radiance(scene, 200);
    const float2 shaded = brightness_of(drawn, 0, 90), sunlit = brightness_of(drawn, 110, 200);
    ASSERT_NEAR(shaded.y, 0, 0.005);
    assert_true(sunlit.y > 0.1f);
    ASSERT_NEAR(sunlit.x - shaded.x, sqrtf(0.5f), 0.06);
}

TEST(an_overcast_sky_makes_no_caustics) {
    dio_scene *scene = scene_of("{'environment': {'sky': {'clouds': 1}}, " FROM_ABOVE(4) ", 'objects': [" POOL "]}");
    const float2 bed = brightness_of(radiance(scene, 100), 0, 100);
    assert_true(bed.x > 0.05f && bed.y < 0.01f * bed.x);
}

TEST(a_glossy_bed_has_no_highlight) {
    for (int wet = 0; wet < 2; wet++) {
        dio_scene *scene = scene_of(
            "{" LOOKING("[0, -1, 0]", "[0, -2, -2]", 20) ", 'objects': [{" STILL ", 'color': 0, 'visible': %s},"
                                                         "{'type': 'plane', 'size': 30, 'position': [0, -2, 0], "
                                                         "'material': {'base_color': 0, 'roughness': 0.4}},"
                                                         "{'type': 'sun', 'direction': [0, -1, 2]}]}",
            wet ? "true" : "false");
        const float highlight = centre_pixel(radiance(scene, 8)).y;
        assert_true(wet ? highlight < 1e-4f : highlight > 0.1f);
    }
}

RUN_TESTS(cmocka_unit_test(murk_follows_the_beer_lambert_law),
          cmocka_unit_test(open_water_glows_with_the_daylight_that_gets_down_to_it),
          cmocka_unit_test(the_sky_shows_only_within_the_critical_angle),
          cmocka_unit_test(what_stands_in_the_air_is_seen_where_snells_law_puts_it),
          cmocka_unit_test(beyond_the_critical_angle_the_surface_mirrors_the_bed),
          cmocka_unit_test(a_camera_beside_a_pool_or_far_below_it_is_in_the_air),
          cmocka_unit_test(caustics_gather_sunlight_without_adding_any_and_leave_the_shade_even),
          cmocka_unit_test(an_overcast_sky_makes_no_caustics), cmocka_unit_test(a_glossy_bed_has_no_highlight))
