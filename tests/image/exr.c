// The conventions of EXR: premultiplied alpha, layers and parts, the two windows, and chromaticities.
#include "image/pictures.h"

#include "support/pictures.h"

#include <sys/resource.h>

/// One part, of a single colour. Channels are in alphabetical order, as in a file.
typedef struct part {
    const char *name;
    struct {
        const char *name;
        float value;
    } channels[8];
    int32_t data[4], display[4]; ///< Left, top, right and bottom, inclusive.
    const float *chromaticities;
} part;

static void put(byte_array *file, const void *bytes, size_t size) {
    assert_true(bytes_append(file, bytes, size, &(report){0}));
}
static void put_text(byte_array *file, const char *text) { put(file, text, strlen(text) + 1); }
static void put_word(byte_array *file, size_t word) { put(file, &(uint32_t){(uint32_t)word}, 4); }

static void put_attribute(byte_array *file, const char *name, const char *type, const void *value, size_t size) {
    put_text(file, name);
    put_text(file, type);
    put_word(file, size);
    put(file, value, size);
}

static int rows_of(const part *part) { return part->data[3] - part->data[1] + 1; }

static void put_header(byte_array *file, const part *part) {
    byte_array channels = {0};
    for (int i = 0; part->channels[i].name; i++) {
        put_text(&channels, part->channels[i].name);
        put(&channels, (int32_t[]){2, 0, 1, 1}, 16);
    }
    put_text(&channels, "");
    put_attribute(file, "channels", "chlist", channels.items, channels.count);
    free(channels.items);
    put_attribute(file, "compression", "compression", "", 1);
    put_attribute(file, "dataWindow", "box2i", part->data, 16);
    put_attribute(file, "displayWindow", "box2i", part->display, 16);
    if (part->chromaticities) put_attribute(file, "chromaticities", "chromaticities", part->chromaticities, 32);
    if (part->name) {
        put_attribute(file, "name", "string", part->name, strlen(part->name));
        put_attribute(file, "type", "string", "scanlineimage", 13);
        put_attribute(file, "chunkCount", "int", &(int32_t){rows_of(part)}, 4);
    }
    put_text(file, "");
}

static void put_row(byte_array *file, const part *part, int row) {
    int width = part->data[2] - part->data[0] + 1, count = 0;
    while (part->channels[count].name) count++;
    put_word(file, part->data[1] + row);
    put_word(file, sizeof(float) * width * count);
    for (int i = 0; i < width * count; i++) put(file, &part->channels[i / width].value, sizeof(float));
}

/// Writes an uncompressed scratch file, and returns its path.
static const char *write_exr(const char *name, const part *parts, int count) {
    byte_array file = {0};
    put(&file, count > 1 ? "\x76\x2f\x31\1\2\x10\0\0" : "\x76\x2f\x31\1\2\0\0\0", 8);
    for (int i = 0; i < count; i++) put_header(&file, &parts[i]);
    if (count > 1) put_text(&file, "");
    size_t next_offset = file.count;
    for (int i = 0; i < count; i++)
        for (int row = 0; row < rows_of(&parts[i]); row++) put(&file, &(uint64_t){0}, 8);
    for (int i = 0; i < count; i++) {
        for (int row = 0; row < rows_of(&parts[i]); row++, next_offset += 8) {
            memcpy(file.items + next_offset, &(uint64_t){file.count}, 8);
            if (count > 1) put_word(&file, i);
            put_row(&file, &parts[i], row);
        }
    }
    const char *path = scratch_bytes(name, file.items, file.count);
    free(file.items);
    return path;
}

static void release_image(void *image) { image_release(image); }

static const image *read_parts(const part *parts, int count, image_format format) {
    report report = {0};
    image *image = image_read(&any_file, write_exr("a.exr", parts, count), format, &report);
    REQUIRE(image, "%s", report.error);
    return keep_until_end(image, release_image);
}

static float3 color_of(part part) { return read_parts(&part, 1, IMAGE_RGBA32F)->colors[0].xyz; }

