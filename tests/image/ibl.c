#include "support/support.h"

#include "base/random.h"
#include "image/codecs/codec.h"
#include "image/ibl/atlas.h"
#include "image/panorama.h"

static image *flat_panorama(int width, int height, float3 color) {
    image *panorama = image_create(width, height, IMAGE_RGBA32F, &(report){0});
    for (int i = 0; i < width * height; i++) panorama->colors[i] = with_w(color, 1);
    return panorama;
}

static image *atlas_of(const image *panorama, workers *pool) {
    report report = {0};
    image *atlas = ibl_prefilter(panorama, pool, &report);
    REQUIRE(atlas, "%s", report.error);
    return atlas;
}

static float3 texel_direction(const image *panorama, int x, int y) {
    return panorama_direction(
        f2(((float)x + 0.5f) / (float)panorama->width, ((float)y + 0.5f) / (float)panorama->height));
}

static double texel_solid_angle(const image *panorama, int y) {
    return 2 * M_PI / panorama->width * (cos(M_PI * y / panorama->height) - cos(M_PI * (y + 1) / panorama->height));
}

static const int sides[IBL_LEVELS] = {512, 128, 64, 32, 32, 32, 32, 32};

static float4 level_texel(const image *atlas, int level, int i, int j) {
    for (int before = 1; before < level; before++) i += sides[before];
    if (level > 0) j += sides[0];
    return atlas->colors[j * atlas->width + i];
}

/// On the octahedron, as the header describes it.
static float3 level_point(int level, int i, int j) {
    float x = 2 * (float)i / (float)(sides[level] - 1) - 1, z = 2 * (float)j / (float)(sides[level] - 1) - 1;
    float y = 1 - fabsf(x) - fabsf(z);
    return y >= 0 ? f3(x, y, z) : f3(copysignf(1 - fabsf(z), x), y, copysignf(1 - fabsf(x), z));
}

static double level_energy(const image *atlas, int level) {
    int last = sides[level] - 1;
    double sum = 0;
    for (int j = 0; j <= last; j++)
        for (int i = 0; i <= last; i++) {
            double value = level_texel(atlas, level, i, j).y;
            double weight = (i % last ? 1 : 0.5) * (j % last ? 1 : 0.5);
            if (value != 0) sum += value * weight * 4 / (last * last) / pow(length3(level_point(level, i, j)), 3);
        }
    return sum;
}

TEST(uniform_light_stays_uniform_at_any_size) {
    const int sizes[][2] = {{1, 1}, {2, 300}, {128, 64}, {333, 171}, {1500, 750}};
    float3 color = f3(0.3f, 2, 70000);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        image *panorama = flat_panorama(sizes[i][0], sizes[i][1], color), *atlas = atlas_of(panorama, NULL);
        for (int level = 0; level < IBL_LEVELS; level++)
            for (int texel = 0; texel < sides[level] * sides[level]; texel++) {
                float4 value = level_texel(atlas, level, texel % sides[level], texel / sides[level]);
                for (int channel = 0; channel < 3; channel++)
                    ASSERT_NEAR(value.at[channel] / color.at[channel], 1, 2e-5);
            }
        image_release(atlas);
        image_release(panorama);
    }
}

// The mirror level is least exact in the rows at a pole, where a texel is a sliver that holds almost no light.
TEST(a_sun_of_one_texel_keeps_its_energy) {
    const int widths[] = {128, 300, 600, 1024, 1400};
    random_stream random = random_start(1, 0);
    for (size_t i = 0; i < 2 * COUNT_OF(widths); i++) {
        int width = widths[i / 2], height = width / 2;
        int x = (int)random_below(&random, width), y = i % 4 == 3 ? (int)i / 4 : (int)random_below(&random, height);
        image *panorama = flat_panorama(width, height, splat3(0));
        panorama->colors[y * width + x].xyz = splat3(1e6f);
        image *atlas = atlas_of(panorama, NULL);
        for (int level = 0; level < IBL_LEVELS; level++)
            ASSERT_NEAR(level_energy(atlas, level) / (1e6 * texel_solid_angle(panorama, y)), 1,
                        level == 0 && y < 3 ? 0.25
                        : level < 2         ? 0.05
                                            : 0.015);
        image_release(atlas);
        image_release(panorama);
    }
}

/// The definition, texel by texel, in the green channel.
static double convolve(const image *panorama, float3 normal, double roughness) {
    double alpha_squared = pow(roughness, 4), sum = 0, total = 0;
    float3 *horizon = allocate(panorama->width, sizeof *horizon);
    for (int x = 0; x < panorama->width; x++)
        horizon[x] = panorama_direction(f2(((float)x + 0.5f) / (float)panorama->width, 0.5f));
    for (int y = 0; y < panorama->height; y++) {
        double solid_angle = texel_solid_angle(panorama, y), angle = M_PI * (y + 0.5) / panorama->height;
        float radius = (float)sin(angle), height = (float)cos(angle);
        for (int x = 0; x < panorama->width; x++) {
            float3 light = f3(horizon[x].x * radius, height, horizon[x].z * radius);
            if (dot3(light, normal) <= 0) continue;
            double root = square(dot3(normalize3(add3(light, normal)), normal)) * (alpha_squared - 1) + 1;
            double weight = alpha_squared / (root * root) * dot3(light, normal) * solid_angle;
            sum += weight * panorama->colors[y * panorama->width + x].y;
            total += weight;
        }
    }
    free(horizon);
    return sum / total;
}

