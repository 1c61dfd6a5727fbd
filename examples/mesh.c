// Builds a scene in code, with a rippled sheet made from arrays, and draws it to mesh.png.
#include <diorama/diorama.h>
#include <math.h>
#include <stdio.h>

enum { SIDE = 96, VERTICES = SIDE * SIDE, INDICES = (SIDE - 1) * (SIDE - 1) * 6 };

static float positions[VERTICES][3], colors[VERTICES][3];
static uint32_t indices[INDICES];

static dio_mesh make_ripples(void) {
    uint32_t *next = indices;
    for (uint32_t i = 0; i < VERTICES; i++) {
        uint32_t row = i / SIDE, column = i % SIDE;
        float x = (float)column / (SIDE - 1) * 4 - 2, z = (float)row / (SIDE - 1) * 4 - 2;
        float wave = cosf(7 * hypotf(x, z)) * expf(-hypotf(x, z));
        positions[i][0] = x, positions[i][1] = 0.4f * wave, positions[i][2] = z;
        colors[i][0] = 0.35f + 0.5f * wave, colors[i][1] = 0.35f, colors[i][2] = 0.55f - 0.5f * wave;
        if (row == SIDE - 1 || column == SIDE - 1) continue;
        const uint32_t corners[] = {i, i + SIDE, i + 1, i + 1, i + SIDE, i + SIDE + 1};
        for (int k = 0; k < 6; k++) *next++ = corners[k];
    }
    return (dio_mesh){.vertex_count = VERTICES,
                      .positions = positions[0],
                      .colors = colors[0],
                      .indices = indices,
                      .index_count = INDICES};
}

int main(void) {
    dio_error error;
    dio_mesh ripples = make_ripples();
    dio_scene *scene = dio_scene_create("{\"environment\": {\"studio\": true}}", NULL, &error);
    bool built = scene && dio_scene_add_mesh(scene, NULL, "{\"name\": \"sheet\"}", &ripples, &error) &&
                 dio_scene_add(scene, "sheet", "{\"type\": \"sphere\", \"name\": \"ball\", \"radius\": 0.2}", &error) &&
                 dio_scene_set_numbers(scene, "objects.ball.position", (float[]){0, 0.8f, 0}, 3, &error) &&
                 dio_scene_set(scene, "objects.ball.material.base_color", "#e8b040", &error);
    dio_renderer *renderer = built ? dio_renderer_create(&error) : NULL;
    dio_render_options options = {.width = 640, .height = 360};
    dio_image *image = renderer ? dio_render(renderer, scene, &options, &error) : NULL;
    bool saved = image && dio_image_save(image, "mesh.png", &error);
    if (!saved) fprintf(stderr, "%s\n", error.message);
    dio_image_destroy(image);
    dio_renderer_destroy(renderer);
    dio_scene_destroy(scene);
    return saved ? 0 : 1;
}
