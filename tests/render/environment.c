// Image-based light and backgrounds.
#include "support/sight.h"

// The documented layout, written apart from the product's.
static float3 direction_at(picture panorama, int x, int y) {
    float turn = 2 * PI * (((float)x + 0.5f) / (float)panorama.width - 0.5f);
    float drop = PI * ((float)y + 0.5f) / (float)panorama.height;
    return f3(cosf(turn) * sinf(drop), cosf(drop), sinf(turn) * sinf(drop));
}

static picture panorama_of(float3 (*radiance)(float3 direction)) {
    enum { WIDTH = 128, HEIGHT = 64 };
    float4 *pixels = keep_until_end(allocate((size_t)WIDTH * HEIGHT, sizeof *pixels), free);
    picture panorama = {WIDTH, HEIGHT, DIO_CHANNEL_RADIANCE, pixels};
    EACH_PIXEL(x, y, panorama) pixels[y * WIDTH + x] = with_w(radiance(direction_at(panorama, x, y)), 1);
    return panorama;
}

static float3 white(float3 direction) { return (void)direction, splat3(1); }
static float3 compass(float3 direction) { return add3(direction, splat3(1)); }

static void check_furnace(const char *source) {
    text_builder balls = {0};
    for (int i = 0; i < 33; i++)
        text_append(&balls,
                    "{'type': 'sphere', 'position': [%d, 0, %d], 'material':"
                    "{'base_color': [1, 1, 1], 'roughness': %f, 'metallic': %f}},",
                    i % 11 - 5, i / 11 - 1, 0.1 * (i % 11), 0.5 * (int)(i / 11));
    dio_scene *scene = scene_of("{'environment': {%s}, " FROM_ABOVE(3) ", 'objects': [%s]}", source, balls.items);
    free(balls.items);
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 11 * 24, 3 * 24);
    assert_true(centre_pixel(picture_of(scene, DIO_CHANNEL_ID, 11, 3)).x == 17);
    EACH_PIXEL(x, y, drawn) ASSERT_NEAR(pixel_at(drawn, x, y).y, 1, 0.05);
}

TEST(white_balls_vanish_under_a_uniform_colour) { check_furnace("'color': [1, 1, 1]"); }

TEST(white_balls_vanish_under_a_uniform_panorama) {
    scratch_picture("white.exr", panorama_of(white));
    check_furnace("'image': 'white.exr'");
}

TEST(a_panorama_faces_as_documented_and_turns_about_y) {
    scratch_picture("compass.exr", panorama_of(compass));
    for (int i = 0; i < 8; i++) {
        float rotation = i < 4 ? 0 : 70;
        dio_scene *scene = scene_of("{'environment': {'image': 'compass.exr', 'rotation': %f, 'intensity': 2},"
                                    "'camera': {'position': [0, 0, 0], 'target': [%f, %f, %f], 'fov': 100}}",
                                    rotation, cos(1.6 * i), i % 2 - 0.5, sin(1.6 * i));
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 32, 32);
        EACH_PIXEL(x, y, drawn) {
            float3 toward = normalize3(sight_of(scene, drawn, x, y).step);
            toward = quaternion_rotate(quaternion_from_axis_angle(f3(0, 1, 0), -radians(rotation)), toward);
            ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, scale3(compass(toward), 2), 0.06);
        }
    }
}

// Under radiance 1 + d, a mirror shows 1 + r and a diffuse surface 1 + 2n / 3.
TEST(a_panorama_lights_from_where_it_is_seen) {
    scratch_picture("compass.exr", panorama_of(compass));
    dio_scene *scene = scene_of(
        "{'environment': {'image': 'compass.exr', 'rotation': 70}, 'camera': {'position': [1, 1, 4]}, 'objects':"
        "[{'type': 'sphere', 'radius': 1, 'position': [-1, 0, 0], 'material': " CHALK "},"
        "{'type': 'sphere', 'radius': 1, 'position': [1, 0, 0],"
        "'material': {'base_color': 1, 'metallic': 1, 'roughness': 0}}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 400, 300),
            ids = picture_of(scene, DIO_CHANNEL_ID, 400, 300),
            normals = picture_of(scene, DIO_CHANNEL_NORMAL, 400, 300);
    int checked = 0;
    EACH_PIXEL(x, y, drawn) {
        float3 normal = pixel_at(normals, x, y).xyz, toward = normalize3(sight_of(scene, drawn, x, y).step);
        if (dot3(normal, toward) > -0.3f) continue;
        float3 lit_from = pixel_at(ids, x, y).x == 1 ? scale3(normal, 2.0f / 3)
                                                     : add_scaled3(toward, normal, -2 * dot3(toward, normal));
        lit_from = quaternion_rotate(quaternion_from_axis_angle(f3(0, 1, 0), -radians(70)), lit_from);
        ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, compass(lit_from), 0.07);
        checked++;
    }
    assert_true(checked > 1000);
}

