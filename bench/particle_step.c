// Times a step of a fire of a million particles, and of a tenth as many; then follows memory for ten simulated minutes.
// bench_particle_step_scalar is this and the same particle code, compiled with no vectorisation.
#include "base/clock.h"
#include "motion/particles.h"

#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>

enum { ROUNDS = 15, STEPS_A_ROUND = 8 };

static particle_options fire_of(float alive) {
    return (particle_options){.rate = alive / 2,
                              .shape = EMITTER_GAUSSIAN,
                              .radius = 0.5f,
                              .direction = f3(0, 1, 0),
                              .spread = 20,
                              .speed = f2(0.5f, 1),
                              .life = f2(1.8f, 2.2f),
                              .size = f2(0.1f, 0.2f),
                              .acceleration = f3(0, 2, 0),
                              .drag = 1,
                              .turbulence = 2,
                              .eddy_size = 0.7f,
                              .taper = 3};
}

/// The mean step, in milliseconds.
static double run(particles *system, float alive, int steps, workers *pool) {
    const particle_options options = fire_of(alive);
    const matrix place = matrix_identity();
    double start = clock_milliseconds();
    for (int i = 0; i < steps; i++) particles_step(system, &options, &place, pool);
    return (clock_milliseconds() - start) / steps;
}

// The process's own peak would start from that of whatever launched it.
static double heap_mib(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.arena + heap.hblkhd) / (1 << 20);
}

int main(void) {
    workers *pool = workers_create(0);
    particles lasting = {.seed = 1};
    run(&lasting, 2e4f, 60 * STEPS_PER_SECOND, pool);
    double after_one = heap_mib();
    run(&lasting, 2e4f, 9 * 60 * STEPS_PER_SECOND, pool);
    double after_ten = heap_mib();
    particles_free(&lasting);

    // Taking turns, for equally long, spreads the machine's noise evenly.
    particles small = {.seed = 1}, large = {.seed = 1};
    run(&small, 1e5f, 3 * STEPS_PER_SECOND, pool);
    run(&large, 1e6f, 3 * STEPS_PER_SECOND, pool);
    double tenth = INFINITY, million = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        tenth = fmin(tenth, run(&small, 1e5f, 10 * STEPS_A_ROUND, pool));
        million = fmin(million, run(&large, 1e6f, STEPS_A_ROUND, pool));
    }
    uint64_t hash = particles_hash(particles_hash(0, &small), &large);
    particles_free(&small);
    particles_free(&large);
    printf("{\"million_ms\":%.4f,\"tenth_ms\":%.4f,\"minute_1_mib\":%.2f,\"minute_10_mib\":%.2f,\"hash\":\"%016" PRIx64
           "\"}\n",
           million, tenth, after_one, after_ten, hash);
    workers_destroy(pool);
    return 0;
}
