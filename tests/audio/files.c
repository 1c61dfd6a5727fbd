// Sound files, good and bad.
#include "audio/clips/decode.h"
#include "audio/listening.h"
#include "base/file.h"
#include "base/random.h"

// libsndfile 1.2 leaks when it refuses a damaged Ogg file.
// NOLINTBEGIN(clang-diagnostic-reserved-identifier): LeakSanitizer chose the name.
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) { return "leak:libvorbis.so"; }
// NOLINTEND(clang-diagnostic-reserved-identifier)

static const struct {
    const char *name;
    int format;
} formats[] = {{"tone.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_24},
               {"tone.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
               {"tone.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
               {"tone.mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III}};

static const char *scene_playing(const char *name) {
    return scene_file(text_of("{\"type\": \"sound\", \"spatial\": false, \"file\": \"%s\"}", name));
}

TEST(every_format_keeps_its_pitch_level_and_sides) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        tone_file(formats[i].name, formats[i].format, 44100, 2, 440);
        recording heard = RECORD(scene_playing(formats[i].name), "--frames", "36:45");
        ASSERT_NEAR(level_of(heard, LEFT, 440, 0.1), TONE_LEVEL, 0.02);
        ASSERT_NEAR(level_of(heard, RIGHT, 880, 0.1), TONE_LEVEL, 0.02);
        ASSERT_NEAR(level_of(heard, RIGHT, 440, 0.1), 0, 0.005);
    }
}

TEST(channels_are_averaged_where_they_cannot_be_kept) {
    tone_file("two.wav", PLAIN_WAV, 8000, 2, 100);
    recording placed = RECORD(scene_playing("two.wav"), "--frames", "0:6", "-D", "objects.0.spatial=true", "-D",
                              "objects.0.position=[1,0,0]");
    ASSERT_NEAR(level_of(placed, RIGHT, 100, 0.1) / level_of(placed, RIGHT, 200, 0.1), 1, 0.01);
    assert_true(level_of(placed, RIGHT, 100, 0.1) > 5 * level_of(placed, LEFT, 100, 0.1));
    tone_file("five.wav", PLAIN_WAV, 8000, 5, 100);
    ASSERT_NEAR(level_of(RECORD(scene_playing("five.wav"), "--frames", "0:6"), LEFT, 400, 0.1), TONE_LEVEL / 5, 0.002);
}

static void expect_refusal(const char *name, const char *cause) {
    outcome run = DIORAMA("info", scene_playing(name));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "scene.json: objects[0].file: ");
    ASSERT_CONTAINS(run.errors, name);
    ASSERT_CONTAINS(run.errors, cause);
}

TEST(an_unreadable_file_is_named_with_its_place) {
    expect_refusal("absent.wav", "No such file");
    scratch_text("words.wav", "These are words, and not a sound at all.");
    expect_refusal("words.wav", "not a WAV, Ogg, FLAC or MP3");
    scratch_text("empty.ogg", "");
    expect_refusal("empty.ogg", "not a WAV, Ogg, FLAC or MP3");
    tone_file("slow.wav", PLAIN_WAV, 10, 1, 1);
    expect_refusal("slow.wav", "a rate of 10 Hz");

    file_data flac;
    assert_true(file_open(&any_file, tone_file("a.flac", formats[1].format, RATE, 1, 440), &flac, &(report){0}));
    uint8_t *bytes = keep_until_end(copy_bytes(flac.bytes, flac.size), free);
    bytes[22] = 0x10; // The top of the count of samples.
    scratch_bytes("long.flac", bytes, flac.size);
    file_close(&flac);
    expect_refusal("long.flac", "longer than the limit");
}

TEST(a_failed_recording_leaves_the_old_file) {
    const char *old = scratch_text("old.wav", "old"), *path = scene_file("");
    ASSERT_STATUS(DIORAMA("render", path, "--audio", old, "--time", "999999.9"), 1);
    outcome run = DIORAMA("render", path, "--audio", old, "--frames", "0:999999");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "3600 seconds");
    assert_string_equal(file_text(old), "old");
    ASSERT_STATUS(DIORAMA("render", path, "--audio", scratch_path("sound.mp3")), 2);
}

TEST(a_damaged_file_is_refused_or_gives_finite_samples) {
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 3; i++) { // The MP3 decoder would fill the log.
        file_data good;
        assert_true(file_open(&any_file, tone_file(formats[i].name, i ? formats[i].format : PLAIN_WAV, 8000, 1, 440),
                              &good, &(report){0}));
        for (int trial = 0; trial < 60; trial++) {
            uint8_t *bytes = copy_bytes(good.bytes, good.size);
            size_t size = trial % 3 ? good.size : random_below(&random, (uint32_t)good.size);
            uint32_t at = random_below(&random, trial % 2 ? 100 : (uint32_t)good.size - 4);
            memset(bytes + at, trial % 4 ? (int)random_below(&random, 256) : 0xff, 4);
            report report = {0};
            sound_samples samples = {0};
            double seconds = 0;
            if (!sound_decode(&(file_data){.bytes = bytes, .size = size}, SIZE_MAX, &samples, &seconds, &report))
                assert_true(report.error[0] && !samples.values);
            for (size_t k = 0; samples.values && k < samples.frames * samples.channels; k++)
                assert_true(isfinite(samples.values[k]));
            free(samples.values);
            free(bytes);
        }
        file_close(&good);
    }
}

RUN_TESTS(cmocka_unit_test(every_format_keeps_its_pitch_level_and_sides),
          cmocka_unit_test(channels_are_averaged_where_they_cannot_be_kept),
          cmocka_unit_test(an_unreadable_file_is_named_with_its_place),
          cmocka_unit_test(a_failed_recording_leaves_the_old_file),
          cmocka_unit_test(a_damaged_file_is_refused_or_gives_finite_samples))
