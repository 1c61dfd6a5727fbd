#include "audio/synth/synth.h"
#include "support/support.h"

// The second difference: a smooth wave has little of it, and a click much.
static float bend_at(const sound_samples *loop, size_t frame) {
    float values[3];
    for (size_t i = 0; i < 3; i++) values[i] = loop->values[(frame + i) % loop->frames * loop->channels];
    return fabsf(values[0] - 2 * values[1] + values[2]);
}

TEST(every_synth_is_a_loop_with_no_seam) {
    enum { NEARBY = 2000 };
    for (synth kind = 0; kind < SYNTH_COUNT; kind++) {
        sound_samples loop = synthesise(kind, 3);
        ASSERT_NEAR((double)loop.frames / loop.rate, synth_seconds(kind), 0);
        size_t count = loop.frames * loop.channels;
        double sum = 0, energy = 0;
        for (size_t i = 0; i < count; i++) {
            REQUIRE(fabsf(loop.values[i]) < 1, "synth %d clips", kind);
            sum += loop.values[i];
            energy += square(loop.values[i]);
        }
        ASSERT_NEAR(sum / count, 0, 1e-3);
        ASSERT_NEAR(sqrt(energy / count), 0.15, 0.125);

        float nearby = 0;
        for (size_t i = 0; i < NEARBY; i++)
            nearby = maxf(nearby, maxf(bend_at(&loop, i), bend_at(&loop, loop.frames - 3 - i)));
        float seam = maxf(bend_at(&loop, loop.frames - 2), bend_at(&loop, loop.frames - 1));
        REQUIRE(seam <= 1.1f * nearby, "synth %d bends by %g at its seam, and by %g nearby", kind, seam, nearby);
        free(loop.values);
    }
}

TEST(a_seed_decides_the_sound) {
    sound_samples first = synthesise(SYNTH_ENGINE, 1), again = synthesise(SYNTH_ENGINE, 1);
    sound_samples other = synthesise(SYNTH_ENGINE, 2);
    assert_memory_equal(first.values, again.values, first.frames * sizeof(float));
    assert_memory_not_equal(first.values, other.values, first.frames * sizeof(float));
    free(first.values);
    free(again.values);
    free(other.values);
}

RUN_TESTS(cmocka_unit_test(every_synth_is_a_loop_with_no_seam), cmocka_unit_test(a_seed_decides_the_sound))
