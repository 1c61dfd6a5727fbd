// The shadows of clouds, of trees in the wind, and of what stands far off.
#include "support/sight.h"

#define CLOUDY(more) "'environment': {'sky': {'clouds': 0.45, 'seed': 2" more "}, 'lighting': false}"
#define SUN "{'type': 'sun', 'direction': [0, -1, 1]}"
#define FLOOR "{'type': 'plane', 'size': 60, 'material': " CHALK "}"

static float centre_of(dio_scene *scene, double time) {
    return centre_pixel(picture_of(at_time(scene, time), DIO_CHANNEL_RADIANCE, 5, 5)).y;
}

// The clouds drift past the sun. One camera looks at it, one at the ground, and one at its reflection.
TEST(the_ground_is_shaded_and_water_does_not_glitter_while_a_cloud_hides_the_sun) {
    dio_scene *sky = scene_of(
        "{" CLOUDY("") ", 'camera': {'position': [0, 0, 0], 'target': [0, 1, -1], 'fov': 0.5}, 'objects': [" SUN "]}");
    dio_scene *ground = scene_of("{" CLOUDY("") ", " FROM_ABOVE(1) ", 'objects': [" SUN ", " FLOOR "]}");
    dio_scene *even =
        scene_of("{" CLOUDY(", 'cloud_shadows': 0") ", " FROM_ABOVE(1) ", 'objects': [" SUN ", " FLOOR "]}");
    dio_scene *pond =
        scene_of("{" CLOUDY("") ", 'camera': {'position': [0, 1, 1], 'target': [0, 0, 0]}, 'objects': [" SUN
                                ", {'type': 'water', 'ripples': 0, 'color': 0, 'reflections': false}]}");
    int hidden = 0, shown = 0;
    for (int step = 0; step < 8; step++) {
        const double time = 140 + 21 * step;
        const float disc = centre_of(sky, time), light = centre_of(ground, time) / centre_of(even, time);
        const float glitter = centre_of(pond, time);
        if (disc < 10) {
            ASSERT_NEAR(light, 0.4, 0.05);
            ASSERT_NEAR(glitter, 0, 0.01);
            hidden++;
        } else if (disc > 110) { // It shows through a cloud's ragged edge.
            assert_true(light > 0.55f && light <= 1 && glitter > 10);
            shown++;
        }
    }
    assert_true(hidden > 0 && shown > 0);
}

// The centre of the shade among the columns from `first` up to `end`, in pixels.
static float2 middle_of_shade(picture drawn, int first, int end) {
    const float sunlit = pixel_at(drawn, 0, 0).x;
    float3 sum = splat3(0);
    EACH_PIXEL(x, y, drawn)
        if (x >= first && x < end)
            sum = add_scaled3(sum, f3((float)x, (float)y, 1), 1 - pixel_at(drawn, x, y).x / sunlit);
    return f2(sum.x / sum.z, sum.y / sum.z);
}

#define UNDER_A_TREE(objects)                                                      \
    "{'wind': [0, %d], " FROM_ABOVE(                                               \
        16) ", 'objects': [{'type': 'sun', 'direction': [1, -0.5, 0]}, " FLOOR "," \
            "{'type': 'tree', 'species': 'birch', 'scale': 0.5, 'position': [-11, 0, 0]}" objects "]}"

TEST(the_shadow_of_a_crown_leans_downwind_and_sways) {
    const picture calm = picture_of(scene_of(UNDER_A_TREE(""), 0), DIO_CHANNEL_RADIANCE, 160, 160);
    const float rest = middle_of_shade(calm, 30, 160).y;
    dio_scene *windy = scene_of(UNDER_A_TREE(""), 12);
    float least = INFINITY, most = -INFINITY;
    for (int second = 0; second < 4; second++) {
        const float lean =
            middle_of_shade(picture_of(at_time(windy, second), DIO_CHANNEL_RADIANCE, 160, 160), 30, 160).y - rest;
        least = minf(least, lean);
        most = maxf(most, lean);
    }
    assert_true(least > 0 && most > least + 0.3f);
}

// A board, which stands between the tree and the view, shades the upper half of the crown's shadow.
TEST(what_stands_under_a_tree_keeps_a_still_shadow) {
    dio_scene *scene = scene_of(UNDER_A_TREE(", {'type': 'cube', 'size': [6, 0.1, 4], 'position': [-3, 1, -2]}"), 12);
    for (int second = 0; second < 4; second++) {
        const picture drawn = picture_of(at_time(scene, second), DIO_CHANNEL_RADIANCE, 160, 160);
        float leaked = 0; // In pixels. A little gets in where leaves hide the board's edge from the shadow map.
        EACH_PIXEL(x, y, drawn)
            if (x > 81 && x < 95 && y > 40 && y < 79) leaked += pixel_at(drawn, x, y).x / pixel_at(drawn, 0, 0).x;
        ASSERT_NEAR(leaked, 0, 3);
    }
}

// The camera's subject is near and the scene is wide, which asks most of the cascades.
TEST(a_shadow_far_from_the_subject_is_still_dark) {
    dio_scene *scene =
        scene_of("{'camera': {'position': [0, 60, 0], 'target': [0, 59, -2]}, 'objects': ["
                 "{'type': 'plane', 'size': 3000, 'material': " CHALK "}, {'type': 'sun', 'direction': [0, -1, 0.01]},"
                 "{'type': 'cube', 'size': [1.5, 0.1, 20], 'position': [0, 12, -120]},"
                 "{'type': 'cube', 'position': [0, 59, 3]}]}");
    const picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 401, 401);
    ASSERT_NEAR(pixel_at(drawn, 200, 205).x / pixel_at(drawn, 100, 205).x, 0, 0.1);
}

RUN_TESTS(cmocka_unit_test(the_ground_is_shaded_and_water_does_not_glitter_while_a_cloud_hides_the_sun),
          cmocka_unit_test(the_shadow_of_a_crown_leans_downwind_and_sways),
          cmocka_unit_test(what_stands_under_a_tree_keeps_a_still_shadow),
          cmocka_unit_test(a_shadow_far_from_the_subject_is_still_dark))
