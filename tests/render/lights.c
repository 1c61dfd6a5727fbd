// Suns, point lights and spot lights against their closed forms.
#include "support/sight.h"

#include "base/random.h"

#define FLOOR "{'type': 'plane', 'size': 400, 'material': " CHALK "}"
#define OBLIQUE "'camera': {'position': [1, 6, 7], 'target': [0, 0, 0], 'fov': 50}"

static float falloff(float distance, float range) {
    return (range > 0 ? square(saturate(1 - powf(distance / range, 4))) : 1) / square(distance);
}

// From a point light of intensity 1.
static float floor_radiance(float3 point, float3 lamp, float range) {
    float distance = distance3(point, lamp);
    return falloff(distance, range) * lamp.y / distance / PI;
}

TEST(a_sun_of_pi_makes_white_radiate_the_cosine) {
    for (int angle = 0; angle <= 120; angle += 20) {
        float cosine = cosf(radians((float)angle)), sine = sinf(radians((float)angle));
        dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR ", {'type': 'sun', 'intensity': %f,"
                                    "'color': [1, 0.5, 0.25], 'direction': [%f, %f, 0]}]}",
                                    PI, 3 * sine, -3 * cosine);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 16, 16);
        EACH_PIXEL(x, y, drawn)
            ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, scale3(f3(1, 0.5f, 0.25f), maxf(cosine, 0)), 0.003);
    }
}

TEST(a_scene_gets_no_light_that_it_does_not_ask_for) {
    picture drawn = picture_of(scene_of("{'objects': [{'type': 'sphere'}]}"), DIO_CHANNEL_RADIANCE, 16, 16);
    ASSERT_NEAR3(mean_pixel(drawn).xyz, splat3(0), 0);
    ASSERT_NEAR(mean_pixel(drawn).w, 1, 0);
}

TEST(suns_add_up) {
    for (int count = 2; count <= 6; count += 4) {
        text_builder suns = {0};
        for (int i = 0; i < count; i++)
            text_append(&suns, ", {'type': 'sun', 'intensity': %d, 'direction': [0, -1, 0], 'shadow': 'none'}", i + 1);
        dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR "%s]}", suns.items);
        free(suns.items);
        ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 8, 8)).x, count * (count + 1) / (2 * PI),
                    0.01);
    }
}

TEST(a_point_light_falls_with_the_square_and_ends_at_its_range) {
    for (int range = 0; range <= 6; range += 3) {
        dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR ", {'type': 'point_light', 'intensity': 7,"
                                    "'position': [0.5, 1.5, -1], 'range': %d}]}",
                                    range);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 64, 48);
        EACH_PIXEL(x, y, drawn) {
            float3 point = sight_on_ground(sight_of(scene, drawn, x, y));
            float expected = 7 * floor_radiance(point, f3(0.5f, 1.5f, -1), (float)range);
            ASSERT_NEAR(pixel_at(drawn, x, y).x, expected, 0.005 * expected + 1e-4);
        }
    }
}

// glTF's recommended fade: the square of a ramp in the cosine.
TEST(a_spot_light_fades_between_its_cones) {
    static const float2 cones[] = {{{0, 45}}, {{20, 30}}, {{4, 8}}, {{60, 90}}};
    const float3 lamp = f3(-1, 3, 0), axis = normalize3(f3(0.4f, -1, 0.2f));
    for (size_t i = 0; i < COUNT_OF(cones); i++) {
        dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR ", {'type': 'spot_light', 'intensity': 20,"
                                    "'position': [-1, 3, 0], 'direction': [0.4, -1, 0.2], 'range': 9,"
                                    "'inner_angle': %f, 'outer_angle': %f}]}",
                                    cones[i].x, cones[i].y);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 96, 64);
        float inner = cosf(radians(cones[i].x)), outer = cosf(radians(cones[i].y));
        EACH_PIXEL(x, y, drawn) {
            float3 point = sight_on_ground(sight_of(scene, drawn, x, y));
            float fade = square(saturate((dot3(normalize3(sub3(point, lamp)), axis) - outer) / (inner - outer)));
            ASSERT_NEAR(pixel_at(drawn, x, y).x, 20 * fade * floor_radiance(point, lamp, 9), 0.005);
        }
    }
}

TEST(lights_turn_with_their_parents) {
    dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR ", {'rotation': [0, 0, -90], 'scale': 3, 'children':"
                                "[{'type': 'spot_light', 'position': [-1, 0, 0], 'direction': [1, 0, 0]}]}]}");
    ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 9, 9)).x, 10 / (9 * PI), 0.002);
}

