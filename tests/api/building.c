// Scenes that are built in code.
#include "support/support.h"

#include <diorama/diorama.h>

static dio_error error;

#define SUCCEEDS(call) REQUIRE(call, "%s", error.message)
#define FAILS_WITH(call, part) \
    assert_false(call);        \
    ASSERT_CONTAINS(error.message, part)

static void destroy(void *scene) { dio_scene_destroy(scene); }

static dio_scene *scene_of(const char *json) {
    dio_scene *scene = dio_scene_create(json, &(dio_load_options){.strict = true}, &error);
    SUCCEEDS(scene);
    return keep_until_end(scene, destroy);
}

static float3 position_of(const dio_scene *scene, const char *name) {
    dio_object found;
    assert_true(dio_scene_object(scene, dio_scene_find(scene, name), &found));
    return f3(found.position[0], found.position[1], found.position[2]);
}

TEST(objects_are_added_and_removed) {
    dio_scene *scene = scene_of(NULL);
    SUCCEEDS(dio_scene_add(scene, NULL, "{\"name\": \"arm\", \"position\": [1, 2, 3], \"scale\": 2}", &error));
    SUCCEEDS(dio_scene_add(scene, "arm", "{\"name\": \"hand\", \"type\": \"cube\"}", &error));
    SUCCEEDS(dio_scene_add(scene, NULL, "{\"name\": \"ball\", \"type\": \"sphere\"}", &error));
    SUCCEEDS(dio_scene_set_numbers(scene, "objects.hand.position", (float[]){0.5f, 0, 0}, 3, &error));
    ASSERT_NEAR3(position_of(scene, "hand"), f3(2, 2, 3), 1e-6);
    unsigned old_id = dio_scene_find(scene, "ball");
    SUCCEEDS(dio_scene_remove(scene, "arm", &error));
    assert_int_equal(dio_scene_find(scene, "hand"), 0);
    assert_int_equal(dio_scene_find(scene, "ball"), 1);
    assert_false(dio_scene_object(scene, old_id, &(dio_object){0}));
    FAILS_WITH(dio_scene_remove(scene, "arm", &error), "nothing is named \"arm\"");
}

TEST(a_failed_change_leaves_the_scene_alone) {
    dio_scene *scene = scene_of("{\"objects\": [{\"name\": \"floor\", \"type\": \"plane\"}, {\"on\": \"floor\"}]}");
    const char *before = text_of("%s", dio_scene_document(scene));
    FAILS_WITH(dio_scene_add(scene, NULL, "{\"type\": \"cubb\"}", &error), "cube");
    FAILS_WITH(dio_scene_add(scene, NULL, "{\"type\": ", &error), "line 1");
    FAILS_WITH(dio_scene_add(scene, NULL, "[]", &error), "braces");
    FAILS_WITH(dio_scene_add(scene, "flor", "{}", &error), "did you mean \"floor\"");
    FAILS_WITH(dio_scene_remove(scene, "floor", &error), "floor");
    FAILS_WITH(dio_scene_set_numbers(scene, "camera.fov", (float[]){NAN}, 1, &error), "camera.fov");
    FAILS_WITH(dio_scene_set_numbers(scene, "camera.fov", (float[]){1}, 0, &error), "1 to 4");
    assert_string_equal(dio_scene_document(scene), before);
    FAILS_WITH(dio_scene_create("{\n[", NULL, &error), "<scene>: line 2");
    FAILS_WITH(dio_scene_create("7", NULL, &error), "<scene>");
}

TEST(play_goes_on_through_a_change_and_is_still_undone) {
    dio_scene *scene = scene_of("{\"keys\": {\"h\": {\"toggle\": \"objects.floor.visible\"}}, \"objects\": ["
                                "{\"name\": \"floor\", \"type\": \"plane\", \"size\": 99},"
                                "{\"name\": \"car\", \"type\": \"vehicle\"}]}");
    SUCCEEDS(dio_scene_press(scene, "up", &error) && dio_scene_set_time(scene, 1, &error));
    SUCCEEDS(dio_scene_press(scene, "h", &error) && dio_scene_set_time(scene, 2, &error));
    float3 driven = position_of(scene, "car");
    assert_true(driven.z > 1);
    SUCCEEDS(dio_scene_add(scene, NULL, "{\"name\": \"late\"}", &error));
    ASSERT_NEAR3(position_of(scene, "car"), driven, 0);
    ASSERT_NEAR(dio_scene_time(scene), 2, 0);
    assert_string_equal(dio_scene_get(scene, "objects.floor.visible", &error), "false");
    SUCCEEDS(dio_scene_set_time(scene, 0, &error));
    assert_string_equal(dio_scene_get(scene, "objects.floor.visible", &error), "true");
    assert_int_not_equal(dio_scene_find(scene, "late"), 0);
}

