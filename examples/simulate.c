// Steps a simulation with keys and commands, and reads its state. It needs no OpenGL.
#include <diorama/diorama.h>
#include <stdio.h>

static bool drive(dio_scene *scene, dio_error *error) {
    if (!dio_scene_press(scene, "up", error)) return false;
    for (int second = 1; second <= 6; second++) {
        if (second == 4 && !dio_scene_release(scene, "up", error)) return false;
        if (second == 6 && !dio_scene_send(scene, "reset", "car", error)) return false;
        if (!dio_scene_set_time(scene, second, error)) return false;
        dio_object car;
        dio_scene_object(scene, dio_scene_find(scene, "car"), &car);
        printf("%d s: %.1f m\n", second, car.position[2]);
    }
    return true;
}

int main(void) {
    dio_error error;
    dio_scene *scene = dio_scene_create(NULL, NULL, &error);
    bool ok = scene && dio_scene_add(scene, NULL, "{\"type\": \"plane\", \"size\": 1000}", &error) &&
              dio_scene_add(scene, NULL, "{\"type\": \"vehicle\", \"name\": \"car\"}", &error) && drive(scene, &error);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    dio_scene_destroy(scene);
    return ok ? 0 : 1;
}
