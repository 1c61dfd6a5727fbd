// DDS, KTX2 and TIFF, against other programs' decoders. expected/README.md says how each file was made.
#include "image/pictures.h"

#include "image/codecs/blocks/blocks.h"
#include "support/pictures.h"
#include "support/program.h"

static const char *seed_path(const char *name) { return text_of(SOURCE_FOLDER "/fuzz/seeds/%s", name); }

/// A copy that may be changed.
static byte_array seed(const char *name) {
    report report = {0};
    file_data file;
    REQUIRE(file_open(&any_file, seed_path(name), &file, &report), "%s", report.error);
    byte_array copy = {keep_until_end(copy_bytes(file.bytes, file.size), free), file.size, file.size};
    file_close(&file);
    return copy;
}

static byte_array with_word(const char *name, size_t offset, uint32_t value) {
    byte_array file = seed(name);
    memcpy(file.items + offset, &value, sizeof value);
    return file;
}

static void release_image(void *image) { image_release(image); }

static const image *decoded(byte_array file, image_format format) {
    return keep_until_end(decode_or_fail(file.items, file.count, format), release_image);
}

static const image *as_data(byte_array file) {
    report report = {0};
    map_images images = image_decode_map(file.items, file.count, &report);
    REQUIRE(images.data, "%s", report.error);
    image_release(images.color);
    return keep_until_end(images.data, release_image);
}

static const char *expected_path(const char *name) { return text_of(SOURCE_FOLDER "/tests/image/expected/%s", name); }

static void assert_is(const image *found, const char *name) {
    image *expected = image_read(&any_file, expected_path(name), found->format, &(report){0});
    REQUIRE(expected && found->width == expected->width && found->height == expected->height, "%s: sizes differ", name);
    size_t size = image_pixel_size(found->format) * found->width * found->height;
    REQUIRE(memcmp(found->pixels, expected->pixels, size) == 0, "%s: pixels differ", name);
    image_release(expected);
}

static void assert_reads_as(const char *name, const char *expected) {
    byte_array file = seed(name);
    assert_is(decoded(file, IMAGE_RGBA8), text_of("%s.png", expected));
    assert_no_cut_is_misread(file.items, file.count);
}

static void assert_file_refused(byte_array file, const char *cause) { assert_refused(file.items, file.count, cause); }

TEST(dds_agrees_with_other_decoders) {
    const char *names[] = {"bc1", "bc2", "bc3", "bc4", "bc5", "bc5-signed", "bc7", "grey"};
    for (size_t i = 0; i < COUNT_OF(names); i++) assert_reads_as(text_of("dds/%s.dds", names[i]), names[i]);
    assert_reads_as("dds/rgba.dds", "picture");
    assert_reads_as("dds/rgba16.dds", "picture");
    assert_is(as_data(seed("dds/half.dds")), "picture.png");
    assert_is(decoded(seed("dds/bc6h.dds"), IMAGE_RGBA32F), "bc6h.exr");
    assert_is(decoded(seed("dds/bc6h-signed.dds"), IMAGE_RGBA32F), "bc6h-signed.exr");
}

TEST(two_channels_make_a_unit_normal) {
    const image *normals = as_data(seed("dds/bc5.dds"));
    int checked = 0;
    for (int i = 0; i < normals->width * normals->height; i++) {
        const uint8_t *pixel = normals->bytes + 4 * i;
        float3 normal = sub3(scale3(f3(pixel[0], pixel[1], pixel[2]), 2.0f / 255), splat3(1));
        if (hypotf(normal.x, normal.y) > 1) continue;
        ASSERT_NEAR(length3(normal), 1, 0.005);
        assert_true(normal.z > 0);
        checked++;
    }
    assert_true(checked > 50);
}

