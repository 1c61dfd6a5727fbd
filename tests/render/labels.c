// Calibrated cameras, instance and part masks, albedo and labels, against geometry.
#include "support/sight.h"

#include "base/json.h"

static void release_json(void *value) { json_object_put(value); }

static json_object *labels_with(dio_scene *world, dio_render_options options) {
    char *text = NULL;
    dio_error error;
    REQUIRE(dio_render_into(shared_renderer(), world, &options, NULL, 0, &text, &error), "%s", error.message);
    json_object *labels = json_tokener_parse(text);
    free(text);
    return keep_until_end(labels, release_json);
}

static json_object *instances_of(dio_scene *world, int width, int height) {
    return json_member(labels_with(world, (dio_render_options){.width = width, .height = height}), "instances");
}

static json_object *nth(json_object *list, int index) { return json_object_array_get_idx(list, (size_t)index); }

static float cell(json_object *rows, int row, int column) {
    return (float)json_object_get_double(nth(nth(rows, row), column));
}

static float3 column_of(json_object *rows, int column) {
    return f3(cell(rows, 0, column), cell(rows, 1, column), cell(rows, 2, column));
}

// It stands at (1, 2, 3) and looks along +X, with the picture's right along +Z.
#define CALIBRATED                                                                                  \
    "'camera': {'pose': [[0, 0, 1, 1], [0, -1, 0, 2], [1, 0, 0, 3], [0, 0, 0, 1]], 'intrinsics': {" \
    "'fx': 100, 'fy': 80, 'cx': 19.5, 'cy': 30.5, 'width': 64, 'height': 48}}"

TEST(a_calibrated_camera_projects_as_opencv_does_at_any_size) {
    // Its near face is 10 m ahead, from 1 m to 3 m to the right and from 2 m above to 1 m below.
    dio_scene *world =
        scene_of("{" CALIBRATED ", 'objects': [{'type': 'cube', 'size': [1e-4, 3, 2], 'position': [11, 2.5, 5]}]}");
    for (int scale = 0; scale <= 3; scale++) {
        const dio_render_options options = {.width = 64 * scale, .height = 48 * scale, .channel = DIO_CHANNEL_DEPTH};
        dio_image *image =
            keep_until_end(dio_render(shared_renderer(), world, &options, NULL), (void (*)(void *))dio_image_destroy);
        const picture depth = {dio_image_width(image), dio_image_height(image), options.channel,
                               dio_image_pixels(image)};
        const int k = maxi(scale, 1);
        assert_int_equal(depth.width, 64 * k);
        EACH_PIXEL(x, y, depth)
            ASSERT_NEAR(pixel_at(depth, x, y).x, x >= 30 * k && x < 50 * k && y >= 15 * k && y < 39 * k ? 10 : 0, 1e-4);
        json_object *camera = json_member(labels_with(world, options), "camera");
        ASSERT_NEAR3(column_of(json_member(camera, "intrinsics"), 2), f3(20.0f * k - 0.5f, 31.0f * k - 0.5f, 1), 1e-6);
        ASSERT_NEAR(cell(json_member(camera, "intrinsics"), 1, 1), 80 * k, 1e-6);
        ASSERT_NEAR3(column_of(json_member(camera, "camera_to_world"), 1), f3(0, -1, 0), 0);
        ASSERT_NEAR3(column_of(json_member(camera, "world_to_camera"), 3), f3(-3, 2, -1), 0);
    }
}

TEST(a_bad_camera_is_refused) {
    ASSERT_CONTAINS(scene_error("{'camera': {'pose': [[1,0,0,0], [0,1,0,0], [0,0,0,0], [0,0,0,1]]}}"),
                    "camera.pose: must only turn");
    ASSERT_CONTAINS(scene_error("{'camera': {'pose': [[1,0,0,0], [0,1,0,0], [0,0,1,0], [1,2,3,1]]}}"), "by rows");
    ASSERT_CONTAINS(scene_error("{'camera': {'intrinsics': {'fx': 500}}}"), "camera.intrinsics: needs");
    ASSERT_CONTAINS(scene_error("{'camera': {'position': [1, 1, 1], 'azimuth': 4}}"), "not used");
    dio_scene *world = scene_of("{}");
    dio_camera camera = dio_scene_camera(world, 1);
    camera.intrinsics = (dio_intrinsics){NAN, 1, 0, 0, 4, 4};
    dio_error error;
    assert_null(dio_render(shared_renderer(), world, &(dio_render_options){.camera = &camera}, &error));
    ASSERT_CONTAINS(error.message, "intrinsics");
}

