// Radiance HDR, EXR and NPY.
#include "image/pictures.h"

#include <stb_image.h>

static void assert_reds(const char *file, size_t size, int width, const float expected[4]) {
    image *image = decode_or_fail(file, size, IMAGE_RGBA32F);
    assert_int_equal(image->width, width);
    for (int i = 0; i < 4; i++) ASSERT_NEAR(image->colors[i].x, expected[i], 0);
    assert_no_cut_is_misread(file, size);
    image_release(image);
}

#define ASSERT_REDS(file, width, ...) assert_reds(file, sizeof(file) - 1, width, (float[]){__VA_ARGS__})
#define ASSERT_REFUSED(file, cause) assert_refused(file, sizeof(file) - 1, cause)
#define ONE_TO_FOUR "\1\0\0\x88\2\0\0\x88\3\0\0\x88\4\0\0\x88"

TEST(hdr_headers_orders_and_runs) {
    ASSERT_REDS("#?RGBE\r\n# made by\r\n\r\nGAMMA=1\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y 2  +X 2\r\n" ONE_TO_FOUR, 2, 1,
                2, 3, 4);
    ASSERT_REDS("#?RADIANCE\n\n+Y 2 +X 2\n" ONE_TO_FOUR, 2, 3, 4, 1, 2);
    ASSERT_REDS("#?RADIANCE\n\n-X 2 -Y 2\n" ONE_TO_FOUR, 2, 3, 1, 4, 2);
    ASSERT_REDS("#?RADIANCE\n\n-Y 1 +X 4\n\5\0\0\x89\1\1\1\3", 4, 10, 10, 10, 10);
    ASSERT_REDS("#?RADIANCE\n\n-Y 1 +X 8\n\2\2\0\x08\2\7\6\x86\5\x88\0\x88\0\x88\x88", 8, 7, 6, 5, 5);
}

TEST(bad_hdr_is_refused) {
    ASSERT_REFUSED("#?RADIANCE\n\n-Y 3 +X 2\n" ONE_TO_FOUR, "row 3: the HDR is truncated");
    ASSERT_REFUSED("#?RADIANCE\n\n-Y 1 +X 8\n\2\2\0\x08\x89\5", "a run does not fit");
    ASSERT_REFUSED("#?RADIANCE\n\n-Y 1 +X 8\n\2\2\0\x08\0\0", "a run does not fit");
    ASSERT_REFUSED("#?RADIANCE\n\n-Y 99999999999999 +X 2\n", "past the limit");
    ASSERT_REFUSED("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 2 +X 2\n" ONE_TO_FOUR, "FORMAT");
}

TEST(public_hdr_files_agree_with_stb) {
    const char *names[] = {"hdr/aircraft_workshop_01_1k.hdr", "hdr/dikhololo_night_1k.hdr", "hdr/lightroom_14b.hdr",
                           "hdr/spruit_sunrise_1k_HDR.hdr",   "hdr/studio_small_03_1k.hdr", "hdr/venice_sunset_1k.hdr"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        image *image = read_public(names[i], IMAGE_RGBA32F);
        int width = 0, height = 0, channels = 0;
        void *expected = stbi_loadf(data_path(names[i]), &width, &height, &channels, 4);
        REQUIRE(expected && width == image->width && height == image->height, "%s: sizes differ", names[i]);
        REQUIRE(memcmp(image->pixels, expected, sizeof(float4) * width * height) == 0, "%s: pixels differ", names[i]);
        stbi_image_free(expected);
        image_release(image);
    }
}

static float3 block_mean(const image *image, int block) {
    int side = image->width / 8;
    float3 sum = {0};
    for (int i = 0; i < side * side; i++)
        sum = add3(sum, image->colors[(block / 8 * side + i / side) * image->width + block % 8 * side + i % side].xyz);
    return scale3(sum, 1 / (float)(side * side));
}

TEST(venice_is_the_same_as_hdr_and_as_exr) {
    image *hdr = read_public("hdr/venice_sunset_1k.hdr", IMAGE_RGBA32F);
    image *zip = read_public("hdr/venice_sunset_1k_zip.exr", IMAGE_RGBA32F);
    for (int i = 0; i < hdr->width * hdr->height; i++)
        ASSERT_NEAR3(zip->colors[i].xyz, hdr->colors[i].xyz, 0.01 * length3(hdr->colors[i].xyz));
    image_release(zip);
    image_release(hdr);
}

