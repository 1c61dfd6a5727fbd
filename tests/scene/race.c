// The race world, driven by the lap that it ships with.
#include "playing.h"

static const double REPLAY_SECONDS = 28;

static dio_scene *replayed_race(void) {
    dio_scene *scene = scene_from("race", NULL);
    dio_error error;
    REQUIRE(dio_scene_load_inputs(scene, "builtin:/worlds/race/lap.json", &error), "%s", error.message);
    return scene;
}

TEST(the_recorded_lap_is_completed_and_timed) {
    json_object *laps = info_object(info_of(at_time(replayed_race(), REPLAY_SECONDS)), "laps");
    ASSERT_NEAR(number_at(laps, "lap"), 2, 0);
    // The centre line is 697 m long, and the car holds its bends at about 30 m/s.
    ASSERT_NEAR(number_at(laps, "last"), 697.0 / 30, 3);
    ASSERT_NEAR(number_at(laps, "best"), number_at(laps, "last"), 0);
}

TEST(the_recorded_lap_flies_off_the_ramp_and_stays_on_the_road) {
    dio_scene *scene = replayed_race();
    float highest = 0;
    for (int tick = 0; tick <= 4 * REPLAY_SECONDS; tick++) {
        float height = vector_at(info_object(info_of(at_time(scene, tick / 4.0)), "car"), "position").y;
        REQUIRE(height > -0.08f, "the car is down on the sand after %d quarters of a second", tick);
        highest = maxf(highest, height);
    }
    REQUIRE(highest > 1.6f, "the car rose to %g m, and the ramp alone is 1.27 m high", (double)highest);
}

TEST(the_walls_do_not_steer_the_car_round) {
    dio_scene *scene = playing(scene_from("race", NULL), "{'time': 0, 'press': 'up'}, {'time': 0, 'press': 'ctrl'}");
    json_object *car = entry_at(scene, 10, "car");
    ASSERT_NEAR(number_at(car, "heading"), 0, 0.01);
    assert_true(vector_at(car, "position").x < 30); // It is still in the first bend.
}

TEST(the_halos_lie_on_the_lenses) {
    dio_scene *scene = at_time(
        scene_of("{'objects': [" FLOOR ", {'type': 'vehicle', 'headlights': true, 'beams': {'halo': 0.3}}]}"), 0);
    const frame *drawn = &scene->contents->frame;
    assert_int_equal(drawn->sprites.count, 2);
    EACH(halo, drawn->sprites)
        ASSERT_NEAR3(f3(fabsf(halo->position.x), halo->position.y, halo->position.z), f3(0.635f, 0.587f, 2.033f), 0.01);
}

RUN_TESTS(cmocka_unit_test(the_walls_do_not_steer_the_car_round), cmocka_unit_test(the_halos_lie_on_the_lenses),
          cmocka_unit_test(the_recorded_lap_is_completed_and_timed),
          cmocka_unit_test(the_recorded_lap_flies_off_the_ramp_and_stays_on_the_road))
