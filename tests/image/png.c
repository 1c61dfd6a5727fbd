// libspng writes what is read here, and reads what is written.
#include "image/pictures.h"

#include "image/codecs/decoders.h"

#include <libdeflate.h>
#include <spng.h>

/// Palette entry i is (i, 2i, 3i), and the first one is half transparent.
static byte_array make_png(struct spng_ihdr header, int filters, const void *pixels, size_t size) {
    spng_ctx *writer = spng_ctx_new(SPNG_CTX_ENCODER);
    spng_set_option(writer, SPNG_ENCODE_TO_BUFFER, 1);
    spng_set_option(writer, SPNG_FILTER_CHOICE, filters);
    assert_int_equal(spng_set_ihdr(writer, &header), 0);
    if (header.color_type == SPNG_COLOR_TYPE_INDEXED) {
        struct spng_plte palette = {.n_entries = 16};
        for (uint8_t i = 0; i < 16; i++) palette.entries[i] = (struct spng_plte_entry){i, 2 * i, 3 * i, 0};
        spng_set_plte(writer, &palette);
        spng_set_trns(writer, &(struct spng_trns){.n_type3_entries = 1, .type3_alpha = {128}});
    }
    assert_int_equal(spng_encode_image(writer, pixels, size, SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE), 0);
    byte_array file = {0};
    int status = 0;
    file.items = spng_get_png_buffer(writer, &file.count, &status);
    spng_ctx_free(writer);
    return file;
}

static struct spng_ihdr header_of(uint32_t width, uint32_t height, uint8_t depth, uint8_t color) {
    return (struct spng_ihdr){.width = width, .height = height, .bit_depth = depth, .color_type = color};
}

static void assert_short_cut_reads(int width, int channels, int filter, uint32_t levels) {
    size_t count = (size_t)width * 40;
    uint8_t *pixels = random_bytes(count * channels, levels);
    byte_array file = make_png(header_of(width, 40, 8, channels == 3 ? 2 : 6), filter, pixels, count * channels);
    image *image = decode_plain_png(file.items, file.count);
    REQUIRE(image, "the short cut was not taken");
    for (size_t i = 0; i < count; i++) {
        assert_memory_equal(image->bytes + 4 * i, pixels + channels * i, channels);
        if (channels == 3) assert_int_equal(image->bytes[4 * i + 3], 255);
    }
    image_release(image);
    free(file.items);
    free(pixels);
}

TEST(the_short_cut_undoes_every_filter) {
    for (int filter = SPNG_FILTER_CHOICE_NONE; filter <= SPNG_FILTER_CHOICE_PAETH; filter *= 2)
        for (int channels = 3; channels <= 4; channels++) {
            assert_short_cut_reads(1, channels, filter, 256);
            assert_short_cut_reads(201, channels, filter, 256);
            assert_short_cut_reads(202, channels, filter, 12); // Few levels make Paeth's ties common.
        }
}

static void assert_first_pixels(struct spng_ihdr header, const void *pixels, size_t size, const char expected[8]) {
    byte_array file = make_png(header, SPNG_FILTER_CHOICE_ALL, pixels, size);
    image *image = decode_or_fail(file.items, file.count, IMAGE_RGBA8);
    assert_memory_equal(image->bytes, expected, 8);
    assert_no_cut_is_misread(file.items, file.count);
    image_release(image);
    free(file.items);
}

TEST(every_kind_of_pixel_is_read) {
    assert_first_pixels(header_of(2, 1, 1, 0), "\x40", 1, "\0\0\0\xff\xff\xff\xff\xff");
    assert_first_pixels(header_of(2, 1, 8, 4), "\x10\x20\x30\x40", 4, "\x10\x10\x10\x20\x30\x30\x30\x40");
    assert_first_pixels(header_of(2, 1, 4, 3), "\x02", 1, "\0\0\0\x80\2\4\6\xff");
    assert_first_pixels(header_of(2, 1, 16, 0), (uint16_t[]){0x01ff, 0xff00}, 4, "\2\2\2\xff\xfe\xfe\xfe\xff");
    struct spng_ihdr colored = header_of(2, 2, 8, 2);
    for (; colored.interlace_method < 2; colored.interlace_method++)
        assert_first_pixels(colored, "abcdefghijkl", 12, "abc\377def\377");
}

