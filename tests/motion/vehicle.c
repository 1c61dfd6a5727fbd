#include "course.h"

#include "motion/lap_timer.h"
#include "motion/vehicle.h"

static const vehicle_options CAR = {.max_speed = 40,
                                    .boost = 1.4f,
                                    .acceleration = 13,
                                    .grip = 22,
                                    .width = 1.9f,
                                    .length = 4.4f,
                                    .limits = {.max_slope = PI / 6, .step = 0.25f, .bounce = 0.4f}};
static const vehicle_controls ONWARD = {.throttle = 1}, COAST = {0};

static void drive(vehicle *self, const course *place, vehicle_controls controls, float seconds) {
    for (int i = 0; i < lroundf(seconds / STEP_SECONDS); i++)
        vehicle_step(self, &CAR, &place->world, controls, STEP_SECONDS);
}

static vehicle launch(course *place, float heading, float speed) {
    vehicle self = vehicle_start(&CAR, open_course(place), splat3(0), heading);
    self.body.velocity = scale3(heading_direction(heading), speed);
    return self;
}

TEST(it_speeds_up_boosts_brakes_reverses_and_comes_to_rest) {
    course place = floor_course();
    vehicle self = launch(&place, 0, 0);
    drive(&self, &place, ONWARD, 8);
    ASSERT_NEAR3(self.body.velocity, f3(0, 0, 40), 0.01);
    ASSERT_NEAR(self.position.y, 0, 1e-3);
    ASSERT_NEAR(self.rolled, self.position.z, 0.1);
    drive(&self, &place, (vehicle_controls){.throttle = 1, .boost = true}, 4);
    ASSERT_NEAR3(self.body.velocity, f3(0, 0, 56), 0.01);
    drive(&self, &place, (vehicle_controls){.throttle = -1}, 6);
    ASSERT_NEAR3(self.body.velocity, f3(0, 0, -12), 0.01);
    drive(&self, &place, COAST, 6);
    ASSERT_NEAR3(self.body.velocity, splat3(0), 1e-4);
    drive(&self, &place, (vehicle_controls){.steer = 1}, 1);
    ASSERT_NEAR(self.heading, 0, 1e-4);
    assert_true(self.wheel_angle > 0.4f);
    close_course(&place);
}

static float slip_angle(const vehicle *self) {
    return wrap_angle(self->heading - atan2f(self->body.velocity.x, self->body.velocity.z));
}

TEST(it_turns_left_toward_x_and_a_drift_swings_the_tail_out) {
    course place = floor_course();
    vehicle gripping = launch(&place, 0, 25), drifting = gripping;
    drive(&gripping, &place, (vehicle_controls){.throttle = 1, .steer = 1}, 1.5f);
    drive(&drifting, &place, (vehicle_controls){.throttle = 1, .steer = 1, .drift = true}, 1.5f);
    assert_true(gripping.position.x > 5 && drifting.heading > 1.3f * gripping.heading);
    ASSERT_NEAR(degrees(slip_angle(&gripping)), 4, 3);
    ASSERT_NEAR(degrees(slip_angle(&drifting)), 35, 10);
    drive(&drifting, &place, (vehicle_controls){.throttle = 1, .steer = 1, .drift = true}, 20);
    assert_true(length3(drifting.body.velocity) <= CAR.max_speed + 0.01f);
    close_course(&place);
}

TEST(a_drift_slows_it_whatever_else_is_held) {
    for (int i = 0; i < 8; i++) {
        course place = floor_course();
        vehicle_controls controls = {.throttle = (float)(i & 1), .steer = (float)(i >> 1 & 1), .boost = i & 4};
        vehicle gripping = launch(&place, 0, 35), drifting = gripping;
        drive(&gripping, &place, controls, 2);
        controls.drift = true;
        drive(&drifting, &place, controls, 2);
        const float slowed = length3(drifting.body.velocity), free = length3(gripping.body.velocity);
        REQUIRE(slowed < 28 && slowed < free - 1, "case %d: %g m/s, and %g without the drift", i, slowed, free);
        close_course(&place);
    }
}