// The means are from three.js's EXRLoader. This file is graded differently from the other two.
TEST(dwab_agrees_with_three_js) {
    image *dwab = read_public("hdr/venice_dwab.exr", IMAGE_RGBA32F);
    ASSERT_NEAR3(block_mean(dwab, 0), f3(0.37734f, 0.82808f, 2.09328f), 1e-3);
    ASSERT_NEAR3(block_mean(dwab, 12), f3(1.10530f, 1.59966f, 2.93792f), 1e-3);
    ASSERT_NEAR3(block_mean(dwab, 31), f3(0.08608f, 0.09332f, 0.14677f), 1e-3);
    image_release(dwab);
}

static image *through_exr(raster raster, image_format format) {
    byte_array file = {0};
    assert_true(encode_exr(&raster, &file, &(report){0}));
    image *decoded = decode_or_fail(file.items, file.count, format);
    assert_no_cut_is_misread(file.items, file.count);
    assert_refused(file.items, file.count - 1, "truncated");
    free(file.items);
    return decoded;
}

TEST(exr_keeps_every_bit) {
    const float values[12] = {0.1f, 212992.5f, -3, 0.25f, 1e-20f, 1e20f, 7, 1, 2, 3, 4, 0};
    image *rgba = through_exr((raster){1, 3, 4, RASTER_F32, values}, IMAGE_RGBA32F);
    image *rgb = through_exr((raster){2, 2, 3, RASTER_F32, values}, IMAGE_RGBA32F);
    image *ids = through_exr((raster){2, 1, 1, RASTER_U32, (uint32_t[]){5, 70001}}, IMAGE_RGBA32F);
    assert_memory_equal(rgba->values, values, sizeof values);
    assert_memory_equal(&rgb->colors[3], ((float[]){3, 4, 0, 1}), sizeof(float4));
    ASSERT_NEAR3(ids->colors[1].xyz, splat3(70001), 0);
    image_release(ids);
    image_release(rgb);
    image_release(rgba);
}

TEST(floats_become_finite_or_srgb) {
    raster raster = {2, 1, 4, RASTER_F32, (float[]){NAN, INFINITY, -INFINITY, 0.5f, 0.5f, 9, 0, 1}};
    image *floats = through_exr(raster, IMAGE_RGBA32F), *bytes = through_exr(raster, IMAGE_RGBA8);
    ASSERT_NEAR3(floats->colors[0].xyz, f3(0, 9, 0), 0);
    assert_memory_equal(bytes->bytes, ((uint8_t[]){0, 255, 0, 128, 188, 255, 0, 255}), 8);
    image_release(bytes);
    image_release(floats);
}

static void assert_npy(raster raster, const char *dictionary, size_t size) {
    byte_array file = {0};
    assert_true(encode_npy(&raster, &file, &(report){0}));
    assert_int_equal(file.count, 128 + size);
    assert_memory_equal(file.items, "\x93NUMPY\1\0\x76\0", 10);
    assert_memory_equal(file.items + 10, dictionary, strlen(dictionary));
    assert_memory_equal(file.items + 126, " \n", 2);
    assert_memory_equal(file.items + 128, raster.pixels, size);
    free(file.items);
}

TEST(npy_is_as_numpy_writes_it) {
    const uint32_t values[6] = {1, 2, 3, 4, 5, 6};
    assert_npy((raster){2, 1, 3, RASTER_F32, values}, "{'descr': '<f4', 'fortran_order': False, 'shape': (1, 2, 3), } ",
               24);
    assert_npy((raster){3, 2, 1, RASTER_U32, values}, "{'descr': '<u4', 'fortran_order': False, 'shape': (2, 3), } ",
               24);
}

RUN_TESTS(cmocka_unit_test(hdr_headers_orders_and_runs), cmocka_unit_test(bad_hdr_is_refused),
          cmocka_unit_test(public_hdr_files_agree_with_stb), cmocka_unit_test(venice_is_the_same_as_hdr_and_as_exr),
          cmocka_unit_test(dwab_agrees_with_three_js), cmocka_unit_test(exr_keeps_every_bit),
          cmocka_unit_test(floats_become_finite_or_srgb), cmocka_unit_test(npy_is_as_numpy_writes_it))