static float3 irradiance_over_pi(picture panorama, float3 normal) {
    double sums[3] = {0};
    const float4 *radiance = panorama.pixels;
    EACH_PIXEL(x, y, panorama) {
        float3 direction = direction_at(panorama, x, y);
        float weight = maxf(dot3(direction, normal), 0) * sqrtf(1 - square(direction.y));
        for (int i = 0; i < 3; i++) sums[i] += radiance[y * panorama.width + x].at[i] * weight;
    }
    return scale3(f3((float)sums[0], (float)sums[1], (float)sums[2]),
                  2 * PI / (float)(panorama.width * panorama.height));
}

TEST(a_sun_past_half_floats_keeps_its_energy) {
    const char *path = data_path("hdr/spruit_sunrise_1k_HDR.hdr");
    picture panorama = read_picture(path, DIO_CHANNEL_RADIANCE);
    dio_scene *scene = scene_of(
        "{'environment': {'image': '%s'}, " FROM_ABOVE(1) ","
                                                          "'objects': [{'type': 'sphere', 'material': " CHALK "}]}",
        path);
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 60, 60),
            normals = picture_of(scene, DIO_CHANNEL_NORMAL, 60, 60);
    for (int y = 10; y <= 50; y += 20)
        for (int x = 10; x <= 50; x += 20) {
            float3 expected = irradiance_over_pi(panorama, pixel_at(normals, x, y).xyz);
            ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, expected, 0.05 * length3(expected));
        }
}

TEST(six_faces_surround_the_scene) {
    // As three.js shows a cube map, so that its pictures are not mirrored.
    static const float3 toward[6] = {{{-1, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, -1, 0}}, {{0, 0, 1}}, {{0, 0, -1}}};
    for (int face = 0; face < 6; face++) {
        float4 pixels[16 * 16];
        for (int i = 0; i < 16 * 16; i++) pixels[i] = f4((float)face, i % 16 < 8, i / 16 < 8, 1);
        scratch_picture(text_of("%d.exr", face), (picture){16, 16, DIO_CHANNEL_RADIANCE, pixels});
    }
    for (int face = 0; face < 6; face++) {
        dio_scene *scene =
            scene_of("{'environment': {'faces': ['0.exr', '1.exr', '2.exr', '3.exr', '4.exr', '5.exr']},"
                     "'camera': {'position': [0, 0, 0], 'target': [%f, %f, %f], 'up': [0, %d, %f], 'fov': 90}}",
                     toward[face].x, toward[face].y, toward[face].z, toward[face].y == 0, -toward[face].y);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 2, 2);
        EACH_PIXEL(x, y, drawn) ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, f3((float)face, x == 0, y == 0), 0.01);
    }
}

TEST(lighting_and_background_switch_apart) {
    static const struct {
        const char *keys;
        float ball;
        float4 behind;
    } cases[] = {{"'intensity': 4", 2, {{2, 2, 2, 1}}},
                 {"'lighting': false", 0, {{0.5f, 0.5f, 0.5f, 1}}},
                 {"'background': [0.1, 0.2, 0.3]", 0.5f, {{0.1f, 0.2f, 0.3f, 1}}},
                 {"'background': 'transparent'", 0.5f, {{0, 0, 0, 0}}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dio_scene *scene = scene_of("{'environment': {'color': 0.5, %s}, " FROM_ABOVE(
                                        2) ","
                                           "'objects': [{'type': 'sphere', 'material': " CHALK "}]}",
                                    cases[i].keys);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 9, 9);
        ASSERT_NEAR3(centre_pixel(drawn).xyz, splat3(cases[i].ball), 0.01);
        ASSERT_NEAR3(pixel_at(drawn, 0, 0).xyz, cases[i].behind.xyz, 1e-4);
        ASSERT_NEAR(pixel_at(drawn, 0, 0).w, cases[i].behind.w, 0);
    }
}

RUN_TESTS(cmocka_unit_test(white_balls_vanish_under_a_uniform_colour),
          cmocka_unit_test(white_balls_vanish_under_a_uniform_panorama),
          cmocka_unit_test(a_panorama_faces_as_documented_and_turns_about_y),
          cmocka_unit_test(a_panorama_lights_from_where_it_is_seen),
          cmocka_unit_test(a_sun_past_half_floats_keeps_its_energy), cmocka_unit_test(six_faces_surround_the_scene),
          cmocka_unit_test(lighting_and_background_switch_apart))
