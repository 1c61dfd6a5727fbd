// Occlusion culling must not change a pixel.
#include "support/sight.h"

#define WALL "{'type': 'cube', 'size': [4, 4, 0.1], 'position': [%f, 1, 31], 'material': {'base_color': [0, 1, 0]}}"

// Depth is drawn with nothing culled, so it tells which pixels must show one of the red cubes behind the walls.
TEST(what_shows_between_walls_is_drawn_and_the_rest_is_not) {
    for (int seed = 0; seed < 3; seed++) {
        dio_scene *scene = scene_of(
            "{'seed': %d, 'environment': {'color': 1}, 'camera': {'position': [%d, 1.5, 34], 'target': [0, 1, 0]},"
            "'objects': [{'type': 'scatter', 'size': 60, 'density': 2, 'tilt': 40, 'children': ["
            "{'type': 'cube', 'size': 0.5, 'material': {'base_color': [1, 0, 0]}}]}," WALL "," WALL "]}",
            seed, seed, seed - 2.0, seed + 2.3);
        picture depth = picture_of(scene, DIO_CHANNEL_DEPTH, 203, 111);
        picture drawn = picture_of(scene, DIO_CHANNEL_RADIANCE, 203, 111);
        if (renderer_device(shared_renderer()->core)->shares_memory)
            assert_true(renderer_statistics(shared_renderer()->core)->occluded_draws > 1000);
        int cubes = 0;
        EACH_PIXEL(x, y, drawn) {
            float distance = pixel_at(depth, x, y).x;
            bool cube = distance > 0 && isfinite(distance) && point_seen(scene, depth, x, y).z < 30.8f;
            assert_int_equal(pixel_at(drawn, x, y).x > pixel_at(drawn, x, y).y + 0.02f, cube);
            cubes += cube;
        }
        assert_true(cubes > 200);
    }
}

RUN_TESTS(cmocka_unit_test(what_shows_between_walls_is_drawn_and_the_rest_is_not))
