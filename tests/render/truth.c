// The depth, normal and id outputs, cameras, and pictures that depend on nothing drawn before.
#include "support/sight.h"

TEST(a_camera_has_its_vertical_field_of_view_and_its_up) {
    static const char *const lenses[] = {"'fov': 90", "'orthographic': 8"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        dio_scene *scene = scene_of("{'camera': {'position': [0, 4, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], %s},"
                                    "'objects': [{'type': 'plane', 'size': [3, 2], 'position': [2.5, 0, -2]}]}",
                                    lenses[i]);
        picture ids = picture_of(scene, DIO_CHANNEL_ID, 48, 32), depth = picture_of(scene, DIO_CHANNEL_DEPTH, 48, 32);
        EACH_PIXEL(x, y, ids) {
            bool covered = x >= 28 && x < 40 && y >= 4 && y < 12;
            ASSERT_NEAR(pixel_at(ids, x, y).x, covered, 0);
            ASSERT_NEAR(pixel_at(depth, x, y).x, 4 * covered, 1e-5);
        }
    }
}

static void check_ball_on_floor(dio_scene *scene, dio_quality level) {
    picture drawn[DIO_CHANNEL_ID + 1];
    for (dio_channel channel = DIO_CHANNEL_DEPTH; channel <= DIO_CHANNEL_ID; channel++)
        drawn[channel] =
            picture_with(scene, (dio_render_options){.width = 81, .height = 60, .quality = level, .channel = channel});
    const float3 center = f3(0.5f, 1, 0);
    int counts[3] = {0};
    EACH_PIXEL(x, y, drawn[DIO_CHANNEL_ID]) {
        sight line = sight_of(scene, drawn[DIO_CHANNEL_ID], x, y);
        float3 on_floor = sight_on_ground(line), point = point_seen(scene, drawn[DIO_CHANNEL_DEPTH], x, y),
               normal = pixel_at(drawn[DIO_CHANNEL_NORMAL], x, y).xyz;
        float miss = sight_distance(line, center), from_rim = 3 - max_component3(abs3(on_floor));
        if (fabsf(miss - 1) < 0.005f || fabsf(from_rim) < 0.005f) continue;
        int id = miss < 1 ? 2 : from_rim > 0 && line.step.y < 0;
        ASSERT_NEAR(pixel_at(drawn[DIO_CHANNEL_ID], x, y).x, id, 0);
        ASSERT_NEAR3(normal, id == 2 ? sub3(point, center) : f3(0, (float)id, 0), 0.01);
        if (id == 0) ASSERT_NEAR(pixel_at(drawn[DIO_CHANNEL_DEPTH], x, y).x, 0, 0);
        if (id == 1) ASSERT_NEAR3(point, on_floor, 2e-3);
        if (id == 2) ASSERT_NEAR(distance3(point, center), 1, 0.004);
        counts[id]++;
    }
    assert_true(counts[0] > 100 && counts[1] > 100 && counts[2] > 100);
}

TEST(depth_normal_and_id_match_a_ray_tracer_at_every_quality) {
    static const char *const lenses[] = {"'fov': 50", "'orthographic': 6"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        dio_scene *scene =
            scene_of("{'camera': {'position': [3, 4, 6], 'target': [0, 0.5, 0], %s}, 'objects': ["
                     "{'type': 'plane', 'size': 6}, {'type': 'sphere', 'radius': 1, 'position': [0.5, 1, 0]}]}",
                     lenses[i]);
        for (dio_quality level = 0; level <= DIO_QUALITY_HIGH; level++) check_ball_on_floor(scene, level);
    }
}

TEST(normals_survive_squashing_and_mirroring) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'sphere', 'radius': 1, 'scale': [-2, 1, 0.5]}]}");
    picture depth = picture_of(scene, DIO_CHANNEL_DEPTH, 40, 40),
            normals = picture_of(scene, DIO_CHANNEL_NORMAL, 40, 40);
    assert_true(centre_pixel(depth).x > 0);
    EACH_PIXEL(x, y, depth) {
        if (pixel_at(depth, x, y).x == 0) continue;
        float3 normal = pixel_at(normals, x, y).xyz;
        ASSERT_NEAR3(normal, normalize3(mul3(point_seen(scene, depth, x, y), f3(0.25f, 1, 4))), 0.02);
        assert_true(dot3(normal, normalize3(sight_of(scene, depth, x, y).step)) < 0.2f);
    }
}

TEST(near_and_far_cut_the_scene) {
    static const struct {
        const char *keys;
        float depth;
    } cases[] = {{"", 1},
                 {"'near': 2", 5},
                 {"'near': 6", 1e5f},
                 {"'near': 6, 'far': 100", 0},
                 {"'orthographic': 1, 'near': 2", 5},
                 {"'orthographic': 1, 'near': 6, 'far': 100", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dio_scene *scene =
            scene_of("{'camera': {'position': [0, 0, 0], 'target': [0, -1, 0], %s}, 'objects': ["
                     "{'type': 'plane', 'position': [0, -1, 0]}, {'type': 'plane', 'position': [0, -5, 0]},"
                     "{'type': 'plane', 'size': 1e5, 'position': [0, -1e5, 0]}]}",
                     cases[i].keys);
        ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_DEPTH, 5, 5)).x, cases[i].depth, 1e-5 * cases[i].depth);
    }
}

