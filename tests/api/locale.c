// A host program's decimal comma must change nothing that the library reads, writes or says.
#include "support/support.h"

#include <diorama/diorama.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static void use_decimal_comma(void) {
    const char *source = scratch_text("comma.txt", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\n"
                                                   "grouping 3;3\nEND LC_NUMERIC\n");
    const char *arguments[] = {"localedef", "--quiet", "-c", "-i", source, scratch_path("locales/comma"), NULL};
    pid_t child = 0;
    if (posix_spawnp(&child, arguments[0], NULL, NULL, (char *const *)arguments, environ) == 0) waitpid(child, NULL, 0);
    setenv("LOCPATH", scratch_path("locales"), 1);
    REQUIRE(setlocale(LC_NUMERIC, "comma"), "localedef made no locale; is the package `locales` installed?");
    unsetenv("LOCPATH");
}

static const char SCENE[] =
    "{\"environment\": {\"color\": [0.25, 0.5, 0.75]}, \"fog\": 0.015, \"post\": {\"bloom\": 0.05},"
    " \"objects\": [{\"type\": \"sun\"}, {\"type\": \"model\", \"file\": \"%s\"},"
    " {\"type\": \"cube\", \"name\": \"box\", \"size\": 1.25, \"material\": {\"roughness\": 0.35}}]}";

// Everything that a session gives back, as one text. The picture goes to `picture`.
static const char *transcript(char *picture) {
    dio_error error;
    const char *model = scratch_text("leaf.obj", "v 0.5 1.25 0\nv 2.5 1.25 0\nv 0.5 3.75e0 0\nf 1 2 3\n");
    dio_load_options options = {.overrides = (const char *[]){"camera.fov=32.5"}, .override_count = 1};
    dio_scene *scene = dio_scene_create(text_of(SCENE, model), &options, &error);
    REQUIRE(scene, "%s", error.message);
    text_builder said = {0};
    assert_true(dio_scene_set_numbers(scene, "objects.box.position", (float[]){0.5f, 1234.5f / 1000, 0}, 3, &error));
    assert_true(dio_scene_set_time(scene, 0.25, &error) && dio_scene_press(scene, "w", &error));
    text_append(&said, "%s\n", dio_scene_get(scene, "objects.box.position", &error));
    text_append(&said, "%s\n", dio_scene_get(scene, "fog.density", &error));
    text_append(&said, "%s\n", dio_scene_describe(scene));
    assert_false(dio_scene_set_time(scene, -1.5, &error));
    text_append(&said, "%s\n", error.message);
    assert_false(dio_scene_set(scene, "camera", "{\"near\": 2.5, \"far\": 1.5}", &error));
    text_append(&said, "%s\n", error.message);
    assert_true(dio_scene_save_inputs(scene, scratch_path("inputs.json"), &error));
    const char *exports[] = {"out.json", "out.obj", "out.glb"},
               *texts[] = {"out.json", "out.obj", "out.mtl", "inputs.json"};
    for (size_t i = 0; i < COUNT_OF(exports); i++) assert_true(dio_scene_export(scene, scratch_path(exports[i]), NULL));
    for (size_t i = 0; i < COUNT_OF(texts); i++) text_append(&said, "%s\n", file_text(scratch_path(texts[i])));
    enum { GLB_HEADER = 20 };
    text_append(&said, "%s\n", file_text(scratch_path("out.glb")) + GLB_HEADER);
    text_append(&said, "%s\n", (char *)keep_until_end(dio_schema(), free));

    dio_renderer *renderer = dio_renderer_create(&error);
    dio_image *image = dio_render(renderer, scene, &(dio_render_options){.width = 32, .height = 18}, &error);
    REQUIRE(image, "%s", error.message);
    memcpy(picture, dio_image_pixels(image), 32 * 18 * 4);
    dio_image_destroy(image);
    dio_renderer_destroy(renderer);
    dio_scene_destroy(scene);
    return keep_until_end(said.items, free);
}

TEST(a_decimal_comma_changes_nothing) {
    static char plain_picture[32 * 18 * 4], comma_picture[sizeof plain_picture];
    const char *plain = transcript(plain_picture);
    ASSERT_CONTAINS(plain, "the time -1.5 is");
    ASSERT_CONTAINS(plain, "(1.5) must be beyond");
    use_decimal_comma();
    assert_string_equal(transcript(comma_picture), plain);
    assert_memory_equal(comma_picture, plain_picture, sizeof plain_picture);

    // Shaders' defines are written by these two.
    assert_string_equal(keep_until_end(format_text("%g", 0.5), free), "0.5");
    text_builder defines = {0};
    text_append(&defines, "%.2f", 0.5);
    assert_string_equal(keep_until_end(defines.items, free), "0.50");

    char hosts[8];
    snprintf(hosts, sizeof hosts, "%.1f", 0.5);
    assert_string_equal(hosts, "0,5");
}

RUN_TESTS(cmocka_unit_test(a_decimal_comma_changes_nothing))
