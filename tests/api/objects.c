// Objects by handle, arrays and textures from memory, and paths inside parts and models.
#include "support/pictures.h"

#include <malloc.h>

static dio_error error;

#define SUCCEEDS(call) REQUIRE(call, "%s", error.message)
#define FAILS_WITH(call, part) \
    assert_false(call);        \
    ASSERT_CONTAINS(error.message, part)

static dio_handle add(dio_scene *scene, dio_handle parent, const char *json) {
    char *text = (char *)text_of("%s", json);
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    const dio_handle added = dio_object_add(scene, parent, text, &error);
    SUCCEEDS(added);
    return added;
}

static float3 in_world(dio_scene *scene, dio_handle handle, float3 point) {
    float numbers[16];
    SUCCEEDS(dio_object_matrix(scene, handle, NULL, numbers, &error));
    matrix placed;
    memcpy(&placed, numbers, sizeof placed);
    return transform_point(&placed, point);
}

static dio_scene *saved_and_loaded(dio_scene *scene) {
    SUCCEEDS(dio_scene_export(scene, scratch_path("out/saved.json"), &error));
    return scene_from(scratch_path("out/saved.json"), NULL);
}

static const frame *frame_of(const dio_scene *scene) { return &api_scene(scene)->frame; }
static double heap_bytes(void) { return (double)(mallinfo2().uordblks + mallinfo2().hblkhd); }

TEST(a_handle_lasts_as_long_as_its_object) {
    dio_scene *scene = scene_of("{}"), *other = scene_of("{'objects': [{'name': 'x'}]}");
    const dio_handle first = add(scene, 0, "{}"), child = add(scene, first, "{}"),
                     ball = add(scene, 0, "{'name': 'ball'}");
    SUCCEEDS(dio_object_remove(scene, first, &error));
    const dio_handle later = add(scene, 0, "{'type': 'cube'}");
    FAILS_WITH(dio_object_set_position(scene, first, (float[3]){0}, &error), "stale");
    FAILS_WITH(dio_object_add(scene, child, "{}", &error), "stale");
    FAILS_WITH(dio_object_remove(scene, dio_object_find(other, "x"), &error), "stale");
    FAILS_WITH(dio_object_remove(scene, 0, &error), "no object");
    SUCCEEDS(dio_object_set(scene, later, "size", "2", &error) && dio_scene_set(scene, "seed", "4", &error));
    assert_int_equal(dio_object_id(scene, later), 2);
    SUCCEEDS(dio_scene_set_document(scene, "{\"objects\": [{}, {}, {\"name\": \"ball\"}]}", &error));
    assert_int_equal(dio_object_id(scene, ball), 3);
    assert_int_equal(dio_object_id(scene, later), 0);
}

