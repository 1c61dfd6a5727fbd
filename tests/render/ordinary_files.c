// Files as people have them draw the same as clean ones.
#include "support/sight.h"

static picture square_with(const char *map_name) {
    return picture_of(
        scene_of("{'camera': {'position': [0, 0, 2], 'target': [0, 0, 0], 'orthographic': 1}, 'objects': ["
                 "{'type': 'Cube', 'material': {'unlit': true, 'base_color_map': '%s'}}]}",
                 map_name),
        DIO_CHANNEL_RADIANCE, 16, 16);
}

static void save_red_and_green(const char *name, int width) {
    uint8_t(*texels)[4] = allocate((size_t)width, sizeof *texels);
    for (int x = 0; x < width; x++) texels[x][x >= width / 2] = texels[x][3] = 255;
    scratch_picture(name, (picture){width, 1, DIO_CHANNEL_COLOR, texels});
    free(texels);
}

static void assert_red_and_green(picture drawn) {
    ASSERT_NEAR3(pixel_at(drawn, 4, 8).xyz, f3(1, 0, 0), 0.01);
    ASSERT_NEAR3(pixel_at(drawn, 12, 8).xyz, f3(0, 1, 0), 0.01);
}

TEST(a_picture_may_be_wider_than_the_driver_allows) {
    save_red_and_green("wide.png", 32767); // Mesa's software driver takes 16,384.
    assert_red_and_green(square_with("wide.png"));
}

TEST(a_scene_names_files_as_other_machines_do) {
    save_red_and_green("old caf\xc3\xa9.png", 64);
    assert_red_and_green(square_with("file:///C:/Art/Old%20Caf%C3%A9.png"));
    assert_red_and_green(square_with("OLD CAF\xc9.PNG"));
}

TEST(names_match_in_any_composition) {
    dio_scene *scene =
        scene_from(scratch_text("names.json", "{\"materials\": {\"gr\374n\": {}}, \"objects\": [{\"type\": \"cube\","
                                              "\"name\": \"w\xc3\xbcrfel\", \"material\": \"gru\xcc\x88n\"}]}"),
                   "objects.wu\xcc\x88rfel.scale=2");
    assert_int_equal(dio_scene_find(scene, "wu\xcc\x88rfel"), 1);
    ASSERT_NEAR(scene_exact_bounds(scene->contents).max.x, 1, 1e-6);
    assert_true(dio_scene_set(scene, "objects.wu\xcc\x88rfel.material", "gru\xcc\x88n", NULL));
    assert_true(dio_scene_remove(scene, "wu\xcc\x88rfel", NULL));
}

static dio_scene *scene_with_words(const char *const words[6]) {
    return scene_of("{'environment': {'background': '%s'}, 'keys': {'%s': {'send': '%s', 'to': 's'}}, 'objects': ["
                    "{'type': '%s', 'name': 's', 'count': 9, 'attract': '%s'}, {'type': 'particles', 'preset': '%s'}]}",
                    words[0], words[1], words[2], words[3], words[4], words[5]);
}

TEST(words_may_be_in_any_letter_case) {
    dio_scene *plain = scene_with_words((const char *[]){"transparent", "t", "die", "swarm", "camera", "fire"});
    dio_scene *loud = scene_with_words((const char *[]){"Transparent", "T", "DIE", "Swarm", "Camera", "Fire"});
    assert_true(dio_scene_set_time(plain, 2, NULL) && dio_scene_set_time(loud, 2, NULL));
    assert_string_equal(dio_scene_describe(plain), dio_scene_describe(loud));
}

TEST(a_colour_in_bytes_is_not_taken_silently) {
    const char *path = scratch_text("bytes.json", "{\"materials\": {\"a\": {\"base_color\": [255, 128, 0]}}}");
    dio_error error;
    assert_null(dio_scene_load(path, &(dio_load_options){.strict = true}, &error));
    ASSERT_CONTAINS(error.message, "materials.a: base_color runs from 0 to 1");
}

RUN_TESTS(cmocka_unit_test(words_may_be_in_any_letter_case), cmocka_unit_test(a_colour_in_bytes_is_not_taken_silently),
          cmocka_unit_test(a_picture_may_be_wider_than_the_driver_allows),
          cmocka_unit_test(a_scene_names_files_as_other_machines_do), cmocka_unit_test(names_match_in_any_composition))