#define RGB(prefix, r, g, b) \
    {prefix "B", b}, {prefix "G", g}, { prefix "R", r }

TEST(the_whole_picture_is_chosen_among_passes) {
    ASSERT_NEAR3(color_of((part){.channels = {RGB("View.AO.", 9, 9, 9), RGB("View.Combined.", 1, 2, 3)}}), f3(1, 2, 3),
                 0);
    ASSERT_NEAR3(color_of((part){.channels = {RGB("albedo.", 9, 9, 9), RGB("beauty.", 1, 2, 3)}}), f3(1, 2, 3), 0);
    ASSERT_NEAR3(color_of((part){.channels = {RGB("", 1, 2, 3), RGB("View.Combined.", 9, 9, 9)}}), f3(1, 2, 3), 0);
    ASSERT_NEAR3(color_of((part){.channels = {{"N.X", 9}, {"N.Y", 9}, {"N.Z", 9}, RGB("sky.", 1, 2, 3)}}), f3(1, 2, 3),
                 0);
    ASSERT_NEAR3(color_of((part){.channels = {{"N.X", 1}, {"N.Y", 2}, {"N.Z", 3}}}), f3(1, 2, 3), 0);
    ASSERT_NEAR3(color_of((part){.channels = {{"rgba.blue", 3}, {"rgba.green", 2}, {"rgba.red", 1}}}), f3(1, 2, 3), 0);
    ASSERT_NEAR3(color_of((part){.channels = {{"Y", 5}, {"Z", 9}}}), splat3(5), 0);
    ASSERT_NEAR3(color_of((part){.channels = {{"height", 5}}}), splat3(5), 0);
    const part parts[] = {{.name = "depth", .channels = {{"Z", 9}}},
                          {.name = "diffuse", .channels = {RGB("", 9, 9, 9)}},
                          {.name = "rgba", .channels = {RGB("", 1, 2, 3)}}};
    ASSERT_NEAR3(read_parts(parts, 3, IMAGE_RGBA32F)->colors[0].xyz, f3(1, 2, 3), 0);
}

TEST(the_picture_is_the_display_window) {
    // Cropped on the left and below, and overscanned on the right and above.
    part part = {.channels = {{"A", 1}, RGB("", 1, 2, 3)}, .data = {0, -9, 20, 5}, .display = {-2, 4, 2, 7}};
    const image *image = read_parts(&part, 1, IMAGE_RGBA32F);
    assert_true(image->width == 5 && image->height == 4);
    for (int i = 0; i < 20; i++) {
        float4 expected = i % 5 >= 2 && i / 5 < 2 ? f4(1, 2, 3, 1) : f4(0, 0, 0, 0);
        assert_memory_equal(&image->colors[i], &expected, sizeof expected);
    }
    report report = {0};
    part.display[2] = 1 << 20;
    assert_null(image_read(&any_file, write_exr("wide.exr", &part, 1), IMAGE_RGBA32F, &report));
    ASSERT_CONTAINS(report.error, "past the limit");
}

TEST(an_attribute_cannot_claim_more_than_the_file_holds) {
    const char file[] = "\x76\x2f\x31\1\2\0\0\0owner\0string\0\xff\xff\xff\x3f";
    struct rusage before, after;
    getrusage(RUSAGE_SELF, &before);
    assert_refused(file, sizeof file, "truncated");
    getrusage(RUSAGE_SELF, &after);
    assert_in_range(after.ru_maxrss - before.ru_maxrss, 0, 100 << 10); // In KiB.
}

static const float aces_ap0[] = {0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f};