// The single-scattering BRDF of the glTF specification, times the cosine, for a surface that faces +Y.
static float ggx_response(float3 to_eye, float3 to_light, float roughness, float f0) {
    float3 half = normalize3(add3(to_eye, to_light));
    float a2 = powf(roughness, 4), v = to_eye.y, l = to_light.y;
    float distribution = a2 / (PI * square(square(half.y) * (a2 - 1) + 1));
    float visibility = 0.5f / (l * sqrtf(v * v * (1 - a2) + a2) + v * sqrtf(l * l * (1 - a2) + a2));
    return distribution * visibility * (f0 + (1 - f0) * powf(1 - dot3(half, to_eye), 5)) * l;
}

// Light that bounces more than once may only add to it, and adds little where the reflectance is low.
TEST(a_highlight_follows_the_ggx_formula) {
    static const struct {
        float roughness, metallic, color, f0, max_gain;
    } cases[] = {{0.15f, 1, 1, 1, 0.01f},    {0.3f, 1, 0.5f, 0.5f, 0.02f}, {0.6f, 1, 0.1f, 0.1f, 0.04f},
                 {0.2f, 0, 0, 0.04f, 0.01f}, {0.5f, 0, 0, 0.04f, 0.02f},   {1, 0, 0, 0.04f, 0.06f}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dio_scene *scene =
            scene_of("{" OBLIQUE ", 'objects': [{'type': 'sun', 'intensity': 1, 'direction': [0, -6, 8]},"
                     "{'type': 'plane', 'size': 400, 'material':"
                     "{'roughness': %f, 'metallic': %f, 'base_color': %f}}]}",
                     cases[i].roughness, cases[i].metallic, cases[i].color);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 64, 64);
        EACH_PIXEL(x, y, drawn) {
            float3 to_eye = normalize3(scale3(sight_of(scene, drawn, x, y).step, -1));
            float expected = ggx_response(to_eye, f3(0, 0.6f, -0.8f), cases[i].roughness, cases[i].f0);
            ASSERT_NEAR(pixel_at(drawn, x, y).x / expected, 1 + cases[i].max_gain / 2, 0.02 + cases[i].max_gain / 2);
        }
    }
}

static void check_sum_of_lamps(const char *lens, const char *floor, int count, float spread) {
    float4 *lamps = keep_until_end(allocate((size_t)count, sizeof *lamps), free); // The range is in w.
    random_stream stream = random_start(1, (uint64_t)count);
    text_builder list = {0};
    for (int i = 0; i < count; i++) {
        lamps[i].xyz = random_in_box(&stream, (box3){f3(-spread, 0.3f, -spread), f3(spread, 1.5f, spread)});
        lamps[i].w = i % 500 ? random_range(&stream, 0.5f, 3) : 0;
        text_append(&list, ", {'type': 'point_light', 'intensity': 1, 'position': [%f, %f, %f], 'range': %f}",
                    lamps[i].x, lamps[i].y, lamps[i].z, lamps[i].w);
    }
    dio_scene *scene = scene_of("{%s, 'objects': [%s%s]}", lens, floor, (char *)keep_until_end(list.items, free));
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 50, 34);
    EACH_PIXEL(x, y, drawn) {
        float3 point = sight_on_ground(sight_of(scene, drawn, x, y));
        double sum = 0;
        for (int i = 0; i < count; i++) sum += floor_radiance(point, lamps[i].xyz, lamps[i].w);
        ASSERT_NEAR(pixel_at(drawn, x, y).x, sum, 0.003 * sum + 1e-4);
    }
}

TEST(thousands_of_lights_give_the_exact_sum) {
    check_sum_of_lamps(OBLIQUE, FLOOR, 4000, 20);
    check_sum_of_lamps(FROM_ABOVE(30), FLOOR, 2000, 20);
}

TEST(no_light_is_dropped_where_thousands_overlap) { check_sum_of_lamps(OBLIQUE, FLOOR, 3000, 0.5f); }

TEST(blended_surfaces_get_every_light_too) {
    check_sum_of_lamps(OBLIQUE,
                       "{'type': 'plane', 'size': 400, 'material': {'base_color': 1, 'specular': 0, 'alpha': 'blend'}}",
                       1000, 10);
}

RUN_TESTS(cmocka_unit_test(a_sun_of_pi_makes_white_radiate_the_cosine),
          cmocka_unit_test(a_scene_gets_no_light_that_it_does_not_ask_for), cmocka_unit_test(suns_add_up),
          cmocka_unit_test(a_point_light_falls_with_the_square_and_ends_at_its_range),
          cmocka_unit_test(a_spot_light_fades_between_its_cones), cmocka_unit_test(lights_turn_with_their_parents),
          cmocka_unit_test(a_highlight_follows_the_ggx_formula),
          cmocka_unit_test(thousands_of_lights_give_the_exact_sum),
          cmocka_unit_test(no_light_is_dropped_where_thousands_overlap),
          cmocka_unit_test(blended_surfaces_get_every_light_too))
