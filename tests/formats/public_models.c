// Files that others wrote, against other programs' answers.
#include "base/path.h"
#include "formats/models.h"

#include <glob.h>

static float3 json_point(const json_object *array) {
    float3 point;
    for (size_t i = 0; i < 3; i++) point.at[i] = (float)json_object_get_double(json_object_array_get_idx(array, i));
    return point;
}

static bool geometry_agrees(const char *name, pose *pose, const json_object *expected) {
    box3 wanted = {json_point(json_member(expected, "min")), json_point(json_member(expected, "max"))};
    box3 got = measure_bounds(pose);
    float error = max_component3(max3(abs3(sub3(got.min, wanted.min)), abs3(sub3(got.max, wanted.max))));
    size_t triangles = (size_t)json_object_get_int(json_member(expected, "triangles"));
    if (count_triangles(pose) == triangles && error <= 0.005f * max_component3(box_size(wanted))) return true;
    print_error("%s: %zu triangles for %zu, and bounds off by %g\n", name, count_triangles(pose), triangles, error);
    return false;
}

static json_object *read_answers(const char *name) {
    report report = {0};
    json_object *answers = json_read(&any_file, data_path(name), &report);
    REQUIRE(answers, "%s", report.error);
    return answers;
}

TEST(gltf_geometry_agrees_with_three_js) {
    json_object *answers = read_answers("reference/geometry.json");
    int agreeing = 0;
    json_object_object_foreach(answers, name, expected) {
        if (!DIORAMA_DRACO && strstr(name, "Draco")) continue;
        loaded file = load(data_path(name));
        REQUIRE(file.warnings == 0, "%s", file.message);
        pose_set_time(file.pose, 0.4f);
        agreeing += geometry_agrees(name, file.pose, expected);
        unload(&file);
    }
    assert_int_equal(agreeing, DIORAMA_DRACO ? 293 : 286);
    json_object_put(answers);
}

// Means over the corners, so the order of vertices does not matter: u, v, and how well normals follow their faces.
static float3 summarise_attributes(const char *name) {
    loaded file = load(data_path(name));
    const mesh *mesh = file.pose->parts.items->mesh;
    const material_map *map = &file.pose->parts.items->material->maps[MAP_BASE_COLOR];
    float3 sum = {0};
    for (size_t i = 0; i < mesh->index_count; i++) {
        const uint32_t *corner = mesh->indices + i - i % 3;
        const float3 *at = mesh->positions;
        float3 face = normalize3(cross3(sub3(at[corner[1]], at[corner[0]]), sub3(at[corner[2]], at[corner[0]])));
        float2 uv = mesh->uvs[0][mesh->indices[i]];
        sum = add3(sum, f3(uv.x * map->scale.x + map->offset.x, uv.y * map->scale.y + map->offset.y,
                           dot3(face, mesh->normals[mesh->indices[i]])));
    }
    float3 mean = scale3(sum, 1.0f / mesh->index_count);
    unload(&file);
    return mean;
}

TEST(compressed_attributes_match_plain_ones) {
    float3 plain = summarise_attributes("gltf/Duck/glTF-Binary/Duck.glb");
    ASSERT_NEAR3(summarise_attributes("gltf/Duck/glTF-Quantized/Duck.gltf"), plain, 0.003);
    ASSERT_NEAR3(summarise_attributes("gltf/Duck/derived-Meshopt/Duck.glb"), plain, 0.003);
    if (DIORAMA_DRACO) ASSERT_NEAR3(summarise_attributes("gltf/Duck/glTF-Draco/Duck.gltf"), plain, 0.003);
}

TEST(files_that_need_more_than_gltf_2_are_refused) {
    assert_refused(data_path("generator/Compatibility/Compatibility_04.gltf"),
                   "asset.minVersion: the file needs glTF 2.1");
    assert_refused(data_path("generator/Compatibility/Compatibility_05.gltf"), "FAKE_materials_quantumRendering");
}

TEST(ordinary_files_give_their_right_answers) {
    json_object *answers = read_answers("ordinary/expected.json");
    int checked = 0;
    json_object_object_foreach(answers, name, expected) {
        if (path_has_suffix(name, "json")) continue;
        char *relative = format_text("ordinary/%s", name);
        loaded file = load(data_path(relative));
        free(relative);
        REQUIRE(file.warnings == 0, "%s", file.message);
        assert_true(geometry_agrees(name, file.pose, expected));
        const json_object *colors = json_member(expected, "colours");
        for (size_t half = 0; half < json_count(colors); half++)
            assert_string_equal(color_name(look_at(file.pose, f2(0.25f + 0.5f * half, 0.4f), 1).color),
                                json_text(json_object_array_get_idx(colors, half)));
        double area = 0;
        if (json_number(json_member(expected, "area"), &area)) ASSERT_NEAR(measure_area(file.pose), area, 1e-6);
        unload(&file);
        checked++;
    }
    assert_int_equal(checked, 13);
    json_object_put(answers);
}

TEST(real_obj_exports_load) {
    char *pattern = format_text("%s/{*,*/*}/*.obj", data_path("obj"));
    glob_t found;
    assert_int_equal(glob(pattern, GLOB_BRACE, NULL, &found), 0);
    free(pattern);
    assert_true(found.gl_pathc >= 50);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        loaded file = load(found.gl_pathv[i]);
        REQUIRE(box_radius(measure_bounds(file.pose)) > 0 && file.pose->parts.count, "%s is empty", found.gl_pathv[i]);
        unload(&file);
    }
    globfree(&found);
}

RUN_TESTS(cmocka_unit_test(compressed_attributes_match_plain_ones),
          cmocka_unit_test(gltf_geometry_agrees_with_three_js),
          cmocka_unit_test(files_that_need_more_than_gltf_2_are_refused),
          cmocka_unit_test(ordinary_files_give_their_right_answers), cmocka_unit_test(real_obj_exports_load))
