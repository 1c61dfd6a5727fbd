// Key bindings and --inputs, and the swarm's commands through them.
#include "support/pictures.h"
#include "support/program.h"

static const char *glade_file(void) {
    return scratch_json(
        "glade.json",
        "{'camera': {'position': [20, 3, 0], 'target': [0, 1, 0]}, 'objects': ["
        " {'type': 'plane', 'name': 'ground', 'size': 100, 'position': [0, 1, 0]},"
        " {'type': 'sphere', 'name': 'ball', 'radius': 1},"
        " {'type': 'particles', 'preset': 'fire', 'light': false, 'position': {'keys': [[0, [0, 0, 0]], [9, [5, 0, "
        "0]]]}},"
        " {'type': 'swarm', 'name': 'flies', 'count': 150, 'spawn_time': 2, 'attract': 'camera', 'on': 'ground',"
        "  'position': [0, 2, 0], 'sound': true}],"
        " 'keys': {'r': {'send': 'release', 'to': 'flies'}, 'E': {'send': 'attract', 'to': 'flies'},"
        "  'c': {'send': 'clear', 'to': 'flies'}, 'p': {'send': 'pause', 'to': 'flies', 'help': 'Freeze'},"
        "  'o': {'send': 'resume', 'to': 'flies'}, 't': {'send': 'die', 'to': 'flies'},"
        "  'q': [{'toggle': 'objects.ball.visible'}, {'toggle': 'post.bloom'}],"
        "  'F1': {'toggle': 'objects.ball.radius', 'values': [1.0, 2, 3]},"
        "  'space': {'set': 'camera.position.x', 'value': -20}}}");
}

static dio_scene *replaying(const char *events) {
    dio_scene *scene = scene_from(glade_file(), NULL);
    dio_error error;
    REQUIRE(dio_scene_load_inputs(scene, scratch_json("inputs.json", "[%s]", events), &error), "%s", error.message);
    return scene;
}

static json_object *flies_at(dio_scene *scene, double seconds) {
    return info_object(info_of(at_time(scene, seconds)), "flies");
}

static const char *value_at(dio_scene *scene, double seconds, const char *path) {
    return dio_scene_get(at_time(scene, seconds), path, NULL);
}

TEST(insects_appear_gradually_and_each_is_a_light_and_a_voice) {
    dio_scene *scene = replaying("");
    ASSERT_NEAR(number_at(flies_at(scene, 0), "alive"), 0, 1);
    ASSERT_NEAR(number_at(flies_at(scene, 1), "alive"), 75, 2);
    ASSERT_NEAR(number_at(flies_at(scene, 2), "alive"), 150, 0);
    const frame *frame = &scene->contents->frame;
    assert_int_equal(frame->lamps.count, 150);
    assert_int_equal(frame->voices.count, 150);
    EACH(lamp, frame->lamps) assert_true(lamp->in_swarm && lamp->range > 0 && lamp->position.y >= 1);
}

TEST(the_swarm_gathers_leaves_and_follows_the_camera) {
    dio_scene *scene =
        replaying("{'time': 50, 'press': 'r'}, {'time': 100, 'press': 'e'}, {'time': 100, 'press': 'SPACE'}");
    ASSERT_NEAR3(vector_at(flies_at(scene, 50), "centre"), f3(20, 3, 0), 1.5f);
    ASSERT_NEAR3(vector_at(flies_at(scene, 100), "centre"), f3(0, 3, 0), 2);
    ASSERT_NEAR3(vector_at(flies_at(scene, 180), "centre"), f3(-20, 3, 0), 1.5f);
}

TEST(a_swarm_that_respawns_comes_back_gradually_after_it_is_cleared) {
    dio_scene *scene = replaying("{'time': 3, 'press': 'c'}");
    assert_true(dio_scene_set(scene, "objects.flies.respawn", "true", NULL));
    ASSERT_NEAR(number_at(flies_at(scene, 3), "alive"), 0, 0);
    ASSERT_NEAR(number_at(flies_at(scene, 4), "alive"), 75, 2);
    ASSERT_NEAR(number_at(flies_at(scene, 5.1), "alive"), 150, 0);
}

