// What `render --audio` hears.
#include "audio/listening.h"
#include "audio/mixer/mixer.h"

static const char *tone_object(const char *keys) {
    tone_file("tone.wav", PLAIN_WAV, RATE, 1, 100);
    return text_of("{\"type\": \"sound\", \"file\": \"tone.wav\", %s}", keys);
}

static float2 levels_at(const char *keys, const char *override) {
    recording heard = RECORD(scene_file(tone_object(keys)), "--frames", "0:6", "-D", override);
    return f2((float)level_of(heard, LEFT, 100, 0.1), (float)level_of(heard, RIGHT, 100, 0.1));
}

TEST(a_sound_comes_from_its_direction) {
    float2 ahead = levels_at("\"position\": [0, 0, -1]", "seed=0"),
           right = levels_at("\"position\": [1, 0, 0]", "seed=0");
    float2 left = levels_at("\"position\": [-1, 0, 0]", "seed=0");
    float2 turned = levels_at("\"position\": [1, 0, 0]", "camera.target=[0,0,1]");
    ASSERT_NEAR(ahead.x / ahead.y, 1, 0.01);
    assert_true(right.y > 0.15 && right.y > 5 * right.x);
    ASSERT_NEAR(length2(sub2(left, f2(right.y, right.x))), 0, 1e-3);
    ASSERT_NEAR(length2(sub2(turned, left)), 0, 1e-3);
}

TEST(a_sound_halves_with_each_doubling_of_distance_beyond_its_reach) {
    float near = levels_at("\"position\": [0, 0, -2]", "seed=0").x;
    ASSERT_NEAR(levels_at("\"position\": [0, 0, -8]", "seed=0").x / near, 0.25, 0.005);
    ASSERT_NEAR(levels_at("\"position\": [0, 0, -8]", "camera.position=[0,0,-0.5]").x / near, 2 / 7.5, 0.005);
    ASSERT_NEAR(levels_at("\"position\": [0, 0, -8], \"reach\": 20", "seed=0").x / near, 2, 0.02);
    ASSERT_NEAR(levels_at("\"position\": [0, 0, -2], \"volume\": 5", "seed=0").x / near, 5, 0.05);
    float2 everywhere = levels_at("\"position\": [90, 0, 0], \"spatial\": false", "seed=0");
    ASSERT_NEAR(length2(sub2(everywhere, f2(0.25f, 0.25f))), 0, 1e-3);
    ASSERT_NEAR(length2(levels_at("\"visible\": false", "seed=0")), 0, 0);
    ASSERT_NEAR(length2(levels_at("\"position\": [9e17, 9e17, 9e17]", "seed=0")), 0, 0);
}

TEST(a_sound_starts_ends_and_is_pitched_as_asked) {
    recording heard =
        RECORD(scene_file(tone_object("\"spatial\": false, \"loop\": false, \"pitch\": 2, \"start_time\": 0.3")),
               "--frames", "0:30");
    ASSERT_NEAR(level_of(heard, LEFT, 200, 0.2), 0, 0);
    ASSERT_NEAR(level_of(heard, LEFT, 200, 0.32), TONE_LEVEL, 0.002);
    ASSERT_NEAR(level_of(heard, LEFT, 200, 0.7), TONE_LEVEL, 0.002);
    ASSERT_NEAR(level_of(heard, LEFT, 200, 0.83), 0, 0);
}

TEST(only_the_loudest_voices_are_mixed) {
    enum { VOICES = MIXER_VOICES + 8 };
    const char *objects = "";
    for (int i = 0; i < VOICES; i++) {
        int rank = i * 7 % VOICES; // Each has its own frequency, and they are listed out of order.
        objects =
            text_of("%s{\"type\": \"sound\", \"file\": \"tone.wav\", \"pitch\": %de-1, \"position\": [0, 0, %d]},",
                    objects, 10 + rank, -10 - rank);
    }
    tone_file("tone.wav", PLAIN_WAV, RATE, 1, 100);
    recording heard = RECORD(scene_file(objects), "--frames", "0:6");
    double nearest = level_of(heard, LEFT, 100, 0.1);
    assert_true(nearest > 0.01);
    for (int rank = 0; rank < VOICES; rank++)
        ASSERT_NEAR(level_of(heard, LEFT, 100 + 10 * rank, 0.1) / nearest, rank < MIXER_VOICES ? 10.0 / (10 + rank) : 0,
                    0.01);
}

// A low tone hardly bends from one sample to the next. A click does.
static float sharpest_bend(recording heard) {
    float sharpest = 0;
    for (long i = 2 * RATE / 100; i + 4 < 2 * heard.frames; i++)
        sharpest = maxf(sharpest, fabsf(heard.values[i] - 2 * heard.values[i + 2] + heard.values[i + 4]));
    return sharpest;
}

