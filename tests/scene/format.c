// What scene files mean: shapes, hierarchy, tracks, materials and overrides.
#include "support/pictures.h"

static float3 position_of(dio_scene *scene, const char *name) {
    return vector_at(info_object(info_of(scene), name), "position");
}

static box3 bounds_of(dio_scene *scene) {
    json_object *bounds = json_member(info_of(scene), "bounds");
    return (box3){vector_at(bounds, "min"), vector_at(bounds, "max")};
}

static const material *material_of(dio_scene *scene, const char *name) {
    const object *found = scene_find(scene->contents, name);
    REQUIRE(found, "nothing is named %s", name);
    return found->material;
}

TEST(an_empty_scene_holds_nothing) {
    json_object *info = info_of(scene_of("// Nothing yet\n{'objects': [ /* at all */ ],}"));
    ASSERT_NEAR(number_at(info, "triangles") + number_at(info, "lights"), 0, 0);
    assert_int_equal(json_count(json_member(info, "objects")), 0);
}

TEST(every_shape_is_centred_and_has_its_size) {
    static const struct {
        const char *keys;
        float3 size;
    } shapes[] = {{"'cube', 'size': [1, 2, 3]", {{1, 2, 3}}},
                  {"'plane', 'size': [4, 5]", {{4, 0, 5}}},
                  {"'sphere', 'radius': 2", {{4, 4, 4}}},
                  {"'cylinder', 'radius': 2, 'height': 3", {{4, 3, 4}}},
                  {"'cone', 'radius': 1, 'height': 5", {{2, 5, 2}}},
                  {"'frustum', 'radius': 1, 'top_radius': 3, 'height': 2", {{6, 2, 6}}},
                  {"'prism', 'radius': 1, 'height': 7, 'sides': 64", {{2, 7, 2}}}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        box3 bounds = bounds_of(scene_of("{'objects': [{'type': %s, 'position': [1, 2, 3]}]}", shapes[i].keys));
        ASSERT_NEAR3(box_center(bounds), f3(1, 2, 3), 1e-4);
        ASSERT_NEAR3(box_size(bounds), shapes[i].size, 0.01);
    }
}

TEST(bounds_are_exact_over_turned_vertices) {
    box3 bounds = bounds_of(scene_of("{'objects': [{'type': 'sphere', 'radius': 1, 'rotation': [30, 45, 10]}]}"));
    ASSERT_NEAR3(bounds.max, splat3(1), 0.005);
}

TEST(children_are_scaled_then_turned_about_x_y_and_z_then_moved) {
    dio_scene *scene = scene_of(
        "{'objects': [{'position': [10, 0, 0], 'rotation': [90, 90, 180], 'scale': [1, 2, 3], 'children':"
        "[{'name': 'child', 'position': [1, 1, 1], 'children': [{'name': 'last', 'position': [1, 0, 0]}]}]}]}");
    // (1, 2, 3) becomes (1, -3, 2), then (2, -3, -1), then (-2, 3, -1).
    ASSERT_NEAR3(position_of(scene, "child"), f3(8, 3, -1), 1e-5);
    ASSERT_NEAR3(position_of(scene, "last"), f3(8, 3, -2), 1e-5);
}

TEST(hiding_an_object_hides_its_children_and_their_lights) {
    json_object *info =
        info_of(scene_of("{'objects': [{'type': 'cube'}, {'type': 'point_light'}, {'type': 'cube', 'visible': false,"
                         "'children': [{'type': 'sphere'}, {'type': 'sun'}]}, {'type': 'cube'}]}"));
    ASSERT_NEAR(number_at(info, "triangles"), 24, 0);
    ASSERT_NEAR(number_at(info, "lights"), 1, 0);
    assert_int_equal(json_count(json_member(info, "objects")), 6);
}

static float track_at(const char *keys, double time) {
    dio_scene *scene =
        scene_of("{'objects': [{'position': {'keys': [[1, [0, 0, 0]], [2, [4, 0, 0]], [4, [6, 0, 0]]] %s},"
                 "'children': [{'name': 'rider'}]}]}",
                 keys);
    return position_of(at_time(scene, time), "rider").x;
}

TEST(a_track_is_linear_and_held_at_its_ends) {
    static const float2 expected[] = {{{0, 0}}, {{1, 0}}, {{1.25f, 1}}, {{2, 4}}, {{3, 5}}, {{4, 6}}, {{1000, 6}}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) ASSERT_NEAR(track_at("", expected[i].x), expected[i].y, 1e-5);
}

TEST(a_looping_track_repeats_even_after_days) {
    ASSERT_NEAR(track_at(", 'loop': true", 4.25), 1, 1e-5);
    ASSERT_NEAR(track_at(", 'loop': true", 900001.25), 1, 1e-5);
}

TEST(a_smooth_track_passes_through_its_keys_with_no_corner) {
    const char *smooth = ", 'smooth': true";
    ASSERT_NEAR(track_at(smooth, 2), 4, 1e-5);
    ASSERT_NEAR((track_at(smooth, 2.01) - 4) / 0.01, (4 - track_at(smooth, 1.99)) / 0.01, 0.15);
}

