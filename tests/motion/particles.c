#include "support/support.h"

#include "motion/particle_curves.h"
#include "motion/particles.h"

static const particle_options PLAIN = {
    .direction = {{0, 1, 0}}, .life = {{100, 100}}, .size = {{1, 1}}, .eddy_size = 1};

static particles after(const particle_options *options, int steps, workers *pool) {
    particles system = {.seed = 5};
    const matrix place = matrix_identity();
    for (int i = 0; i < steps; i++) particles_step(&system, options, &place, pool);
    return system;
}

static particle get(const particles *system, size_t place, float lag) {
    particle one;
    assert_true(particles_get(system, place, lag, &one));
    return one;
}

/// Of the positions, or of the velocities, along each axis.
static float3 mean_square(const particle_options *options, int steps, bool of_velocity) {
    particles system = after(options, steps, NULL);
    float3 sum = splat3(0);
    size_t count = particles_slot_count(&system);
    for (size_t i = 0; i < count; i++) {
        float3 value = of_velocity ? get(&system, i, 0).velocity : get(&system, i, 0).position;
        sum = add3(sum, mul3(value, value));
    }
    particles_free(&system);
    return scale3(sum, 1 / (float)count);
}

TEST(shapes_have_their_closed_form_moments) {
    const float3 expected[] = {
        [EMITTER_POINT] = f3(0, 0, 0),   [EMITTER_GAUSSIAN] = f3(1, 0, 1), [EMITTER_DISC] = f3(1, 0, 1),
        [EMITTER_RING] = f3(2, 0, 2),    [EMITTER_SPHERE] = splat3(0.8f),  [EMITTER_BOX] = f3(3, 0.75f, 0),
        [EMITTER_LINE] = f3(3, 0.75f, 0)};
    particle_options options = PLAIN;
    options.burst = 20000;
    options.radius = 2;
    options.box = f3(6, 3, 0);
    for (options.shape = 0; options.shape < COUNT_OF(expected); options.shape++)
        ASSERT_NEAR3(mean_square(&options, 1, false), expected[options.shape], 0.06f);
}

TEST(directions_are_even_over_the_cone) {
    particle_options options = PLAIN;
    options.burst = 20000;
    options.speed = f2(1, 1);
    for (int spread = 0; spread <= 180; spread += 45) {
        options.spread = (float)spread;
        float c = cosf(radians(options.spread)), along = (1 + c + c * c) / 3;
        ASSERT_NEAR3(mean_square(&options, 1, true), f3((1 - along) / 2, along, (1 - along) / 2), 0.012f);
    }
}

TEST(a_thrown_particle_follows_a_parabola_and_drag_brings_it_to_the_wind) {
    particle_options options = PLAIN;
    options.burst = 1;
    options.speed = f2(10, 10);
    options.acceleration = f3(0, -9.8f, 0);
    particles system = after(&options, 60, NULL);
    ASSERT_NEAR3(get(&system, 0, 0).position, f3(0, 10 - 4.9f, 0), 0.09f);
    particles earlier = after(&options, 59, NULL);
    ASSERT_NEAR3(get(&system, 0, STEP_SECONDS).position, get(&earlier, 0, 0).position, 1e-5f);
    particles_free(&earlier);
    particles_free(&system);

    options.drag = 2;
    options.wind = f3(3, 0, 0);
    system = after(&options, 600, NULL);
    ASSERT_NEAR3(get(&system, 0, 0).velocity, f3(3, -4.9f, 0), 1e-3f);
    particles_free(&system);
}

TEST(taper_narrows_and_turbulence_scatters) {
    particle_options options = PLAIN;
    options.burst = 2000;
    options.shape = EMITTER_RING;
    options.radius = 1;
    options.taper = 1;
    ASSERT_NEAR(mean_square(&options, 61, false).x, square(cosf(1)) / 2, 0.015); // It swings as a spring does.
    options.taper = 0;
    options.turbulence = 3;
    assert_true(mean_square(&options, 61, false).y > 0.02f);
}

