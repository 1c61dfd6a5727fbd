// The ocean and flowing water, measured from their pictures.
#include "support/sight.h"

#define UNLIT(color) "'material': {'unlit': true, 'base_color': " color "}"

TEST(the_height_of_waves_in_the_depth_output_is_as_asked) {
    static const float heights[] = {0.3f, 2.5f};
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        dio_scene *scene =
            scene_of("{" FROM_ABOVE(120) ", 'objects': [{'type': 'ocean', 'position': [0, 3, 0], 'wave_height': %f}]}",
                     heights[i]);
        picture depth = picture_of(at_time(scene, 7), DIO_CHANNEL_DEPTH, 200, 200);
        double mean = mean_pixel(depth).x, variance = 0;
        EACH_PIXEL(x, y, depth) variance += pow(pixel_at(depth, x, y).x - mean, 2) / (200 * 200);
        ASSERT_NEAR(4 * sqrt(variance), heights[i], 0.1 * heights[i]);
        ASSERT_NEAR(mean, 47, 0.1 * heights[i]);
    }
}

TEST(the_sea_reaches_the_horizon_with_no_cracks) {
    static const float eye_heights[] = {2, 40, 300};
    for (size_t i = 0; i < COUNT_OF(eye_heights); i++) {
        dio_scene *scene = scene_of("{'camera': {'position': [500, %f, 0], 'target': [430, %f, 90], 'fov': 70}, "
                                    "'objects': [{'type': 'ocean'}]}",
                                    eye_heights[i], eye_heights[i]);
        picture ids = picture_of(scene, DIO_CHANNEL_ID, 320, 180);
        EACH_PIXEL(x, y, ids)
            if (y != 89 && y != 90)
                REQUIRE(pixel_at(ids, x, y).x == (y > 90), "from %g m, (%d, %d) is wrong", eye_heights[i], x, y);
    }
}

TEST(what_floats_rides_on_the_surface_that_is_drawn) {
    dio_scene *scene =
        scene_of("{'camera': {'position': [7, 20, -4], 'target': [7, 0, -4], 'up': [0, 0, -1], 'fov': 20}, 'objects': ["
                 "{'type': 'ocean', 'name': 'sea', 'wave_height': 2}, {'name': 'buoy', 'on': 'sea', 'position': [7, "
                 "0.5, -4]}]}");
    float lowest = INFINITY, highest = -INFINITY;
    for (int i = 0; i < 6; i++) {
        float surface = 20 - centre_pixel(picture_of(at_time(scene, 0.7 * i), DIO_CHANNEL_DEPTH, 101, 101)).x;
        ASSERT_NEAR3(vector_at(info_object(info_of(scene), "buoy"), "position"), f3(7, surface + 0.5f, -4), 0.08);
        lowest = minf(lowest, surface);
        highest = maxf(highest, surface);
    }
    assert_true(highest - lowest > 0.3f);
}

// With reflections off, red can reach the water only by being refracted from the ball.
TEST(water_never_refracts_what_stands_above_it) {
    static const char *const kinds[] = {"'water', 'size': 40", "'ocean', 'wave_height': 0.3"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        dio_scene *scene =
            scene_of("{'camera': {'position': [0, 4, 6], 'target': [0, 0, 0]}, 'objects': ["
                     "{'type': %s, 'reflections': false, 'ripples': 6, 'foam': 0, 'color': 0, 'clarity': 50},"
                     "{'type': 'sphere', 'position': [0, 1.2, 1], " UNLIT(
                         "[1, 0, 0]") "},"
                                      "{'type': 'plane', 'size': 90, 'position': [0, -3, 0], " UNLIT("[0, 1, 0]") "}]}",
                     kinds[i]);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 240, 160),
                ids = picture_of(scene, DIO_CHANNEL_ID, 240, 160);
        assert_true(mean_pixel(drawn).x > 0.005f && mean_pixel(drawn).y > 0.3f);
        EACH_PIXEL(x, y, ids)
            if (pixel_at(ids, x, y).x == 1) ASSERT_NEAR(pixel_at(drawn, x, y).x, 0, 0.01);
    }
}

