// How probes use the device. reflections.c tests what they show.
#include "support/sight.h"
#include "support/spy.h"

#include "image/ibl/atlas.h"
#include "image/panorama.h"
#include "render/environment/probe_prefilter.h"

enum { FACE_SIZE = 64, DIRECTIONS = 2000 };

/// A different ramp in each channel, and a window that lies across a corner of the cube.
static float4 room_radiance(float3 direction) {
    const float window = dot3(direction, normalize3(f3(1, 0.8f, -0.9f))) > 0.95f ? 20 : 0;
    return with_w(add3(direction, splat3(1.1f + window)), 1);
}

static image *room_face(int face) {
    const matrix pose = probe_face_pose(splat3(0), face);
    image *made = image_create(FACE_SIZE, FACE_SIZE, IMAGE_RGBA32F, &(report){0});
    EACH_PIXEL(x, y, *made) {
        const float3 ray = f3((float)(2 * x + 1 - FACE_SIZE), (float)(FACE_SIZE - 2 * y - 1), -FACE_SIZE);
        made->colors[y * FACE_SIZE + x] = room_radiance(normalize3(transform_direction(&pose, ray)));
    }
    return made;
}

static image *prefilter_with_shaders(image *const faces[CUBE_FACES]) {
    device *device = device_of(shared_renderer());
    texture radiance = {0}, stored = {0}, atlas = {0};
    device_enter(device);
    texture_ensure(device, &radiance, (texture_spec){FORMAT_RGBA32F, FACE_SIZE, .height = FACE_SIZE});
    texture_ensure(device, &atlas, (texture_spec){FORMAT_RGBA32F, IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT, .layers = 1});
    for (int face = 0; face < CUBE_FACES; face++) {
        for (int y = 0; y < FACE_SIZE; y++)
            texture_write_area(&radiance, (rectangle){0, FACE_SIZE - 1 - y, FACE_SIZE, 1},
                               faces[face]->colors + y * FACE_SIZE);
        probe_face_store(device, &stored, face, &radiance);
    }
    probe_prefilter(device, &stored, &atlas, 0);
    report report = {0};
    image *read = image_create(IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT, IMAGE_RGBA32F, &report);
    texture_read_area(&atlas, whole_texture(&atlas), read->pixels);
    texture_free(&radiance);
    texture_free(&stored);
    texture_free(&atlas);
    REQUIRE(device_check(device, &report), "%s", report.error);
    device_leave(device);
    return read;
}

static float3 spiral_direction(int index) {
    const float y = 1 - (float)(2 * index + 1) / DIRECTIONS, golden_angle = 2.399963f, radius = sqrtf(1 - y * y);
    return f3(radius * cosf(golden_angle * (float)index), y, radius * sinf(golden_angle * (float)index));
}

TEST(shaders_prefilter_as_the_exact_sum_does) {
    image *faces[CUBE_FACES];
    for (int face = 0; face < CUBE_FACES; face++) faces[face] = room_face(face);
    workers *workers = workers_create(1);
    image *panorama = panorama_from_faces(faces, workers, &(report){0});
    image *exact = ibl_prefilter(panorama, workers, &(report){0}), *sampled = prefilter_with_shaders(faces);
    for (int level = 0; level < IBL_LEVELS; level++) {
        float exact_sum = 0, sampled_sum = 0, error = 0;
        for (int i = 0; i < DIRECTIONS; i++) {
            const float roughness = (float)level / (IBL_LEVELS - 1);
            const float3 a = ibl_atlas_sample(exact, spiral_direction(i), roughness);
            const float3 b = ibl_atlas_sample(sampled, spiral_direction(i), roughness);
            exact_sum += length3(a);
            sampled_sum += length3(b);
            error += distance3(a, b);
        }
        print_message("level %d: %.3f of the light, with a mean error of %.3f\n", level, sampled_sum / exact_sum,
                      error / exact_sum);
        ASSERT_NEAR(sampled_sum / exact_sum, 1, 0.04);
        ASSERT_NEAR(error / exact_sum, 0, 0.06);
    }
    for (int face = 0; face < CUBE_FACES; face++) image_release(faces[face]);
    image_release(panorama);
    image_release(exact);
    image_release(sampled);
    workers_destroy(workers);
}