TEST(quaternions_and_matrices_place_an_object) {
    dio_scene *scene = scene_of("{'objects': [{'name': 'a', 'quaternion': [0, 2, 0, 2]},"
                                "{'name': 'b', 'matrix': [[0, -1, 0, 5], [1, 0, 0, 6], [0, 0, 2, 7], [0, 0, 0, 1]]}]}");
    const dio_handle a = dio_object_find(scene, "a"), b = dio_object_find(scene, "b");
    ASSERT_NEAR3(in_world(scene, a, f3(1, 0, 0)), f3(0, 0, -1), 1e-6f);
    ASSERT_NEAR3(in_world(scene, b, f3(1, 0, 1)), f3(5, 7, 9), 0);
    SUCCEEDS(dio_object_set_quaternion(scene, b, (float[]){0, 0, 0, 1}, &error));
    ASSERT_NEAR3(in_world(scene, b, f3(1, 0, 1)), f3(6, 6, 9), 1e-6f);
    SUCCEEDS(dio_object_set_matrix(scene, a, (float[]){1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 3, 0, 0, 1}, &error));
    ASSERT_NEAR3(in_world(scene, a, f3(0, 1, 0)), f3(4, 1, 0), 0);
    assert_string_equal(dio_scene_get(scene, "objects.a.matrix.0", &error), "[ 1, 1, 0, 3 ]");
    FAILS_WITH(dio_object_set_matrix(scene, a, (float[16]){[15] = 1}, &error), "singular");
    FAILS_WITH(dio_object_set_matrix(scene, a, (float[]){1, 0, 0, 3, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, &error),
               "swapped");
    FAILS_WITH(dio_object_set_quaternion(scene, a, (float[4]){0}, &error), "quaternion");
    FAILS_WITH(dio_object_set_position(scene, a, (float[3]){NAN}, &error), "position");
    ASSERT_CONTAINS(scene_error("{'objects': [{'rotation': [0, 0, 0], 'quaternion': [0, 0, 0, 1]}]}"), "both");
}

TEST(a_change_builds_no_other_object) {
    dio_scene *scene =
        scene_of("{'materials': {'red': {}}, 'objects': [{'type': 'plane', 'name': 'floor'},"
                 "{'type': 'cube', 'name': 'cup', 'on': 'floor'}, {'type': 'character', 'name': 'hero'}]}");
    const object *bystander = scene_find(scene->contents, "hero");
    static const char *const changes[][2] = {{"objects.floor.position.y", "2"},
                                             {"objects.cup.size", "2"},
                                             {"materials.red.base_color", "#f00"},
                                             {"environment.sky", "true"},
                                             {"camera.near", "0.1"}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        SUCCEEDS(dio_scene_set(scene, changes[i][0], changes[i][1], &error));
        SUCCEEDS(dio_object_remove(scene, add(scene, 0, "{'type': 'cube', 'on': 'floor'}"), &error));
        assert_ptr_equal(scene_find(api_scene(scene), "hero"), bystander);
    }
    ASSERT_NEAR3(in_world(scene, dio_object_find(scene, "cup"), f3(0, 0, 0)), f3(0, 2, 0), 1e-5f);
}

TEST(copies_stand_under_their_matrices_and_are_saved) {
    enum { COUNT = 100 };
    float matrices[COUNT][16];
    for (int i = 0; i < COUNT; i++)
        memcpy(matrices[i], (float[16]){1, [5] = 1, [10] = 1, [12] = (float)i, [15] = 1}, sizeof matrices[i]);
    dio_scene *scene = scene_of("{}");
    const dio_handle cube = add(scene, 0, "{'type': 'cube', 'position': [0, 1, 0]}");
    SUCCEEDS(dio_object_set_copies(scene, cube, *matrices, COUNT, &error));
    const frame *loaded = frame_of(saved_and_loaded(scene));
    assert_int_equal(loaded->items.count, COUNT);
    ASSERT_NEAR3(box_center(loaded->items.items[42].bounds), f3(42, 1, 0), 0);
    ASSERT_CONTAINS(file_text(scratch_path("out/saved.json")), ".npy");
    matrices[7][0] = INFINITY;
    FAILS_WITH(dio_object_set_copies(scene, cube, *matrices, COUNT, &error), "matrix 7");
    SUCCEEDS(dio_object_set_copies(scene, cube, NULL, 0, &error));
    assert_int_equal(frame_of(scene)->items.count, 0);
}

TEST(a_mesh_from_memory_is_held_once) {
    enum { COUNT = 600000 }; // More than JSON may hold.
    float *positions = keep_until_end(allocate(COUNT, sizeof(float3)), free);
    dio_scene *scene = scene_of("{'camera': {'position': [0, 0, 1], 'target': [0, 0, 0]}}");
    const dio_handle sheet = add(scene, 0, "{'type': 'mesh'}");
    const double before = heap_bytes();
    for (int i = 1; i <= 3; i++) {
        positions[3 * COUNT - 1] = (float)i;
        SUCCEEDS(dio_object_set_mesh(scene, sheet, &(dio_mesh){COUNT, .positions = positions}, &error));
    }
    assert_true(heap_bytes() - before < 1.5 * COUNT * sizeof(float3)); // The indices add a third.
    ASSERT_NEAR(frame_of(saved_and_loaded(scene))->bounds.max.z, 3, 0);
    FAILS_WITH(dio_object_set_mesh(scene, add(scene, 0, "{}"), &(dio_mesh){3, .positions = positions}, &error),
               "not a mesh");
}

TEST(a_damaged_npy_file_is_refused) {
    static const char *const headers[][2] = {
        {"{'descr': '<f4', 'fortran_order': False, 'shape': (9, 3), }", "cut short"},
        {"{'descr': '>f4', 'fortran_order': False, 'shape': (0, 3), }", "little-endian"},
        {"{'descr': '<f4', 'fortran_order': True, 'shape': (0, 3), }", "C order"},
        {"{'descr': '<f4', 'fortran_order': False, 'shape': (0, 2), }", "not 3"}};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        char bytes[110] = "\x93NUMPY\1\0\x64";
        memcpy(bytes + 10, headers[i][0], strlen(headers[i][0]) + 1);
        scratch_bytes("bad.npy", bytes, sizeof bytes);
        ASSERT_CONTAINS(scene_error("{'objects': [{'type': 'mesh', 'positions': 'bad.npy'}]}"), headers[i][1]);
    }
}

