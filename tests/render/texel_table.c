// Maps that are interleaved in a table, against the same map through the driver's own sampler.
#include "support/sight.h"

#include "base/hash.h"
#include "image/texel_table.h"

TEST(levels_follow_one_another_without_overlap) {
    for (int width = 1; width <= 4096; width *= 2)
        for (int height = 1; height <= 4096; height *= 4) {
            image shape = {.width = width, .height = height};
            size_t end = 0;
            for (int level = texel_table_last_level(&shape); level >= 0; level--) {
                assert_true(texel_table_level_start(&shape, level) >= end);
                end = texel_table_level_start(&shape, level) + (size_t)(width >> level) * (size_t)(height >> level);
            }
            assert_int_equal(end, texel_table_size(&shape));
        }
}

// A white occlusion map changes nothing, but makes two pictures, which is when a table is used.
static picture tile(bool tabled, int side) {
    return picture_of(
        scene_of("{'environment': {'color': 1}, " FROM_ABOVE(
                     1) ", 'objects': [{'type': 'plane', "
                        "'material': {'specular': 0, 'base_color': 1, 'base_color_map': 'noise.png'%s}}]}",
                 tabled ? ", 'occlusion_map': 'white.png'" : ""),
        DIO_CHANNEL_RADIANCE, side, side);
}

TEST(a_table_is_filtered_as_a_texture_is) {
    enum { SIDE = 32 };
    uint8_t bytes[SIDE * SIDE * 4];
    memset(bytes, 255, sizeof bytes);
    scratch_picture("white.png", (picture){SIDE, SIDE, DIO_CHANNEL_COLOR, bytes});
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = i % 4 == 3 ? 255 : (uint8_t)(hash_mix(7, i) >> 20);
    scratch_picture("noise.png", (picture){SIDE, SIDE, DIO_CHANNEL_COLOR, bytes});
    static const int sides[] = {100, SIDE, SIDE / 2, SIDE / 8};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        picture expected = tile(false, sides[i]), drawn = tile(true, sides[i]);
        EACH_PIXEL(x, y, drawn) ASSERT_NEAR3(pixel_at(drawn, x, y).xyz, pixel_at(expected, x, y).xyz, 0.03);
    }
}

RUN_TESTS(cmocka_unit_test(levels_follow_one_another_without_overlap),
          cmocka_unit_test(a_table_is_filtered_as_a_texture_is))
