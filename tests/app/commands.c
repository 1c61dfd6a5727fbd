// The program as a user meets it: flags, files, messages and exit statuses.
#include "folders.h"
#include "support/pictures.h"
#include "support/program.h"

#include <sys/resource.h>

static const char NO_OPENGL[] = "__EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent.json";

static const char *sliding_tile(void) {
    return scratch_json(
        "tile.json",
        "{'environment': {'background': 'transparent'}, 'post': {'tonemap': 'none', 'antialias': 'none'},"
        "'camera': {'position': [0, 3, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': 2}, 'objects': ["
        "{'type': 'plane', 'name': 'tile', 'position': {'keys': [[0, [-1.5, 0, -0.5]], [3, [1.5, 0, -0.5]]]},"
        "'material': {'unlit': true, 'base_color': [1, 0.5, 0]}}]}");
}

static picture read_npy(const char *name, dio_channel channel, const char *type, const char *shape) {
    const char *file = file_text(scratch_path(name)), *header = file + 10;
    ASSERT_CONTAINS(header, type);
    ASSERT_CONTAINS(header, shape);
    return (picture){4, 2, channel, strchr(header, '\n') + 1};
}

static void release_json(void *value) { json_object_put(value); }

static json_object *printed_json(outcome run) {
    ASSERT_STATUS(run, 0);
    json_object *printed = json_tokener_parse(run.output);
    REQUIRE(printed, "not JSON: %s", run.output);
    return keep_until_end(printed, release_json);
}

TEST(help_and_version_go_to_standard_output) {
    outcome help = DIORAMA("--help");
    ASSERT_STATUS(help, 0);
    static const char *const words[] = {"render", "info",     "bench", "--size", "--quality",
                                        "--time", "--frames", "-D",    "--env",  "--strict"};
    for (size_t i = 0; i < COUNT_OF(words); i++) ASSERT_CONTAINS(help.output, words[i]);
    outcome about_render = DIORAMA("render", "--help");
    ASSERT_CONTAINS(about_render.output, "--depth");
    assert_string_equal(DIORAMA("--version").output,
                        text_of("diorama %d.%d.%d\n", DIO_VERSION_MAJOR, DIO_VERSION_MINOR, DIO_VERSION_PATCH));
}