TEST(a_texture_from_memory_is_drawn_as_it_now_is) {
    dio_scene *scene = scene_of("{'camera': {'position': [0, 0, 2], 'target': [0, 0, 0]}}");
    const char *cube = "{\"type\": \"cube\", \"material\": {\"unlit\": true, \"base_color_map\": \"memory:screen\"}}";
    FAILS_WITH(dio_object_add(scene, 0, cube, &error), "no texture named \"screen\"");
    for (int i = 0; i < 6; i++) {
        uint8_t texel[4] = {0, 0, 0, 255};
        texel[i % 3] = 255;
        SUCCEEDS(dio_scene_set_texture(scene, "screen", texel, 1, 1, &error));
        if (i == 0) add(scene, 0, cube);
        const picture drawn = picture_of(i == 5 ? saved_and_loaded(scene) : scene, DIO_CHANNEL_RADIANCE, 8, 8);
        ASSERT_NEAR3(centre_pixel(drawn).xyz, f3(i % 3 == 0, i % 3 == 1, i % 3 == 2), 0.01f);
    }
    FAILS_WITH(dio_scene_set_texture(scene, "screen", "", 40000, 1, &error), "screen");
}

TEST(memory_is_flat_however_many_objects_come_and_go) {
    dio_scene *scene = scene_of("{'objects': [{'type': 'plane', 'name': 'floor'}]}");
    dio_handle alive[16] = {0};
    double early = 0;
    for (int i = 0; i < 8000; i++) {
        if (i == 1000) early = heap_bytes();
        assert_in_range(scene->contents->assets.entries.count, 0, 100); // Up to 64 are idle.
        if (alive[i % 16]) SUCCEEDS(dio_object_remove(scene, alive[i % 16], &error));
        char json[200];
        snprintf(json, sizeof json,
                 "{\"type\": \"cube\", \"name\": \"n%d\", \"size\": %d, \"on\": \"floor\", \"material\": {}}", i,
                 1 + i);
        SUCCEEDS(alive[i % 16] = dio_object_add(scene, 0, json, &error));
    }
    at_time(scene, 0);
    assert_true(heap_bytes() - early < 200e3); // The caches of malloc fill up, but one block each would be more.
    assert_int_equal(scene->contents->handles.slots.count, COUNT_OF(alive));
}

TEST(paths_reach_inside_parts) {
    scratch_json("parts/bulb.json", "{'objects': [{'type': 'point_light', 'name': 'bulb', 'intensity': 1}]}");
    scratch_json("parts/lamp.json", "{'objects': [{'type': 'cube', 'name': 'foot'}, {'file': 'bulb.json'}]}");
    const char *path = scratch_json(
        "room.json",
        "{'keys': {'l': {'set': 'objects.right.children.bulb.intensity', 'value': 9}},"
        "'objects': [{'name': 'left', 'file': 'parts/lamp.json'}, {'name': 'right', 'file': 'parts/lamp.json'}]}");
    dio_scene *scene = scene_from(path, "objects.bulb.intensity=5");
    const dio_handle foot = dio_object_find(scene, "foot");
    SUCCEEDS(dio_scene_set_time(scene, 1, &error) && dio_scene_press(scene, "l", &error));
    SUCCEEDS(dio_object_set_position(scene, foot, (float[]){0, 4, 0}, &error));
    ASSERT_NEAR(frame_of(scene)->lamps.items[1].intensity, 9, 0);
    SUCCEEDS(dio_scene_set_time(scene, 0, &error));
    ASSERT_NEAR3(in_world(scene, foot, f3(0, 0, 0)), f3(0, 4, 0), 0);
    const frame *loaded = frame_of(saved_and_loaded(scene));
    ASSERT_NEAR(loaded->lamps.items[0].intensity, 5, 0);
    ASSERT_NEAR(loaded->lamps.items[1].intensity, 1, 0);
    ASSERT_NEAR(loaded->bounds.max.y, 4.5, 1e-6);
    FAILS_WITH(dio_object_remove(scene, foot, &error), "another file");
    ASSERT_CONTAINS(scene_error("{'objects': [{'file': 'parts/lamp.json', 'overrides': {'hat': {}}}]}"), "hat");
}