TEST(bad_dds_is_refused) {
    assert_file_refused(with_word("dds/bc1.dds", 16, 40000), "past the limit");
    assert_file_refused(with_word("dds/bc1.dds", 16, 400), "truncated");
    assert_file_refused(with_word("dds/bc1.dds", 84, 0x59565955), "format UYVY");
    assert_file_refused(with_word("dds/bc1.dds", 112, 0xfe00), "cube map");
    assert_file_refused(with_word("dds/bc7.dds", 128, 103), "DXGI format 103");
    assert_file_refused(with_word("dds/bc7.dds", 140, 2), "array");
    assert_file_refused(with_word("dds/rgba.dds", 92, 0x505), "masks 505");
}

TEST(ktx2_agrees_with_the_basis_transcoder) {
    const char *names[] = {"uastc-modes", "uastc-zstd", "etc1s-alpha", "etc1s-runs", "etc1s-grey"};
    for (size_t i = 0; i < COUNT_OF(names); i++) assert_reads_as(text_of("ktx2/%s.ktx2", names[i]), names[i]);
    assert_reads_as("ktx2/turned-zlib.ktx2", "picture"); // It is stored upside down, mirrored and swizzled.
}

TEST(basis_keeps_a_second_channel_in_alpha) {
    const image *plain = decoded(seed("ktx2/uastc-modes.ktx2"), IMAGE_RGBA8);
    const image *pair = decoded(with_word("ktx2/uastc-modes.ktx2", 104 + 28, 0x057f0000), IMAGE_RGBA8); // RRRG.
    for (int i = 0; i < 4 * plain->width * plain->height; i += 4)
        assert_memory_equal(pair->bytes + i, ((uint8_t[]){plain->bytes[i], plain->bytes[i + 3], 0, 255}), 4);
}

TEST(invalid_uastc_blocks_are_magenta) {
    const uint8_t reserved_mode[16] = {0x45}, partition_31[16] = {0x1d, 0, 0xf0, 0x01};
    rgba8 texels[2][BLOCK_TEXELS];
    decode_uastc(reserved_mode, texels[0]);
    decode_uastc(partition_31, texels[1]);
    for (int i = 0; i < 2; i++) assert_memory_equal(texels[i][15], "\xff\0\xff\xff", 4);
}

TEST(bad_ktx2_is_refused) {
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 20, 40000), "past the limit");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 20, 128), "its first level has");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 12, 157), "Vulkan format 157");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 36, 6), "cube map");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 32, 2), "array");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 44, 9), "scheme 9");
    assert_file_refused(with_word("ktx2/uastc-modes.ktx2", 44, 2), "Zstandard data is damaged");
    assert_file_refused(with_word("ktx2/etc1s-grey.ktx2", 24, 4000), "colour slice is damaged");
}

TEST(tiff_of_every_layout_is_read) {
    const char *whole[] = {"lzw", "tiles-16", "planes-big", "turned"}, *reduced[] = {"grey", "palette", "jpeg"};
    for (size_t i = 0; i < COUNT_OF(whole); i++) assert_reads_as(text_of("tiff/%s.tif", whole[i]), "picture");
    for (size_t i = 0; i < COUNT_OF(reduced); i++) assert_reads_as(text_of("tiff/%s.tif", reduced[i]), reduced[i]);
    assert_is(as_data(seed("tiff/float.tif")), "picture.png");
    assert_memory_equal(decoded(seed("tiff/premultiplied.tif"), IMAGE_RGBA8)->bytes, "\x80\x40\xff\x40", 4);
    assert_memory_equal(decoded(seed("tiff/heights.tif"), IMAGE_R32F)->values, ((float[]){-1, 0, 1.0f / 32767, 1}), 16);
}

/// Changes a tag of one value, in a little-endian file.
static byte_array with_tag(const char *name, uint16_t tag, uint32_t value) {
    byte_array file = seed(name);
    uint32_t at;
    memcpy(&at, file.items + 4, sizeof at);
    for (at += 2; memcmp(file.items + at, &tag, sizeof tag) != 0;) at += 12;
    return with_word(name, at + 8, value);
}

