// JPEG, WebP, BMP, TGA and GIF, as their own libraries write them.
#include "image/pictures.h"

#include "api/api.h"

#include <stdio.h>

#include <jpeglib.h>
#include <stb_image_write.h>
#include <webp/encode.h>

enum { WIDTH = 23, HEIGHT = 18, COUNT = WIDTH * HEIGHT };

static void assert_flat_jpeg(J_COLOR_SPACE space, int channels, const uint8_t *color, bool progressive,
                             float3 expected) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct writer = {.err = jpeg_std_error(&errors)};
    uint8_t *file = NULL, row[4 * WIDTH];
    unsigned long size = 0;
    jpeg_create_compress(&writer);
    jpeg_mem_dest(&writer, &file, &size);
    writer.image_width = WIDTH;
    writer.image_height = HEIGHT;
    writer.input_components = channels;
    writer.in_color_space = space;
    jpeg_set_defaults(&writer);
    if (progressive) jpeg_simple_progression(&writer);
    jpeg_start_compress(&writer, TRUE);
    for (int i = 0; i < channels * WIDTH; i++) row[i] = color[i % channels];
    for (int y = 0; y < HEIGHT; y++) jpeg_write_scanlines(&writer, &(uint8_t *){row}, 1);
    jpeg_finish_compress(&writer);
    jpeg_destroy_compress(&writer);

    image *image = decode_or_fail(file, size, IMAGE_RGBA8);
    const uint8_t *last = image->bytes + 4 * (COUNT - 1);
    ASSERT_NEAR3(f3(last[0], last[1], last[2]), expected, 3);
    assert_int_equal(last[3], 255);
    assert_no_cut_is_misread(file, size);
    assert_refused(file, size - 6, "truncated");
    image_release(image);
    free(file);
}

TEST(jpeg_of_every_kind_is_read) {
    assert_flat_jpeg(JCS_RGB, 3, (uint8_t[]){200, 100, 30}, false, f3(200, 100, 30));
    assert_flat_jpeg(JCS_RGB, 3, (uint8_t[]){200, 100, 30}, true, f3(200, 100, 30));
    assert_flat_jpeg(JCS_GRAYSCALE, 1, (uint8_t[]){77}, false, splat3(77));
    assert_flat_jpeg(JCS_CMYK, 4, (uint8_t[]){255, 100, 0, 204}, false, f3(204, 80, 0));
}

TEST(written_jpeg_is_close_even_for_noise) {
    enum { SIDE = 150 }; // Large enough to fill several output blocks.
    uint8_t *pixels = random_bytes(4 * SIDE * SIDE, 256);
    byte_array file = {0};
    assert_true(encode_jpeg(&(raster){SIDE, SIDE, 4, RASTER_U8, pixels}, &file, &(report){0}));
    image *image = decode_or_fail(file.items, file.count, IMAGE_RGBA8);
    double error = 0;
    for (int i = 0; i < 4 * SIDE * SIDE; i++) error += i % 4 < 3 ? abs(image->bytes[i] - pixels[i]) : 0;
    ASSERT_NEAR(error / (3 * SIDE * SIDE), 0, 7);
    image_release(image);
    free(file.items);
    free(pixels);
}

TEST(an_image_is_encoded_in_memory_as_it_is_saved) {
    uint8_t pixels[COUNT][4];
    for (int i = 0; i < COUNT; i++) memcpy(pixels[i], (uint8_t[]){200, 100 + i / WIDTH, 30, 1 + i % 255}, 4);
    dio_image drawn = {DIO_CHANNEL_COLOR, {WIDTH, HEIGHT, 4, RASTER_U8, pixels}};
    size_t size = 0;
    for (int lossy = 0; lossy < 2; lossy++) {
        const char *path = scratch_path(lossy ? "a.webp" : "a.png");
        uint8_t *bytes = dio_image_encode(&drawn, path, &size, NULL);
        assert_true(bytes && dio_image_save(&drawn, path, NULL));
        file_data saved;
        assert_true(file_open(&any_file, path, &saved, &(report){0}));
        assert_int_equal(saved.size, size);
        assert_memory_equal(saved.bytes, bytes, size);
        assert_memory_equal(bytes, lossy ? "RIFF" : "\x89PNG", 4);
        image *image = decode_or_fail(bytes, size, IMAGE_RGBA8);
        for (int i = 0; i < 4 * COUNT; i++)
            assert_in_range(abs(image->bytes[i] - pixels[i / 4][i % 4]), 0, lossy && i % 4 < 3 ? 6 : 0);
        image_release(image);
        file_close(&saved);
        free(bytes);
    }
    dio_error error;
    assert_null(dio_image_encode(&drawn, "a.exr", &size, &error));
    ASSERT_CONTAINS(error.message, "a.exr: the name must end in .png, .jpg or .webp");
}

