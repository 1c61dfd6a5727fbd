// Files that others wrote, against other programs' answers.
#include "formats/models.h"

#include "base/path.h"

static float3 json_point(const json_object *array) {
    float3 point;
    for (size_t i = 0; i < 3; i++) point.at[i] = (float)json_object_get_double(json_object_array_get_idx(array, i));
    return point;
}

static bool geometry_agrees(const char *name, pose *posed, const json_object *expected) {
    box3 wanted = {json_point(json_member(expected, "min")), json_point(json_member(expected, "max"))};
    box3 got = measure_bounds(posed);
    float error = largest3(max3(abs3(sub3(got.min, wanted.min)), abs3(sub3(got.max, wanted.max))));
    size_t triangles = (size_t)json_object_get_int(json_member(expected, "triangles"));
    if (count_triangles(posed) == triangles && error <= 0.005f * largest3(box_size(wanted))) return true;
    print_error("%s: %zu triangles for %zu, and bounds off by %g\n", name, count_triangles(posed), triangles, error);
    return false;
}

static json_object *read_answers(const char *name) {
    report out = {0};
    json_object *answers = json_read(data_path(name), &out);
    REQUIRE(answers, "%s", out.error);
    return answers;
}

TEST(gltf_geometry_agrees_with_three_js) {
    json_object *answers = read_answers("reference/geometry.json");
    int agreeing = 0;
    json_object_object_foreach(answers, name, expected) {
        loaded file = load(data_path(name));
        REQUIRE(file.warnings == 0 || strstr(file.message, "is not drawn"), "%s", file.message);
        pose_set_time(file.posed, 0.4f);
        agreeing += geometry_agrees(name, file.posed, expected);
        unload(&file);
    }
    assert_int_equal(agreeing, 293);
    json_object_put(answers);
}

TEST(files_that_need_more_than_gltf_2_are_refused) {
    assert_refused(data_path("generator/Compatibility/Compatibility_04.gltf"),
                   "asset.minVersion: the file needs glTF 2.1");
    assert_refused(data_path("generator/Compatibility/Compatibility_05.gltf"), "FAKE_materials_quantumRendering");
}

RUN_TESTS(cmocka_unit_test(gltf_geometry_agrees_with_three_js),
          cmocka_unit_test(files_that_need_more_than_gltf_2_are_refused))
