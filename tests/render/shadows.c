// Shadows against ray-traced ones.
#include "support/sight.h"

#define FLOOR "{'type': 'plane', 'size': 60, 'material': " CHALK "}"
#define BALL "{'type': 'sphere', 'radius': 1, 'position': [0, 2, 0], 'material': " CHALK "}"
#define OBLIQUE "'camera': {'position': [2, 9, 9], 'target': [0, 0, 0]}"

static const char *const filters[] = {"hard", "pcf", "pcss"};

static picture radiance(dio_scene *scene) { return picture_of(scene, DIO_CHANNEL_RADIANCE, 320, 240); }

// The floor, which is object 1, must be dark where a ball hides the light and fully lit elsewhere.
// `source` is a lamp's position with w = 1, or the way to a sun with w = 0. `ball` has its radius in w.
static void check_ball_shadow(dio_scene *scene, float4 source, float4 ball) {
    picture drawn = radiance(scene), ids = picture_of(scene, DIO_CHANNEL_ID, drawn.width, drawn.height);
    int dark = 0, lit = 0;
    EACH_PIXEL(x, y, drawn) {
        if (pixel_at(ids, x, y).x != 1) continue;
        float3 point = sight_on_ground(sight_of(scene, drawn, x, y)),
               to_light = add_scaled3(source.xyz, point, -source.w);
        float miss = sight_distance((sight){point, to_light}, ball.xyz) / ball.w;
        float unshadowed = normalize3(to_light).y / (source.w > 0 ? dot3(to_light, to_light) : 1) / PI;
        if (fabsf(miss - 1) < 0.25f) continue; // The filter blurs two texels each way, and one may span three pixels.
        float fraction = pixel_at(drawn, x, y).x / unshadowed;
        REQUIRE(fabsf(fraction - (miss > 1)) < 0.02f, "%g of the light passes %g radii from the ball of %s", fraction,
                miss, file_text(scene->contents->path));
        ++*(miss > 1 ? &lit : &dark);
    }
    REQUIRE(dark > 50 && lit > 50, "only %d dark and %d lit pixels were checked", dark, lit);
}

TEST(a_sun_shadow_falls_where_it_should_at_any_scale) {
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        for (int power = -3; power <= 3; power += 3) {
            float s = powf(10, (float)power);
            dio_scene *scene = scene_of("{'camera': {'position': [%f, %f, %f], 'target': [0, 0, 0]}, 'objects': ["
                                        "{'type': 'plane', 'size': 60, 'scale': %f, 'material': " CHALK "},"
                                        "{'scale': %f, 'children': [" BALL "]},"
                                        "{'type': 'sun', 'intensity': 1, 'direction': [1, -1, 0.5], 'shadow': '%s'}]}",
                                        2 * s, 9 * s, 9 * s, s, s, filters[i]);
            check_ball_shadow(scene, f4(-1, 1, -0.5f, 0), f4(0, 2 * s, 0, s));
        }
}

TEST(a_caster_outside_the_view_still_casts) {
    dio_scene *scene =
        scene_of("{" OBLIQUE ", 'objects': [" FLOOR ", {'type': 'sphere', 'radius': 2, 'position': [-60, 60, 90]},"
                 "{'type': 'sun', 'intensity': 1, 'direction': [2, -2, -3]}]}");
    check_ball_shadow(scene, f4(-2, 2, 3, 0), f4(-60, 60, 90, 2));
}

TEST(a_scene_far_from_the_origin_keeps_its_shadows) {
    dio_scene *scene = scene_of("{'camera': {'position': [5002, 9, 9], 'target': [5000, 0, 0]}, 'objects': ["
                                "{'type': 'plane', 'size': 60, 'position': [5000, 0, 0], 'material': " CHALK
                                ", 'children': [" BALL "]},"
                                "{'type': 'sun', 'intensity': 1, 'direction': [1, -1, 0.5]}]}");
    check_ball_shadow(scene, f4(-1, 1, -0.5f, 0), f4(5000, 2, 0, 1));
}

TEST(a_vast_floor_does_not_blur_a_near_shadow) {
    dio_scene *scene =
        scene_of("{" OBLIQUE ", 'objects': [{'type': 'plane', 'size': 4000, 'material': " CHALK "}," BALL ","
                 "{'type': 'sun', 'intensity': 1, 'direction': [1, -1, 0.5]}]}");
    check_ball_shadow(scene, f4(-1, 1, -0.5f, 0), f4(0, 2, 0, 1));
}

