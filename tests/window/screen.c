// Drawing in a caller's context. A headless context with a texture bound stands in for a window.
#include "support/pictures.h"

#include "device/gl/gl.h"

enum { WIDTH = 96, HEIGHT = 64 };

typedef struct host {
    device *device;
    texture target, depth;
    dio_renderer *renderer;
} host;

static void host_close(void *opened) {
    host *shown = opened;
    device_enter(shown->device);
    dio_renderer_destroy(shown->renderer);
    texture_free(&shown->target);
    texture_free(&shown->depth);
    device_destroy(shown->device);
    free(shown);
}

static host *current_host(void) {
    static host *shown;
    if (!shown) {
        shown = keep_until_end(NEW(host), host_close);
        shown->device = gl_device_create(GL_BEST_DRIVER, &(report){0});
        REQUIRE(shown->device, "no OpenGL");
    } else {
        device_leave(shown->device);
    }
    device_enter(shown->device);
    texture_ensure(shown->device, &shown->target, (texture_spec){FORMAT_RGBA8, WIDTH, HEIGHT, .layers = 0});
    target_ensure(shown->device, &shown->depth, FORMAT_DEPTH, WIDTH, HEIGHT);
    device_begin_pass(shown->device, &(render_pass){"window", {&shown->target}, .depth = &shown->depth});
    dio_error error;
    if (!shown->renderer) shown->renderer = dio_renderer_create_in_context(&error);
    REQUIRE(shown->renderer, "%s", error.message);
    return shown;
}

static picture presented(const dio_overlay *overlays, size_t count) {
    host *shown = current_host();
    dio_error error;
    REQUIRE(dio_present(shown->renderer, WIDTH, HEIGHT, overlays, count, &error), "%s", error.message);
    void *pixels = keep_until_end(allocate((size_t)WIDTH * HEIGHT, 4), free);
    texture_read(&shown->target, pixels);
    return (picture){WIDTH, HEIGHT, DIO_CHANNEL_COLOR, pixels};
}

static picture on_screen(dio_scene *scene, dio_draw_options options) {
    dio_error error;
    if (!options.width) options.width = WIDTH, options.height = HEIGHT;
    REQUIRE(dio_draw(current_host()->renderer, scene, &options, &error), "%s", error.message);
    return presented(NULL, 0);
}

static dio_scene *box_scene(void) {
    return scene_of("{'environment': {'color': [0, 0, 1]}, 'camera': {'position': [0, 0, 4], 'target': [0, 0, 0]},"
                    "'objects': [{'type': 'cube', 'name': 'box', 'position': [0, 0.2, -0.5],"
                    "'material': {'base_color': [1, 0, 0], 'unlit': true}}]}");
}

TEST(the_screen_shows_what_render_draws_and_a_smaller_picture_is_stretched) {
    dio_scene *scene = box_scene();
    picture expected = picture_of(scene, DIO_CHANNEL_COLOR, WIDTH, HEIGHT);
    assert_true(same_pixels(on_screen(scene, (dio_draw_options){0}), expected));
    picture coarse = on_screen(scene, (dio_draw_options){.width = WIDTH / 2, .height = HEIGHT / 2});
    assert_false(same_pixels(coarse, expected));
    assert_true(picture_distance(coarse, expected) < 4);
}

TEST(margins_are_left_black_round_a_picture_from_another_camera) {
    dio_scene *scene = box_scene();
    dio_camera camera = dio_scene_camera(scene, 1);
    camera.pose[12] = 0.6f;
    const dio_draw_options options = {WIDTH - 30, HEIGHT - 12, .camera = &camera, .margins = {10, 8, 20, 4}};
    const picture expected =
        picture_with(scene, (dio_render_options){options.width, options.height, .camera = &camera});
    const picture shown = on_screen(scene, options);
    EACH_PIXEL(x, y, shown) {
        const bool inside = x >= 10 && x < WIDTH - 20 && y >= 8 && y < HEIGHT - 4;
        ASSERT_NEAR3(pixel_at(shown, x, y).xyz, inside ? pixel_at(expected, x - 10, y - 8).xyz : splat3(0), 2);
    }
    dio_error error;
    assert_false(dio_draw(current_host()->renderer, scene, &(dio_draw_options){.depth = true, .margins = {1}}, &error));
    ASSERT_CONTAINS(error.message, "`depth`");
}