// sRGB's red is from the ACES transforms, and its green from ITU-R BT.2087.
TEST(other_primaries_are_converted_for_colour_alone) {
    const float rec2020[] = {0.708f, 0.292f, 0.17f, 0.797f, 0.131f, 0.046f, 0.3127f, 0.329f}, zeros[8] = {0};
    part red = {.channels = {RGB("", 0.43963f, 0.08978f, 0.01754f)}, .chromaticities = aces_ap0};
    ASSERT_NEAR3(color_of(red), f3(1, 0, 0), 1e-3);
    ASSERT_NEAR3(color_of((part){.channels = {RGB("", 2, 2, 2)}, .chromaticities = aces_ap0}), splat3(2), 1e-3);
    ASSERT_NEAR3(color_of((part){.channels = {RGB("", 0.3293f, 0.9195f, 0.088f)}, .chromaticities = rec2020}),
                 f3(0, 1, 0), 1e-3);
    ASSERT_NEAR3(color_of((part){.channels = {RGB("", 1, 2, 3)}, .chromaticities = zeros}), f3(1, 2, 3), 0);
    ASSERT_NEAR(read_parts(&red, 1, IMAGE_R32F)->values[0], 0.43963f, 0);
    map_images images = image_read_map(&any_file, write_exr("red.exr", &red, 1), &(report){0});
    assert_memory_equal(images.color->bytes, ((uint8_t[]){255, 0, 0, 255}), 4);
    assert_memory_equal(images.data->bytes, ((uint8_t[]){112, 23, 4, 255}), 4);
    map_images_release(images);
}

static float4 seen_from_above(const char *object) {
    dio_scene *scene =
        scene_of("{'camera': {'position': [0, 10, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': 1}, "
                 "'environment': {'background': 'transparent'}, "
                 "'objects': [%s, {'type': 'sun', 'direction': [0, -1, 0], 'intensity': 3.14159}]}",
                 object);
    return centre_pixel(picture_of(scene, DIO_CHANNEL_RADIANCE, 8, 8));
}

TEST(alpha_counts_once) {
    write_exr("veil.exr", &(part){.channels = {{"A", 0.25f}, RGB("", 0.25f, 0.125f, 0)}}, 1);
    float4 seen = seen_from_above("{'type': 'plane', 'size': [2, 2], 'material': {'base_color': [1, 1, 1], 'unlit': "
                                  "true, 'alpha': 'blend', 'base_color_map': 'veil.exr'}}");
    ASSERT_NEAR3(seen.xyz, f3(0.25f, 0.125f, 0), 0.003);
    ASSERT_NEAR(seen.w, 0.25, 0.003);
}

// As a normal map it is flat, so the sun gives exactly the colour, which is the same file.
TEST(one_file_serves_as_colour_and_as_data) {
    write_exr("flat.exr", &(part){.channels = {RGB("", 0.5f, 0.5f, 1)}}, 1);
    scratch_text("flat.mtl", "newmtl a\nKd 1 1 1\nKs 0 0 0\nPr 1\nmap_Kd flat.exr\nnorm flat.exr\n");
    scratch_text("flat.obj",
                 "mtllib flat.mtl\nusemtl a\nv -1 0 1\nv 1 0 1\nv 0 0 -1\nvt 0 0\nvt 1 0\nvt 0.5 1\nf 1/1 2/2 3/3\n");
    const char *objects[] = {"{'type': 'plane', 'size': [2, 2], 'material': {'base_color': [1, 1, 1], 'roughness': 1, "
                             "'specular': 0, 'base_color_map': 'flat.exr', 'normal_map': 'flat.exr'}}",
                             "{'type': 'model', 'file': 'flat.obj'}"};
    for (size_t i = 0; i < COUNT_OF(objects); i++)
        ASSERT_NEAR3(seen_from_above(objects[i]).xyz, f3(0.5f, 0.5f, 1), 0.01);
}

RUN_TESTS(cmocka_unit_test(an_attribute_cannot_claim_more_than_the_file_holds),
          cmocka_unit_test(the_whole_picture_is_chosen_among_passes),
          cmocka_unit_test(the_picture_is_the_display_window),
          cmocka_unit_test(other_primaries_are_converted_for_colour_alone), cmocka_unit_test(alpha_counts_once),
          cmocka_unit_test(one_file_serves_as_colour_and_as_data))
