// Making an OpenGL device, and what it says when it cannot go on. The first test needs a process that has made none.
#include "support/pictures.h"

#include "device/gl/gl.h"

#include <link.h>
#include <sys/wait.h>
#include <unistd.h>

static int is_driver(struct dl_phdr_info *library, size_t size, void *user) {
    (void)size, (void)user;
    return strstr(library->dlpi_name, "LLVM") || strstr(library->dlpi_name, "mesa") ||
           strstr(library->dlpi_name, "_dri");
}

TEST(asking_for_any_card_loads_no_driver_where_there_is_none) {
    if (access("/dev/dri", F_OK) == 0 || access("/dev/nvidiactl", F_OK) == 0) skip();
    report report = {0};
    assert_null(gl_device_create(GL_ANY_CARD, &report));
    ASSERT_CONTAINS(report.error, "no graphics card");
    assert_false(dl_iterate_phdr(is_driver, NULL));
    device *software = gl_device_create(GL_BEST_DRIVER, &report);
    assert_true(software && device_describe(software)->is_software && dl_iterate_phdr(is_driver, NULL));
    device_enter(software);
    device_destroy(software);
}

TEST(a_card_that_is_not_there_is_an_error) {
    report report = {0};
    assert_null(gl_device_create(99, &report));
    ASSERT_CONTAINS(report.error, "there is no graphics card");
}

// Returns the device's complaint, or the first pixel's red.
static const char *draw_with(const char *fragment) {
    static const char *const files[] = {"lib/common.glsl", "post/tint.glsl"};
    static const shader_texture map = {"tint_map", sizeof(float4), false};
    static const shader_group group = {"Tint", sizeof(float4) + sizeof(texture_binding), sizeof(float4), &map, 1};
    const struct {
        float4 color;
        texture_binding map;
    } inputs = {f4(0.25f, 0, 0, 1), NO_TEXTURE};
    const shader tint = {"tint", {&group}, 1, .glsl = {.fragment = fragment, .files = files, .file_count = 2}};
    report report = {0};
    device *device = gl_device_create(GL_BEST_DRIVER, &report);
    REQUIRE(device, "%s", report.error);
    texture target = {0};
    float4 pixel = {0};
    device_enter(device);
    texture_read(fullscreen_pass(device, &target, FORMAT_RGBA32F, 1, 1, (shader_call){&tint, {&inputs}}), &pixel);
    const bool ok = device_check(device, &report);
    texture_free(&target);
    device_destroy(device);
    return ok ? text_of("%g", pixel.x) : text_of("%s", report.error);
}

#define DECLARATIONS "#line 1 0\nuniform Tint { vec4 color; } tint;\nuniform sampler2D tint_map;\nout vec4 o_color;\n"

TEST(a_drivers_complaint_names_the_shaders_file_and_line) {
    ASSERT_CONTAINS(draw_with(DECLARATIONS "#line 40 1\nvoid main() {\no_color = misspelt;\n}\n"),
                    "post/tint.glsl:41: ");
    ASSERT_CONTAINS(draw_with(DECLARATIONS "#line 40 1\nvoid main() {\n\no_color = ;\n}\n"), "post/tint.glsl:42: ");
}

TEST(a_sampler_with_no_texture_may_stay_active) {
    assert_string_equal(draw_with(DECLARATIONS "void main() { o_color = tint.color.a < 0.0 ? "
                                               "textureLod(tint_map, vec2(0.0), 0.0) : tint.color; }\n"),
                        "0.25");
}

// Returns the exit status: 0 if each use of OpenGL fails with the reason.
static int use_after_fork(dio_scene *scene) {
    enum { PATIENCE_SECONDS = 20 };
    alarm(PATIENCE_SECONDS);
    dio_error error;
    if (dio_render(shared_renderer(), scene, &(dio_render_options){.width = 8, .height = 8}, &error)) return 1;
    if (!strstr(error.message, "after fork()")) return 2;
    dio_renderer_destroy(shared_renderer());
    return !dio_renderer_create(&error) && strstr(error.message, "after fork()") ? 0 : 3;
}

TEST(a_forked_child_gets_an_error_and_its_parent_goes_on) {
    setenv("DIORAMA_DEVICE", "gl", 1);
    dio_scene *scene = scene_of("{'objects': [{'type': 'cube'}]}");
    const picture before = picture_of(scene, DIO_CHANNEL_COLOR, 8, 8);
    const pid_t child = fork();
    if (child == 0) _exit(use_after_fork(scene));
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(same_pixels(before, picture_of(scene, DIO_CHANNEL_COLOR, 8, 8)));
}

RUN_TESTS(cmocka_unit_test(asking_for_any_card_loads_no_driver_where_there_is_none),
          cmocka_unit_test(a_card_that_is_not_there_is_an_error),
          cmocka_unit_test(a_drivers_complaint_names_the_shaders_file_and_line),
          cmocka_unit_test(a_sampler_with_no_texture_may_stay_active),
          cmocka_unit_test(a_forked_child_gets_an_error_and_its_parent_goes_on))