TEST(sixteen_bits_survive_as_floats) {
    byte_array file = make_png(header_of(2, 1, 16, 0), 0, (uint16_t[]){32768, 32769}, 4);
    image *heights = decode_or_fail(file.items, file.count, IMAGE_R32F);
    image *light = decode_or_fail(file.items, file.count, IMAGE_RGBA32F);
    ASSERT_NEAR(heights->values[0] * 65535.0, 32768, 0.01);
    ASSERT_NEAR(heights->values[1] * 65535.0, 32769, 0.01);
    ASSERT_NEAR(light->colors[0].y, 0.21405, 1e-5);
    image_release(light);
    image_release(heights);
    free(file.items);
}

TEST(damaged_and_oversized_files_are_refused) {
    byte_array file = make_png(header_of(2, 2, 8, 2), 0, "abcdefghijkl", 12);
    assert_refused(file.items, file.count - 20, "truncated");
    file.items[45] ^= 1;
    assert_refused(file.items, file.count, "damaged");
    file.items[17] = 1; // 65,538 wide.
    uint32_t checksum = __builtin_bswap32(libdeflate_crc32(0, file.items + 12, 17));
    memcpy(file.items + 29, &checksum, 4);
    assert_refused(file.items, file.count, "65538x2 pixels is past the limit");
    free(file.items);
}

static void assert_written(const raster *raster, int stored_channels, workers *pool) {
    byte_array file = {0};
    assert_true(encode_png(raster, pool, &file, &(report){0}));
    spng_ctx *reader = spng_ctx_new(0);
    spng_set_png_buffer(reader, file.items, file.count);
    size_t count = (size_t)raster->width * raster->height, size = 0;
    assert_int_equal(spng_decoded_image_size(reader, SPNG_FMT_PNG, &size), 0);
    assert_int_equal(size, count * stored_channels);
    uint8_t *pixels = allocate(size, 1);
    assert_int_equal(spng_decode_image(reader, pixels, size, SPNG_FMT_PNG, 0), 0);
    for (size_t i = 0; i < count; i++)
        assert_memory_equal(pixels + i * stored_channels, (const uint8_t *)raster->pixels + i * raster->channels,
                            stored_channels);
    free(pixels);
    spng_ctx_free(reader);
    free(file.items);
}

TEST(written_files_hold_every_byte) {
    enum { WIDTH = 37, HEIGHT = 70 };
    workers *pool = workers_create(2);
    uint8_t *pixels = random_bytes(4 * WIDTH * HEIGHT, 256);
    assert_written(&(raster){WIDTH, HEIGHT, 1, RASTER_U8, pixels}, 1, NULL);
    assert_written(&(raster){WIDTH, HEIGHT, 3, RASTER_U8, pixels}, 3, pool);
    for (int i = 0; i < WIDTH * HEIGHT - 1; i++) pixels[4 * i + 3] = 255;
    pixels[4 * WIDTH * HEIGHT - 1] = 254;
    assert_written(&(raster){WIDTH, HEIGHT, 4, RASTER_U8, pixels}, 4, pool);
    assert_written(&(raster){WIDTH, HEIGHT - 1, 4, RASTER_U8, pixels}, 3, pool);
    free(pixels);
    workers_destroy(pool);
}

RUN_TESTS(cmocka_unit_test(the_short_cut_undoes_every_filter), cmocka_unit_test(every_kind_of_pixel_is_read),
          cmocka_unit_test(sixteen_bits_survive_as_floats), cmocka_unit_test(damaged_and_oversized_files_are_refused),
          cmocka_unit_test(written_files_hold_every_byte))
