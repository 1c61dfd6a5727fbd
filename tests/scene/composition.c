// Dropping, scattering, repeating, including and growing, and the limits on each.
#include "support/pictures.h"

// Ground of height 5 + x / 4, from -20 to 20 along X and Z.
#define SLOPE "{'type': 'terrain', 'name': 'slope', 'size': 40, 'height': 10, 'heightmap': 'slope.exr'}"

static void write_slope(void) {
    scratch_picture("slope.exr", (picture){2, 2, DIO_CHANNEL_DEPTH, (const float[]){0, 1, 0, 1}});
}

static const object *named(dio_scene *scene, const char *name) {
    const object *found = scene_find(scene->contents, name);
    REQUIRE(found, "nothing is named %s", name);
    return found;
}

static float3 position_of(dio_scene *scene, const char *name) {
    return vector_at(info_object(info_of(scene), name), "position");
}

TEST(an_object_is_dropped_onto_terrain_or_any_other_object) {
    write_slope();
    dio_scene *scene =
        scene_of("{'objects': [{'name': 'cup', 'on': 'box', 'position': [8.2, 0.1, 3]},"
                 "{'type': 'cube', 'name': 'box', 'on': 'slope', 'position': [8, 0.5, 3]}," SLOPE ","
                 "{'name': 'walker', 'on': 'slope', 'position': {'keys': [[0, [0, 0, 0]], [1, [-12, 0, 0]]]}}]}");
    ASSERT_NEAR3(position_of(scene, "box"), f3(8, 7.5f, 3), 1e-3);
    ASSERT_NEAR3(position_of(scene, "cup"), f3(8.2f, 8.1f, 3), 1e-3);
    ASSERT_NEAR3(position_of(at_time(scene, 1), "walker"), f3(-12, 2, 0), 1e-3);
}

TEST(what_is_on_a_moving_object_moves_with_it) {
    dio_scene *scene = scene_of(
        "{'objects': [{'type': 'cube', 'name': 'lift', 'position': {'keys': [[0, [0, 0, 0]], [1, [0, 4, 0]]]}},"
        "{'name': 'rider', 'on': 'lift'}]}");
    ASSERT_NEAR3(position_of(at_time(scene, 0.5), "rider"), f3(0, 2.5f, 0), 1e-3);
}

static dio_scene *scattered(int seed) {
    write_slope();
    return scene_of("{'seed': %d, 'objects': [" SLOPE
                    ", {'type': 'scatter', 'on': 'slope', 'density': 2, 'min_height': 5, 'height_fade': 0,"
                    "'children': [{'type': 'cube', 'name': 'stone'}]}]}",
                    seed);
}

TEST(scatter_has_its_density_on_the_ground_within_its_limits) {
    const object *stones = named(scattered(1), "stone");
    ASSERT_NEAR((double)stones->instances.count, 2 * 20 * 40, 120);
    EACH(each, stones->instances) {
        float3 at = each->column[3].xyz;
        ASSERT_NEAR(at.y, 5 + at.x / 4, 1e-3);
        ASSERT_NEAR(at.x, 10, 10.01);
    }
    assert_memory_equal(named(scattered(1), "stone")->instances.items, stones->instances.items, 100 * sizeof(matrix));
    assert_memory_not_equal(named(scattered(2), "stone")->instances.items, stones->instances.items,
                            100 * sizeof(matrix));
}

TEST(repeats_make_rows_grids_and_rings) {
    json_object *grid = info_of(scene_of("{'objects': [{'type': 'cube', 'repeat': [{'count': 4, 'offset': [2, 0, 0]}, "
                                         "{'count': 3, 'offset': [0, 0, 5]}],"
                                         "'children': [{'type': 'point_light'}]}]}"));
    ASSERT_NEAR(number_at(grid, "triangles"), 12 * 12, 0);
    ASSERT_NEAR(number_at(grid, "lights"), 12, 0);
    ASSERT_NEAR3(vector_at(json_member(grid, "bounds"), "max"), f3(6.5f, 0.5f, 10.5f), 1e-5);
    const object *ring = named(
        scene_of(
            "{'objects': [{'name': 'ring', 'position': [3, 0, 0], 'repeat': {'count': 4, 'rotation': [0, 90, 0]}}]}"),
        "ring");
    ASSERT_NEAR3(ring->instances.items[1].column[3].xyz, f3(0, 0, -3), 1e-5);
}

TEST(a_part_brings_its_objects_files_and_materials) {
    scratch_text("parts/leaf.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch_json("parts/plant.json",
                 "{'materials': {'paint': {'roughness': 0.25}}, 'objects': [{'type': 'model', 'file': 'leaf.obj'},"
                 "{'type': 'cube', 'name': 'pot', 'position': [0, 1, 0], 'material': 'paint'}]}");
    dio_scene *scene = scene_of("{'objects': [{'file': 'parts/plant.json', 'position': [5, 0, 0]}, {'file': "
                                "'parts/plant.json', 'repeat': 2}]}");
    ASSERT_NEAR(number_at(info_of(scene), "triangles"), 3 * 13, 0);
    ASSERT_NEAR3(position_of(scene, "pot"), f3(5, 1, 0), 0);
    ASSERT_NEAR(named(scene, "pot")->material->roughness, 0.25, 0);
    scene = scene_of("{'objects': [{'file': 'parts/plant.json', 'materials': {'paint': {'roughness': 0.75}}}]}");
    ASSERT_NEAR(named(scene, "pot")->material->roughness, 0.75, 0);
}

