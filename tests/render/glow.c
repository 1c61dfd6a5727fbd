// What glows in the dark: a swarm's light, sprites, bloom, volumetric light and halos. Also motion blur and shock
// waves.
#include "support/sight.h"

#define GATHERED_SWARM                                                                                             \
    "{'camera': {'position': [0, 1.7, 4], 'target': [0, 0, 0], 'fov': 60}, 'objects': ["                           \
    "{'type': 'plane', 'size': 40, 'material': " CHALK                                                             \
    "}, {'type': 'sphere', 'position': [1, 0.5, 0], 'material': " CHALK "},"                                       \
    "{'type': 'swarm', 'count': 1000, 'spawn_time': 0, 'position': [0, 1.5, 1], 'region': [8, 2, 8], 'floor': 0, " \
    "'range': 3, 'glow': 0}]}"

static float exact_radiance(const frame *contents, float3 point, float3 normal) {
    float sum = 0;
    EACH(lamp, contents->lamps) {
        float3 offset = sub3(lamp->position, point);
        float distance = length3(offset), window = square(saturate(1 - square(square(distance / lamp->range))));
        sum +=
            lamp->color.y * lamp->intensity * window * maxf(dot3(offset, normal), 0) / (distance * distance * distance);
    }
    return sum / PI;
}

enum { WIDTH = 320, HEIGHT = 180, STRIDE = 7, SAMPLES = (WIDTH / STRIDE + 1) * (HEIGHT / STRIDE + 1) };

// Fills in the error at a sparse grid of pixels, as a fraction of the mean radiance.
static void swarm_errors(dio_scene *scene, float errors[SAMPLES]) {
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, WIDTH, HEIGHT),
            depth = picture_of(scene, DIO_CHANNEL_DEPTH, WIDTH, HEIGHT);
    picture normals = picture_of(scene, DIO_CHANNEL_NORMAL, WIDTH, HEIGHT);
    float mean = mean_pixel(drawn).y;
    REQUIRE(mean > 0.01f, "the swarm gives no light");
    for (int y = 0; y < HEIGHT; y += STRIDE)
        for (int x = 0; x < WIDTH; x += STRIDE) {
            float exact =
                exact_radiance(&scene->contents->frame, point_seen(scene, depth, x, y), pixel_at(normals, x, y).xyz);
            *errors++ = pixel_at(depth, x, y).x > 0 ? (pixel_at(drawn, x, y).y - exact) / mean : 0;
        }
}

TEST(a_swarm_lights_as_the_exact_sum_does_and_never_jumps) {
    dio_scene *scene = scene_of(GATHERED_SWARM);
    float errors[2][SAMPLES];
    for (int step = 0; step < 6; step++) {
        float *now = errors[step % 2], *before = errors[1 - step % 2], mean_error = 0, worst_jump = 0;
        swarm_errors(at_time(scene, 1 + step / 60.0), now);
        assert_int_equal(scene->contents->frame.lamps.count, 1000);
        for (int i = 0; i < SAMPLES; i++) {
            mean_error += fabsf(now[i]) / SAMPLES;
            if (step > 0) worst_jump = maxf(worst_jump, fabsf(now[i] - before[i]));
        }
        REQUIRE(mean_error < 0.02f, "the mean error is %g", mean_error);
        REQUIRE(worst_jump < 0.04f, "an error changed by %g in one step", worst_jump);
    }
}

// A square that fills exactly one pixel of a 64 x 64 picture.
static picture one_bright_pixel(int x, float bloom) {
    dio_scene *scene =
        scene_of("{" FROM_ABOVE(64) ", 'post': {'bloom': %g}, 'objects': [{'type': 'plane', 'position': [%g, 0, 0.5],"
                                    "'material': {'unlit': true, 'base_color': 1000}}]}",
                 bloom, x - 31.5);
    return picture_of(scene, DIO_CHANNEL_RADIANCE, 64, 64);
}

