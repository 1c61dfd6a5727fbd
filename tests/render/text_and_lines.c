// The types `text` and `lines`.
#include "support/pictures.h"

#include "font/default_font.h"

// 4 m of black, seen square on.
#define STAGE                                                                                         \
    "{'environment': {'color': [0, 0, 0]}, 'post': {'tonemap': 'none', 'dither': false, 'bloom': 0}," \
    " 'camera': {'position': [0, 0, 5], 'target': [0, 0, 0], 'orthographic': 4}, 'objects': ["

typedef struct ink {
    float area;
    float2 middle;
} ink;

static ink ink_of(dio_scene *scene, dio_channel channel, int side) {
    const picture drawn = picture_of(scene, channel, side, side);
    ink sum = {0};
    EACH_PIXEL(x, y, drawn) {
        const float weight = pixel_at(drawn, x, y).x / (channel == DIO_CHANNEL_COLOR ? 255.0f : 1.0f);
        sum.area += weight;
        sum.middle = add2(sum.middle, scale2(f2((float)x + 0.5f, (float)y + 0.5f), weight));
    }
    return (ink){sum.area, scale2(sum.middle, 1 / sum.area)};
}

/// DejaVu Sans's capital I is a rectangle, of 202 by 1493 units in an em of 2048.
static const float AREA_OF_I = 202.0f * 1493 / 2048 / 2048;

TEST(world_text_has_the_same_ink_near_and_far) {
    dio_scene *scene = scene_of(STAGE "{'type': 'text', 'text': 'III', 'size': 3}]}");
    for (int side = 20; side <= 320; side *= 2) {
        const ink seen = ink_of(scene, DIO_CHANNEL_RADIANCE, side);
        ASSERT_NEAR(seen.area / square(0.75f * (float)side), 3 * AREA_OF_I, 0.015);
        ASSERT_NEAR(seen.middle.x, side / 2.0, 0.7);
    }
    ASSERT_NEAR(ink_of(scene, DIO_CHANNEL_ID, 320).area / square(240), 3 * AREA_OF_I, 0.01);
}

TEST(screen_text_scales_with_the_picture_and_keeps_to_its_corner) {
    dio_scene *scene =
        scene_of(STAGE "{'type': 'text', 'text': 'I', 'space': 'screen', 'size': 180, 'anchor': [1, 1]}]}");
    for (int side = 90; side <= 360; side *= 2) {
        const ink seen = ink_of(scene, DIO_CHANNEL_COLOR, side);
        ASSERT_NEAR(seen.area / square((float)side / 4), AREA_OF_I, 0.001);
        assert_true(seen.middle.x > 0.9f * (float)side && seen.middle.y > 0.8f * (float)side);
    }
    ASSERT_NEAR(ink_of(scene, DIO_CHANNEL_ID, 90).area, 0, 0);
    const uint64_t before = dio_scene_fingerprint(scene);
    assert_true(dio_scene_set(scene, "objects.0.text", "7", NULL));
    assert_true(dio_scene_fingerprint(scene) != before);
    for (int side = 1; side < 40; side += 6) picture_of(scene, DIO_CHANNEL_COLOR, side, 41 - side);
}

TEST(a_label_follows_its_position_and_is_cut_at_the_edge) {
    dio_scene *scene =
        scene_of(STAGE "{'type': 'text', 'text': 'I', 'space': 'label', 'size': 180, 'position': [1, -0.5, 0]}]}");
    const ink whole = ink_of(scene, DIO_CHANNEL_COLOR, 160);
    ASSERT_NEAR(whole.middle.x, 120, 1);
    ASSERT_NEAR(whole.middle.y, 100, 1.5);
    assert_true(dio_scene_set(scene, "objects.0.position", "[-2, 0, 0]", NULL));
    ASSERT_NEAR(ink_of(scene, DIO_CHANNEL_COLOR, 160).area / whole.area, 0.5, 0.15);
    scene = scene_of("{'environment': {'color': [0, 0, 0]}, 'post': {'dither': false}, 'camera': {'position': [0, 0, "
                     "5], 'target': [0, 0, 0]},"
                     "'objects': [{'type': 'text', 'text': 'Behind', 'space': 'label', 'position': [0, 0, 9]}]}");
    ASSERT_NEAR(ink_of(scene, DIO_CHANNEL_COLOR, 160).area, 0, 0);
}

TEST(lines_have_their_length_and_width) {
#define SQUARE "'points': [[-1.01, -1.01, 0], [0.99, -1.01, 0], [0.99, 0.99, 0], [-1.01, 0.99, 0]]"
    static const char *const joins[] = {"pairs", "strip", "loop"};
    for (int i = 0; i < 3; i++)
        ASSERT_NEAR(
            ink_of(scene_of(STAGE "{'type': 'lines', 'join': '%s', " SQUARE "}]}", joins[i]), DIO_CHANNEL_RADIANCE, 100)
                .area,
            50 * (i + 2), 3);
    dio_scene *tube = scene_of(STAGE "{'type': 'lines', 'width': 0.4, 'points': [[-1, 0, 0], [1, 0, 0]]}]}");
    ASSERT_NEAR(ink_of(tube, DIO_CHANNEL_RADIANCE, 200).area / square(50), 2 * 0.4 + PI * 0.04, 0.03);
}

TEST(mistakes_are_named) {
    ASSERT_CONTAINS(scene_error(STAGE "{'type': 'lines', 'points': [[0, 0, 0]]}]}"),
                    "objects[0]: 1 points do not make pairs");
    ASSERT_CONTAINS(scene_error(STAGE "{'type': 'text', 'text': '中'}]}"), "objects[0]: no glyph for U+4E2D");
    ASSERT_CONTAINS(scene_error(STAGE "{'type': 'text', 'text': 'א'}]}"), "right to left");
    ASSERT_CONTAINS(scene_error(STAGE "{'type': 'text', 'text': '%010001d'}]}", 0), "limit of 10000 characters");
    scratch_text("words.ttf", "not a font");
    ASSERT_CONTAINS(scene_error(STAGE "{'type': 'text', 'font': 'words.ttf'}]}"), "words.ttf: it is not a TrueType");
}

TEST(a_font_is_read_only_within_the_confinement) {
    scratch_bytes("outside.ttf", default_font, default_font_size);
    scratch_bytes("upload/inside.ttf", default_font, default_font_size);
    const char *path =
        scratch_json("upload/scene.json", "{'objects': [{'type': 'text', 'text': 'a', 'font': 'inside.ttf'}]}");
    dio_error error;
    dio_scene *scene = dio_scene_load_confined(scratch_path("upload"), path, NULL, &error);
    REQUIRE(scene, "%s", error.message);
    assert_false(dio_scene_set(scene, "objects.0.font", "../outside.ttf", &error));
    ASSERT_CONTAINS(error.message, "confined");
    dio_scene_destroy(scene);
}

RUN_TESTS(cmocka_unit_test(world_text_has_the_same_ink_near_and_far),
          cmocka_unit_test(screen_text_scales_with_the_picture_and_keeps_to_its_corner),
          cmocka_unit_test(a_label_follows_its_position_and_is_cut_at_the_edge),
          cmocka_unit_test(lines_have_their_length_and_width), cmocka_unit_test(mistakes_are_named),
          cmocka_unit_test(a_font_is_read_only_within_the_confinement))
