// Reading a scene again, and saving its inputs.
#include "support/pictures.h"
#include "support/program.h"

#include <malloc.h>

static const char *write_scene(int radius) {
    return scratch_json("scene.json",
                        "{'keys': {'x': {'toggle': 'objects.ball.visible'}},"
                        "'objects': [{'type': 'sphere', 'name': 'ball', 'radius': %d}]}",
                        radius);
}

static float3 far_corner(dio_scene *world) { return vector_at(json_member(info_of(world), "bounds"), "max"); }

TEST(a_reload_takes_up_the_file_and_a_broken_one_changes_nothing) {
    dio_scene *world = scene_from(write_scene(1), NULL);
    dio_error error;
    write_scene(2);
    assert_true(dio_scene_reload(world, (const char *[]){"objects.ball.position.y=5"}, 1, &error));
    ASSERT_NEAR3(far_corner(world), f3(2, 7, 2), 0.01);
    scratch_text("scene.json", "{\n\"objects\": [}");
    assert_false(dio_scene_reload(world, NULL, 0, &error));
    ASSERT_CONTAINS(error.message, "scene.json: line 2");
    ASSERT_NEAR3(far_corner(world), f3(2, 7, 2), 0.01);
}

TEST(a_bare_model_is_read_again) {
    dio_scene *world = scene_from(scratch_text("one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), NULL);
    scratch_text("one.obj", "v 0 0 0\nv 10 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_true(dio_scene_reload(world, NULL, 0, NULL));
    ASSERT_NEAR(far_corner(world).x, 10, 0);
}

static float3 first_color(const dio_scene *world) { return world->contents->frame.items.items[0].material->base_color; }

static bool lists_file(const dio_scene *world, const char *name) {
    for (size_t i = 0; dio_scene_file(world, i); i++)
        if (strcmp(dio_scene_file(world, i), scratch_path(name)) == 0) return true;
    return false;
}

TEST(a_model_is_read_again_when_any_of_its_files_changes) {
    scratch_text("two.mtl", "newmtl paint\nKd 1 0 0\n");
    dio_scene *world = scene_from(
        scratch_text("two.obj", "mtllib two.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"),
        NULL);
    const size_t built = world->contents->assets.added;
    assert_true(dio_scene_reload(world, NULL, 0, NULL));
    assert_int_equal(world->contents->assets.added, built);

    scratch_text("two.mtl", "newmtl paint\nKd 0 1 0.0\n");
    assert_true(dio_scene_reload(world, NULL, 0, NULL));
    ASSERT_NEAR3(first_color(world), f3(0, 1, 0), 1e-6);

    scratch_text("two.mtl", "newmtl paint\nmap_Kd two.png\n");
    for (int side = 2; side <= 32; side *= 16) {
        dio_image *drawn =
            dio_render(shared_renderer(), world, &(dio_render_options){.width = side, .height = side}, NULL);
        assert_true(dio_image_save(drawn, scratch_path("two.png"), NULL) && dio_scene_reload(world, NULL, 0, NULL));
        dio_image_destroy(drawn);
        assert_int_equal(world->contents->frame.items.items[0].material->maps[MAP_BASE_COLOR].image->width, side);
    }
    assert_true(lists_file(world, "two.obj") && lists_file(world, "two.mtl") && lists_file(world, "two.png"));

    scratch_text("two.mtl", "newmtl paint\nmap_Kd absent.png\n");
    dio_scene_reload(world, NULL, 0, NULL);
    assert_true(lists_file(world, "absent.png"));
}

typedef struct progress_seen {
    float last;
    int count;
} progress_seen;

static void note_progress(float share, void *user) {
    progress_seen *seen = user;
    assert_true(share > seen->last && share - seen->last < 0.25f && share <= 1);
    *seen = (progress_seen){share, seen->count + 1};
}

TEST(progress_rises_in_small_steps_from_0_to_1) {
    progress_seen seen = {.last = -0.01f};
    dio_scene *world =
        dio_scene_load_with_progress(NULL, "cabin", &(dio_load_options){.user = &seen}, note_progress, NULL);
    assert_true(world && seen.last == 1 && seen.count > 20);
    seen = (progress_seen){.last = -0.01f};
    assert_true(dio_scene_reload(world, NULL, 0, NULL) && seen.last == 1);
    assert_null(dio_scene_file(world, 0)); // A shipped world has none on disk.
    dio_scene_destroy(world);
}

TEST(fifty_reloads_leave_memory_flat) {
    dio_scene *world = scene_from(write_scene(1), NULL);
    size_t early = 0;
    for (int i = 0; i < 60; i++) {
        if (i == 10) early = mallinfo2().uordblks + mallinfo2().hblkhd;
        write_scene(2 + i);
        assert_true(dio_scene_reload(world, NULL, 0, NULL));
        dio_image_destroy(dio_render(shared_renderer(), world, &(dio_render_options){.width = 32, .height = 32}, NULL));
    }
    size_t late = mallinfo2().uordblks + mallinfo2().hblkhd;
    REQUIRE(late < early + (2 << 20), "from %zu to %zu bytes", early, late);
}

TEST(saved_inputs_replay_once_each) {
    dio_scene *played = scene_from(write_scene(1), NULL), *replayed = scene_from(write_scene(1), NULL);
    const char *given = scratch_json("given.json", "[{'time': 1, 'press': 'x', 'set': 'post.exposure', 'value': 3}]");
    assert_true(dio_scene_load_inputs(played, given, NULL));
    assert_true(dio_scene_press(at_time(played, 7.0 / 3), "x", NULL));
    assert_true(dio_scene_save_inputs(played, scratch_path("saved.json"), NULL));
    assert_true(dio_scene_load_inputs(replayed, scratch_path("saved.json"), NULL));
    assert_string_equal(dio_scene_get(at_time(replayed, 2.333), "objects.ball.visible", NULL), "false");
    assert_string_equal(dio_scene_get(at_time(replayed, 7.0 / 3), "objects.ball.visible", NULL), "true");
    assert_string_equal(dio_scene_get(replayed, "post.exposure", NULL), "3");
}

TEST(with_no_display_the_message_points_to_render) {
    outcome run = run_program("DISPLAY=", (const char *const[]){"still-life", NULL});
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "diorama render still-life -o");
    ASSERT_STATUS(run_program("DISPLAY=", (const char *const[]){"rendr", NULL}), 2);
}

RUN_TESTS(cmocka_unit_test(a_reload_takes_up_the_file_and_a_broken_one_changes_nothing),
          cmocka_unit_test(a_bare_model_is_read_again),
          cmocka_unit_test(a_model_is_read_again_when_any_of_its_files_changes),
          cmocka_unit_test(progress_rises_in_small_steps_from_0_to_1),
          cmocka_unit_test(fifty_reloads_leave_memory_flat), cmocka_unit_test(saved_inputs_replay_once_each),
          cmocka_unit_test(with_no_display_the_message_points_to_render))
