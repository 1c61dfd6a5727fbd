// Point clouds, and models that lie on their backs.
#include "support/pictures.h"
#include "support/program.h"

#include "base/random.h"

/// Looks down at the square from -1 to 1, at 50 pixels a metre in a picture of 100.
#define FROM_ABOVE "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0], 'orthographic': 2}"

static int covered_pixels(picture ids) {
    int count = 0;
    EACH_PIXEL(x, y, ids) count += pixel_at(ids, x, y).x != 0;
    return count;
}

TEST(a_point_is_a_disc_of_its_size_and_colour) {
    scratch_text("dot.obj", "v 0 0 1 1 0 0\n");
    dio_scene *scene =
        scene_of("{" FROM_ABOVE ", 'objects': [{'type': 'model', 'file': 'dot.obj', 'point_size': 0.8}]}");
    ASSERT_NEAR(covered_pixels(picture_of(scene, DIO_CHANNEL_ID, 100, 100)), PI * 20 * 20, 20);
    ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_DEPTH, 100, 100)).x, 4, 1e-4);
    ASSERT_NEAR3(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 100, 100)).xyz, f3(1, 0, 0), 1e-3);
    ASSERT_NEAR(number_at(info_of(scene), "points"), 1, 0);

    scene = scene_of("{'camera': {'position': [0, 0, 3], 'target': [0, 0, 0], 'fov': 90},"
                     " 'objects': [{'type': 'model', 'file': 'dot.obj', 'point_size': 0.8}]}");
    ASSERT_NEAR(covered_pixels(picture_of(scene, DIO_CHANNEL_ID, 100, 100)), PI * 10 * 10, 12);
}

TEST(points_close_the_surface_that_they_sample_at_any_scale) {
    random_stream random = random_start(1, 0);
    text_builder cloud = {0};
    for (int i = 0; i < 10000; i++) {
        uint32_t x = random_below(&random, 10000), y = random_below(&random, 10000);
        text_append(&cloud, "v %d %d 0\n", (int)x - 5000, (int)y - 5000);
    }
    scratch_text("square.obj", cloud.items);
    free(cloud.items);
    dio_scene *scene =
        scene_of("{" FROM_ABOVE ", 'objects': [{'type': 'model', 'file': 'square.obj', 'scale': 1e-4}]}");
    ASSERT_NEAR(covered_pixels(picture_of(scene, DIO_CHANNEL_ID, 600, 600)) / (300.0 * 300), 1, 0.04);
}

TEST(points_with_normals_are_lit_from_either_side) {
    for (int side = -1; side <= 1; side += 2) {
        const char *name = text_of("lit%d.obj", side);
        scratch_text(name, text_of("v 0 0 0 1 1 1\nvn 0 %d %d\n", 3 * side, 4 * side));
        dio_scene *scene = scene_of("{" FROM_ABOVE ", 'objects': [{'type': 'sun', 'direction': [0, 0, -1], 'intensity':"
                                    " 3.14159}, {'type': 'model', 'file': '%s', 'point_size': 1}]}",
                                    name);
        ASSERT_NEAR(centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 20, 20)).x, 0.8, 0.04);
    }
}

TEST(z_up_stands_a_model_up) {
    const char *path = scratch_text("lying.obj", "v 0 0 0\nv 1 2 0\nv 0 0 3\nf 1 2 3\n");
    outcome run = DIORAMA("info", path, "--up", "Z", "--json");
    ASSERT_STATUS(run, 0);
    json_object *info = json_tokener_parse(run.output);
    ASSERT_NEAR3(vector_at(json_member(info, "bounds"), "min"), f3(0, 0, -2), 1e-5);
    ASSERT_NEAR3(vector_at(json_member(info, "bounds"), "max"), f3(1, 3, 0), 1e-5);
    json_object_put(info);
    ASSERT_STATUS(DIORAMA("info", path, "--up", "x"), 2);

    dio_scene *both = scene_of("{'objects': [{'type': 'model', 'file': 'lying.obj', 'up': 'z'},"
                               " {'type': 'model', 'file': 'lying.obj'}]}");
    ASSERT_NEAR3(vector_at(json_member(info_of(both), "bounds"), "max"), f3(1, 3, 3), 1e-5);
}

RUN_TESTS(cmocka_unit_test(a_point_is_a_disc_of_its_size_and_colour),
          cmocka_unit_test(points_close_the_surface_that_they_sample_at_any_scale),
          cmocka_unit_test(points_with_normals_are_lit_from_either_side), cmocka_unit_test(z_up_stands_a_model_up))