TEST(wrong_usage_gives_status_2_and_names_the_mistake) {
    static const char *const cases[][3] = {{"--size", "64", "64"},         {"--size", "0x4", "0x4"},
                                           {"--quality", "best", "best"},  {"--time", "soon", "soon"},
                                           {"--time", "nan", "nan"},       {"--frames", "5:5", "5:5"},
                                           {"--frames", "0:2", "{frame}"}, {"--fps", "0", "--fps"},
                                           {"-D", "fov", "PATH=VALUE"},    {"--colour", "red", "--colour"},
                                           {"-o", "out.tiff", ".png"},     {"--depth", "d.jpg", ".npy"},
                                           {"--size", NULL, "--size"},     {"second.json", NULL, "second.json"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome run = DIORAMA("render", sliding_tile(), "-o", scratch_path("usage/out.png"), cases[i][0], cases[i][1]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.errors, cases[i][2]);
        assert_string_equal(run.output, "");
    }
    ASSERT_STATUS(DIORAMA("render", sliding_tile()), 2);
    ASSERT_STATUS(DIORAMA("info"), 2);
    assert_int_equal(files_in("usage"), 0);
}

TEST(npy_outputs_have_their_types_shapes_and_top_row_first) {
    outcome run =
        DIORAMA("render", sliding_tile(), "--size", "4x2", "--time", "1", "-o", scratch_path("light.npy"), "--depth",
                scratch_path("depth.npy"), "--normal", scratch_path("normal.npy"), "--id", scratch_path("id.npy"));
    ASSERT_STATUS(run, 0);
    assert_string_equal(run.output, "");
    picture radiance = read_npy("light.npy", DIO_CHANNEL_RADIANCE, "<f4", "(2, 4, 4)"),
            depth = read_npy("depth.npy", DIO_CHANNEL_DEPTH, "<f4", "(2, 4)"),
            normals = read_npy("normal.npy", DIO_CHANNEL_NORMAL, "<f4", "(2, 4, 3)"),
            ids = read_npy("id.npy", DIO_CHANNEL_ID, "<u4", "(2, 4)");
    EACH_PIXEL(x, y, radiance) {
        float covered = x == 1 && y == 0;
        ASSERT_NEAR3(pixel_at(radiance, x, y).xyz, f3(covered, covered / 2, 0), 1e-6);
        ASSERT_NEAR(pixel_at(depth, x, y).x, 3 * covered, 1e-6);
        ASSERT_NEAR3(pixel_at(normals, x, y).xyz, f3(0, covered, 0), 1e-6);
        ASSERT_NEAR(pixel_at(ids, x, y).x, covered, 0);
    }
}

TEST(the_suffix_chooses_the_format) {
    static const char *const names[] = {"a b;$x%s.png", "big.JPG", "linear.exr"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ASSERT_STATUS(DIORAMA("render", sliding_tile(), "--size", "128x64", "-o", scratch_path(names[i])), 0);
        picture written = read_picture(scratch_path(names[i]), DIO_CHANNEL_COLOR);
        ASSERT_NEAR3(pixel_at(written, 16, 16).xyz, f3(255, 188, 0), 3);
        ASSERT_NEAR(pixel_at(written, 100, 16).w, i == 1 ? 255 : 0, 0);
    }
}

TEST(a_sequence_numbers_its_frames_and_each_equals_the_frame_alone) {
    ASSERT_STATUS(DIORAMA("render", sliding_tile(), "--size", "4x2", "--frames", "2:5", "--fps", "2", "-o",
                          scratch_path("film/{frame:3}.png")),
                  0);
    assert_int_equal(files_in("film"), 3);
    ASSERT_STATUS(DIORAMA("render", sliding_tile(), "--size", "4x2", "--time", "2", "-o", scratch_path("alone.png")),
                  0);
    picture last = read_picture(scratch_path("film/004.png"), DIO_CHANNEL_COLOR);
    assert_true(same_pixels(last, read_picture(scratch_path("alone.png"), DIO_CHANNEL_COLOR)));
    ASSERT_NEAR(pixel_at(last, 2, 0).w, 255, 0);
}

TEST(env_replaces_the_scenes_own_environment) {
    const char *sky =
        scratch_picture("sky.exr", (picture){2, 1, DIO_CHANNEL_RADIANCE, (const float[]){1, 2, 3, 1, 1, 2, 3, 1}});
    const char *input = scratch_json("grey.json", "{'environment': {'color': 0.5}}"), *output = scratch_path("env.exr");
    ASSERT_STATUS(DIORAMA("render", input, "--strict", "--env", sky, "-D", "environment.intensity=2", "--size", "2x2",
                          "-o", output),
                  0);
    ASSERT_NEAR3(mean_pixel(read_picture(output, DIO_CHANNEL_RADIANCE)).xyz, f3(2, 4, 6), 0.05);
}

TEST(info_describes_the_scene_at_a_time_without_opengl) {
    json_object *info = printed_json(
        run_program(NO_OPENGL, (const char *const[]){"info", sliding_tile(), "--json", "--time", "2", NULL}));
    ASSERT_NEAR(number_at(info, "triangles"), 2, 0);
    ASSERT_NEAR3(vector_at(json_member(info, "bounds"), "max"), f3(1, 0, 0), 1e-6);
    ASSERT_NEAR3(vector_at(info_object(info, "tile"), "position"), f3(0.5f, 0, -0.5f), 1e-6);
    ASSERT_NEAR(number_at(info_object(info, "tile"), "id"), 1, 0);
    outcome plain = DIORAMA("info", sliding_tile());
    ASSERT_CONTAINS(plain.output, "tile");
}

TEST(bench_reports_a_median_and_its_passes) {
    json_object *result = printed_json(DIORAMA("bench", sliding_tile(), "--json", "--size", "32x32"));
    assert_true(number_at(result, "median_ms") > 0);
    ASSERT_NEAR(number_at(result, "frames"), 16, 0);
    assert_true(json_object_object_length(json_member(result, "passes")) > 1);
}

TEST(bad_input_gives_status_1_and_leaves_the_output_alone) {
    const char *inputs[] = {scratch_path("absent.glb"),
                            scratch_text("cut.json", "{\"objects\": ["),
                            scratch_text("cut.glb", "glTF"),
                            scratch_text("empty.gltf", ""),
                            scratch_text("wrong.obj", "v 0 0 0\nf 1 2 3\n"),
                            scratch_path("folder/"),
                            "nowhere-land"};
    const char *output = scratch_text("kept/out.png", "the old picture");
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        outcome run = DIORAMA("render", inputs[i], "-o", output);
        ASSERT_STATUS(run, 1);
        ASSERT_CONTAINS(run.errors, inputs[i]);
    }
    assert_string_equal(file_text(output), "the old picture");
    assert_int_equal(files_in("kept"), 1);
}