static void assert_matches_definition(const image *panorama, int trials) {
    image *atlas = atlas_of(panorama, NULL);
    random_stream random = random_start(2, 0);
    for (int level = 1; level < IBL_LEVELS; level++)
        for (int trial = 0; trial < trials; trial++) {
            int i = (int)random_below(&random, sides[level]), j = (int)random_below(&random, sides[level]);
            double expected = convolve(panorama, normalize3(level_point(level, i, j)), level / 7.0);
            ASSERT_NEAR(level_texel(atlas, level, i, j).y / expected, 1, 0.03);
        }
    image_release(atlas);
}

TEST(scattered_lamps_match_the_definition) {
    image *panorama = flat_panorama(256, 128, splat3(0.2f));
    random_stream random = random_start(3, 0);
    for (int spot = 0; spot < 30; spot++) panorama->colors[random_below(&random, 256 * 128)].xyz = splat3(500);
    assert_matches_definition(panorama, 20);
    image_release(panorama);
}

TEST(a_real_sunrise_matches_the_definition) {
    report report = {0};
    image *panorama = image_read(&any_file, data_path("hdr/spruit_sunrise_1k_HDR.hdr"), IMAGE_RGBA32F, &report);
    REQUIRE(panorama, "%s", report.error);
    assert_matches_definition(panorama, 3);
    image_release(panorama);
}

// Radiance 1 + d gives an irradiance of pi (1 + 2/3 n).
TEST(samples_follow_the_direction) {
    image *panorama = flat_panorama(256, 128, splat3(0));
    for (int i = 0; i < 256 * 128; i++)
        panorama->colors[i].xyz = add3(splat3(1), texel_direction(panorama, i % 256, i / 256));
    image *atlas = atlas_of(panorama, NULL);
    random_stream random = random_start(4, 0);
    for (int trial = 0; trial < 5000; trial++) {
        float3 direction = random_direction(&random);
        ASSERT_NEAR3(ibl_atlas_sample(atlas, direction, 0), add3(splat3(1), direction), 0.013);
        ASSERT_NEAR3(ibl_atlas_sample(atlas, direction, 1), add_scaled3(splat3(1), direction, 2.0f / 3), 0.04);
    }
    // Most of that error comes from interpolating across the octahedron's edges; the texels are far closer.
    for (int i = 0; i < 32 * 32; i++) {
        float3 expected = add_scaled3(splat3(1), normalize3(level_point(7, i % 32, i / 32)), 2.0f / 3);
        ASSERT_NEAR3(level_texel(atlas, 7, i % 32, i / 32).xyz, expected, 0.006);
    }
    image_release(atlas);
    image_release(panorama);
}

TEST(extreme_values_give_a_finite_seamless_atlas_on_any_threads) {
    image *panorama = flat_panorama(200, 100, splat3(-1));
    random_stream random = random_start(5, 0);
    for (int spot = 0; spot < 2000; spot++) panorama->colors[random_below(&random, 200 * 100)].xyz = splat3(3e38f);
    workers *pool = workers_create(3);
    image *atlas = atlas_of(panorama, NULL), *threaded = atlas_of(panorama, pool);
    size_t count = (size_t)4 * atlas->width * atlas->height;
    for (size_t i = 0; i < count; i++)
        REQUIRE(isfinite(atlas->values[i]) && atlas->values[i] >= 0 && atlas->values[i] == threaded->values[i],
                "value %zu is %g, or %g with threads", i, atlas->values[i], threaded->values[i]);
    for (int level = 0; level < IBL_LEVELS; level++)
        for (int i = 0, last = sides[level] - 1; i <= last; i++)
            for (int edge = 0; edge <= last; edge += last) {
                assert_true(level_texel(atlas, level, i, edge).x == level_texel(atlas, level, last - i, edge).x);
                assert_true(level_texel(atlas, level, edge, i).x == level_texel(atlas, level, edge, last - i).x);
            }
    workers_destroy(pool);
    image_release(threaded);
    image_release(atlas);
    image_release(panorama);
}

RUN_TESTS(cmocka_unit_test(uniform_light_stays_uniform_at_any_size),
          cmocka_unit_test(a_sun_of_one_texel_keeps_its_energy), cmocka_unit_test(scattered_lamps_match_the_definition),
          cmocka_unit_test(a_real_sunrise_matches_the_definition), cmocka_unit_test(samples_follow_the_direction),
          cmocka_unit_test(extreme_values_give_a_finite_seamless_atlas_on_any_threads))