TEST(bloom_keeps_the_energy_of_one_pixel_wherever_it_lies) {
    float plain = mean_pixel(one_bright_pixel(30, 0)).x, first_glow = 0;
    ASSERT_NEAR(plain, 1000.0 / (64 * 64), 1e-4);
    for (int x = 28; x < 36; x++) {
        picture drawn = one_bright_pixel(x, 0.5f);
        ASSERT_NEAR(mean_pixel(drawn).x, plain, 0.005 * plain);
        float glow = pixel_at(drawn, x - 6, 32).x + pixel_at(drawn, x + 6, 32).x;
        if (x == 28) first_glow = glow;
        REQUIRE(glow > 0.1f, "no glow");
        ASSERT_NEAR(glow, first_glow, 0.15 * first_glow);
    }
}

TEST(a_speck_keeps_its_light_as_it_crosses_pixels) {
    float first = 0;
    for (int i = 0; i < 5; i++) {
        dio_scene *scene = scene_of(
            "{" FROM_ABOVE(
                32) ", 'objects': [{'type': 'particles', 'position': [%g, 0, %g], 'rate': 0, 'burst': 1, 'prewarm': 1,"
                    "'life': 3, 'speed': 0, 'shape': 'point', 'size': 0.2, 'sprite': 'glow', 'additive': true}]}",
            0.2 * i, 0.1 * i);
        float total = mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 32, 32)).x;
        if (i == 0) first = total;
        REQUIRE(total > 0, "the speck is lost");
        ASSERT_NEAR(total, first, 0.06 * first);
    }
}

static float puff_over_floor(float height) {
    dio_scene *scene = scene_of(
        "{" FROM_ABOVE(
            4) ", 'objects': [{'type': 'plane', 'size': 9}, {'type': 'particles', 'position': [0, %g, 0], 'rate': 0,"
               "'burst': 1, 'prewarm': 1, 'life': 3, 'speed': 0, 'shape': 'point', 'size': 2, 'sprite': 'glow', "
               "'additive': true}]}",
        height);
    return centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 33, 33)).x;
}

TEST(sprites_fade_into_geometry_and_hide_behind_it) {
    float clear = puff_over_floor(3);
    REQUIRE(clear > 0, "no sprite");
    ASSERT_NEAR(puff_over_floor(0.5f), 0.5 * clear, 0.05 * clear);
    ASSERT_NEAR(puff_over_floor(-0.1f), 0, 0);
}

#define HAZY_LAMP(more)                                                                                               \
    "{" FROM_ABOVE(                                                                                                   \
        24) ", 'objects': [{'type': 'spot_light', 'position': [-10, 0, 0], 'direction': [1, 0, 0], 'intensity': 100," \
            "'inner_angle': 19.9, 'outer_angle': 20, 'volumetric': 0.1}" more "]}"

TEST(volumetric_light_is_single_scattering_and_stops_at_a_wall) {
    picture open = picture_of(scene_of(HAZY_LAMP("")), DIO_CHANNEL_RADIANCE, 96, 96);
    // Across the axis at distance d, the integral of 1 / r^2 is 2 angle / d. The phase function is 0.91 at right
    // angles.
    for (int x = 32; x <= 80; x += 24) {
        double expected = 100 * 0.1 / (4 * PI) * 0.91 * 2 * radians(20) / ((x + 0.5) / 4 - 2);
        ASSERT_NEAR(pixel_at(open, x, 48).x, expected, 0.1 * expected);
    }
    ASSERT_NEAR(pixel_at(open, 32, 20).x, 0, 0);
    picture walled =
        picture_of(scene_of(HAZY_LAMP(", {'type': 'cube', 'size': [0.1, 20, 20]}")), DIO_CHANNEL_RADIANCE, 96, 96);
    ASSERT_NEAR(pixel_at(walled, 32, 48).x, pixel_at(open, 32, 48).x, 1e-3);
    ASSERT_NEAR(pixel_at(walled, 64, 48).x, 0, 0);
}

