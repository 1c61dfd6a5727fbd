// Fog, the sky and ambient occlusion.
#include "support/sight.h"

// The sum of the fog's density along a segment, by the midpoint rule.
static double optical_depth(float3 from, float3 to, double density, double falloff, double height) {
    enum { STEPS = 200 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) sum += exp(-falloff * (mixf(from.y, to.y, ((float)i + 0.5f) / STEPS) - height));
    return density * sum * distance3(from, to) / STEPS;
}

TEST(fog_follows_the_integral_of_its_density) {
    static const char *const surfaces[] = {"'unlit': true, 'base_color': [1, 0, 0]",
                                           "'base_color': [1, 0, 0], 'specular': 0",
                                           "'unlit': true, 'base_color': [1, 0, 0], 'alpha': 'blend'"};
    for (int i = 0; i < 6; i++) {
        double falloff = i < 3 ? 0 : 0.3;
        dio_scene *scene = scene_of(
            "{'environment': {'color': 1}, 'fog': {'density': 0.04, 'falloff': %f, 'height': 2, 'color': [0, 0, 2]},"
            "'camera': {'position': [0, 6, 0], 'target': [0, 0, -12], 'fov': 40},"
            "'objects': [{'type': 'plane', 'size': 400, 'material': {%s}}]}",
            falloff, surfaces[i % 3]);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 24, 24);
        EACH_PIXEL(x, y, drawn) {
            sight line = sight_of(scene, drawn, x, y);
            float kept = (float)exp(-optical_depth(line.origin, sight_on_ground(line), 0.04, falloff, 2));
            ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, f3(kept, 0, 2 * (1 - kept)), 0.01);
        }
    }
}

TEST(fog_with_no_colour_hides_far_things_in_the_sky_behind_them) {
    const char *start =
        "'environment': {'sky': true}, 'fog': 0.05, 'camera': {'position': [0, 1, 0], 'target': [0, 2, -9], 'fov': 10}";
    float3 sky =
        mean_pixel(picture_of(scene_of("{%s, 'objects': [{'type': 'sun'}]}", start), DIO_CHANNEL_RADIANCE, 8, 8)).xyz;
    dio_scene *scene =
        scene_of("{%s, 'objects': [{'type': 'sun'}, {'type': 'cube', 'size': 200, 'position': [0, 0, -400]}]}", start);
    ASSERT_NEAR3(mean_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 8, 8)).xyz, sky, 0.05 * length3(sky));
}

// What a white floor radiates, which is all the light of sun and sky, and the colour of the sky toward the sun's side.
static void light_of_day(float sun_height, float3 *on_floor, float3 *low_sky) {
    dio_scene *scene = scene_of(
        "{'environment': {'sky': {'moon': 0}}, 'camera': {'position': [0, 1, 0], 'target': [-9, 1, 2], 'fov': 10},"
        "'objects': [{'type': 'sun', 'direction': [1, %f, 0]}, {'type': 'plane', 'size': 100, 'material': " CHALK "}]}",
        -sun_height);
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 9, 9);
    *on_floor = pixel_at(drawn, 4, 8).xyz;
    *low_sky = pixel_at(drawn, 4, 2).xyz;
}

TEST(the_sky_follows_the_sun_from_noon_to_night_and_lights_the_scene) {
    float3 on_floor[3], low_sky[3];
    static const float heights[] = {5, 0.02f, -0.5f};
    for (int i = 0; i < 3; i++) light_of_day(heights[i], &on_floor[i], &low_sky[i]);
    assert_true(low_sky[0].z > low_sky[0].x && low_sky[1].x > 1.5f * low_sky[1].z);
    assert_true(luminance(on_floor[0]) > 3 / PI * 0.8f);
    assert_true(luminance(on_floor[1]) < 0.7f * luminance(on_floor[0]) && luminance(on_floor[1]) > 0.02f);
    assert_true(luminance(on_floor[2]) < 0.2f * luminance(on_floor[1]));
}

static picture corner_with(const char *post, const char *source) {
    return picture_of(scene_of("{'post': {%s}, 'camera': {'position': [0, 3, 5], 'target': [0, 0, 0]}, %s"
                               "{'type': 'plane', 'size': 40, 'material': " CHALK "},"
                               "{'type': 'cube', 'size': [40, 20, 1], 'position': [0, 0, -0.5], 'material': " CHALK
                               "}]}",
                               post, source),
                      DIO_CHANNEL_RADIANCE, 160, 120);
}

TEST(ambient_occlusion_darkens_corners_and_leaves_open_surfaces) {
    const char *overcast = "'environment': {'color': 1}, 'objects': [";
    picture shaded = corner_with("'ambient_occlusion': true, 'occlusion_radius': 0.6", overcast);
    ASSERT_NEAR(mean_pixel(corner_with("", overcast)).x, 1, 0.005);
    EACH_PIXEL(x, y, shaded) {
        if (y < 35 || y > 85) ASSERT_NEAR(pixel_at(shaded, x, y).x, 1, 0.03);
        // In the crease, each side hides half of the other's sky.
        if (y == 60 && x > 20 && x < 140) ASSERT_NEAR(pixel_at(shaded, x, y).x, 0.6, 0.25);
    }
}

TEST(ambient_occlusion_leaves_direct_light_alone) {
    const char *sunny = "'objects': [{'type': 'sun', 'shadow': 'none'},";
    ASSERT_NEAR(mean_pixel(corner_with("'ambient_occlusion': true, 'occlusion_radius': 0.6", sunny)).x,
                mean_pixel(corner_with("", sunny)).x, 1e-4);
}

RUN_TESTS(cmocka_unit_test(fog_follows_the_integral_of_its_density),
          cmocka_unit_test(fog_with_no_colour_hides_far_things_in_the_sky_behind_them),
          cmocka_unit_test(the_sky_follows_the_sun_from_noon_to_night_and_lights_the_scene),
          cmocka_unit_test(ambient_occlusion_darkens_corners_and_leaves_open_surfaces),
          cmocka_unit_test(ambient_occlusion_leaves_direct_light_alone))