TEST(azimuth_and_elevation_choose_the_side) {
    static const struct {
        int azimuth, elevation;
        float3 back, up;
    } cases[] = {{0, 0, {{0, 0, 1}}, {{0, 1, 0}}},    {90, 0, {{1, 0, 0}}, {{0, 1, 0}}},
                 {0, 90, {{0, 1, 0}}, {{0, 0, -1}}},  {90, 90, {{0, 1, 0}}, {{-1, 0, 0}}},
                 {0, -90, {{0, -1, 0}}, {{0, 0, 1}}}, {180, 30, {{0, 0.5f, -0.866025f}}, {{0, 0.866025f, 0.5f}}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dio_scene *world = scene_of("{'camera': {'azimuth': %d, 'elevation': %d}, 'objects': [{'type': 'cube'}]}",
                                          cases[i].azimuth, cases[i].elevation);
        const matrix pose = scene_camera(world->contents, 1).pose;
        ASSERT_NEAR3(normalize3(pose.column[3].xyz), cases[i].back, 1e-5);
        ASSERT_NEAR3(pose.column[1].xyz, cases[i].up, 1e-5);
    }
}

static const char ROW_OF_CUBES[] = "{" FROM_ABOVE(
    16) ", 'objects': [{'type': 'cube', 'name': 'first', 'position': [0, 0, 6], 'size': 2},"
        "{'class': 'die', 'position': [-4, 0, 0], 'repeat': {'count': 3, 'offset': [4, 0, 0]}, 'children': ["
        "{'type': 'cube', 'size': [1, 3, 0.5], 'scale': 2, 'rotation': [0, 90, 0]}]}]}";

TEST(each_copy_has_its_own_number_class_pose_and_box) {
    dio_scene *world = scene_of("%s", ROW_OF_CUBES);
    const picture mask = picture_of(world, DIO_CHANNEL_INSTANCE, 64, 64);
    json_object *instances = instances_of(world, 64, 64);
    assert_int_equal(json_count(instances), 4);
    assert_string_equal(json_text(json_member(nth(instances, 0), "class")), "");
    for (int i = 0; i < 3; i++) {
        json_object *entry = nth(instances, i + 1), *box = json_member(entry, "box_3d");
        EACH_PIXEL(x, y, mask)
            assert_int_equal(pixel_at(mask, x, y).x == number_at(entry, "instance"),
                             x >= 14 + 16 * i && x < 18 + 16 * i && y >= 28 && y < 36);
        assert_string_equal(json_text(json_member(entry, "class")), "die");
        ASSERT_NEAR(number_at(entry, "id"), 3, 0);
        ASSERT_NEAR(number_at(entry, "pixels"), 32, 0);
        ASSERT_NEAR(json_object_get_int(nth(json_member(entry, "box"), 0)), 14 + 16 * i, 0);
        ASSERT_NEAR(number_at(entry, "visible_fraction"), 1, 0);
        ASSERT_NEAR3(column_of(json_member(entry, "object_to_world"), 3), f3(4.0f * i - 4, 0, 0), 1e-6);
        ASSERT_NEAR3(column_of(json_member(entry, "object_to_world"), 0), f3(0, 0, -2), 1e-6);
        ASSERT_NEAR3(vector_at(box, "max"), f3(0.5f, 1.5f, 0.25f), 1e-6);
        ASSERT_NEAR(cell(json_member(box, "corners"), 7, 0), 4 * i - 3.5, 1e-5);
    }
    assert_true(dio_scene_set(world, "objects.first.visible", "false", NULL));
    ASSERT_NEAR(centre_pixel(picture_of(world, DIO_CHANNEL_INSTANCE, 64, 64)).x, centre_pixel(mask).x, 0);
}

TEST(each_node_of_each_copy_is_a_part) {
    // One triangle of (0, 0, 0), (0, 0, 2) and (2, 0, 0), twice in each mesh.
    scratch_json(
        "pair.gltf",
        "{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}], 'nodes': [{'children': [1, 2]}, {'mesh': 0},"
        "{'mesh': 0, 'translation': [2, 0, 0]}], 'meshes': [{'primitives': [{'attributes': {'POSITION': 0}},"
        "{'attributes': {'POSITION': 0}}]}], 'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3,"
        "'type': 'VEC3'}], 'bufferViews': [{'buffer': 0, 'byteLength': 36}],"
        "'buffers': [{'uri': 'pair.bin', 'byteLength': 36}]}");
    scratch_bytes("pair.bin", (float[]){0, 0, 0, 0, 0, 2, 2, 0, 0}, 36);
    dio_scene *world =
        scene_of("{" FROM_ABOVE(8) ", 'objects': [{'type': 'model', 'file': 'pair.gltf',"
                                   "'position': [-4, 0, 0], 'repeat': {'count': 2, 'offset': [4, 0, 0]}}]}");
    const picture parts = picture_of(world, DIO_CHANNEL_PART, 8, 8),
                  copies = picture_of(world, DIO_CHANNEL_INSTANCE, 8, 8);
    for (int i = 0; i < 4; i++) {
        ASSERT_NEAR(pixel_at(parts, 2 * i, 4).x, i + 1, 0);
        ASSERT_NEAR(pixel_at(copies, 2 * i, 4).x, (i >> 1) + 1, 0);
    }
    ASSERT_NEAR(number_at(nth(instances_of(world, 8, 8), 1), "first_part"), 3, 0);
}

TEST(the_visible_fraction_counts_what_is_hidden_and_what_is_cut_off) {
    dio_scene *world = scene_of("{" FROM_ABOVE(16) ", 'objects': [{'type': 'plane', 'size': 4},"
                                                   "{'type': 'plane', 'size': 4, 'position': [3, 1, 0]},"
                                                   "{'type': 'plane', 'size': 4, 'position': [-8, 0, 7]},"
                                                   "{'type': 'plane', 'size': 4, 'position': [8, -1, 0]},"
                                                   "{'type': 'plane', 'size': [1, 4], 'position': [7.5, 0, 0]}]}");
    json_object *instances = instances_of(world, 64, 64);
    static const double fractions[] = {0.75, 1, 0.375, 0.25, 1};
    for (int i = 0; i < 5; i++) ASSERT_NEAR(number_at(nth(instances, i), "visible_fraction"), fractions[i], 0.003);
}

TEST(a_deep_pile_gives_every_instance_its_fraction) {
    enum { SHEETS = 100 }; // More than one round of layers.
    dio_scene *world =
        scene_of("{" FROM_ABOVE(256) ", 'objects': [{'type': 'plane', 'size': [128, 8],"
                                     "'position': [-50, 0, 0], 'repeat': {'count': %d, 'offset': [1, 0.1, 0]}}]}",
                 SHEETS);
    json_object *instances = instances_of(world, 256, 256);
    for (int i = 0; i < SHEETS; i++)
        ASSERT_NEAR(number_at(nth(instances, i), "visible_fraction"), i == SHEETS - 1 ? 1 : 1.0 / 128, 1e-9);
}

TEST(albedo_is_the_base_colour_whatever_the_light) {
    scratch_picture("grey.png", (picture){1, 1, DIO_CHANNEL_COLOR, (uint8_t[]){188, 188, 188, 255}});
    dio_scene *world =
        scene_of("{" FROM_ABOVE(4) ", 'objects': [{'type': 'sun', 'color': [1, 0, 0]},"
                                   "{'type': 'plane', 'size': 1, 'position': [-1.5, 0, 0], 'material': {'base_color': "
                                   "[0.1, 0.2, 0.3], 'metallic': 1}},"
                                   "{'type': 'plane', 'size': 1, 'position': [-0.5, 0, 0], 'material': {'base_color': "
                                   "[1, 0.5, 0], 'base_color_map': 'grey.png'}},"
                                   "{'type': 'water', 'size': 1, 'position': [0.5, 0, 0], 'color': [0, 0.3, 0.4]}]}");
    const picture albedo = picture_of(world, DIO_CHANNEL_ALBEDO, 12, 12);
    const float3 expected[] = {f3(0.1f, 0.2f, 0.3f), scale3(f3(1, 0.5f, 0), srgb_to_linear(188.0f / 255)),
                               f3(0, 0.3f, 0.4f), splat3(0)};
    for (int i = 0; i < 4; i++) ASSERT_NEAR3(pixel_at(albedo, 3 * i + 1, 6).xyz, expected[i], i == 1 ? 3e-3 : 0);
}

TEST(channels_drawn_together_equal_those_drawn_alone) {
    enum { SIDE = 24, CHANNELS = DIO_CHANNEL_ALBEDO + 1 };
    dio_scene *world = scene_of("%s", ROW_OF_CUBES);
    const dio_render_options options = {.width = SIDE, .height = SIDE};
    dio_target targets[CHANNELS];
    for (dio_channel channel = 0; channel <= DIO_CHANNEL_ALBEDO; channel++) {
        const size_t size = api_pixel_size(channel) * SIDE * SIDE;
        targets[channel] = (dio_target){channel, memset(keep_until_end(allocate(size, 1), free), 0xff, size), size};
    }
    assert_true(dio_render_into(shared_renderer(), world, &options, targets, CHANNELS, NULL, NULL));
    for (dio_channel channel = 0; channel <= DIO_CHANNEL_ALBEDO; channel++)
        assert_memory_equal(targets[channel].pixels,
                            picture_with(world, (dio_render_options){SIDE, SIDE, .channel = channel}).pixels,
                            targets[channel].size);
    dio_error error;
    targets[2].size--;
    assert_false(dio_render_into(shared_renderer(), world, &options, targets, CHANNELS, NULL, &error));
    ASSERT_CONTAINS(error.message, "targets[2]: its size");
}

RUN_TESTS(cmocka_unit_test(a_calibrated_camera_projects_as_opencv_does_at_any_size),
          cmocka_unit_test(a_bad_camera_is_refused), cmocka_unit_test(azimuth_and_elevation_choose_the_side),
          cmocka_unit_test(each_copy_has_its_own_number_class_pose_and_box),
          cmocka_unit_test(each_node_of_each_copy_is_a_part),
          cmocka_unit_test(the_visible_fraction_counts_what_is_hidden_and_what_is_cut_off),
          cmocka_unit_test(a_deep_pile_gives_every_instance_its_fraction),
          cmocka_unit_test(albedo_is_the_base_colour_whatever_the_light),
          cmocka_unit_test(channels_drawn_together_equal_those_drawn_alone))
