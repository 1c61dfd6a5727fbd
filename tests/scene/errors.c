// Bad scenes are refused with the file, the place and the cause.
#include "support/pictures.h"

#include "base/random.h"
#include "scene/objects/types.h"

TEST(each_mistake_is_named_with_its_place) {
    static const char *const cases[][3] = {
        {"{\n'objects': [\n{'type' 'cube'}]}", "line 3", "column"},
        {"{'objects': [{'type': 'cube'}", "line 1", "end"},
        {"[1, 2]", "scene.json", "expected an object"},
        {"{'version': 99}", "version", "99"},
        {"{'camra': {}}", "camra", "\"camera\""},
        {"{'camera': {'fov': 200}}", "camera.fov", "179"},
        {"{'camera': {'fov': 'wide'}}", "camera.fov", "wide"},
        {"{'camera': {'near': 5, 'far': 2}}", "camera", "far"},
        {"{'camera': {'use': 'tob'}, 'cameras': {'top': {}}}", "camera.use", "\"top\""},
        {"{'post': {'tonemap': 'filmic'}}", "post.tonemap", "aces"},
        {"{'environment': {'image': 'absent.hdr'}}", "environment.image", "absent.hdr"},
        {"{'environment': {'faces': ['a.png']}}", "environment.faces", "six"},
        {"{'environment': {'color': '#12345'}}", "environment.color", "#rrggbb"},
        {"{'environment': {'color': 1, 'studio': true}}", "environment", "both"},
        {"{'objects': {'type': 'cube'}}", "objects", "list"},
        {"{'objects': [{}, 7]}", "objects[1]", "7"},
        {"{'objects': [{'type': 'shpere'}]}", "objects[0].type", "\"sphere\""},
        {"{'objects': [{'children': [{}, {'type': 'sphere', 'raduis': 1}]}]}", "objects[0].children[1].raduis",
         "\"radius\""},
        {"{'objects': [{'type': 'sphere', 'radius': -1}]}", "objects[0].radius", "above 0"},
        {"{'objects': [{'type': 'sphere', 'radius': 1e999}]}", "objects[0].radius", "number"},
        {"{'objects': [{'type': 'prism', 'sides': 2000000000}]}", "objects[0].sides", "limit"},
        {"{'objects': [{'type': 'prism', 'sides': 4.5}]}", "objects[0].sides", "whole"},
        {"{'objects': [{'position': [1, 2]}]}", "objects[0].position", "3 numbers"},
        {"{'objects': [{'visible': 'no'}]}", "objects[0].visible", "true or false"},
        {"{'objects': [{'position': {'keys': []}}]}", "objects[0].position.keys", "time"},
        {"{'objects': [{'scale': {'keys': [[2, 1], [1, 2]]}}]}", "objects[0].scale.keys[1]", "before"},
        {"{'objects': [{'type': 'sun', 'direction': [0, 0, 0]}]}", "objects[0].direction", "nowhere"},
        {"{'objects': [{'type': 'model'}]}", "objects[0]", "file"},
        {"{'objects': [{'type': 'model', 'file': 'absent.glb'}]}", "objects[0].file", "absent.glb"},
        {"{'objects': [{'material': {'normal_map': 'absent.png'}}]}", "objects[0].material.normal_map", "absent.png"},
        {"{'materials': {'gold': {}}, 'objects': [{'material': 'glod'}]}", "objects[0].material", "\"gold\""},
        {"{'materials': {'a': {'base': 'b'}, 'b': {'base': 'a'}}}", "materials.a", "loop"},
        {"{'materials': {'a': {'roughness': 2}}}", "materials.a.roughness", "1"},
        {"{'%s%n': 1}", "%s%n", "unknown key"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = scene_error("%s", cases[i][0]);
        ASSERT_CONTAINS(message, "scene.json: ");
        ASSERT_CONTAINS(message, cases[i][1]);
        ASSERT_CONTAINS(message, cases[i][2]);
    }
}

static void count_warning(const char *message, void *count) {
    *(int *)count += strstr(message, "loose.json: ") != NULL;
}

TEST(unknown_keys_and_missing_maps_only_warn) {
    int warnings = 0;
    const char *path = scratch_json(
        "loose.json", "{'colour': 1, 'objects': [{'type': 'cube', 'material': {'arm_map': 'absent.png'}}]}");
    dio_scene *scene = dio_scene_load(path, &(dio_load_options){.on_warning = count_warning, .user = &warnings}, NULL);
    assert_non_null(scene);
    assert_int_equal(warnings, 2);
    dio_scene_destroy(scene);
}

TEST(a_bad_override_is_named) {
    static const char *const cases[][2] = {{"objects.bal.radius=1", "\"ball\""},
                                           {"objects.ball.radius=big", "big"},
                                           {"camera..fov=1", "empty"},
                                           {"camera.fob=1", "\"fov\""},
                                           {"seed", "PATH=VALUE"}};
    const char *path = scratch_json("ball.json", "{'objects': [{'type': 'sphere', 'name': 'ball'}]}");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dio_error error;
        assert_null(dio_scene_load(
            path, &(dio_load_options){.overrides = cases[i], .override_count = 1, .strict = true}, &error));
        ASSERT_CONTAINS(error.message, cases[i][1]);
    }
}