TEST(colours_and_settings_follow_tracks_within_their_limits) {
    dio_scene *scene = scene_of(
        "{'post': {'exposure': {'keys': [[0, 1], [2, 3]]}}, 'objects': [{'type': 'cube', 'name': 'box', 'material':"
        "{'base_color': {'keys': [[0, '#000000'], [2, '#ff8000']]},"
        "'metallic': {'keys': [[0, 0], [0.5, 1], [1.5, 1], [2, 0]], 'smooth': true}}}]}");
    ASSERT_NEAR(at_time(scene, 1)->contents->frame.post.exposure, 2, 1e-6);
    ASSERT_NEAR3(material_of(scene, "box")->base_color, f3(0.5f, 0.21586f / 2, 0), 1e-4);
    ASSERT_NEAR(material_of(scene, "box")->metallic, 1, 0);
}

#define WORKSHOP                                                                                                     \
    "{'camera': {'fov': 50}, 'environment': {'color': 1}, 'materials': {'gold': {'metallic': 1, 'roughness': 0.25}," \
    "'dull': {'base': 'gold', 'roughness': 0.75}}, 'objects': [{'name': 'plain', 'type': 'cube'},"                   \
    "{'name': 'table', 'material': 'gold', 'position': [1, 2, 3], 'children': [{'name': 'Cup.001', 'type': 'cone'}," \
    "{'name': 'lid', 'type': 'cube', 'material': 'dull'}]}]}"

TEST(materials_are_named_inherited_and_derived) {
    dio_scene *scene = scene_of(WORKSHOP);
    ASSERT_NEAR(material_of(scene, "plain")->metallic, 0, 0);
    ASSERT_NEAR(material_of(scene, "plain")->specular, 1, 0);
    ASSERT_NEAR(material_of(scene, "Cup.001")->roughness, 0.25, 0);
    ASSERT_NEAR(material_of(scene, "lid")->roughness, 0.75, 0);
    ASSERT_NEAR(material_of(scene, "lid")->metallic, 1, 0);
}

static dio_scene *workshop_with(const char *override) {
    return scene_from(scratch_json("workshop.json", WORKSHOP), override);
}

TEST(an_override_reaches_any_value) {
    ASSERT_NEAR(scene_camera(workshop_with("camera.fov=30")->contents, 1).fov, radians(30), 1e-6);
    ASSERT_NEAR(workshop_with("post.exposure=4")->contents->frame.post.exposure, 4, 0);
    assert_int_equal(workshop_with("post.tonemap=none")->contents->frame.post.tonemap, TONEMAP_NONE);
    ASSERT_NEAR3(position_of(workshop_with("objects.table.position.y=7"), "lid"), f3(1, 7, 3), 0);
    ASSERT_NEAR3(position_of(workshop_with("objects.1.position=null"), "lid"), splat3(0), 0);
    ASSERT_NEAR3(position_of(workshop_with("objects.Cup.001.position=[1,1,1]"), "Cup.001"), f3(2, 3, 4), 0);
    ASSERT_NEAR(material_of(workshop_with("materials.gold.metallic=0.5"), "lid")->metallic, 0.5, 0);
    ASSERT_NEAR3(material_of(workshop_with("objects.plain.material.base_color=#ff0000"), "plain")->base_color,
                 f3(1, 0, 0), 1e-6);
}

TEST(overriding_one_use_of_a_named_material_keeps_the_rest_of_it) {
    dio_scene *scene = workshop_with("objects.lid.material.roughness=0.125");
    ASSERT_NEAR(material_of(scene, "lid")->roughness, 0.125, 0);
    ASSERT_NEAR(material_of(scene, "lid")->metallic, 1, 0);
    ASSERT_NEAR(material_of(scene, "table")->roughness, 0.25, 0);
}

TEST(an_override_of_one_component_needs_no_vector_in_the_file) {
    ASSERT_NEAR3(position_of(workshop_with("objects.plain.position.y=7"), "plain"), f3(0, 7, 0), 0);
    ASSERT_NEAR3(bounds_of(workshop_with("objects.plain.scale.x=3")).min, f3(-1.5f, -0.5f, -0.5f), 1e-6);
}

TEST(paths_are_relative_to_the_scene_file) {
    scratch_text("project/parts/one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch_text("project/parts/two.obj", "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n");
    dio_scene *scene =
        scene_from(scratch_json("project/scenes/main.json", "{'objects': [{'type': 'model', 'fps': 10,"
                                                            "'files': ['../parts/one.obj', '../parts/two.obj']}]}"),
                   NULL);
    for (int page = 0; page < 8; page++) ASSERT_NEAR(bounds_of(at_time(scene, page / 10.0)).max.x, 1 + page % 2, 0);
}

RUN_TESTS(cmocka_unit_test(an_empty_scene_holds_nothing), cmocka_unit_test(every_shape_is_centred_and_has_its_size),
          cmocka_unit_test(bounds_are_exact_over_turned_vertices),
          cmocka_unit_test(children_are_scaled_then_turned_about_x_y_and_z_then_moved),
          cmocka_unit_test(hiding_an_object_hides_its_children_and_their_lights),
          cmocka_unit_test(a_track_is_linear_and_held_at_its_ends),
          cmocka_unit_test(a_looping_track_repeats_even_after_days),
          cmocka_unit_test(a_smooth_track_passes_through_its_keys_with_no_corner),
          cmocka_unit_test(colours_and_settings_follow_tracks_within_their_limits),
          cmocka_unit_test(materials_are_named_inherited_and_derived), cmocka_unit_test(an_override_reaches_any_value),
          cmocka_unit_test(overriding_one_use_of_a_named_material_keeps_the_rest_of_it),
          cmocka_unit_test(an_override_of_one_component_needs_no_vector_in_the_file),
          cmocka_unit_test(paths_are_relative_to_the_scene_file))