TEST(close_surfaces_do_not_fight_far_away) {
    dio_scene *scene =
        scene_of("{'camera': {'position': [0, 1000, 300], 'target': [0, 0, 0], 'fov': 5, 'near': 0.05}, 'objects': ["
                 "{'type': 'plane', 'size': 500}, {'type': 'plane', 'size': 400, 'position': [0, 0.05, 0]}]}");
    ASSERT_NEAR(mean_pixel(picture_of(scene, DIO_CHANNEL_ID, 32, 32)).x, 2, 0);
}

TEST(each_of_many_copies_keeps_its_own_id) {
    text_builder tiles = {0};
    for (int i = 0; i < 40 * 40; i++)
        text_append(&tiles, "{'type': 'cube', 'size': 0.9, 'position': [%f, 0, %f]},", i % 40 - 19.5,
                    (int)(i / 40) - 19.5);
    picture ids = picture_of(scene_of("{" FROM_ABOVE(40) ", 'objects': [%s]}", tiles.items), DIO_CHANNEL_ID, 40, 40);
    free(tiles.items);
    EACH_PIXEL(x, y, ids) ASSERT_NEAR(pixel_at(ids, x, y).x, 40 * y + x + 1, 0);
}

TEST(a_model_is_framed_whole_at_any_scale_and_aspect) {
    for (int i = 0; i < 9; i++) {
        double s = pow(1e4, i % 3 - 1);
        const char *path = scratch_text("tetrahedron.obj", text_of("v %g 0 0\nv %g 0 0\nv %g %g 0\nv %g 0 %g\n"
                                                                   "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n",
                                                                   10 * s, 11 * s, 10 * s, s, 10 * s, s));
        dio_scene *scene = scene_from(path, NULL);
        int width = i < 3 ? 96 : 48, height = i < 6 ? 48 : 96;
        picture ids = picture_of(scene, DIO_CHANNEL_ID, width, height),
                drawn = picture_of(scene, DIO_CHANNEL_COLOR, width, height);
        box3 covered = box_empty();
        EACH_PIXEL(x, y, ids) {
            if (pixel_at(ids, x, y).x == 0) continue;
            covered = box_add(covered, f3((float)x / (float)(width - 1), (float)y / (float)(height - 1), 0));
            ASSERT_NEAR(pixel_at(drawn, x, y).y, 150, 100);
        }
        assert_true(covered.min.x > 0 && covered.min.y > 0 && covered.max.x < 1 && covered.max.y < 1);
        assert_true(max_component3(box_size(covered)) > 0.5f);
    }
}

TEST(a_frame_alone_equals_the_same_frame_in_a_sequence) {
    const char *path = scratch_json(
        "moving.json",
        "{'environment': {'color': 0.2}, 'camera': {'target': [0, 0, 0],"
        "'position': {'keys': [[0, [30, 9, 40]], [4, [-2, 2, 5]]]}}, 'objects': [{'type': 'plane', 'size': 200}, "
        "{'type': 'cone'},"
        "{'type': 'sphere', 'position': {'keys': [[0, [-9, 1, 0]], [4, [2, 1, 0]]]}}, {'type': 'sun', 'shadow': "
        "'pcss'},"
        "{'type': 'spot_light', 'shadow': 'pcf', 'position': {'keys': [[0, [3, 3, 0]], [2, [0, 3, 1]]]}}]}");
    dio_render_options options = {.width = 96, .height = 64, .channel = DIO_CHANNEL_RADIANCE};
    dio_scene *scene = scene_from(path, NULL);
    picture in_sequence[9];
    for (int i = 0; i < 9; i++) in_sequence[i] = picture_with(at_time(scene, 0.5 * i), options);
    assert_false(same_pixels(in_sequence[7], in_sequence[8]));
    for (int i = 8; i > 0; i -= 3) {
        dio_renderer *fresh = dio_renderer_create(NULL);
        dio_image *alone = dio_render(fresh, at_time(scene_from(path, NULL), 0.5 * i), &options, NULL);
        assert_memory_equal(dio_image_pixels(alone), in_sequence[i].pixels, sizeof(float4) * 96 * 64);
        dio_image_destroy(alone);
        dio_renderer_destroy(fresh);
        assert_true(same_pixels(picture_with(at_time(scene, 0.5 * i), options), in_sequence[i]));
    }
}

RUN_TESTS(cmocka_unit_test(a_camera_has_its_vertical_field_of_view_and_its_up),
          cmocka_unit_test(depth_normal_and_id_match_a_ray_tracer_at_every_quality),
          cmocka_unit_test(normals_survive_squashing_and_mirroring), cmocka_unit_test(near_and_far_cut_the_scene),
          cmocka_unit_test(close_surfaces_do_not_fight_far_away),
          cmocka_unit_test(each_of_many_copies_keeps_its_own_id),
          cmocka_unit_test(a_model_is_framed_whole_at_any_scale_and_aspect),
          cmocka_unit_test(a_frame_alone_equals_the_same_frame_in_a_sequence))
