#include <diorama/diorama.h>
#include <stdio.h>

int main(void) {
    dio_error error;
    dio_scene *scene = dio_scene_load("island", NULL, &error);
    dio_renderer *renderer = scene ? dio_renderer_create(&error) : NULL;
    dio_image *image = renderer ? dio_render(renderer, scene, NULL, &error) : NULL;
    bool saved = image && dio_image_save(image, "island.png", &error);
    if (!saved) fprintf(stderr, "%s\n", error.message);
    dio_image_destroy(image);
    dio_renderer_destroy(renderer);
    dio_scene_destroy(scene);
    return saved ? 0 : 1;
}
