#include "support/support.h"

#include "motion/swarm.h"

static const swarm_options USUAL = {.count = 200,
                                    .region = {{4, 2, 4}},
                                    .wander = 1.4f,
                                    .turn_time = {{0.5f, 1}},
                                    .pull = {{0.5f, 2}},
                                    .radius = 3,
                                    .drag = 1,
                                    .clearance = 0.4f,
                                    .color = {{0.5f, 1, 0.25f}},
                                    .pulse_time = {{1, 2}},
                                    .death_time = 2,
                                    .spark_rate = 10};

typedef struct flight {
    swarm flock;
    swarm_options options;
    swarm_environment around;
} flight;

static flight take_off(swarm_options options, float3 target, const ground *land) {
    flight made = {.options = options, .around = {matrix_identity(), target, land, -1e9f}};
    swarm_start(&made.flock, &options, &made.around, 3);
    swarm_obey(&made.flock, &options, SWARM_ATTRACT);
    return made;
}

static void fly(flight *test, int steps) {
    for (int i = 0; i < steps; i++) swarm_step(&test->flock, &test->options, &test->around, NULL);
}

static insect get(const flight *test, int index, float lag) {
    insect one;
    assert_true(swarm_get(&test->flock, &test->options, index, lag, &one));
    return one;
}

TEST(the_pull_acts_only_outside_the_sphere_and_differs_between_insects) {
    swarm_options options = USUAL;
    options.wander = options.drag = 0;
    flight test = take_off(options, splat3(0), NULL);
    test.options.radius = 1.5f;
    fly(&test, 1);
    float weakest = INFINITY, strongest = 0;
    for (int i = 0; i < options.count; i++) {
        insect start = get(&test, i, STEP_SECONDS);
        float3 acceleration = scale3(start.velocity, STEPS_PER_SECOND);
        if (length3(start.position) <= 1.5f) {
            ASSERT_NEAR3(acceleration, splat3(0), 0);
            continue;
        }
        ASSERT_NEAR3(normalize3(acceleration), scale3(normalize3(start.position), -1), 1e-4f);
        weakest = minf(weakest, length3(acceleration));
        strongest = maxf(strongest, length3(acceleration));
    }
    ASSERT_NEAR(weakest, 0.5, 0.05);
    ASSERT_NEAR(strongest, 2, 0.05);
    swarm_free(&test.flock);
}

TEST(an_insect_changes_its_acceleration_only_now_and_then) {
    swarm_options options = USUAL;
    options.drag = 0;
    options.radius = 1e5f;
    flight test = take_off(options, splat3(0), NULL);
    float3 last = splat3(0);
    int changes = 0;
    for (int step = 0; step < 30 * STEPS_PER_SECOND; step++) {
        float3 before = get(&test, 0, 0).velocity;
        fly(&test, 1);
        float3 acceleration = scale3(sub3(get(&test, 0, 0).velocity, before), STEPS_PER_SECOND);
        assert_true(length3(acceleration) < options.wander + 1e-3f);
        changes += distance3(acceleration, last) > 1e-3f;
        last = acceleration;
    }
    ASSERT_NEAR(changes, 30 / 0.75, 5);
    swarm_free(&test.flock);
}

static bool sample_slope(const void *context, float2 at, ground_point *point) {
    (void)context;
    point->position = f3(at.x, 0.3f * at.x, at.y);
    return true;
}

TEST(they_stay_above_a_slope_even_when_the_target_is_under_it) {
    const ground slope = {.sample = sample_slope};
    flight test = take_off(USUAL, f3(20, 0, 0), &slope);
    for (int step = 0; step < 20 * STEPS_PER_SECOND; step++) {
        fly(&test, 1);
        for (int i = 0; i < USUAL.count; i += 5) {
            float3 position = get(&test, i, 0).position;
            assert_true(position.y > 0.3f * position.x);
        }
    }
    swarm_free(&test.flock);
}

TEST(the_dying_dim_and_shed_falling_sparks_of_their_colour) {
    flight test = take_off(USUAL, splat3(0), NULL);
    swarm_obey(&test.flock, &USUAL, SWARM_DIE);
    float last = 1;
    for (int step = 0; step < STEPS_PER_SECOND; step++) {
        fly(&test, 1);
        assert_true(get(&test, 0, 0).color.y < last);
        last = get(&test, 0, 0).color.y;
    }
    const particles *sparks = &test.flock.sparks;
    ASSERT_NEAR((double)sparks->births, USUAL.count * USUAL.spark_rate, 150);
    particle newest;
    assert_true(particles_get(sparks, particles_slot_count(sparks) - 1, 0, &newest));
    ASSERT_NEAR3(newest.tint, scale3(USUAL.color, newest.tint.y), 1e-6f);
    assert_true(newest.tint.y <= 0.5f && particles_stats(sparks, 0).center.y < -0.4f);
    fly(&test, 3 * STEPS_PER_SECOND);
    assert_int_equal(particles_stats(sparks, 0).alive, 0);
    swarm_free(&test.flock);
}

// The number pins the state for every build: with and without DIORAMA_SIMD, and on any processor.
TEST(the_state_is_the_same_on_any_machine) {
    flight test = take_off(USUAL, f3(9, 1, 2), NULL);
    fly(&test, 300);
    swarm_obey(&test.flock, &USUAL, SWARM_DIE);
    fly(&test, 30);
    assert_int_equal(swarm_hash(0, &test.flock), 0x1b2a658e6f6f5cdcu);
    swarm_free(&test.flock);
}

RUN_TESTS(cmocka_unit_test(the_pull_acts_only_outside_the_sphere_and_differs_between_insects),
          cmocka_unit_test(an_insect_changes_its_acceleration_only_now_and_then),
          cmocka_unit_test(they_stay_above_a_slope_even_when_the_target_is_under_it),
          cmocka_unit_test(the_dying_dim_and_shed_falling_sparks_of_their_colour),
          cmocka_unit_test(the_state_is_the_same_on_any_machine))