TEST(times_and_sizes_past_the_limits_are_refused) {
    dio_scene *scene = scene_of("{}");
    dio_error error;
    assert_false(dio_scene_set_time(scene, -1, &error) || dio_scene_set_time(scene, NAN, &error));
    ASSERT_CONTAINS(error.message, "time");
    static const int sizes[][2] = {{-4, 4}, {0, 4}, {100000, 1}, {16384, 16384}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_null(dio_render(shared_renderer(), scene,
                               &(dio_render_options){.width = sizes[i][0], .height = sizes[i][1]}, &error));
        ASSERT_CONTAINS(error.message, "limits");
    }
}

TEST(deep_nesting_is_refused) {
    text_builder text = {0};
    for (int i = 0; i < 20000; i++) text_append(&text, "{'children': [");
    const char *message = scene_error("{'objects': [%s", text.items);
    free(text.items);
    ASSERT_CONTAINS(message, "deep");
}

// Odd values for every key of every type: each scene loads or is refused with a message.
TEST(no_value_of_any_key_crashes_the_reader) {
    static const char *const values[] = {"null",
                                         "true",
                                         "0",
                                         "-1",
                                         "1e-30",
                                         "1e17",
                                         "''",
                                         "[]",
                                         "{}",
                                         "[0, 0]",
                                         "[0, 0, 0]",
                                         "[[]]",
                                         "[null]",
                                         "[[0, 0], [0, 0]]",
                                         "{'keys': [[0, 0]]}",
                                         "{'keys': 1}"};
    random_stream stream = random_start(3, 0);
    for (const object_type *const *type = object_types; *type; type++)
        EACH_ROW(row, (*type)->table)
            for (int i = 0; i < 3; i++) {
                const char *path = scratch_json("odd.json", "{'objects': [{'type': '%s', '%s': %s}]}", (*type)->name,
                                                row->name, values[random_below(&stream, COUNT_OF(values))]);
                dio_error error;
                dio_scene *scene = dio_scene_load(path, NULL, &error);
                if (!scene) ASSERT_CONTAINS(error.message, "odd.json: objects");
                dio_scene_destroy(scene);
            }
}

RUN_TESTS(cmocka_unit_test(each_mistake_is_named_with_its_place),
          cmocka_unit_test(unknown_keys_and_missing_maps_only_warn), cmocka_unit_test(a_bad_override_is_named),
          cmocka_unit_test(times_and_sizes_past_the_limits_are_refused), cmocka_unit_test(deep_nesting_is_refused),
          cmocka_unit_test(no_value_of_any_key_crashes_the_reader))