TEST(the_swarm_pauses_dies_comes_back_and_clears) {
    dio_scene *scene = replaying("{'time': 3, 'press': 'p'}, {'time': 5, 'press': 'o'}, {'time': 6, 'press': 't'},"
                                 "{'time': 11, 'press': 'r'}, {'time': 14, 'send': 'clear', 'to': 'flies'}");
    float3 frozen = vector_at(flies_at(scene, 3), "centre");
    ASSERT_NEAR3(vector_at(flies_at(scene, 4.321), "centre"), frozen, 0);
    float3 living = vector_at(flies_at(scene, 6), "centre");
    assert_true(distance3(living, frozen) > 0.3f);
    ASSERT_NEAR(number_at(flies_at(scene, 6), "sparks"), 0, 0);
    json_object *dying = flies_at(scene, 7.2);
    assert_true(number_at(dying, "sparks") > 100 && vector_at(dying, "centre").y < living.y - 0.7f);
    json_object *dead = flies_at(scene, 10);
    ASSERT_NEAR(number_at(dead, "alive") + number_at(dead, "sparks"), 0, 0);
    ASSERT_NEAR(number_at(flies_at(scene, 13.9), "alive"), 150, 0);
    ASSERT_NEAR(number_at(flies_at(scene, 14), "alive"), 0, 0);
}

TEST(keys_set_and_toggle_values_and_going_back_undoes_them) {
    dio_scene *scene =
        replaying("{'time': 3, 'press': 'f1'}, {'time': 1.001, 'press': 'q'}, {'time': 2, 'press': 'f1'},"
                  "{'time': 2.5, 'release': 'f1'}, {'time': 4, 'press': 'f1'}, {'time': 4, 'press': 'q'}");
    assert_string_equal(value_at(scene, 1.001, "objects.ball.visible"), "false");
    assert_string_equal(value_at(scene, 1.0005, "objects.ball.visible"), "true");
    assert_string_equal(value_at(scene, 2.9, "post.bloom"), "true");
    assert_string_equal(value_at(scene, 2.9, "objects.ball.radius"), "2");
    assert_string_equal(value_at(scene, 3, "objects.ball.radius"), "3");
    assert_true(dio_scene_set(scene, "post.exposure", "2", NULL));
    assert_string_equal(value_at(scene, 4, "objects.ball.radius"), "1.0");
    assert_string_equal(value_at(scene, 4, "post.bloom"), "false");
    assert_string_equal(value_at(scene, 0, "objects.ball.radius"), "1");
    assert_string_equal(value_at(scene, 0, "post.exposure"), "2"); // An edit is not an input.
}

static const char BUSY[] =
    "{'time': 0.31, 'press': 'f1'}, {'time': 1.234, 'press': 'space'}, {'time': 2.5, 'press': 't'}";

TEST(the_state_depends_on_no_frame_rate_and_no_earlier_time) {
    const char *expected = dio_scene_describe(at_time(replaying(BUSY), 3));
    static const int rates[] = {7, 30, 144};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        dio_scene *scene = at_time(replaying(BUSY), 5);
        for (int number = 0; number <= 3 * rates[i]; number++) at_time(scene, (double)number / rates[i]);
        assert_string_equal(dio_scene_describe(scene), expected);
    }
    assert_string_not_equal(dio_scene_describe(at_time(replaying(""), 3)), expected);
}

TEST(playing_live_is_the_same_as_a_replay) {
    dio_scene *scene = replaying("");
    assert_true(dio_scene_press(at_time(scene, 0.31), "F1", NULL));
    assert_true(dio_scene_press(at_time(scene, 1.234), "space", NULL));
    assert_true(dio_scene_release(scene, "space", NULL));
    const keyboard *keys = &scene->contents->simulation.keys;
    assert_true(key_held(keys, KEY_SPACE) && !key_held(keys, KEY_LETTER('w')));
    assert_true(dio_scene_send(at_time(scene, 2.5), "die", "flies", NULL));
    assert_false(key_held(keys, KEY_SPACE));
    const char *expected = dio_scene_describe(at_time(replaying(BUSY), 3));
    assert_string_equal(dio_scene_describe(at_time(scene, 3)), expected);
    assert_string_equal(dio_scene_describe(at_time(at_time(scene, 0), 3)), expected);
}