static void assert_holds(byte_array file, const uint8_t *pixels, int channels) {
    image *image = decode_or_fail(file.items, file.count, IMAGE_RGBA8);
    assert_int_equal(image->width, WIDTH);
    assert_int_equal(image->height, HEIGHT);
    for (int i = 0; i < COUNT; i++) assert_memory_equal(image->bytes + 4 * i, pixels + channels * i, channels);
    assert_no_cut_is_misread(file.items, file.count);
    assert_refused(file.items, file.count / 2, "truncated");
    image_release(image);
}

static void append_to(void *file, void *bytes, int size) { assert_true(bytes_append(file, bytes, size, &(report){0})); }

TEST(lossless_formats_are_exact) {
    uint8_t *pixels = random_bytes(4 * COUNT, 256);
    byte_array webp = {0}, bmp = {0}, tga = {0};
    webp.count = WebPEncodeLosslessRGB(pixels, WIDTH, HEIGHT, 3 * WIDTH, &webp.items);
    stbi_write_bmp_to_func(append_to, &bmp, WIDTH, HEIGHT, 3, pixels);
    stbi_write_tga_to_func(append_to, &tga, WIDTH, HEIGHT, 4, pixels);
    assert_holds(webp, pixels, 3);
    assert_holds(bmp, pixels, 3);
    assert_holds(tga, pixels, 4);
    WebPFree(webp.items);
    free(bmp.items);
    free(tga.items);
    free(pixels);
}

TEST(plain_tga_in_either_direction) {
    uint8_t file[18 + 300] = {[2] = 3, [12] = 150, [14] = 2, [16] = 8, [17] = 0x20};
    for (int i = 0; i < 300; i++) file[18 + i] = (uint8_t)(1 + i % 150);
    for (int mirrored = 0; mirrored < 2; mirrored++, file[17] |= 0x10) {
        image *image = decode_or_fail(file, sizeof file, IMAGE_RGBA8);
        assert_int_equal(image->bytes[4 * 150], mirrored ? 150 : 1);
        image_release(image);
    }
    assert_no_cut_is_misread(file, sizeof file);
    file[13] = file[15] = 60;
    assert_refused(file, sizeof file, "truncated");
    file[13] = file[15] = 200;
    assert_refused(file, sizeof file, "past the limit");
}

TEST(gif_is_read) {
    // Two pixels from a palette of red and blue. The 3-bit codes are: clear, 0, 1, end.
    const char file[] = "GIF89a\2\0\1\0\x80\0\0\xff\0\0\0\0\xff,\0\0\0\0\2\0\1\0\0\2\2\x44\x0a\0;";
    image *image = decode_or_fail(file, sizeof file - 1, IMAGE_RGBA8);
    assert_memory_equal(image->bytes, "\xff\0\0\xff\0\0\xff\xff", 8);
    assert_no_cut_is_misread(file, sizeof file - 1);
    image_release(image);
}

TEST(other_files_are_named_and_refused) {
    report report = {0};
    assert_null(image_read(&any_file, scratch_text("page.png", "<html>404, not found</html>"), IMAGE_RGBA8, &report));
    ASSERT_CONTAINS(report.error, "page.png: not a PNG, JPEG");
    assert_refused("", 0, "empty");
    assert_refused("8BPS\0\1", 6, "PSD is not supported");
}

TEST(one_terrain_in_four_files_agrees) {
    image *fine = read_public("heightmap/jacksboro_16bit.png", IMAGE_R32F);
    const char *names[] = {"heightmap/jacksboro_8bit.png", "heightmap/jacksboro_8bit.bmp",
                           "heightmap/jacksboro_24bit.bmp"};
    for (size_t name = 0; name < COUNT_OF(names); name++) {
        image *coarse = read_public(names[name], IMAGE_R32F);
        assert_int_equal(coarse->width * coarse->height, fine->width * fine->height);
        for (int i = 0; i < fine->width * fine->height; i++) ASSERT_NEAR(coarse->values[i], fine->values[i], 1 / 255.0);
        image_release(coarse);
    }
    image_release(fine);
}

RUN_TESTS(cmocka_unit_test(an_image_is_encoded_in_memory_as_it_is_saved), cmocka_unit_test(jpeg_of_every_kind_is_read),
          cmocka_unit_test(written_jpeg_is_close_even_for_noise), cmocka_unit_test(lossless_formats_are_exact),
          cmocka_unit_test(plain_tga_in_either_direction), cmocka_unit_test(gif_is_read),
          cmocka_unit_test(other_files_are_named_and_refused), cmocka_unit_test(one_terrain_in_four_files_agrees))
