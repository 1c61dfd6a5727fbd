// A tiny game: drive through the five balls with the arrow keys.
// With any argument it plays itself, by holding the up arrow, and fails if that collects nothing.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <diorama/diorama.h>
#include <math.h>
#include <stdio.h>

static const char SCENE[] =
    "{\"environment\": {\"sky\": {}}, \"camera\": {\"follow\": \"car\"},"
    " \"materials\": {\"gold\": {\"base_color\": \"#ffc030\", \"emissive\": [0.5, 0.25, 0]}},"
    " \"objects\": [{\"type\": \"sun\"}, {\"type\": \"vehicle\", \"name\": \"car\"},"
    "               {\"type\": \"plane\", \"size\": 400, \"material\": {\"texture\": \"asphalt\"}}]}";

enum { BALLS = 5 };
static const struct {
    const char *name;
    int x, z;
} balls[BALLS] = {{"a", 0, 10}, {"b", 4, 30}, {"c", -6, 50}, {"d", -25, 60}, {"e", -35, 35}};

static const struct {
    int code;
    const char *name;
} keys[] = {{GLFW_KEY_UP, "up"}, {GLFW_KEY_DOWN, "down"}, {GLFW_KEY_LEFT, "left"}, {GLFW_KEY_RIGHT, "right"}};

static void on_key(GLFWwindow *window, int code, int scancode, int action, int modifiers) {
    (void)scancode, (void)modifiers;
    dio_scene *scene = glfwGetWindowUserPointer(window);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (code == keys[i].code && action == GLFW_PRESS) dio_scene_press(scene, keys[i].name, NULL);
        if (code == keys[i].code && action == GLFW_RELEASE) dio_scene_release(scene, keys[i].name, NULL);
    }
}

static bool add_balls(dio_scene *scene, dio_error *error) {
    for (int i = 0; i < BALLS; i++) {
        char json[200];
        snprintf(json, sizeof json,
                 "{\"type\": \"sphere\", \"name\": \"%s\", \"position\": [%d, 1, %d], \"material\": \"gold\","
                 " \"collide\": false}",
                 balls[i].name, balls[i].x, balls[i].z);
        if (!dio_scene_add(scene, NULL, json, error)) return false;
    }
    return true;
}

// Returns how many the car has just reached.
static int collect(dio_scene *scene) {
    dio_object car;
    dio_scene_object(scene, dio_scene_find(scene, "car"), &car);
    int collected = 0;
    for (int i = 0; i < BALLS; i++)
        if (hypotf(car.position[0] - (float)balls[i].x, car.position[2] - (float)balls[i].z) < 2)
            collected += dio_scene_remove(scene, balls[i].name, NULL);
    return collected;
}

static bool play(GLFWwindow *window, dio_renderer *renderer, dio_scene *scene, bool alone, dio_error *error) {
    glfwSetWindowUserPointer(window, scene);
    glfwSetKeyCallback(window, on_key);
    if (alone && !dio_scene_press(scene, "up", error)) return false;
    glfwSetTime(0);
    int score = 0;
    for (int frame = 0; score < BALLS && !glfwWindowShouldClose(window) && !(alone && frame > 30); frame++) {
        if (!dio_scene_set_time(scene, alone ? frame / 10.0 : glfwGetTime(), error)) return false;
        score += collect(scene);
        dio_draw_options options = {.quality = DIO_QUALITY_LOW};
        glfwGetFramebufferSize(window, &options.width, &options.height);
        if (!dio_draw(renderer, scene, &options, error) ||
            !dio_present(renderer, options.width, options.height, NULL, 0, error))
            return false;
        glfwSwapBuffers(window);
        glfwPollEvents();
    }
    printf("%d of %d in %.1f seconds\n", score, BALLS, dio_scene_time(scene));
    *error = (dio_error){"it collected nothing"};
    return !alone || score > 0;
}

int main(int count, char **arguments) {
    (void)arguments;
    dio_error error = {"cannot open a window"};
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(640, 360, "Drive through the balls", NULL, NULL);
    glfwMakeContextCurrent(window);
    dio_renderer *renderer = window ? dio_renderer_create_in_context(&error) : NULL;
    dio_scene *scene = renderer ? dio_scene_create(SCENE, NULL, &error) : NULL;
    bool ok = scene && add_balls(scene, &error) && play(window, renderer, scene, count > 1, &error);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    dio_scene_destroy(scene);
    dio_renderer_destroy(renderer);
    glfwTerminate();
    return ok ? 0 : 1;
}