TEST(the_program_replays_alike_on_any_number_of_threads) {
    const char *const arguments[] = {"info",
                                     glade_file(),
                                     "--json",
                                     "--time",
                                     "3",
                                     "--inputs",
                                     scratch_json("busy.json", "[%s]", BUSY),
                                     "-D",
                                     "objects.2.rate=20000",
                                     "-D",
                                     "objects.flies.count=5000",
                                     NULL};
    outcome one = run_program("DIORAMA_THREADS=1", arguments), four = run_program("DIORAMA_THREADS=4", arguments);
    ASSERT_STATUS(one, 0);
    ASSERT_CONTAINS(one.output, "\"state_hash\"");
    assert_string_equal(one.output, four.output);
}

TEST(a_bad_binding_is_refused_with_its_place) {
    static const char *const faults[][2] = {
        {"'spcae': []", "keys.spcae: no key is named \"spcae\"; did you mean \"space\"?"},
        {"'t': {'send': 'dye', 'to': 'flies'}", "keys.t.send: a swarm has no command \"dye\"; did you mean \"die\"?"},
        {"'t': [{'send': 'die', 'to': 'flys'}]", "keys.t[0].to: nothing is named \"flys\"; did you mean \"flies\"?"},
        {"'t': {'send': 'die', 'to': 'box'}", "takes no commands"},
        {"'t': {'send': 'die'}", "keys.t: `send` needs `to`"},
        {"'t': {'toggle': 'objects.box.visble'}", "keys.t.toggle: unknown key \"visble\"; did you mean \"visible\"?"},
        {"'t': {'toggle': 'post.exposure'}", "needs a list of `values`"},
        {"'t': {'toggle': 'post.tonemap', 'values': ['aces', 'ace']}", "keys.t.values[1]: \"ace\" is not one of"},
        {"'t': {'set': 'camera.fov', 'value': 500}", "keys.t.value: 500 is past the limit"},
        {"'t': {'set': 'camera.fov'}", "needs a `value`"},
        {"'t': {}", "one of `set`, `toggle` and `send`"},
        {"'t': 'die'", "keys.t: expected an object"},
        {"'t': [], 'T': []", "keys.T: this key is bound twice"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *message = scene_error(
            "{'objects': [{'type': 'swarm', 'name': 'flies'}, {'type': 'cube', 'name': 'box'}], 'keys': {%s}}",
            faults[i][0]);
        ASSERT_CONTAINS(message, faults[i][1]);
    }
}

TEST(a_bad_replay_is_refused_with_its_place) {
    static const char *const faults[][2] = {
        {"[{'time': 1, 'press': 'upp'}]", "bad.json: [0].press: no key is named \"upp\""},
        {"[{'press': 'up'}, {'time': -1, 'press': 'up'}]", "[1].time: expected seconds"},
        {"[{'time': 1}]", "[0]: expected `press`"},
        {"{}", "expected a list"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        outcome run = DIORAMA("info", glade_file(), "--inputs", scratch_json("bad.json", "%s", faults[i][0]));
        ASSERT_STATUS(run, 1);
        ASSERT_CONTAINS(run.errors, faults[i][1]);
    }
    ASSERT_CONTAINS(DIORAMA("info", glade_file(), "--time", "90000").errors, "past the limit of 86400 seconds");
}

RUN_TESTS(cmocka_unit_test(insects_appear_gradually_and_each_is_a_light_and_a_voice),
          cmocka_unit_test(the_swarm_gathers_leaves_and_follows_the_camera),
          cmocka_unit_test(a_swarm_that_respawns_comes_back_gradually_after_it_is_cleared),
          cmocka_unit_test(the_swarm_pauses_dies_comes_back_and_clears),
          cmocka_unit_test(keys_set_and_toggle_values_and_going_back_undoes_them),
          cmocka_unit_test(the_state_depends_on_no_frame_rate_and_no_earlier_time),
          cmocka_unit_test(playing_live_is_the_same_as_a_replay),
          cmocka_unit_test(the_program_replays_alike_on_any_number_of_threads),
          cmocka_unit_test(a_bad_binding_is_refused_with_its_place),
          cmocka_unit_test(a_bad_replay_is_refused_with_its_place))
