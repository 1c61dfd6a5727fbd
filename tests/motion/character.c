#include "course.h"

#include "motion/character.h"
#include "motion/gait.h"

static const character_options WALKER = {
    .max_speed = 2, .run = 2.5f, .radius = 0.3f, .height = 1.8f, .limits = {.max_slope = PI / 4, .step = 0.4f}};
static const character_controls AHEAD = {.forward = 1};

static void walk(character *self, const course *place, character_controls controls, float seconds) {
    for (int i = 0; i < lroundf(seconds / STEP_SECONDS); i++)
        character_step(self, &WALKER, &place->world, controls, STEP_SECONDS);
}

/// Closes the course.
static character after_walking(course *place, character_controls controls, float seconds) {
    character self = character_start(&WALKER, open_course(place), splat3(0), 0);
    walk(&self, place, controls, seconds);
    close_course(place);
    return self;
}

TEST(it_walks_and_runs_as_the_camera_sees_it_and_faces_its_way) {
    course place = floor_course();
    character self = character_start(&WALKER, open_course(&place), splat3(0), 0);
    walk(&self, &place, AHEAD, 3);
    ASSERT_NEAR3(self.position, f3(0, 0, 5.92f), 0.02);
    ASSERT_NEAR(self.position.y, 0, 1e-3);
    walk(&self, &place, (character_controls){.right = 1, .run = true}, 1);
    ASSERT_NEAR3(self.velocity, f3(-5, 0, 0), 0.01);
    ASSERT_NEAR(self.heading, -PI / 2, 0.01);
    walk(&self, &place, (character_controls){.forward = 1, .right = 1, .view_heading = PI / 2}, 1);
    ASSERT_NEAR3(self.velocity, f3(sqrtf(2), 0, sqrtf(2)), 0.01);
    assert_true(fabsf(gait_at(self.stride, self.pace, 0).turns[JOINT_KNEE].x) > 0.01f);

    walk(&self, &place, (character_controls){0}, 1);
    ASSERT_NEAR3(self.velocity, splat3(0), 0);
    gait_pose rest = gait_at(self.stride, self.pace, self.falling);
    for (int joint = 0; joint < JOINT_COUNT; joint++) ASSERT_NEAR3(rest.turns[joint], splat3(0), 0);
    close_course(&place);
}

TEST(it_slides_along_a_wall_and_stops_in_a_corner) {
    course place = floor_course();
    add_box(&place, f3(0, 0, 2), f3(50, 6, 0.01f));
    add_block(&place, f3(9, 0, 2), f3(0.01f, 6, 9), f3(0, 40, 0), false);
    character self = character_start(&WALKER, open_course(&place), splat3(0), 0);
    const character_controls slanting = {.forward = 1, .view_heading = PI / 4};
    walk(&self, &place, slanting, 3);
    ASSERT_NEAR(self.position.z, 1.695, 0.01);
    ASSERT_NEAR3(self.velocity, f3(sqrtf(2), 0, 0), 0.05);
    walk(&self, &place, slanting, 6);
    ASSERT_NEAR3(self.velocity, splat3(0), 0.05);
    assert_true(self.position.x < 9 && self.body.grounded);
    close_course(&place);
}

TEST(it_takes_steps_up_to_its_limit) {
    for (int centimetres = 5; centimetres <= 95; centimetres += 10) {
        const float height = (float)centimetres / 100;
        course place = floor_course();
        add_box(&place, f3(0, 0, 7), f3(10, 2 * height, 10));
        character self = after_walking(&place, AHEAD, 3);
        ASSERT_NEAR(self.position.y, height < 0.4f ? height : 0, 0.005);
        ASSERT_NEAR(self.position.z, height < 0.4f ? 5.9 : 1.7, 0.15);
    }
}

TEST(it_climbs_stairs_and_passes_under_a_low_lintel) {
    course place = floor_course();
    add_box(&place, f3(0, 2.35f, 1), f3(4, 1, 0.2f));
    for (int i = 1; i <= 10; i++) add_box(&place, f3(0, 0, 12 + 0.25f * (float)i), f3(4, 0.4f * (float)i, 20));
    character self = after_walking(&place, AHEAD, 4);
    ASSERT_NEAR(self.position.y, 2, 0.005);
    assert_true(self.position.z > 7);
}

