// Setting and getting values of a loaded scene.
#include "support/pictures.h"

#include "scene/sim/simulation.h"

static dio_scene *small_scene(void) {
    return scene_of("{'camera': {'position': [0, 1, 5], 'target': [0, 0, 0]}, 'materials': {'red': {'roughness': 0.3}},"
                    " 'objects': [{'type': 'sphere', 'name': 'ball', 'material': 'red'},"
                    "  {'name': 'rack', 'children': [{'type': 'cube', 'name': 'Cube.001', 'position': [3, 0, 0]}]},"
                    "  {'type': 'point_light', 'name': 'lamp', 'color': '#ff0000'},"
                    "  {'type': 'particles', 'name': 'fire', 'preset': 'fire'}, {'type': 'swarm', 'count': 20}]}");
}

static void set(dio_scene *scene, const char *path, const char *value) {
    dio_error error;
    REQUIRE(dio_scene_set(scene, path, value, &error) && api_settle(scene, &error), "%s", error.message);
}

static const char *get(dio_scene *scene, const char *path) {
    dio_error error;
    const char *value = dio_scene_get(scene, path, &error);
    REQUIRE(value, "%s", error.message);
    return value;
}

TEST(get_gives_what_is_written_or_else_the_default) {
    dio_scene *scene = small_scene();
    static const char *const answers[][2] = {{"camera.position", "[ 0, 1, 5 ]"},
                                             {"camera.position.z", "5"},
                                             {"camera.fov", "null"},
                                             {"post.tonemap", "\"neutral\""},
                                             {"fog", "false"},
                                             {"objects.Cube.001.position.x", "3"},
                                             {"objects.0.visible", "true"},
                                             {"objects.lamp.color.r", "1"},
                                             {"objects.fire.light", "true"},
                                             {"objects.fire.light.range", "12"},
                                             {"materials.red.roughness", "0.3"},
                                             {"materials.red.metallic", "0"}};
    for (size_t i = 0; i < COUNT_OF(answers); i++) assert_string_equal(get(scene, answers[i][0]), answers[i][1]);
}

TEST(a_value_that_could_be_a_track_rebuilds_nothing) {
    dio_scene *scene = small_scene();
    const frame *frame = &scene->contents->frame;
    uint64_t revision = frame->revision;
    set(scene, "objects.lamp.intensity", "7");
    set(scene, "objects.lamp.color.b", "0.5");
    set(scene, "objects.ball.visible", "false");
    assert_true(frame->revision == revision);
    for (int rebuilt = 0; rebuilt < 2; rebuilt++) {
        ASSERT_NEAR(frame->lamps.items[0].intensity, 7, 0);
        ASSERT_NEAR3(frame->lamps.items[0].color, f3(1, 0, 0.5f), 1e-6f);
        assert_int_equal(frame->items.count, 1);
        set(scene, "objects.ball.radius", "2");
    }
}

TEST(a_rebuild_keeps_the_other_meshes_and_the_simulated_state) {
    dio_scene *scene = at_time(small_scene(), 2.01);
    struct scene *inner = scene->contents;
    uint64_t hash = simulation_hash(inner);
    const mesh *cube = inner->frame.items.items[1].mesh;
    set(scene, "objects.ball.radius", "2");
    set(scene, "objects.rack.position.y", "4");
    ASSERT_NEAR(inner->frame.items.items[0].bounds.max.y, 2, 1e-3);
    ASSERT_NEAR3(box_center(inner->frame.items.items[1].bounds), f3(3, 4, 0), 1e-5f);
    assert_ptr_equal(inner->frame.items.items[1].mesh, cube);
    assert_true(simulation_hash(inner) == hash);
    ASSERT_NEAR(inner->frame.time, 2.01, 0);
    assert_true(simulation_hash(at_time(scene, 3)->contents) == simulation_hash(at_time(small_scene(), 3)->contents));
}

TEST(unused_assets_are_swept) {
    dio_scene *scene = small_scene();
    size_t count = scene->contents->assets.entries.count;
    for (char digit[] = "1"; digit[0] <= '9'; digit[0]++) set(scene, "objects.ball.radius", digit);
    assert_int_equal(scene->contents->assets.entries.count, count);
}

TEST(a_failed_change_says_why_and_leaves_the_scene_as_it_was) {
    dio_scene *scene = at_time(small_scene(), 1);
    char *before = copy_text(dio_scene_describe(scene));
    static const char *const faults[][3] = {
        {"objects.bal.radius", "1", "did you mean \"ball\""},
        {"objects.ball.radus", "1", "did you mean \"radius\""},
        {"materials.rad.metallic", "1", "did you mean \"red\""},
        {"objects.lamp.intensity", "-1", "objects.lamp.intensity: must be at least 0"},
        {"objects.lamp.color.x.y", "1", "`color` has no part"},
        {"objects.ball.material", "blue", "blue"},
        {"objects.ball.on", "nothing", "nothing is named"},
        {"objects.fire.rate", "9000000", "past a scene's limit"},
        {"objects", "3", "expected a list"},
        {"", "3", "unknown key"},
        {"camera.", "3", "unknown key"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        dio_error error;
        assert_false(dio_scene_set(scene, faults[i][0], faults[i][1], &error));
        ASSERT_CONTAINS(error.message, faults[i][2]);
        assert_string_equal(dio_scene_describe(scene), before);
    }
    set(scene, "objects.ball.radius", "2"); // The document took no harm either.
    free(before);
}

TEST(replacing_the_document_reads_a_changed_file_again) {
    scratch_text("shape.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    dio_scene *scene = scene_of("{'objects': [{'type': 'model', 'file': 'shape.obj'}]}");
    scratch_text("shape.obj", "v 0 0 0\nv 25 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_true(dio_scene_set_document(scene, dio_scene_document(scene), NULL));
    ASSERT_NEAR(api_scene(scene)->frame.bounds.max.x, 25, 1e-5);
}

RUN_TESTS(cmocka_unit_test(get_gives_what_is_written_or_else_the_default),
          cmocka_unit_test(a_value_that_could_be_a_track_rebuilds_nothing),
          cmocka_unit_test(a_rebuild_keeps_the_other_meshes_and_the_simulated_state),
          cmocka_unit_test(unused_assets_are_swept),
          cmocka_unit_test(a_failed_change_says_why_and_leaves_the_scene_as_it_was),
          cmocka_unit_test(replacing_the_document_reads_a_changed_file_again))