TEST(it_climbs_slopes_under_30_degrees_and_no_others) {
    const float angles[] = {10, 25, 29, 31, 35, 60}, speeds[] = {0, 15, 120};
    for (size_t i = 0; i < COUNT_OF(angles) * COUNT_OF(speeds); i++) {
        const float angle = angles[i / 3];
        course place = floor_course();
        add_ramp(&place, 6, 1000, angle);
        vehicle self = launch(&place, 0.2f * (float)(i % 2), speeds[i % 3]);
        float highest = 0;
        for (int step = 0; step < 240; step++) {
            drive(&self, &place, ONWARD, STEP_SECONDS);
            highest = maxf(highest, self.position.y);
        }
        REQUIRE(angle < 30 ? highest > 8 : highest < 0.1f, "%g degrees at %g m/s: rose %g m", angle, speeds[i % 3],
                highest);
        if (angle < 30) {
            ASSERT_NEAR(self.position.y, (self.position.z - 6) * tanf(radians(angle)), 0.02);
            ASSERT_NEAR3(self.up, f3(0, cosf(radians(angle)), -sinf(radians(angle))), 0.01);
        }
        close_course(&place);
    }
}

TEST(a_wall_of_one_centimetre_holds_at_120_metres_a_second) {
    for (int i = 0; i < 60; i++) {
        const float wall = 10 + 0.137f * (float)i, heading = radians((float)(i % 6) * 15);
        course place = floor_course();
        add_box(&place, f3(0, 0.5f, wall), f3(2000, 1, 0.01f));
        vehicle self = launch(&place, heading, 120);
        for (int step = 0; step < 120; step++) {
            drive(&self, &place, ONWARD, STEP_SECONDS);
            REQUIRE(self.position.z < wall - 0.9f && self.position.y < 0.1f, "case %d went past or over", i);
        }
        close_course(&place);
    }
}

TEST(it_bounces_by_its_speed_and_angle) {
    for (int i = 0; i < 6; i++) {
        const float heading = radians(30 * (float)(i % 3)), speed = i < 3 ? 15 : 35;
        course place = floor_course();
        add_box(&place, f3(0, 0, 5), f3(200, 4, 1));
        vehicle self = launch(&place, heading, speed);
        float3 before = self.body.velocity;
        for (int step = 0; step < 200 && !self.blocked; step++) {
            before = self.body.velocity;
            drive(&self, &place, COAST, STEP_SECONDS);
        }
        ASSERT_NEAR(self.body.velocity.z, -0.4f * before.z, 0.1);
        ASSERT_NEAR(self.body.velocity.x, maxf(before.x - 0.5f * before.z, 0), 0.2);
        drive(&self, &place, COAST, 0.7f);
        ASSERT_NEAR(self.heading, heading, 1e-4);
        close_course(&place);
    }
}

TEST(it_steers_away_from_a_wall_that_has_stopped_it) {
    course place = floor_course();
    add_box(&place, f3(0, 0, 5), f3(200, 4, 1));
    vehicle self = launch(&place, radians(30), 35);
    drive(&self, &place, ONWARD, 3);
    assert_true(length3(self.body.velocity) < 3);
    drive(&self, &place, (vehicle_controls){.throttle = 1, .steer = 1}, 2.5f);
    assert_true(self.heading > PI / 2 && length3(self.body.velocity) > 8);
    close_course(&place);
}