/// A room with a static probe and a live one, and a ball in each.
static dio_scene *two_probes(void) {
    return scene_of("{'camera': {'position': [0, 0, 3.5], 'target': [0, 0, 0], 'fov': 70}, 'objects': ["
                    "{'type': 'cube', 'size': 8, 'material': {'double_sided': true, 'emissive': [0.1, 0.2, 0.1]}},"
                    "{'type': 'probe', 'size': [4, 8, 8], 'position': [-2, 0, 0], 'offset': [0, 2, 0]},"
                    "{'type': 'probe', 'size': [4, 8, 8], 'position': [2, 0, 0], 'offset': [0, 2, 0], 'live': true},"
                    "{'type': 'sphere', 'position': [-1, 0, 0], 'material': {'roughness': 0.3}},"
                    "{'type': 'sphere', 'position': {'keys': [[0, [1, 0, 0]], [1, [1, 1, 0]]]},"
                    "'material': {'roughness': 0.3}}]}");
}

static const device_backend *real;
static device_backend spy;
static int read_count;

static void count_read(const texture *texture, rectangle area, void *first_row, ptrdiff_t row_step) {
    read_count += texture->spec.format != FORMAT_DEPTH; // Occlusion culling reads depth only where that is free.
    real->read_texture(texture, area, first_row, row_step);
}

TEST(a_live_probe_is_not_read_back) {
    dio_scene *scene = two_probes();
    const picture first = picture_of(scene, DIO_CHANNEL_RADIANCE, 48, 32);
    real = spy_on(shared_renderer(), &spy);
    spy.read_texture = count_read;
    const picture later = picture_of(at_time(scene, 1), DIO_CHANNEL_RADIANCE, 48, 32);
    device_of(shared_renderer())->backend = real;
    assert_false(same_pixels(first, later));
    assert_int_equal(read_count, 1); // The picture itself.
}

// OpenGL lets a new texture hold anything, and NaN survives a multiplication by 0.
static void *create_full_of_nan(device *device, texture_spec spec, const void *const *mips) {
    const texture made = {spec, device, real->create_texture(device, spec, mips)};
    if (mips || spec.layers == 0 || spec.format != FORMAT_RGBA32F) return made.storage;
    const size_t count = (size_t)spec.width * spec.height;
    float4 *texels = allocate(count, sizeof *texels);
    for (size_t i = 0; i < count; i++) texels[i] = f4(NAN, NAN, NAN, NAN);
    for (int layer = 0; layer < spec.layers; layer++) texture_write(&made, 0, layer, texels);
    free(texels);
    return made.storage;
}

TEST(probes_read_no_unwritten_layer) {
    dio_scene *scene = two_probes();
    const dio_render_options options = {.width = 48, .height = 32, .channel = DIO_CHANNEL_RADIANCE};
    const picture clean = picture_with(scene, options);
    dio_error error;
    dio_renderer *renderer = dio_renderer_create(&error);
    REQUIRE(renderer, "%s", error.message);
    real = spy_on(renderer, &spy);
    spy.create_texture = create_full_of_nan;
    dio_image *drawn = dio_render(renderer, scene, &options, &error);
    REQUIRE(drawn, "%s", error.message);
    assert_true(same_pixels(clean, (picture){48, 32, DIO_CHANNEL_RADIANCE, dio_image_pixels(drawn)}));
    dio_image_destroy(drawn);
    dio_renderer_destroy(renderer);
}

RUN_TESTS(cmocka_unit_test(shaders_prefilter_as_the_exact_sum_does), cmocka_unit_test(a_live_probe_is_not_read_back),
          cmocka_unit_test(probes_read_no_unwritten_layer))
