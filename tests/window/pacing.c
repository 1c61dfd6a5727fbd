// The pacer against made-up machines and a made-up clock.
#include "support/support.h"

#include "view/pacer.h"

enum { WIDTH = 1280, HEIGHT = 720 };

typedef struct machine {
    double fixed_seconds, seconds_for_all_pixels, medium_factor;
    double refresh_seconds; ///< Of the display, or 0 without vsync.
    pacer pace;
    double now;
    uint64_t fingerprint;
    int pictures, changes;
} machine;

static void run_for(machine *on, double seconds, bool moving) {
    on->pictures = on->changes = 0;
    for (double end = on->now + seconds; on->now < end; on->now += 0.001) {
        dio_draw_options before = on->pace.drawn, *drawn = &on->pace.drawn;
        if (!pacer_plan(&on->pace, on->fingerprint += moving, WIDTH, HEIGHT, on->now)) continue;
        double cost = on->fixed_seconds + on->seconds_for_all_pixels * drawn->width * drawn->height / (WIDTH * HEIGHT);
        if (drawn->quality == DIO_QUALITY_MEDIUM) cost *= on->medium_factor;
        bool changed = drawn->width != before.width || drawn->quality != before.quality;
        if (changed) cost += 0.3;
        on->pictures++;
        on->changes += changed;
        double shown = on->refresh_seconds > 0 ? ceil(cost / on->refresh_seconds) * on->refresh_seconds : cost;
        pacer_record(&on->pace, cost, shown, on->now += shown);
    }
}

TEST(every_machine_settles_on_a_playable_rate) {
    for (int milliseconds = 2; milliseconds < 300; milliseconds += 3) {
        machine on = {0.005, milliseconds / 1000.0, .medium_factor = 4};
        run_for(&on, 90, true);
        run_for(&on, 30, true);
        REQUIRE(on.pictures >= 30 * 18 && on.changes <= 2, "%d ms: %d pictures and %d changes", milliseconds,
                on.pictures, on.changes);
        if (milliseconds < 40) assert_int_equal(on.pace.drawn.width, WIDTH);
        if (milliseconds < 6) assert_int_equal(on.pace.drawn.quality, DIO_QUALITY_MEDIUM);
    }
}

TEST(the_wait_for_vsync_does_not_hold_a_fast_machine_back) {
    static const double rates[] = {15, 24, 30, 60, 144};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        machine on = {0.001, 0.002, .medium_factor = 4, .refresh_seconds = 1 / rates[i]};
        run_for(&on, 30, true);
        assert_int_equal(on.pace.drawn.width, WIDTH);
        assert_int_equal(on.pace.drawn.quality, DIO_QUALITY_MEDIUM);
    }
}

TEST(a_still_view_is_refined_twice_and_then_left_alone) {
    machine on = {0.005, 0.15, .medium_factor = 2};
    run_for(&on, 10, true);
    int coarse = on.pace.drawn.width;
    assert_true(coarse <= WIDTH / 2);
    run_for(&on, 60, false);
    assert_int_equal(on.pictures, 2);
    assert_int_equal(on.pace.drawn.width, WIDTH);
    assert_int_equal(on.pace.drawn.quality, DIO_QUALITY_MEDIUM);
    run_for(&on, 0.01, true);
    assert_int_equal(on.pace.drawn.width, coarse);
}

TEST(a_hopeless_scene_keeps_enough_pixels_and_a_chosen_quality) {
    machine on = {1, 1, .pace = {.holds_quality = true, .held_quality = DIO_QUALITY_HIGH}};
    run_for(&on, 100, true);
    assert_in_range(on.pace.drawn.height, 240, 360);
    assert_int_equal(on.pace.drawn.quality, DIO_QUALITY_HIGH);
}

RUN_TESTS(cmocka_unit_test(every_machine_settles_on_a_playable_rate),
          cmocka_unit_test(the_wait_for_vsync_does_not_hold_a_fast_machine_back),
          cmocka_unit_test(a_still_view_is_refined_twice_and_then_left_alone),
          cmocka_unit_test(a_hopeless_scene_keeps_enough_pixels_and_a_chosen_quality))