TEST(it_flies_off_a_ramp_on_a_parabola_but_not_off_a_kerb) {
    course place = floor_course();
    add_ramp(&place, 10, 8, 20);
    vehicle self = launch(&place, 0, 30);
    while (self.position.z < 25) drive(&self, &place, ONWARD, STEP_SECONDS);
    const float3 from = self.position, velocity = self.body.velocity;
    assert_true(!self.body.grounded && velocity.y > 7);
    drive(&self, &place, ONWARD, 1);
    ASSERT_NEAR3(self.position, add3(from, add3(velocity, f3(0, -GRAVITY / 2, 0))), 0.3);
    drive(&self, &place, ONWARD, 3);
    assert_true(self.body.grounded && self.up.y > 0.999f);
    close_course(&place);

    place = floor_course();
    add_box(&place, f3(0, 0, 15), f3(20, 0.3f, 10));
    self = launch(&place, 0, 40);
    float highest = 0;
    for (int step = 0; step < 60; step++) {
        drive(&self, &place, ONWARD, STEP_SECONDS);
        highest = maxf(highest, self.position.y);
    }
    ASSERT_NEAR(highest, 0.17, 0.04);
    ASSERT_NEAR3(self.body.velocity, f3(0, 0, 40), 0.5);
    close_course(&place);
}

TEST(random_drives_never_leave_the_world) {
    for (int seed = 0; seed < 12; seed++) {
        random_stream random = random_start((uint64_t)seed, 1);
        course place = rough_course(&random);
        vehicle self = vehicle_start(&CAR, open_course(&place), f3(0, 12, 0), 0);
        vehicle_controls controls = {0};
        for (int step = 0; step < 2400; step++) {
            if (step % 40 == 0) {
                uint32_t bits = random_bits(&random);
                controls = (vehicle_controls){bits & 3 ? 1 : -1, (float)((bits >> 4) % 3) - 1, bits & 4, bits & 8};
            }
            if (step % 600 == 300) self.body.velocity = scale3(heading_direction(self.heading), 120);
            drive(&self, &place, controls, STEP_SECONDS);
            require_on_course(&place, &self.body, seed, step);
        }
        close_course(&place);
    }
}

static lap_timer circle(const lap_gate *gates, float radius, float turn_rate, int steps) {
    lap_timer timer = {0};
    for (int i = 0; i < steps; i++) {
        float3 from = scale3(heading_direction(turn_rate * STEP_SECONDS * (float)i - 0.1f), radius);
        float3 to = scale3(heading_direction(turn_rate * STEP_SECONDS * (float)(i + 1) - 0.1f), radius);
        lap_timer_advance(&timer, gates, 4, from, to, i / 60.0, 1 / 60.0);
    }
    return timer;
}

TEST(laps_are_timed_between_steps_and_only_through_every_gate_in_order) {
    lap_gate gates[] = {{f3(0, 0, 50), 8}, {f3(50, 0, 0), 8}, {f3(0, 0, -50), 8}, {f3(-50, 0, 0), 8}};
    lap_timer timer = circle(gates, 53, 1, 1000);
    assert_int_equal(timer.lap, 3);
    ASSERT_NEAR(timer.best, 2 * PI, 1e-4);
    ASSERT_NEAR(timer.lap_start, 0.1 + 4 * PI, 1e-4);
    assert_int_equal(circle(gates, 53, -1, 1000).lap, 0);
    gates[2].radius = 2;
    assert_int_equal(circle(gates, 53, 1, 1000).lap, 1);
}

RUN_TESTS(cmocka_unit_test(it_speeds_up_boosts_brakes_reverses_and_comes_to_rest),
          cmocka_unit_test(it_turns_left_toward_x_and_a_drift_swings_the_tail_out),
          cmocka_unit_test(a_drift_slows_it_whatever_else_is_held),
          cmocka_unit_test(it_steers_away_from_a_wall_that_has_stopped_it),
          cmocka_unit_test(it_climbs_slopes_under_30_degrees_and_no_others),
          cmocka_unit_test(a_wall_of_one_centimetre_holds_at_120_metres_a_second),
          cmocka_unit_test(it_bounces_by_its_speed_and_angle),
          cmocka_unit_test(it_flies_off_a_ramp_on_a_parabola_but_not_off_a_kerb),
          cmocka_unit_test(random_drives_never_leave_the_world),
          cmocka_unit_test(laps_are_timed_between_steps_and_only_through_every_gate_in_order))