TEST(the_kept_picture_outlasts_a_render) {
    picture before = on_screen(box_scene(), (dio_draw_options){0});
    dio_image *other =
        dio_render(current_host()->renderer, scene_of("{}"), &(dio_render_options){.width = 8, .height = 8}, NULL);
    assert_non_null(other);
    dio_image_destroy(other);
    assert_true(same_pixels(presented(NULL, 0), before));
}

TEST(buffer_views_show_depth_normals_and_edges) {
    dio_scene *scene = box_scene();
    // The near face is at the camera's focus, and faces +Z.
    ASSERT_NEAR3(centre_pixel(on_screen(scene, (dio_draw_options){.channel = DIO_CHANNEL_DEPTH})).xyz, splat3(127.5f),
                 1.5);
    ASSERT_NEAR3(centre_pixel(on_screen(scene, (dio_draw_options){.channel = DIO_CHANNEL_NORMAL})).xyz,
                 f3(127.5f, 127.5f, 255), 1.5);
    picture ids = on_screen(scene, (dio_draw_options){.channel = DIO_CHANNEL_ID});
    assert_true(distance3(centre_pixel(ids).xyz, pixel_at(ids, 0, 0).xyz) > 100);
    picture wires = on_screen(scene, (dio_draw_options){.wireframe = true});
    int bright = 0;
    EACH_PIXEL(x, y, wires) bright += pixel_at(wires, x, y).z > 160;
    // Four sides and a diagonal of 19 pixels each: nothing of the hidden faces.
    assert_in_range(bright, 5 * 19 - 12, 5 * 19 + 12);
}

TEST(overlays_are_textured_tinted_blended_and_clipped) {
    on_screen(scene_of("{}"), (dio_draw_options){0});
    const uint8_t white_over_green[] = {255, 255, 255, 255, 0, 255, 0, 255};
    assert_true(dio_renderer_set_atlas(current_host()->renderer, white_over_green, 1, 2, NULL));
    const dio_overlay_vertex red[] = {
        {0, 0, 0, 0, {200, 0, 0, 255}}, {200, 0, 0, 0, {200, 0, 0, 255}}, {0, 200, 0, 0, {200, 0, 0, 255}}};
    const dio_overlay_vertex faint[] = {
        {0, 0, 0, 1, {255, 255, 255, 51}}, {0, 200, 0, 1, {255, 255, 255, 51}}, {200, 0, 0, 1, {255, 255, 255, 51}}};
    picture shown = presented((dio_overlay[]){{red, 3, 10, 5, 30, 20}, {faint, 3, 20, -9, 999, 10}}, 2);
    EACH_PIXEL(x, y, shown) {
        float3 under = f3(x >= 10 && x < 30 && y >= 5 && y < 20 ? 200 : 0, 0, 0);
        ASSERT_NEAR3(pixel_at(shown, x, y).xyz, x >= 20 && y < 10 ? mix3(under, f3(0, 255, 0), 0.2f) : under, 1.5);
    }
}

TEST(wrong_use_is_an_error) {
    dio_error error;
    assert_false(dio_present(current_host()->renderer, 0, 10, NULL, 0, &error));
    ASSERT_CONTAINS(error.message, "0x10");
    assert_false(dio_present(shared_renderer(), 10, 10, NULL, 0, &error));
    ASSERT_CONTAINS(error.message, "no screen");
    device_leave(current_host()->device);
    assert_null(dio_renderer_create_in_context(&error));
    ASSERT_CONTAINS(error.message, "no OpenGL context");
}