TEST(point_and_spot_lights_cast_shadows) {
    static const float3 places[] = {{{0.2f, 6, 0}}, {{-4, 5, 1}}, {{3, 5.5f, -4}}};
    for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
        float3 lamp = places[i / 2];
        const char *kind = i % 2 ? "'point_light'" : "'spot_light', 'inner_angle': 89, 'outer_angle': 90";
        dio_scene *scene =
            scene_of("{" OBLIQUE ", 'objects': [" FLOOR "," BALL ", {'type': %s, 'intensity': 1, 'shadow': 'pcf',"
                     "'position': [%f, %f, %f]}]}",
                     kind, lamp.x, lamp.y, lamp.z);
        check_ball_shadow(scene, with_w(lamp, 1), f4(0, 2, 0, 1));
    }
}

// A lone convex shape cannot shade the side of itself that faces the light.
static void check_no_acne(const char *shape, float scale, const char *source, const char *filter) {
    picture drawn[2];
    for (int i = 0; i < 2; i++)
        drawn[i] =
            radiance(scene_of("{'objects': [{'type': '%s', 'scale': %f, 'material': " CHALK "}, {%s, 'shadow': '%s'}]}",
                              shape, scale, source, i ? filter : "none"));
    assert_true(mean_pixel(drawn[0]).x > 0.002f);
    EACH_PIXEL(x, y, drawn[0]) {
        float expected = pixel_at(drawn[0], x, y).x, actual = pixel_at(drawn[1], x, y).x;
        REQUIRE(fabsf(actual - expected) < 0.01f + 0.01f * expected,
                "%s at scale %g under %s, %s: (%d, %d) is %g, not %g", shape, scale, source, filter, x, y, actual,
                expected);
    }
}

TEST(no_surface_shades_itself_at_any_angle_or_scale) {
    static const char *const shapes[] = {"plane", "sphere", "cube"};
    static const float heights[] = {0.03f, 0.2f, 1, 10};
    for (size_t i = 0; i < 3 * COUNT_OF(shapes) * COUNT_OF(heights); i++) {
        const char *sun = text_of("'type': 'sun', 'direction': [-1, %f, 0.3]", -heights[i / 9]);
        check_no_acne(shapes[i / 3 % 3], powf(1000, (float)((i + i / 3 + i / 9) % 3) - 1), sun, filters[i % 3]);
    }
}

TEST(no_surface_shades_itself_under_a_lamp) {
    static const char *const shapes[] = {"plane", "sphere", "cube"};
    for (int i = 0; i < 9; i++) {
        float s = powf(1000, (float)(i % 3) - 1);
        const char *lamp = text_of("'type': 'point_light', 'intensity': %g, 'position': [%f, %f, %f]", 10 * s * s,
                                   1.5 * s, 0.7 * s, 0.2 * s);
        check_no_acne(shapes[i / 3], s, lamp, "pcf");
    }
}

TEST(a_shadow_starts_at_the_foot_of_its_caster) {
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        dio_scene *scene =
            scene_of("{" FROM_ABOVE(
                         4) ", 'objects': [" FLOOR ", {'type': 'cube', 'size': [0.1, 1, 8],"
                            "'position': [-0.05, 0.5, 0]}, {'type': 'sun', 'direction': [1, -1, 0], 'shadow': '%s'}]}",
                     filters[i]);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 200, 200);
        for (int x = 100; x < 140; x++) ASSERT_NEAR(pixel_at(drawn, x, 100).x, 0, 0.01);
        for (int x = 155; x < 200; x++) ASSERT_NEAR(pixel_at(drawn, x, 100).x, 3 / PI * sqrt(0.5), 0.01);
    }
}

// Moving an orthographic camera by whole pixels must shift the picture and change nothing in it.
TEST(shadow_edges_stand_still_as_the_camera_moves) {
    dio_scene *scene = scene_of(
        "{'camera': {'position': {'keys': [[0, [0, 20, 0]], [100, [2.5, 20, 0]]]}, 'up': [0, 0, -1],"
        "'target': {'keys': [[0, [0, 0, 0]], [100, [2.5, 0, 0]]]}, 'orthographic': 6}, 'objects': ["
        "{'type': 'plane', 'size': 500, 'material': " CHALK "}," BALL ", {'type': 'sun', 'direction': [1, -1, 0.4]}]}");
    picture first = radiance(scene);
    for (int shift = 1; shift < 60; shift += 13) {
        picture moved = radiance(at_time(scene, shift));
        EACH_PIXEL(x, y, moved)
            if (x + shift < moved.width) ASSERT_NEAR(pixel_at(moved, x, y).x, pixel_at(first, x + shift, y).x, 0.02);
    }
}