TEST(the_count_is_rate_times_life_and_memory_stays_flat) {
    particle_options options = PLAIN;
    options.rate = 100.5f;
    options.life = f2(1, 3);
    particles system = after(&options, 10 * 60 * STEPS_PER_SECOND, NULL);
    ASSERT_NEAR((double)system.births, 100.5 * 600, 1);
    ASSERT_NEAR((double)particles_stats(&system, 0).alive, 201, 20);
    assert_true(particles_slot_count(&system) <= 302 + 2 * PARTICLE_BLOCK);
    particles_free(&system);
}

TEST(particles_shed_a_trail_and_burst_once_as_they_die) {
    particle_options rockets = PLAIN, shed = PLAIN;
    rockets.burst = 600;
    rockets.speed = f2(4, 4);
    rockets.life = f2(0.5f, 1.5f);
    const matrix place = matrix_identity();
    for (int bursts = 0; bursts < 2; bursts++) {
        shed.burst = bursts ? 7 : 0;
        shed.rate = bursts ? 0 : 20;
        particles parents = {.seed = 1}, children = {.seed = 2};
        for (int i = 0; i < 120; i++) {
            particles_step(&parents, &rockets, &place, NULL);
            particles_step_trail(&children, &shed, &place, &parents, NULL);
        }
        ASSERT_NEAR((double)children.births, bursts ? 4200 : 12000, bursts ? 0 : 500);
        // A trail lies along the way, and so is lower on average than where its parents end.
        ASSERT_NEAR(particles_stats(&children, 0).center.y, bursts ? 4 : 2 * 13.0 / 12, 0.15);
        particles_free(&parents);
        particles_free(&children);
    }
}

// The number pins the state for every build: with and without DIORAMA_SIMD, and on any processor.
TEST(the_state_is_the_same_on_any_threads_and_any_machine) {
    particle_options options = PLAIN;
    options.rate = 40000;
    options.shape = EMITTER_GAUSSIAN;
    options.radius = options.drag = options.taper = options.turbulence = 1;
    options.spread = 40;
    options.speed = options.life = f2(0.4f, 0.9f);
    for (int threads = 1; threads <= 3; threads++) {
        workers *pool = workers_create(threads);
        particles system = after(&options, 70, pool);
        assert_int_equal(particles_hash(0, &system), 0xba2820317aa18881u);
        particles_free(&system);
        workers_destroy(pool);
    }
}

TEST(curves_over_life) {
    ASSERT_NEAR(life_arch(0), 0, 0);
    ASSERT_NEAR(life_arch(1.0f / 6), 0.75, 1e-6);
    ASSERT_NEAR(life_arch(0.3333f), 1, 1e-6);
    ASSERT_NEAR(life_arch(0.3334f), 1, 1e-6);
    ASSERT_NEAR(life_curve(NULL, 0, 2.0f / 3), 0.75, 1e-6);
    ASSERT_NEAR(life_arch(1), 0, 0);
    const float2 points[] = {f2(0.2f, 1), f2(0.6f, 3), f2(0.6f, 5)};
    ASSERT_NEAR(life_curve(points, 3, 0), 1, 0);
    ASSERT_NEAR(life_curve(points, 3, 0.4f), 2, 1e-6);
    ASSERT_NEAR(life_curve(points, 3, 0.6f), 5, 0);
    const float3 colors[] = {f3(1, 0, 0), f3(0, 1, 0), f3(0, 0, 1)};
    ASSERT_NEAR3(life_gradient(colors, 3, 0.75f), f3(0, 0.5f, 0.5f), 1e-6f);
    ASSERT_NEAR3(life_gradient(colors, 3, 1), colors[2], 0);
}

RUN_TESTS(cmocka_unit_test(shapes_have_their_closed_form_moments), cmocka_unit_test(directions_are_even_over_the_cone),
          cmocka_unit_test(a_thrown_particle_follows_a_parabola_and_drag_brings_it_to_the_wind),
          cmocka_unit_test(taper_narrows_and_turbulence_scatters),
          cmocka_unit_test(the_count_is_rate_times_life_and_memory_stays_flat),
          cmocka_unit_test(particles_shed_a_trail_and_burst_once_as_they_die),
          cmocka_unit_test(the_state_is_the_same_on_any_threads_and_any_machine), cmocka_unit_test(curves_over_life))