TEST(it_climbs_only_slopes_within_its_limit) {
    for (int angle = 12; angle < 90; angle += 10) {
        course place = floor_course();
        add_ramp(&place, 2, 40, (float)angle);
        character self =
            after_walking(&place, (character_controls){.forward = 1, .view_heading = 0.3f, .run = true}, 4);
        assert_true(self.body.grounded);
        if (angle < 45) assert_true(self.position.z > 12);
        ASSERT_NEAR(self.position.y, angle < 45 ? (self.position.z - 2) * tanf(radians((float)angle)) : 0, 0.02);
    }
}

TEST(it_falls_freely_lands_and_is_lifted_from_under_the_world) {
    course place = floor_course();
    character self = character_start(&WALKER, open_course(&place), f3(0, 20, 0), 0);
    walk(&self, &place, (character_controls){0}, 1);
    ASSERT_NEAR(self.position.y, 20 - GRAVITY / 2, 0.1);
    walk(&self, &place, (character_controls){0}, 2);
    ASSERT_NEAR3(self.position, splat3(0), 1e-3);
    close_course(&place);

    place = (course){0};
    add_hills(&place, 40, 40, 1);
    self = character_start(&WALKER, open_course(&place), f3(3, -9, 4), 0);
    ASSERT_NEAR3(self.position, f3(3, heightfield_height(place.field, f2(3, 4)), 4), 0.01);
    close_course(&place);
}

TEST(a_platform_carries_it_and_a_moving_wall_pushes_it) {
    course place = floor_course();
    add_block(&place, f3(0, 2, 0), f3(3, 0.1f, 3), splat3(0), true);
    add_block(&place, f3(19, 1, 0), f3(0.1f, 3, 3), splat3(0), true);
    character rider = character_start(&WALKER, open_course(&place), f3(0, 2.05f, 0), 0);
    character pushed = character_start(&WALKER, &place.world, f3(20, 0, 0), 0);
    for (int i = 0; i < 120; i++) {
        EACH(solid, place.world.moving) {
            matrix transform = solid->transform;
            transform.column[3].x += 3 * STEP_SECONDS;
            if (solid == place.world.moving.items) transform.column[3].y += 2 * STEP_SECONDS;
            collider_move(solid, &transform);
        }
        walk(&rider, &place, (character_controls){0}, STEP_SECONDS);
        walk(&pushed, &place, (character_controls){0}, STEP_SECONDS);
    }
    ASSERT_NEAR3(rider.position, f3(6, 6.05f, 0), 0.01);
    ASSERT_NEAR3(pushed.position, f3(25.35f, 0, 0), 0.01);
    close_course(&place);
}

TEST(random_walks_never_leave_the_world) {
    for (int seed = 0; seed < 12; seed++) {
        random_stream random = random_start((uint64_t)seed, 0);
        course place = rough_course(&random);
        character self = character_start(&WALKER, open_course(&place), f3(0, 12, 0), 0);
        character_controls controls = {.forward = 1};
        float walked = 0;
        for (int step = 0; step < 3600; step++) {
            if (step % 90 == 0) controls.view_heading = random_range(&random, -PI, PI);
            controls.run = step % 500 > 100;
            walk(&self, &place, controls, STEP_SECONDS);
            require_on_course(&place, &self.body, seed, step);
            walked += length3(self.velocity) * STEP_SECONDS;
        }
        REQUIRE(walked > 100, "seed %d: it stuck after %g m", seed, walked);
        close_course(&place);
    }
}

RUN_TESTS(cmocka_unit_test(it_walks_and_runs_as_the_camera_sees_it_and_faces_its_way),
          cmocka_unit_test(it_slides_along_a_wall_and_stops_in_a_corner),
          cmocka_unit_test(it_takes_steps_up_to_its_limit),
          cmocka_unit_test(it_climbs_stairs_and_passes_under_a_low_lintel),
          cmocka_unit_test(it_climbs_only_slopes_within_its_limit),
          cmocka_unit_test(it_falls_freely_lands_and_is_lifted_from_under_the_world),
          cmocka_unit_test(a_platform_carries_it_and_a_moving_wall_pushes_it),
          cmocka_unit_test(random_walks_never_leave_the_world))