TEST(dust_scatters_the_sun_within_its_box_and_out_of_the_shade) {
    picture drawn = picture_of(
        scene_of("{" FROM_ABOVE(
            24) ", 'objects': [{'type': 'sun', 'direction': [1, 0, 0], 'intensity': 2},"
                "{'type': 'probe', 'size': [16, 5, 16], 'dust': 0.1}, {'type': 'cube', 'size': [0.1, 20, 20]}]}"),
        DIO_CHANNEL_RADIANCE, 96, 96);
    ASSERT_NEAR(pixel_at(drawn, 32, 48).x, 2 * 0.1 * 5 * 0.91 / (4 * PI), 0.002);
    ASSERT_NEAR(pixel_at(drawn, 64, 48).x, 0, 1e-4);
    ASSERT_NEAR(pixel_at(drawn, 4, 48).x, 0, 1e-4);
}

// Its body is a bar 2 m wide and 4 m long, and the camera sees the ground under that from the side.
static float ground_beside_vehicle(float x, const char *casts) {
    return centre_pixel(
               picture_of(scene_of("{'environment': {'color': 1}, 'camera': {'position': [6, 0.5, 0], 'target': [%f, "
                                   "0, 0], 'fov': 1},"
                                   "'objects': [{'type': 'plane', 'size': 40, 'material': " CHALK
                                   "}, {'type': 'vehicle', 'cast_shadow': %s,"
                                   "'children': [{'type': 'cube', 'size': [2, 0.5, 4], 'position': [0, 0.55, 0]}]}]}",
                                   x, casts),
                          DIO_CHANNEL_RADIANCE, 33, 33))
        .x;
}

TEST(a_vehicle_hides_the_sky_from_the_ground_under_it) {
    ASSERT_NEAR(ground_beside_vehicle(0, "true"), 0.05, 0.03);
    ASSERT_NEAR(ground_beside_vehicle(1, "true"), 0.5, 0.05);
    ASSERT_NEAR(ground_beside_vehicle(2.2f, "true"), 1, 0.01);
    ASSERT_NEAR(ground_beside_vehicle(0, "false"), 1, 0.01);
}

TEST(a_halo_fades_outward_and_is_hidden_with_its_lamp) {
    picture shown = picture_of(scene_of("{" FROM_ABOVE(4) ", 'objects': [{'type': 'point_light', 'halo': 2}]}"),
                               DIO_CHANNEL_RADIANCE, 33, 33);
    for (int x = 16; x < 23; x++) REQUIRE(pixel_at(shown, x, 16).x > pixel_at(shown, x + 1, 16).x, "no fade at %d", x);
    ASSERT_NEAR(pixel_at(shown, 26, 16).x, 0, 0);
    dio_scene *roofed = scene_of("{" FROM_ABOVE(
        4) ", 'objects': [{'type': 'point_light', 'halo': 2}, {'type': 'plane', 'size': 9, 'position': [0, 2, 0]}]}");
    ASSERT_NEAR(mean_pixel(picture_of(roofed, DIO_CHANNEL_RADIANCE, 33, 33)).x, 0, 0);
}

#define DRIVE                                                                                                       \
    "{'environment': {'color': 1}, 'camera': {'follow': 'car'}, 'post': {'motion_blur': %g}, 'objects': [{'type': " \
    "'vehicle', 'name': 'car'},"                                                                                    \
    "{'type': 'cube', 'size': [60, 0.1, 0.5], 'position': [0, -0.049, -20], 'material': {'base_color': 0}, "        \
    "'collide': false, 'repeat': {'count': 300, 'offset': [0, 0, 1]}},"                                             \
    "{'type': 'plane', 'size': 900}]}"