// In the plane z = -x / 3.
static const float CORNERS[] = {-3, -3, 1, 3, -3, -1, 3, 3, -1, -3, 3, 1};
static const uint32_t QUAD[] = {0, 1, 2, 0, 2, 3};

TEST(a_mesh_is_drawn_where_its_arrays_say_and_survives_saving) {
    dio_scene *scene = scene_of("{\"camera\": {\"position\": [1, 0, 5], \"target\": [1, 0, 0], \"orthographic\": 1}}");
    const float colors[] = {0.1f, 0.2f, 0.7f, 0.1f, 0.2f, 0.7f, 0.1f, 0.2f, 0.7f, 0.1f, 0.2f, 0.7f};
    dio_mesh quad = {4, CORNERS, .colors = colors, .indices = QUAD, .index_count = 6};
    SUCCEEDS(
        dio_scene_add_mesh(scene, NULL, "{\"material\": {\"unlit\": true, \"base_color\": [1, 1, 1]}}", &quad, &error));
    SUCCEEDS(dio_scene_export(scene, scratch_path("saved.json"), &error));
    scene = scene_of(file_text(scratch_path("saved.json")));
    dio_hit hit;
    assert_true(dio_scene_raycast(scene, (float[]){1, 0, 5}, (float[]){0, 0, -1}, &hit));
    ASSERT_NEAR(hit.distance, 5 + 1.0 / 3, 1e-5);
    dio_renderer *renderer = dio_renderer_create(&error);
    dio_render_options options = {.width = 3, .height = 2, .channel = DIO_CHANNEL_RADIANCE};
    dio_image *image = dio_render(renderer, scene, &options, &error);
    SUCCEEDS(image);
    assert_true(dio_image_width(image) == 3 && dio_image_height(image) == 2);
    for (int i = 0; i < 3; i++) ASSERT_NEAR(((const float *)dio_image_pixels(image))[i], colors[i], 0.01);
    dio_image_destroy(image);
    dio_renderer_destroy(renderer);
}

TEST(bad_arrays_are_named) {
    const float holed[] = {0, 0, 0, 1, NAN, 0, 0, 1, 0}, zeros[9] = {0};
    const struct {
        dio_mesh arrays;
        const char *cause;
    } cases[] = {
        {{.vertex_count = 3}, "no positions"},
        {{4, .positions = CORNERS}, "4 positions do not make whole triangles"},
        {{4, CORNERS, .indices = QUAD, .index_count = 5}, "5 indices"},
        {{4, CORNERS, .index_count = 6}, "together"},
        {{3, CORNERS, .indices = QUAD, .index_count = 6}, "triangle 1 uses vertex 3"},
        {{3, .positions = holed}, "positions"},
        {{3, CORNERS, .normals = zeros}, "normal 0"},
        {{3, CORNERS, .colors = CORNERS}, "colour 0"},
        {{SIZE_MAX, .positions = CORNERS}, "limit"},
    };
    dio_scene *scene = scene_of(NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        FAILS_WITH(dio_scene_add_mesh(scene, NULL, NULL, &cases[i].arrays, &error), cases[i].cause);
    }
    FAILS_WITH(dio_scene_add(scene, NULL, "{\"type\": \"mesh\", \"uvs\": [[0, 0]]}", &error), "1 entries for 0");
    assert_false(dio_scene_object(scene, 1, &(dio_object){0}));
}

RUN_TESTS(cmocka_unit_test(objects_are_added_and_removed), cmocka_unit_test(a_failed_change_leaves_the_scene_alone),
          cmocka_unit_test(play_goes_on_through_a_change_and_is_still_undone),
          cmocka_unit_test(a_mesh_is_drawn_where_its_arrays_say_and_survives_saving),
          cmocka_unit_test(bad_arrays_are_named))
