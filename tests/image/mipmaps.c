#include "support/support.h"

#include "base/random.h"
#include "image/mipmaps.h"

static image *noise_image(int width, int height, image_format format) {
    image *image = image_create(width, height, format, &(report){0});
    random_stream random = random_start(width, height);
    for (size_t i = 0; i < image_pixel_size(format) * width * height; i++) {
        if (format == IMAGE_RGBA8)
            image->bytes[i] = (uint8_t)random_bits(&random);
        else
            image->values[i / 4] = random_unit(&random);
    }
    return image;
}

/// Takes over the image.
static mip_chain chain_of(image *image, mip_options options) {
    mip_chain chain;
    assert_true(mip_chain_build(image, options, &chain, &(report){0}));
    image_release(image);
    return chain;
}

static double mean_red(const image *image, bool srgb) {
    int count = image->width * image->height;
    double sum = 0;
    for (int i = 0; i < count; i++) {
        float value = image->format == IMAGE_RGBA8  ? (float)image->bytes[4 * i] / 255
                      : image->format == IMAGE_R32F ? image->values[i]
                                                    : image->colors[i].x;
        sum += srgb ? srgb_to_linear(value) : value;
    }
    return sum / count;
}

TEST(every_level_keeps_the_mean) {
    const int sizes[][3] = {{1, 1, 1}, {128, 64, 8}, {37, 90, 7}, {1, 21, 5}, {200, 3, 8}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        for (int kind = 0; kind < 4; kind++) {
            bool srgb = kind == 3;
            image_format format = srgb ? IMAGE_RGBA8 : (image_format)kind;
            mip_chain chain = chain_of(noise_image(sizes[i][0], sizes[i][1], format), (mip_options){.srgb = srgb});
            assert_int_equal(chain.count, sizes[i][2]);
            for (int level = 0; level < chain.count; level++) {
                assert_int_equal(chain.levels[level]->width, maxi(sizes[i][0] >> level, 1));
                assert_int_equal(chain.levels[level]->height, maxi(sizes[i][1] >> level, 1));
                ASSERT_NEAR(mean_red(chain.levels[level], srgb), mean_red(chain.levels[0], srgb),
                            format == IMAGE_RGBA8 ? 0.006 : 1e-5);
            }
            mip_chain_free(&chain);
        }
}

TEST(flat_colours_do_not_change) {
    for (int value = 0; value < 256; value++) {
        image *image = noise_image(6, 6, IMAGE_RGBA8);
        memset(image->bytes, value, 4 * 6 * 6);
        mip_chain chain = chain_of(image, (mip_options){.srgb = true});
        assert_memory_equal(chain.levels[2]->bytes, chain.levels[0]->bytes, 4);
        mip_chain_free(&chain);
    }
}

static double fraction_above_half(const image *image) {
    int count = image->width * image->height, passing = 0;
    for (int i = 0; i < count; i++) passing += image->bytes[4 * i + 3] >= 128;
    return (double)passing / count;
}

TEST(foliage_stays_full_and_green) {
    image *leaves = noise_image(256, 256, IMAGE_RGBA8);
    for (int i = 0; i < 256 * 256; i++) {
        uint8_t *texel = leaves->bytes + 4 * i, alpha = texel[3] > 150 ? (uint8_t)(texel[0] / 4 * 3 + 60) : 0;
        memcpy(texel, (uint8_t[]){0, alpha ? 200 : 0, 0, alpha}, 4);
    }
    mip_chain chain = chain_of(leaves, (mip_options){.srgb = true, .alpha_cutoff = 0.5f});
    for (int level = 1; level <= 4; level++) {
        const image *image = chain.levels[level];
        ASSERT_NEAR(fraction_above_half(image), fraction_above_half(chain.levels[0]), 0.04);
        for (int i = 0; i < image->width * image->height; i++)
            if (image->bytes[4 * i + 3]) assert_int_equal(image->bytes[4 * i + 1], 200);
    }
    mip_chain_free(&chain);
}

RUN_TESTS(cmocka_unit_test(every_level_keeps_the_mean), cmocka_unit_test(flat_colours_do_not_change),
          cmocka_unit_test(foliage_stays_full_and_green))
