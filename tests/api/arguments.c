// A null where something is needed, as after a failed load, is an error and never a crash.
#include "support/support.h"

#include <diorama/diorama.h>

static dio_error error;

#define BLAMES(argument, function, ...)          \
    assert_false(function(__VA_ARGS__, NULL));   \
    assert_false(function(__VA_ARGS__, &error)); \
    assert_string_equal(error.message, #function ": `" argument "` is null")

TEST(a_missing_scene) {
    dio_scene *none = dio_scene_load("no-such-world", NULL, NULL);
    assert_null(none);
    float numbers[3] = {0, 0, 1};
    BLAMES("scene", dio_scene_set_time, none, 0);
    BLAMES("scene", dio_scene_reload, none, NULL, 0);
    BLAMES("scene", dio_scene_export, none, scratch_path("a.glb"));
    BLAMES("scene", dio_scene_record_sound, none, 0, 1, scratch_path("a.wav"));
    BLAMES("scene", dio_scene_set, none, "seed", "1");
    BLAMES("scene", dio_scene_set_numbers, none, "seed", numbers, 1);
    BLAMES("scene", dio_scene_get, none, "seed");
    BLAMES("scene", dio_scene_set_document, none, "{}");
    BLAMES("scene", dio_scene_add, none, NULL, "{}");
    BLAMES("scene", dio_scene_add_mesh, none, NULL, NULL, &(dio_mesh){0});
    BLAMES("scene", dio_scene_remove, none, "a");
    BLAMES("scene", dio_scene_load_inputs, none, "a.json");
    BLAMES("scene", dio_scene_save_inputs, none, scratch_path("a.json"));
    BLAMES("scene", dio_scene_press, none, "w");
    BLAMES("scene", dio_scene_release, none, "w");
    BLAMES("scene", dio_scene_send, none, "die", "a");
    BLAMES("scene", dio_scene_look, none, 1, 1);
    BLAMES("scene", dio_scene_pan, none, 1, 1);
    BLAMES("scene", dio_scene_zoom, none, 2);
    BLAMES("scene", dio_scene_fit, none, NULL);
    assert_false(dio_scene_describe(none) || dio_scene_document(none) || dio_scene_fingerprint(none));
    assert_null(dio_scene_unpacked_document(none, NULL, 0));
    assert_false(dio_scene_find(none, "a") || dio_scene_object(none, 1, &(dio_object){0}));
    assert_false(dio_scene_object_path(none, 1) || dio_scene_object_bounds(none, 1, numbers, numbers));
    assert_false(dio_scene_raycast(none, numbers, numbers, &(dio_hit){0}));
    assert_true(dio_scene_time(none) == 0 && dio_scene_camera(none, 1).fov == 0);
    dio_scene_destroy(none);
}

TEST(missing_texts_and_arrays) {
    dio_scene *scene = dio_scene_create("{\"objects\": [{\"type\": \"cube\"}]}", NULL, NULL);
    BLAMES("input", dio_scene_load, NULL, NULL);
    BLAMES("name", dio_world_copy, NULL, scratch_path("a"));
    BLAMES("folder", dio_world_copy, "island", NULL);
    BLAMES("path", dio_scene_export, scene, NULL);
    BLAMES("path", dio_scene_record_sound, scene, 0, 1, NULL);
    BLAMES("path", dio_scene_set, scene, NULL, "1");
    BLAMES("value", dio_scene_set, scene, "seed", NULL);
    BLAMES("numbers", dio_scene_set_numbers, scene, "seed", NULL, 1);
    BLAMES("path", dio_scene_get, scene, NULL);
    BLAMES("json", dio_scene_set_document, scene, NULL);
    BLAMES("json", dio_scene_add, scene, NULL, NULL);
    BLAMES("arrays", dio_scene_add_mesh, scene, NULL, NULL, NULL);
    BLAMES("name", dio_scene_remove, scene, NULL);
    BLAMES("path", dio_scene_load_inputs, scene, NULL);
    BLAMES("path", dio_scene_save_inputs, scene, NULL);
    BLAMES("key", dio_scene_press, scene, NULL);
    BLAMES("key", dio_scene_release, scene, NULL);
    BLAMES("command", dio_scene_send, scene, NULL, "a");
    BLAMES("to", dio_scene_send, scene, "die", NULL);
    assert_false(dio_scene_reload(scene, NULL, 1, &error));
    assert_null(dio_scene_load("island", &(dio_load_options){(const char *[]){NULL}, .override_count = 1}, &error));
    ASSERT_CONTAINS(error.message, "override 0");
    assert_false(dio_scene_find(scene, NULL) || dio_scene_object(scene, 1, NULL));
    assert_false(dio_scene_object_bounds(scene, 1, NULL, NULL) || dio_scene_raycast(scene, NULL, NULL, NULL));
    assert_false(dio_world_exists(NULL) || dio_scene_can_export(NULL) || dio_image_can_save(DIO_CHANNEL_COLOR, NULL));
    dio_scene_destroy(scene);
}

TEST(a_missing_renderer_or_image) {
    dio_renderer *renderer = dio_renderer_create(NULL);
    dio_scene *scene = dio_scene_create(NULL, NULL, NULL);
    BLAMES("renderer", dio_render, NULL, scene, NULL);
    BLAMES("scene", dio_render, renderer, NULL, NULL);
    BLAMES("truth", dio_render_truth, renderer, scene, NULL, NULL);
    BLAMES("renderer", dio_draw, NULL, scene, NULL);
    BLAMES("scene", dio_draw, renderer, NULL, NULL);
    BLAMES("pixels", dio_renderer_set_atlas, renderer, NULL, 1, 1);
    BLAMES("renderer", dio_present, NULL, 1, 1, NULL, 0);
    BLAMES("overlays", dio_present, renderer, 1, 1, NULL, 1);
    BLAMES("overlays[i].vertices", dio_present, renderer, 1, 1, &(dio_overlay){.vertex_count = 3}, 1);
    BLAMES("image", dio_image_save, NULL, scratch_path("a.png"));
    assert_false(dio_renderer_driver(NULL) || dio_image_pixels(NULL) || dio_image_width(NULL) ||
                 dio_image_height(NULL));
    dio_scene_destroy(scene);
    dio_renderer_destroy(renderer);
}

TEST(things_outlive_what_they_came_from) {
    dio_renderer *renderer = dio_renderer_create(NULL);
    dio_render_options options = {.width = 1, .height = 1, .channel = DIO_CHANNEL_DEPTH};
    dio_image *images[3];
    for (int i = 0; i < 3; i++) {
        static const char json[] = "{\"camera\": {\"position\": [0, 0, 9], \"target\": [0, 0, 0]},"
                                   " \"objects\": [{\"type\": \"cube\", \"size\": %d}]}";
        dio_scene *scene = dio_scene_create(text_of(json, 2 * i + 2), NULL, NULL);
        images[i] = dio_render(renderer, scene, &options, NULL);
        dio_scene_destroy(scene);
    }
    dio_renderer_destroy(renderer);
    for (int i = 0; i < 3; i++) {
        ASSERT_NEAR(*(const float *)dio_image_pixels(images[i]), 8 - i, 1e-4);
        dio_image_destroy(images[i]);
    }
}

RUN_TESTS(cmocka_unit_test(a_missing_scene), cmocka_unit_test(missing_texts_and_arrays),
          cmocka_unit_test(a_missing_renderer_or_image), cmocka_unit_test(things_outlive_what_they_came_from))