TEST(each_use_of_a_part_finds_its_own_objects_by_name) {
    scratch_json("table.json", "{'objects': [{'type': 'cube', 'name': 'top'}, {'type': 'cube', 'size': 0.2, 'on': "
                               "'top', 'position': [0, 0.1, 0]}]}");
    json_object *info =
        info_of(scene_of("{'objects': [{'file': 'table.json'}, {'file': 'table.json', 'position': [5, 3, 0]}]}"));
    ASSERT_NEAR(vector_at(json_member(info, "bounds"), "max").y, 3.7, 1e-4);
}

TEST(a_mistake_in_a_part_names_that_file) {
    scratch_json("broken.json", "{'objects': [{'type': 'cube', 'size': 'big'}]}");
    const char *message = scene_error("{'objects': [{'file': 'broken.json'}]}");
    ASSERT_CONTAINS(message, "broken.json: objects[0].size");
}

TEST(cycles_are_refused) {
    scratch_json("other.json", "{'objects': [{'file': 'scene.json'}, {'file': 'scene.json'}]}");
    const char *message = scene_error("{'objects': [{'file': 'other.json'}, {'file': 'other.json'}]}");
    ASSERT_CONTAINS(message, "includes itself");
    message = scene_error(
        "{'objects': [{'type': 'cube', 'name': 'a', 'on': 'b'}, {'type': 'cube', 'name': 'b', 'on': 'a'}]}");
    ASSERT_CONTAINS(message, "objects[0].on");
}

TEST(public_trees_have_their_counts) {
    static const struct {
        const char *file;
        int segments, leaves;
    } trees[] = {{"trees/tree3.json", 3680, 37110}, {"trees/tree4.json", 1244, 5936}};
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        // Not strictly, since their pictures are missing.
        const char *path = scratch_json("grove.json", "{'objects': [{'type': 'tree', 'name': 'tree', 'file': '%s'}]}",
                                        data_path(trees[i].file));
        dio_scene *scene = dio_scene_load(path, NULL, NULL);
        assert_non_null(scene);
        json_object *entry = info_object(info_of(scene), "tree");
        dio_scene_destroy(scene);
        ASSERT_NEAR(number_at(entry, "segments"), trees[i].segments, 0);
        ASSERT_NEAR(number_at(entry, "leaves"), trees[i].leaves, 0);
    }
}

TEST(a_grammar_may_stand_inline_and_its_mistakes_name_rule_and_column) {
#define TREE                                                                                                        \
    "{'objects': [{'type': 'tree', 'name': 'tree', 'iterations': 3, 'LSystem': {'Start': 'F', 'Rules': [{'Input': " \
    "'F', 'Output': '%s'}]}}]}"
    ASSERT_NEAR(number_at(info_object(info_of(scene_of(TREE, "F[+F]F")), "tree"), "segments"), 27, 0);
    const char *message = scene_error(TREE, "F[+F(1+)]");
    ASSERT_CONTAINS(message, "objects[0]");
    ASSERT_CONTAINS(message, "rule 1");
    ASSERT_CONTAINS(message, "column 8");
}

TEST(what_would_be_too_large_is_refused) {
    static const char *const objects[] = {
        "'type': 'terrain', 'noise': {'resolution': 100000}",
        "'type': 'ocean', 'resolution': 65536",
        "'type': 'cube', 'repeat': 1e9",
        "'type': 'cube', 'repeat': [100000, 100000, 100000, 100000, 100000]",
        "'repeat': 100000, 'children': [{'type': 'cube', 'repeat': 100000}]",
        "'type': 'scatter', 'size': 10000, 'density': 1000, 'children': [{'type': 'cube'}]",
        "'type': 'grass', 'density': 1e9",
        "'type': 'tree', 'iterations': 30, 'LSystem': {'Start': 'F', 'Rules': [{'Input': 'F', 'Output': 'FFFF'}]}",
    };
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        const char *message = scene_error("{'objects': [{%s}]}", objects[i]);
        ASSERT_CONTAINS(message, "scene.json: objects[0]");
        ASSERT_CONTAINS(message, "limit");
    }
}

RUN_TESTS(cmocka_unit_test(an_object_is_dropped_onto_terrain_or_any_other_object),
          cmocka_unit_test(what_is_on_a_moving_object_moves_with_it),
          cmocka_unit_test(scatter_has_its_density_on_the_ground_within_its_limits),
          cmocka_unit_test(repeats_make_rows_grids_and_rings),
          cmocka_unit_test(a_part_brings_its_objects_files_and_materials),
          cmocka_unit_test(each_use_of_a_part_finds_its_own_objects_by_name),
          cmocka_unit_test(a_mistake_in_a_part_names_that_file), cmocka_unit_test(cycles_are_refused),
          cmocka_unit_test(public_trees_have_their_counts),
          cmocka_unit_test(a_grammar_may_stand_inline_and_its_mistakes_name_rule_and_column),
          cmocka_unit_test(what_would_be_too_large_is_refused))