TEST(strict_turns_a_warning_into_an_error) {
    const char *input =
        scratch_json("loose.json", "{'objects': [{'type': 'cube', 'material': {'base_color_map': 'absent.png'}}]}");
    outcome run = DIORAMA("info", input);
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.errors, "warning");
    ASSERT_CONTAINS(run.errors, "absent.png");
    ASSERT_STATUS(DIORAMA("info", input, "--strict"), 1);
}

TEST(a_write_that_fails_halfway_leaves_no_file) {
    const char *input = sliding_tile(), *output = scratch_path("full/out.npy");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 22, usual.rlim_max});
    outcome run = DIORAMA("render", input, "--size", "600x600", "-o", output);
    setrlimit(RLIMIT_FSIZE, &usual);
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, output);
    assert_int_equal(files_in("full"), 0);
}

TEST(with_no_opengl_the_cpu_draws_unless_opengl_is_asked_for) {
    outcome run = run_program(NO_OPENGL, (const char *const[]){"bench", sliding_tile(), "--device", "auto", "--threads",
                                                               "3", "--size", "8x8", "--json", NULL});
    ASSERT_CONTAINS(run.output, "\"device\": \"cpu\"");
    ASSERT_CONTAINS(run.output, "3 threads");
    run = DIORAMA("render", sliding_tile(), "--device", "gl:one", "-o", scratch_path("dark/out.png"));
    ASSERT_CONTAINS(run.errors, "\"gl:one\", but must be auto, cpu, gl or gl:N");
    run = run_program(NO_OPENGL, (const char *const[]){"render", sliding_tile(), "--device", "gl", "-o",
                                                       scratch_path("dark/out.png"), NULL});
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, DIORAMA_GL ? "libegl-mesa0" : "no OpenGL");
    assert_int_equal(files_in("dark"), 0);
}

RUN_TESTS(cmocka_unit_test(help_and_version_go_to_standard_output),
          cmocka_unit_test(wrong_usage_gives_status_2_and_names_the_mistake),
          cmocka_unit_test(npy_outputs_have_their_types_shapes_and_top_row_first),
          cmocka_unit_test(the_suffix_chooses_the_format),
          cmocka_unit_test(a_sequence_numbers_its_frames_and_each_equals_the_frame_alone),
          cmocka_unit_test(env_replaces_the_scenes_own_environment),
          cmocka_unit_test(info_describes_the_scene_at_a_time_without_opengl),
          cmocka_unit_test(bench_reports_a_median_and_its_passes),
          cmocka_unit_test(bad_input_gives_status_1_and_leaves_the_output_alone),
          cmocka_unit_test(strict_turns_a_warning_into_an_error),
          cmocka_unit_test(a_write_that_fails_halfway_leaves_no_file),
          cmocka_unit_test(with_no_opengl_the_cpu_draws_unless_opengl_is_asked_for))