static dio_scene *driving(float blur, const char *key) {
    dio_scene *scene = scene_of(DRIVE, blur);
    assert_true(dio_scene_load_inputs(
        scene, scratch_json("drive.json", "[{'time': 0, 'press': 'up'}, {'time': 2.7, 'press': '%s'}]", key), NULL));
    return at_time(scene, 3);
}

// The mean change between two pictures, on the car and off it.
static float2 change_on_and_off_car(dio_scene *before, dio_scene *after) {
    picture a = picture_of(before, DIO_CHANNEL_RADIANCE, 160, 90), b = picture_of(after, DIO_CHANNEL_RADIANCE, 160, 90),
            ids = picture_of(before, DIO_CHANNEL_ID, 160, 90);
    json_object *objects = json_member(info_of(before), "objects");
    float2 sums = {0}, counts = {0};
    EACH_PIXEL(x, y, a) {
        float id = pixel_at(ids, x, y).x;
        int off_car = id == 0 || id > (float)json_count(objects) - 2;
        sums.at[off_car] += fabsf(pixel_at(a, x, y).y - pixel_at(b, x, y).y);
        counts.at[off_car]++;
    }
    return f2(sums.x / counts.x, sums.y / counts.y);
}

TEST(speed_blurs_the_road_but_not_the_car_and_a_shock_wave_bends_it) {
    dio_scene *sharp = driving(0, "z");
    float2 blurred = change_on_and_off_car(sharp, driving(1, "z")),
           bent = change_on_and_off_car(sharp, driving(0, "f"));
    REQUIRE(blurred.x < 0.001f && blurred.y > 0.02f, "blur changes the car by %g and the rest by %g", blurred.x,
            blurred.y);
    REQUIRE(bent.y > 0.01f, "the wave changes the picture by only %g", bent.y);
}

// The stripes come round every metre, so a blur of one metre leaves an even grey, unless it is taken in steps.
TEST(motion_blur_averages_all_that_it_passes_over) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1}, 'post': {'motion_blur': 3},"
        "'camera': {'follow': 'car', 'position': [0, 12, -0.5], 'target': [0, 0, 0]}, 'objects': [{'type': 'vehicle', "
        "'name': 'car', 'max_speed': 10},"
        "{'type': 'plane', 'size': [60, 0.2], 'position': [0, 0.01, -20], 'material': {'base_color': 0, 'specular': "
        "0}, 'collide': false,"
        "'repeat': {'count': 200, 'offset': [0, 0, 1]}}, {'type': 'plane', 'size': 900, 'material': " CHALK "}]}");
    assert_true(dio_scene_load_inputs(scene, scratch_json("drive.json", "[{'time': 0, 'press': 'up'}]"), NULL));
    picture drawn = picture_of(at_time(scene, 6), DIO_CHANNEL_RADIANCE, 320, 320);
    for (int y = 130; y < 190; y++) ASSERT_NEAR(pixel_at(drawn, 40, y).x, 0.8, 0.08);
}

RUN_TESTS(cmocka_unit_test(motion_blur_averages_all_that_it_passes_over),
          cmocka_unit_test(a_vehicle_hides_the_sky_from_the_ground_under_it),
          cmocka_unit_test(dust_scatters_the_sun_within_its_box_and_out_of_the_shade),
          cmocka_unit_test(speed_blurs_the_road_but_not_the_car_and_a_shock_wave_bends_it),
          cmocka_unit_test(a_swarm_lights_as_the_exact_sum_does_and_never_jumps),
          cmocka_unit_test(bloom_keeps_the_energy_of_one_pixel_wherever_it_lies),
          cmocka_unit_test(a_speck_keeps_its_light_as_it_crosses_pixels),
          cmocka_unit_test(sprites_fade_into_geometry_and_hide_behind_it),
          cmocka_unit_test(volumetric_light_is_single_scattering_and_stops_at_a_wall),
          cmocka_unit_test(a_halo_fades_outward_and_is_hidden_with_its_lamp))
