// The live device. OpenAL Soft is held to ALSA, and ALSA to a configuration of the test's own, so nothing is heard.
#include "audio/listening.h"

#include <diorama/diorama.h>
#include <unistd.h>

static void keep_warning(const char *message, void *user) { *(const char **)user = text_of("%s", message); }

TEST(no_device_is_a_notice_and_a_device_plays_the_scene) {
    setenv("ALSOFT_DRIVERS", "alsa", true);
    setenv("ALSOFT_LOGLEVEL", "0", true);
    setenv("ALSA_CONFIG_PATH", scratch_text("alsa.conf", ""), true);
    tone_file("tone.wav", PLAIN_WAV, RATE, 1, 100);
    dio_scene *scene = dio_scene_load(scene_file("{\"type\": \"sound\", \"file\": \"tone.wav\"}"), NULL, NULL);
    assert_non_null(scene);

    FILE *log = fopen(scratch_path("errors.txt"), "w");
    int errors = dup(STDERR_FILENO);
    dup2(fileno(log), STDERR_FILENO);
    const char *notice = "";
    dio_speakers *none = dio_speakers_open(keep_warning, &notice);
    dup2(errors, STDERR_FILENO);
    close(errors);
    fclose(log);
    assert_null(none);
    ASSERT_CONTAINS(notice, "no sound device");
    assert_string_equal(file_text(scratch_path("errors.txt")), "");
    assert_true(dio_speakers_play(none, scene, NULL));
    dio_speakers_close(none);

    scratch_text("alsa.conf", "pcm.default { type null }");
    dio_speakers *speakers = dio_speakers_open(keep_warning, &notice);
    assert_non_null(speakers);
    assert_true(dio_speakers_play(speakers, scene, NULL));
    dio_speakers_close(speakers);

    // The file is read when it is first heard.
    speakers = dio_speakers_open(NULL, NULL);
    unlink(scratch_path("tone.wav"));
    dio_error error;
    assert_false(dio_speakers_play(speakers, scene, &error));
    ASSERT_CONTAINS(error.message, "tone.wav: cannot read");
    dio_speakers_close(speakers);
    dio_scene_destroy(scene);
}

RUN_TESTS(cmocka_unit_test(no_device_is_a_notice_and_a_device_plays_the_scene))