// Behind a straight edge, a disc's light rises from 10% to 90% over 0.687 of the penumbra.
TEST(a_penumbra_is_the_angular_size_times_the_distance) {
    static const float2 cases[] = {{{2, 4}}, {{6, 4}}, {{6, 2}}, {{1, 10}}}; // Height and angular size.
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dio_scene *scene = scene_of(
            "{'camera': {'position': [0, 0.9, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': 1},"
            "'objects': [{'type': 'plane', 'size': 10, 'material': " CHALK
            "}, {'type': 'cube', 'size': [4, 0.01, 8], 'position': [-2, %f, 0]},"
            "{'type': 'sun', 'intensity': %f, 'direction': [0, -1, 0], 'shadow': 'pcss', 'angular_size': %f}]}",
            cases[i].x, PI, cases[i].y);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 200, 200);
        float width = 0, expected = 0.687f * cases[i].x * radians(cases[i].y);
        for (int x = 0; x < 200; x++) {
            float lit = 0;
            for (int y = 0; y < 200; y++) lit += pixel_at(drawn, x, y).x / 200;
            width += lit > 0.1f && lit < 0.9f ? 1.0f / 200 : 0;
        }
        ASSERT_NEAR(width, expected, 0.2 * expected);
        ASSERT_NEAR(mean_pixel(drawn).x, 0.5, 0.03);
    }
}

// Meshes drawn into shadow maps for the scene's first frame and for its second.
static void count_shadow_draws(dio_scene *scene, size_t counts[2]) {
    report report = {0};
    renderer *renderer = renderer_create((dio_renderer_options){0}, &report);
    REQUIRE(renderer, "%s", report.error);
    for (int i = 0; i < 2; i++) {
        const struct scene *contents = at_time(scene, i)->contents;
        float4 pixels[16 * 16];
        render_request request = {scene_camera(contents, 1), 16, 16, QUALITY_MEDIUM, .channel = CHANNEL_RADIANCE};
        REQUIRE(render(renderer, &contents->frame, &request, pixels, &report), "%s", report.error);
        counts[i] = renderer_statistics(renderer)->shadow_draws;
    }
    renderer_destroy(renderer);
}

TEST(still_casters_are_drawn_once) {
    size_t still[2], with_mover[2];
    const char *objects =
        FLOOR "," BALL ", {'type': 'sun'}, {'type': 'point_light', 'position': [1, 5, 0], 'shadow': 'pcf'}";
    count_shadow_draws(scene_of("{" OBLIQUE ", 'objects': [%s]}", objects), still);
    assert_true(still[0] > 0);
    assert_int_equal(still[1], 0);
    count_shadow_draws(
        scene_of("{" OBLIQUE
                 ", 'objects': [%s, {'type': 'cube', 'position': {'keys': [[0, [3, 1, 0]], [1, [3, 1, 1]]]}}]}",
                 objects),
        with_mover);
    assert_in_range(with_mover[1], 1, still[0] / 2);
}

TEST(a_moving_caster_takes_its_shadow_along) {
    for (int is_lamp = 0; is_lamp < 2; is_lamp++) {
        dio_scene *scene = scene_of(
            "{" OBLIQUE ", 'objects': [" FLOOR ", {'type': 'sphere', 'radius': 1, 'position':"
            "{'keys': [[0, [-3, 2, 0]], [6, [3, 2, 0]]]}}, {'intensity': 1, 'shadow': 'pcf', %s}]}",
            is_lamp ? "'type': 'point_light', 'position': [-1, 8, 0]" : "'type': 'sun', 'direction': [1, -8, 0]");
        for (int time = 0; time <= 6; time += 2)
            check_ball_shadow(at_time(scene, time), f4(-1, 8, 0, (float)is_lamp), f4((float)time - 3, 2, 0, 1));
    }
}

TEST(a_moving_light_moves_the_shadows) {
    dio_scene *scene = scene_of("{" OBLIQUE ", 'objects': [" FLOOR "," BALL ", {'type': 'sun', 'intensity': 1,"
                                "'direction': {'keys': [[0, [-1, -1, 0]], [2, [1, -1, 0]]]}}]}");
    for (int time = 0; time <= 2; time++)
        check_ball_shadow(at_time(scene, time), f4(1 - (float)time, 1, 0, 0), f4(0, 2, 0, 1));
}