TEST(still_water_reflects_by_fresnel_where_a_mirror_would) {
    dio_scene *scene = scene_of(
        "{'camera': {'position': [0, 2, 8], 'target': [0, 0, 0]}, 'objects': ["
        "{'type': 'water', 'size': 60, 'ripples': 0, 'foam': 0, 'color': 0},"
        "{'type': 'sphere', 'radius': 1, 'position': [1, 1.5, -2], " UNLIT(
            "[1, 0, 0]") "},"
                         "{'type': 'sphere', 'radius': 1, 'position': [-2, -1.5, -2], " UNLIT("[0, 1, 0]") "}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 240, 160),
            ids = picture_of(scene, DIO_CHANNEL_ID, 240, 160);
    int reflecting = 0;
    EACH_PIXEL(x, y, ids) {
        sight line = sight_of(scene, drawn, x, y);
        float miss = sight_distance(line, f3(1, -1.5f, -2)),
              fresnel = 0.02f + 0.98f * powf(1 + normalize3(line.step).y, 5);
        if (pixel_at(ids, x, y).x != 1 || fabsf(miss - 1) < 0.25f) continue;
        ASSERT_NEAR(pixel_at(drawn, x, y).x, miss < 1 ? fresnel : 0, 0.25 * fresnel);
        reflecting += miss < 1;
    }
    assert_true(reflecting > 100);
}

TEST(the_bed_fades_with_depth) {
    float last = 1;
    for (int depth = 1; depth <= 16; depth *= 2) {
        dio_scene *scene =
            scene_of("{" FROM_ABOVE(2) ", 'objects': [{'type': 'water', 'foam': 0, 'clarity': 4},"
                                       "{'type': 'plane', 'size': 20, 'position': [0, %d, 0], " UNLIT("1") "}]}",
                     -depth);
        float shown = mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 16, 16)).y;
        assert_true(shown < last);
        if (depth == 4) ASSERT_NEAR(shown, 0.35, 0.15);
        last = shown;
    }
    ASSERT_NEAR(last, 0, 0.05);
}

// The shift, in pixels, under which the second picture is most like the first.
static float2 drift_between(picture before, picture after) {
    enum { RADIUS = 6 };
    float2 best = {0};
    float least = INFINITY;
    for (int down = -RADIUS; down <= RADIUS; down++)
        for (int right = -RADIUS; right <= RADIUS; right++) {
            float sum = 0;
            for (int y = RADIUS; y < before.height - RADIUS; y++)
                for (int x = RADIUS; x < before.width - RADIUS; x++)
                    sum += fabsf(pixel_at(before, x, y).x - pixel_at(after, x + right, y + down).x);
            if (sum < least) best = f2((float)right, (float)down);
            least = minf(least, sum);
        }
    return best;
}

TEST(ripples_travel_with_the_flow_map) {
    static const uint8_t flows[][4] = {{255, 128, 0, 255}, {128, 0, 0, 255}};
    for (size_t i = 0; i < COUNT_OF(flows); i++) {
        scratch_picture("flow.png", (picture){1, 1, DIO_CHANNEL_COLOR, flows[i]});
        dio_scene *scene = scene_of(
            "{" FROM_ABOVE(2) ", 'objects': [{'type': 'water', 'flow_map': 'flow.png', 'speed': 1, 'roughness': 0.4},"
                              "{'type': 'sun', 'direction': [0.2, -1, 0.2], 'shadow': 'none'}]}");
        picture before = picture_of(at_time(scene, 3), DIO_CHANNEL_RADIANCE, 80, 80);
        float2 drift = drift_between(before, picture_of(at_time(scene, 3.1), DIO_CHANNEL_RADIANCE, 80, 80));
        ASSERT_NEAR3(f3(drift.x, 0, drift.y), i ? f3(0, 0, -4) : f3(4, 0, 0), 1);
    }
}

// Black water under even light shows only its foam.
TEST(foam_is_mostly_thin_and_nowhere_opaque) {
    dio_scene *scene = scene_of("{'environment': {'color': 1}, " FROM_ABOVE(
        40) ", 'objects': ["
            "{'type': 'ocean', 'wave_height': 2, 'foam': 1.5, 'color': 0}]}");
    const picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 300, 300);
    int thin = 0, thick = 0;
    EACH_PIXEL(x, y, drawn) {
        const float white = pixel_at(drawn, x, y).x / 0.85f;
        assert_true(white < 0.95f);
        if (white > 0.1f) ++*(white > 0.5f ? &thick : &thin);
    }
    assert_true(thick > 20 && thin > 2 * thick);
}

RUN_TESTS(cmocka_unit_test(the_height_of_waves_in_the_depth_output_is_as_asked),
          cmocka_unit_test(the_sea_reaches_the_horizon_with_no_cracks),
          cmocka_unit_test(what_floats_rides_on_the_surface_that_is_drawn),
          cmocka_unit_test(water_never_refracts_what_stands_above_it),
          cmocka_unit_test(still_water_reflects_by_fresnel_where_a_mirror_would),
          cmocka_unit_test(the_bed_fades_with_depth), cmocka_unit_test(foam_is_mostly_thin_and_nowhere_opaque),
          cmocka_unit_test(ripples_travel_with_the_flow_map))