TEST(the_fingerprint_changes_with_the_picture_and_not_with_the_clock) {
    static const char *const changes[][2] = {{"camera.fov", "20"},
                                             {"objects.box.position.x", "1"},
                                             {"objects.box.material.base_color", "[0, 1, 0]"},
                                             {"objects.box.material.base_color", "[1, 1, 0]"},
                                             {"post.exposure", "2"},
                                             {"post.exposure", "3"},
                                             {"environment.color", "[1, 1, 1]"},
                                             {"objects.box.visible", "false"}};
    dio_scene *scene = box_scene();
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        uint64_t before = dio_scene_fingerprint(scene);
        assert_true(dio_scene_fingerprint(at_time(scene, (double)i + 1)) == before);
        assert_true(dio_scene_set(scene, changes[i][0], changes[i][1], NULL));
        REQUIRE(dio_scene_fingerprint(scene) != before, "%s went unnoticed", changes[i][0]);
    }
    dio_scene *pond = scene_of("{'objects': [{'type': 'water'}]}");
    uint64_t at_first = dio_scene_fingerprint(pond);
    assert_true(dio_scene_fingerprint(at_time(pond, 1)) != at_first);
}

TEST(a_caption_is_the_same_on_the_screen_and_in_a_render) {
    dio_scene *scene = box_scene();
    picture plain = picture_of(scene, DIO_CHANNEL_COLOR, WIDTH, HEIGHT);
    assert_true(dio_scene_add(
        scene, NULL,
        "{\"type\": \"text\", \"text\": \"Lap 2\", \"space\": \"screen\", \"anchor\": [1, 0], \"card\": true}", NULL));
    picture captioned = picture_of(scene, DIO_CHANNEL_COLOR, WIDTH, HEIGHT);
    int white = 0;
    EACH_PIXEL(x, y, captioned) {
        white += pixel_at(captioned, x, y).y > 180;
        if (x < WIDTH / 3 || y > HEIGHT / 2) ASSERT_NEAR3(pixel_at(captioned, x, y).xyz, pixel_at(plain, x, y).xyz, 0);
    }
    assert_true(white > 10);
    assert_true(picture_distance(on_screen(scene, (dio_draw_options){0}), captioned) < 0.2);
}

static float presented_depth(int x, int y) {
    float depth = 0;
    texture_read_area(&current_host()->depth, (rectangle){x, y, 1, 1}, &depth);
    return depth;
}

TEST(the_presented_depth_is_that_of_the_matrices) {
    static const char *const lenses[] = {"'fov': 40", "'near': 2, 'far': 9", "'orthographic': 3"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        dio_scene *scene = scene_of("{'camera': {'position': [1, 0, 4], 'target': [1, 0, 0], %s},"
                                    " 'objects': [{'type': 'cube', 'position': [1.6, 0.6, 0]}]}",
                                    lenses[i]);
        const picture plain = on_screen(scene, (dio_draw_options){.width = WIDTH / 2, .height = HEIGHT / 2});
        assert_true(same_pixels(plain, on_screen(scene, (dio_draw_options){WIDTH / 2, HEIGHT / 2, .depth = true})));
        matrix view, projection;
        assert_true(dio_renderer_matrices(current_host()->renderer, view.column->at, projection.column->at));
        const float4 clip = transform4(&projection, transform4(&view, f4(1.6f, 0.6f, 0.5f, 1))); // The front's middle.
        const float3 window = add3(scale3(clip.xyz, 0.5f / clip.w), splat3(0.5f));
        ASSERT_NEAR(presented_depth((int)(window.x * WIDTH), (int)(window.y * HEIGHT)), window.z, 1e-5);
        on_screen(scene, (dio_draw_options){0}); // Without the option, the depth buffer is left alone.
        ASSERT_NEAR(presented_depth((int)(window.x * WIDTH), (int)((1 - window.y) * HEIGHT)), 1, 0);
    }
}

RUN_TESTS(cmocka_unit_test(the_presented_depth_is_that_of_the_matrices),
          cmocka_unit_test(the_screen_shows_what_render_draws_and_a_smaller_picture_is_stretched),
          cmocka_unit_test(margins_are_left_black_round_a_picture_from_another_camera),
          cmocka_unit_test(the_kept_picture_outlasts_a_render),
          cmocka_unit_test(buffer_views_show_depth_normals_and_edges),
          cmocka_unit_test(overlays_are_textured_tinted_blended_and_clipped), cmocka_unit_test(wrong_use_is_an_error),
          cmocka_unit_test(the_fingerprint_changes_with_the_picture_and_not_with_the_clock),
          cmocka_unit_test(a_caption_is_the_same_on_the_screen_and_in_a_render))