TEST(bad_tiff_is_refused) {
    assert_file_refused(with_tag("tiff/lzw.tif", 256, 40000), "past the limit");
    assert_file_refused(with_tag("tiff/lzw.tif", 256, 400), "cannot read the TIFF");
    assert_file_refused(with_tag("tiff/lzw.tif", 259, 12345), "scheme 12345");
    byte_array tall_tiles = seed("tiff/tiles-16.tif");
    uint8_t *tile_length = memmem(tall_tiles.items, tall_tiles.count, "\x01\x43\0\4\0\0\0\1", 8); // Big-endian.
    REQUIRE(tile_length, "the file has no TileLength");
    tile_length[9] = 3; // Neither of its two tiles is past the limit alone.
    assert_file_refused(tall_tiles, "tiles or strips of 16x196624 are past the limit");
    assert_file_refused(with_tag("tiff/heights.tif", 277, 17), "17 samples a pixel are past the limit");
}

TEST(libtiff_is_loaded_only_for_a_tiff) {
    for (int is_tiff = 0; is_tiff < 2; is_tiff++) {
        const char *scene = scratch_json("map.json", "{'objects': [{'type': 'box', 'material': {'normal_map': '%s'}}]}",
                                         seed_path(is_tiff ? "tiff/lzw.tif" : "dds/bc5.dds"));
        const char *errors = run_program("LD_DEBUG=files", (const char *const[]){"info", scene, NULL}).errors;
        assert_int_equal(strstr(errors, "libtiff") != NULL, is_tiff);
    }
}

static picture gltf_square(const char *texture, const char *image_name, byte_array file) {
    const float corners[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0};
    scratch_bytes("square.bin", corners, sizeof corners);
    scratch_bytes(image_name, file.items, file.count);
    const char *model = scratch_json(
        text_of("%s.gltf", image_name),
        "{'asset': {'version': '2.0'}, 'extensionsUsed': ['KHR_texture_basisu'], 'extensionsRequired': "
        "['KHR_texture_basisu'], "
        "'nodes': [{'mesh': 0}], 'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1}, 'mode': "
        "5, 'material': 0}]}], "
        "'materials': [{'emissiveFactor': [1, 1, 1], 'emissiveTexture': {'index': 0}}], 'textures': [%s], 'images': "
        "[{'uri': '%s'}], "
        "'buffers': [{'uri': 'square.bin', 'byteLength': 80}], 'bufferViews': [{'buffer': 0, 'byteLength': 80}], "
        "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 4, 'type': 'VEC3', 'min': [-1, -1, 0], 'max': "
        "[1, 1, 0]}, "
        "{'bufferView': 0, 'byteOffset': 48, 'componentType': 5126, 'count': 4, 'type': 'VEC2'}]}",
        texture, image_name);
    return picture_of(scene_from(model, NULL), DIO_CHANNEL_COLOR, 32, 32);
}

TEST(gltf_takes_a_basis_texture) {
    byte_array png = seed("../../tests/image/expected/etc1s-alpha.png");
    picture basis =
        gltf_square("{'extensions': {'KHR_texture_basisu': {'source': 0}}}", "a.ktx2", seed("ktx2/etc1s-alpha.ktx2"));
    assert_true(same_pixels(basis, gltf_square("{'source': 0}", "a.png", png)));
    assert_false(same_pixels(basis, gltf_square("{'source': 0}", "b.dds", seed("dds/bc1.dds"))));
}

RUN_TESTS(cmocka_unit_test(dds_agrees_with_other_decoders), cmocka_unit_test(two_channels_make_a_unit_normal),
          cmocka_unit_test(bad_dds_is_refused), cmocka_unit_test(ktx2_agrees_with_the_basis_transcoder),
          cmocka_unit_test(basis_keeps_a_second_channel_in_alpha), cmocka_unit_test(invalid_uastc_blocks_are_magenta),
          cmocka_unit_test(bad_ktx2_is_refused), cmocka_unit_test(tiff_of_every_layout_is_read),
          cmocka_unit_test(bad_tiff_is_refused), cmocka_unit_test(libtiff_is_loaded_only_for_a_tiff),
          cmocka_unit_test(gltf_takes_a_basis_texture))
