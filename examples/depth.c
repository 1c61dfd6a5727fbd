// Renders depth to memory, and checks the middle pixel against a ray cast. Usage: example_depth [INPUT]
#include <diorama/diorama.h>
#include <math.h>
#include <stdio.h>

static bool compare(const dio_scene *scene, const dio_image *image) {
    int width = dio_image_width(image), height = dio_image_height(image);
    const float *depths = dio_image_pixels(image);
    float depth = depths[height / 2 * width + width / 2];

    dio_camera camera = dio_scene_camera(scene, (float)width / (float)height);
    const float *eye = &camera.pose[12], forward[] = {-camera.pose[8], -camera.pose[9], -camera.pose[10]};
    dio_hit hit = {0};
    dio_object object = {.type = "sky"};
    if (dio_scene_raycast(scene, eye, forward, &hit)) dio_scene_object(scene, hit.id, &object);
    printf("The pixel says %.3f m, and the ray meets a %s at %.3f m\n", depth, object.type, hit.distance);
    return fabsf(depth - hit.distance) <= 0.01f * depth;
}

int main(int count, char **arguments) {
    dio_error error = {"they differ"};
    dio_scene *scene = dio_scene_load(count > 1 ? arguments[1] : "still-life", NULL, &error);
    dio_renderer *renderer = scene ? dio_renderer_create(&error) : NULL;
    dio_render_options options = {.width = 161, .height = 91, .channel = DIO_CHANNEL_DEPTH};
    dio_image *image = renderer ? dio_render(renderer, scene, &options, &error) : NULL;
    bool ok = image && compare(scene, image);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    dio_image_destroy(image);
    dio_renderer_destroy(renderer);
    dio_scene_destroy(scene);
    return ok ? 0 : 1;
}
