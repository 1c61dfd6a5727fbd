// The race world, driven by the lap that it ships with.
#include "support/pictures.h"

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

RUN_TESTS(cmocka_unit_test(the_recorded_lap_is_completed_and_timed),
          cmocka_unit_test(the_recorded_lap_flies_off_the_ramp_and_stays_on_the_road))