TEST(light_passes_through_holes_and_what_casts_no_shadow) {
    static const uint8_t half_there[] = {255, 255, 255, 255, 255, 255, 255, 0};
    scratch_picture("half.png", (picture){2, 1, DIO_CHANNEL_COLOR, half_there});
    dio_scene *scene = scene_of("{" FROM_ABOVE(
        2) ", 'objects': [" FLOOR ", {'type': 'sun', 'direction': [0, -1, 0]},"
           "{'type': 'plane', 'size': 2, 'position': [0, 60, 0], 'material': {'base_color_map': 'half.png'}},"
           "{'type': 'cube', 'size': 4, 'position': [0, 70, 0], 'cast_shadow': false}]}");
    picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 50, 50);
    ASSERT_NEAR(pixel_at(drawn, 12, 25).x, 0, 0.01);
    ASSERT_NEAR(pixel_at(drawn, 37, 25).x, 3 / PI, 0.01);
}

TEST(an_edit_redraws_shadows_only_if_they_depend_on_it) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'sun'}, {'type': 'plane', 'size': 9}, {'type': 'cube', 'name': "
                                "'box', 'material': {}}]}");
    const render_statistics *drawn = renderer_statistics(shared_renderer()->core);
    picture_of(scene, DIO_CHANNEL_COLOR, 16, 16);
    assert_true(dio_scene_set(scene, "objects.box.material.metallic", "1", NULL));
    picture_of(scene, DIO_CHANNEL_COLOR, 16, 16);
    assert_int_equal(drawn->shadow_draws, 0);
    assert_true(dio_scene_set(scene, "objects.box.position", "[1, 0, 0]", NULL));
    picture_of(scene, DIO_CHANNEL_COLOR, 16, 16);
    assert_true(drawn->shadow_draws > 0);
}

// A ball hides sin^2(its radius) cos(its zenith angle) of the sky, and the light is the upper three quarters of that.
TEST(a_shadow_catcher_shows_the_fraction_of_the_light_that_is_hidden_at_any_scale) {
    for (int power = -3; power <= 3; power += 3) {
        const float s = powf(10, (float)power);
        dio_scene *scene = scene_of("{'environment': {'ground_shadow': 1, 'background': 'transparent'},"
                                    "'camera': {'position': [0, %f, %f], 'target': [0, 0, 0]}, 'objects': ["
                                    "{'scale': %f, 'children': [" BALL ", {'type': 'plane', 'size': 0.01}]}]}",
                                    3 * s, 12 * s, s);
        picture drawn = radiance(scene), ids = picture_of(scene, DIO_CHANNEL_ID, drawn.width, drawn.height);
        int checked = 0;
        EACH_PIXEL(x, y, drawn) {
            const float aside = length3(sight_on_ground(sight_of(scene, drawn, x, y))) / s;
            if (pixel_at(ids, x, y).x != 0 || (aside > 1.1f && aside < 6)) continue;
            const float hidden = aside < 6 ? 2 / powf(4 + square(aside), 1.5f) / 0.75f : 0;
            if (y < drawn.height / 3) continue; // The ball's outline.
            REQUIRE(fabsf(pixel_at(drawn, x, y).w - hidden) < 0.03f, "%g is hidden %g radii aside, not %g",
                    pixel_at(drawn, x, y).w, aside, hidden);
            checked += hidden > 0;
        }
        REQUIRE(checked > 100, "only %d shaded pixels were checked", checked);
    }
}

RUN_TESTS(cmocka_unit_test(a_shadow_catcher_shows_the_fraction_of_the_light_that_is_hidden_at_any_scale),
          cmocka_unit_test(an_edit_redraws_shadows_only_if_they_depend_on_it),
          cmocka_unit_test(a_sun_shadow_falls_where_it_should_at_any_scale),
          cmocka_unit_test(a_caster_outside_the_view_still_casts),
          cmocka_unit_test(a_scene_far_from_the_origin_keeps_its_shadows),
          cmocka_unit_test(a_vast_floor_does_not_blur_a_near_shadow),
          cmocka_unit_test(point_and_spot_lights_cast_shadows),
          cmocka_unit_test(no_surface_shades_itself_at_any_angle_or_scale),
          cmocka_unit_test(no_surface_shades_itself_under_a_lamp),
          cmocka_unit_test(a_shadow_starts_at_the_foot_of_its_caster),
          cmocka_unit_test(shadow_edges_stand_still_as_the_camera_moves),
          cmocka_unit_test(a_penumbra_is_the_angular_size_times_the_distance),
          cmocka_unit_test(still_casters_are_drawn_once), cmocka_unit_test(a_moving_caster_takes_its_shadow_along),
          cmocka_unit_test(a_moving_light_moves_the_shadows),
          cmocka_unit_test(light_passes_through_holes_and_what_casts_no_shadow))
