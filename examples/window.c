// Plays a scene in a GLFW window of your own. Usage: example_window [INPUT [SECONDS]]
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <diorama/diorama.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool play(GLFWwindow *window, dio_renderer *renderer, dio_scene *scene, double seconds, dio_error *error) {
    glfwSetTime(0);
    do {
        dio_draw_options options = {.quality = DIO_QUALITY_LOW};
        glfwGetFramebufferSize(window, &options.width, &options.height);
        if (!dio_scene_set_time(scene, glfwGetTime(), error) || !dio_draw(renderer, scene, &options, error) ||
            !dio_present(renderer, options.width, options.height, NULL, 0, error))
            return false;
        glfwSwapBuffers(window);
        glfwPollEvents();
    } while (!glfwWindowShouldClose(window) && glfwGetTime() < seconds);
    return true;
}

int main(int count, char **arguments) {
    dio_error error = {"cannot open a window"};
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(640, 360, "Diorama", NULL, NULL);
    glfwMakeContextCurrent(window);
    dio_renderer *renderer = window ? dio_renderer_create_in_context(&error) : NULL;
    dio_scene *scene = renderer ? dio_scene_load(count > 1 ? arguments[1] : "lagoon", NULL, &error) : NULL;
    bool ok = scene && play(window, renderer, scene, count > 2 ? strtod(arguments[2], NULL) : INFINITY, &error);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    dio_scene_destroy(scene);
    dio_renderer_destroy(renderer);
    glfwTerminate();
    return ok ? 0 : 1;
}