TEST(flying_through_a_crowd_makes_no_click) {
    const char *objects = "";
    for (int i = 0; i < 200; i++)
        objects =
            text_of("%s{\"type\": \"sound\", \"file\": \"tone.wav\", \"reach\": 10, \"volume\": 0.1, \"pitch\": %de-3,"
                    "\"position\": [%d, 0, %d]},",
                    objects, 500 + i * 37 % 200, i % 3 - 1, -i);
    tone_file("tone.wav", PLAIN_WAV, RATE, 1, 100);
    recording heard = RECORD(scene_file(objects), "--frames", "0:60", "-D", "camera.target=[0,0,-999]", "-D",
                             "camera.position={\"keys\": [[0, [0, 0, 0]], [2, [0, 0, -200]]]}");
    assert_true(level_of(heard, LEFT, 60, 1.5) > 0.005);
    // Cutting one voice off would make a step of up to 0.01.
    ASSERT_NEAR(sharpest_bend(heard), 0, 5e-4);
}

static float largest_difference(recording whole, long offset, recording part, long from) {
    float largest = 0;
    for (long i = 2 * from; i < 2 * part.frames; i++)
        largest = maxf(largest, fabsf(whole.values[2 * offset + i] - part.values[i]));
    return largest;
}

TEST(a_voice_joins_its_clip_where_it_would_have_been) {
    const char *path = scene_file("{\"type\": \"sound\", \"synth\": \"engine\", \"position\": [1, 0, -1]}");
    recording whole = RECORD(path, "--frames", "0:90");
    assert_true(level_of(whole, RIGHT, 100, 2.5) > 0.01);
    ASSERT_NEAR(largest_difference(whole, 70 * RATE / 30, RECORD(path, "--frames", "70:90"), RATE / 500), 0, 1e-3);
    recording late = RECORD(path, "--frames", "0:90", "-D", "objects.0.volume={\"keys\": [[2.3, 0], [2.3, 1]]}");
    ASSERT_NEAR(level_of(late, RIGHT, 100, 2.1), 0, 0);
    ASSERT_NEAR(largest_difference(whole, 0, late, 5 * RATE / 2), 0, 1e-3);
}

TEST(a_recording_has_an_exact_length_and_ignores_the_frame_rate) {
    const char *path = scene_file(tone_object("\"position\": {\"keys\": [[0, [-3, 0, -1]], [1, [3, 0, -1]]]}"));
    recording slow = RECORD(path, "--frames", "0:7", "--fps", "7"),
              fast = RECORD(path, "--frames", "0:144", "--fps", "144");
    assert_int_equal(slow.frames, RATE);
    assert_int_equal(fast.frames, RATE);
    ASSERT_NEAR(largest_difference(slow, 0, fast, 0), 0, 0);
    assert_true(level_of(slow, LEFT, 100, 0.1) > 2 * level_of(slow, RIGHT, 100, 0.1));
    assert_true(level_of(slow, RIGHT, 100, 0.8) > 2 * level_of(slow, LEFT, 100, 0.8));
    assert_int_equal(RECORD(path, "--frames", "3:4", "--fps", "25").frames, RATE / 25);
    assert_int_equal(RECORD(path, "--time", "2").frames, 5 * RATE);
    assert_int_equal(RECORD(path, "--frames", "0:1", "--size", "8x8", "-o", scratch_path("a.png")).frames, RATE / 30);
}

TEST(a_loud_mix_is_limited_and_not_clipped) {
    recording heard = RECORD(scene_file(tone_object("\"spatial\": false, \"volume\": 12")), "--frames", "0:30");
    ASSERT_NEAR(level_of(heard, LEFT, 100, 0.8), 0.85, 0.16);
    ASSERT_NEAR(level_of(heard, LEFT, 300, 0.8), 0, 0.05); // Clipping would give 0.35.
}

RUN_TESTS(cmocka_unit_test(a_sound_comes_from_its_direction),
          cmocka_unit_test(a_sound_halves_with_each_doubling_of_distance_beyond_its_reach),
          cmocka_unit_test(a_sound_starts_ends_and_is_pitched_as_asked),
          cmocka_unit_test(only_the_loudest_voices_are_mixed), cmocka_unit_test(flying_through_a_crowd_makes_no_click),
          cmocka_unit_test(a_voice_joins_its_clip_where_it_would_have_been),
          cmocka_unit_test(a_recording_has_an_exact_length_and_ignores_the_frame_rate),
          cmocka_unit_test(a_loud_mix_is_limited_and_not_clipped))
