// A renderer with a context of its own, in a program that has a GLX or an EGL window. The window is on an Xvfb.
#include "support/pictures.h"

#include <epoxy/gl.h>

#include <GLFW/glfw3.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t server;

static void stop_display(void *unused) {
    (void)unused;
    glfwTerminate();
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
}

static void start_display(void) {
    if (server) return;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    const char *const command[] = {"Xvfb", "-displayfd", text_of("%d", ends[1]), "-screen", "0", "64x64x24", NULL};
    const int failure = posix_spawnp(&server, "Xvfb", NULL, NULL, (char *const *)command, environ);
    close(ends[1]);
    char number[16] = "";
    for (size_t i = 0; i + 1 < sizeof number && read(ends[0], &number[i], 1) == 1 && number[i] != '\n';) i++;
    close(ends[0]);
    if (failure) {
        server = 0;
        print_message("skipped: there is no Xvfb\n");
        skip();
    }
    keep_until_end(NULL, stop_display);
    setenv("DISPLAY", text_of(":%ld", strtol(number, NULL, 10)), 1);
    unsetenv("WAYLAND_DISPLAY");
    setenv("DIORAMA_DEVICE", "gl", 1);
    assert_true(glfwInit());
}

// The clear colour belongs to the host's context, and the pixel to its window.
static void check_host_is_current(void) {
    uint8_t pixel[4] = {0};
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    assert_memory_equal(pixel, ((uint8_t[]){255, 0, 255}), 3);
}

static void render_beside(int context_api, bool renderer_first) {
    start_display();
    dio_error error;
    dio_renderer *renderer = renderer_first ? dio_renderer_create(&error) : NULL;
    glfwWindowHint(GLFW_CONTEXT_CREATION_API, context_api);
    GLFWwindow *window = glfwCreateWindow(32, 32, "host", NULL, NULL);
    assert_non_null(window);
    glfwMakeContextCurrent(window);
    glClearColor(1, 0, 1, 1);
    if (!renderer_first) renderer = dio_renderer_create(&error);
    REQUIRE(renderer, "%s", error.message);
    check_host_is_current();

    dio_scene *scene = scene_of("{'environment': {'color': [0, 1, 0]}, 'post': {'tonemap': 'none'}}");
    dio_image *drawn = dio_render(renderer, scene, &(dio_render_options){.width = 8, .height = 8}, &error);
    REQUIRE(drawn, "%s", error.message);
    assert_memory_equal(dio_image_pixels(drawn), ((uint8_t[]){0, 255, 0, 255}), 4);
    dio_image_destroy(drawn);
    check_host_is_current();

    dio_renderer_destroy(renderer);
    check_host_is_current();
    glfwDestroyWindow(window);
}

TEST(a_glx_context_stays_current) {
    render_beside(GLFW_NATIVE_CONTEXT_API, false);
    render_beside(GLFW_NATIVE_CONTEXT_API, true);
}

TEST(an_egl_context_stays_current) {
    render_beside(GLFW_EGL_CONTEXT_API, false);
    render_beside(GLFW_EGL_CONTEXT_API, true);
}

RUN_TESTS(cmocka_unit_test(a_glx_context_stays_current), cmocka_unit_test(an_egl_context_stays_current))