TEST(paths_reach_inside_models) {
    const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    scratch_bytes("corners.bin", corners, sizeof corners);
    const char *path = scratch_json(
        "car.gltf",
        "{'asset': {'version': '2.0'}, 'buffers': [{'uri': 'corners.bin', 'byteLength': 36}],"
        "'bufferViews': [{'buffer': 0, 'byteLength': 36}], 'accessors': [{'bufferView': 0, 'componentType': 5126,"
        "'count': 3, 'type': 'VEC3', 'min': [0, 0, 0], 'max': [1, 1, 0]}],"
        "'materials': [{'name': 'Paint', 'pbrMetallicRoughness': {'metallicFactor': 0.25}}],"
        "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'material': 0}]}], 'scenes': [{'nodes': [0, 2]}],"
        "'nodes': [{'name': 'Roof', 'children': [1]}, {'mesh': 0, 'translation': [0, 5, 0]}, {'mesh': 0}]}");
    dio_scene *scene = scene_from(path, "objects.model.materials.Paint.roughness=0.125");
    SUCCEEDS(dio_scene_set(scene, "objects.model.nodes.Roof.visible", "false", &error));
    const frame *drawn = frame_of(scene);
    assert_int_equal(drawn->items.count, 1);
    ASSERT_NEAR(drawn->bounds.max.y, 1, 0);
    ASSERT_NEAR(drawn->items.items[0].material->roughness, 0.125, 0);
    ASSERT_NEAR(drawn->items.items[0].material->metallic, 0.25, 0);
    FAILS_WITH(dio_scene_set(scene, "objects.model.nodes.Roff.visible", "false", &error), "did you mean \"Roof\"");
}

TEST(errors_give_the_cause_and_no_far_fetched_hint) {
    dio_scene *scene = scene_of("{'keys': {'s': {'toggle': 'objects.sun.visible'}}, 'objects': ["
                                "{'type': 'plane', 'name': 'sea'}, {'name': 'sun'}, {'name': 'boat', 'on': 'sea'}]}");
    FAILS_WITH(dio_scene_remove(scene, "sea", &error), ".on: \"sea\" is named here, so it cannot be removed");
    FAILS_WITH(dio_scene_remove(scene, "sun", &error), "keys.s.toggle: \"sun\" is named here");
    FAILS_WITH(dio_scene_remove(scene, "bot", &error), "did you mean \"boat\"");
    assert_false(dio_scene_set(scene, "camera.distortion", "1", &error));
    assert_null(strstr(error.message, "did you mean"));
    assert_false(dio_scene_remove(scene, "sky", &error));
    assert_null(strstr(error.message, "did you mean"));
}

RUN_TESTS(cmocka_unit_test(a_handle_lasts_as_long_as_its_object),
          cmocka_unit_test(quaternions_and_matrices_place_an_object), cmocka_unit_test(a_change_builds_no_other_object),
          cmocka_unit_test(copies_stand_under_their_matrices_and_are_saved),
          cmocka_unit_test(a_mesh_from_memory_is_held_once), cmocka_unit_test(a_damaged_npy_file_is_refused),
          cmocka_unit_test(a_texture_from_memory_is_drawn_as_it_now_is),
          cmocka_unit_test(memory_is_flat_however_many_objects_come_and_go), cmocka_unit_test(paths_reach_inside_parts),
          cmocka_unit_test(paths_reach_inside_models), cmocka_unit_test(errors_give_the_cause_and_no_far_fetched_hint))
