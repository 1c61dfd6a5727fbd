#include "support/support.h"

#include "base/random.h"
#include "nature/ocean.h"
#include "nature/ocean_spectrum.h"

#include <fftw3.h>

static const ocean_options breezy = {
    .wave_height = 1, .wind = {{6, 4}}, .patch = 100, .resolution = 128, .choppiness = 1, .seed = 3};

static ocean *sea_at(const ocean_options *options, double seconds, workers *pool) {
    report report = {0};
    ocean *ocean = ocean_create(options, &report);
    REQUIRE(ocean, "%s", report.error);
    ocean_update(ocean, seconds, pool);
    return ocean;
}

TEST(transforms_of_every_size_match_fftw) {
    random_stream random = random_start(1, 0);
    for (int size = FFT_MIN_SIZE; size <= FFT_MAX_SIZE; size *= 2) {
        complex8 *field = allocate(fft_field_length(size), sizeof(complex8));
        fftwf_complex *truth = allocate((size_t)size * size, sizeof(fftwf_complex));
        fftwf_plan peer = fftwf_plan_dft_2d(size, size, truth, truth, FFTW_BACKWARD, FFTW_ESTIMATE);
        for (int v = 0; v < size; v++)
            for (int u = 0; u < size; u++) {
                complex8 *wave = &field[fft_wave_place(size, u, v)];
                wave->real[v % LANES] = truth[v * size + u][0] = random_range(&random, -1, 1);
                wave->imaginary[v % LANES] = truth[v * size + u][1] = random_range(&random, -1, 1);
            }
        fft_plan plan;
        fft_prepare(&plan, size);
        fft_inverse(&plan, field, 1, NULL);
        fftwf_execute(peer);
        for (int y = 0; y < size; y++)
            for (int x = 0; x < size; x++) {
                const complex8 *point = &field[fft_result_place(size, x, y)];
                ASSERT_NEAR(point->real[x % LANES], truth[y * size + x][0], 2e-6 * size);
                ASSERT_NEAR(point->imaginary[x % LANES], truth[y * size + x][1], 2e-6 * size);
            }
        fftwf_destroy_plan(peer);
        free(truth);
        free(field);
    }
    fftwf_cleanup();
}

/// Where the water that rests at (x, z) is, as a sum of Gerstner waves.
static void direct_sum(const ocean_spectrum *spectrum, double x, double z, double seconds, double moved[3]) {
    int size = spectrum->options.resolution;
    moved[0] = x, moved[1] = 0, moved[2] = z;
    for (int i = 1; i < size * size; i++) {
        int u = i % size, v = i / size, lane = v % LANES;
        const wave_group *wave = &spectrum->waves[fft_wave_place(size, u, v)];
        double kx = 2 * M_PI * (u < size / 2 ? u : u - size) / spectrum->options.patch;
        double kz = 2 * M_PI * (v < size / 2 ? v : v - size) / spectrum->options.patch;
        double a = wave->amplitude.real[lane], b = wave->amplitude.imaginary[lane];
        double rate = 2 * M_PI * wave->cycles[lane] / 4096, phase = kx * x + kz * z + rate * seconds;
        if (a != 0) ASSERT_NEAR(fabs(rate), sqrt(9.81 * hypot(kx, kz)), 1e-3);
        double toward_crest = -spectrum->options.choppiness * (a * sin(phase) + b * cos(phase)) / hypot(kx, kz);
        moved[0] += toward_crest * kx;
        moved[1] += a * cos(phase) - b * sin(phase);
        moved[2] += toward_crest * kz;
    }
}

TEST(the_surface_matches_a_direct_sum_even_after_a_year) {
    ocean_options options = breezy;
    options.resolution = 32;
    options.patch = 32;
    report report = {0};
    ocean_spectrum spectrum;
    REQUIRE(ocean_spectrum_create(&options, &spectrum, &report), "%s", report.error);
    const double times[] = {0, 2.7, -5.1, 31536000.37}, step = 1e-3;
    for (size_t t = 0; t < COUNT_OF(times); t++) {
        ocean *ocean = sea_at(&options, times[t], NULL);
        for (int i = 0; i < 32 * 32; i += 53) {
            int x = i % 32, z = i / 32;
            double here[3], east[3], south[3];
            direct_sum(&spectrum, x, z, times[t], here);
            direct_sum(&spectrum, x + step, z, times[t], east);
            direct_sum(&spectrum, x, z + step, times[t], south);
            float3 along_x, along_z;
            for (int axis = 0; axis < 3; axis++) {
                along_x.at[axis] = (float)(east[axis] - here[axis]);
                along_z.at[axis] = (float)(south[axis] - here[axis]);
            }
            ASSERT_NEAR3(ocean_displacement(ocean)->colors[i].xyz,
                         f3((float)(here[0] - x), (float)here[1], (float)(here[2] - z)), 1e-4f);
            float4 surface = ocean_surface(ocean)->colors[i];
            ASSERT_NEAR3(normalize3(f3(-surface.x, 1, -surface.y)), normalize3(cross3(along_z, along_x)), 1e-3f);
        }
        ocean_destroy(ocean);
    }
    free(spectrum.waves);
}

TEST(the_significant_height_is_as_asked) {
    random_stream random = random_start(2, 0);
    for (int i = 0; i < 40; i++) {
        ocean_options options = {.resolution = 16 << i % 3, .choppiness = 1, .seed = (uint64_t)i};
        options.wave_height = i == 1 ? 0 : expf(random_range(&random, -5, 3));
        options.patch = expf(random_range(&random, 0, 8));
        options.wind = scale2(f2(cosf((float)i), sinf((float)i)), i % 5 ? expf(random_range(&random, -3, 4)) : 0);
        ocean *ocean = sea_at(&options, random_range(&random, 0, 1000), NULL);
        int count = options.resolution * options.resolution;
        double variance = 0;
        for (int k = 0; k < count; k++) variance += square(ocean_displacement(ocean)->colors[k].y) / (double)count;
        ASSERT_NEAR(4 * sqrt(variance), options.wave_height, 0.001 * options.wave_height);
        ocean_destroy(ocean);
    }
}

TEST(waves_run_with_the_wind_and_leave_foam_behind_their_crests) {
    ocean *ocean = sea_at(&breezy, 10, NULL), *later = sea_at(&breezy, 10.05, NULL);
    double travel = 0, foam = 0, foam_height = 0, foam_slope = 0;
    for (int i = 0; i < 128 * 128; i++) {
        float4 surface = ocean_surface(ocean)->colors[i];
        float downwind_slope = dot2(f2(surface.x, surface.y), breezy.wind);
        travel -= (ocean_surface(later)->colors[i].w - surface.w) * downwind_slope;
        foam += surface.z;
        foam_height += surface.z * surface.w;
        foam_slope += surface.z * downwind_slope;
    }
    assert_true(travel > 0 && foam_slope > 0);
    assert_true(foam_height / foam > 0.15);
    ASSERT_NEAR(foam / (128 * 128), 0.03, 0.025);
    ocean_destroy(ocean);
    ocean_destroy(later);
}

TEST(samples_find_the_water_that_moved_there) {
    ocean *ocean = sea_at(&breezy, 4, NULL);
    for (int i = 0; i < 128 * 128; i += 37) {
        float4 moved = ocean_displacement(ocean)->colors[i], surface = ocean_surface(ocean)->colors[i];
        int x = i % 128, z = i / 128;
        float2 rest = scale2(f2((float)x + 0.5f - 256, (float)z + 0.5f), breezy.patch / 128);
        ocean_point point = ocean_sample(ocean, add2(rest, f2(moved.x, moved.z)));
        ASSERT_NEAR(point.height, moved.y, 1e-3);
        ASSERT_NEAR3(point.normal, normalize3(f3(-surface.x, 1, -surface.y)), 1e-3f);
    }
    ocean_destroy(ocean);
}

TEST(neither_threads_nor_earlier_updates_change_a_bit) {
    workers *pool = workers_create(3);
    ocean *alone = sea_at(&breezy, 7, NULL), *shared = sea_at(&breezy, 99, pool);
    ocean_update(shared, 7, pool);
    assert_memory_equal(ocean_surface(alone)->pixels, ocean_surface(shared)->pixels, sizeof(float4) * 128 * 128);
    ocean_destroy(alone);
    ocean_destroy(shared);
    workers_destroy(pool);
}

TEST(a_bad_resolution_is_refused) {
    ocean_options options = breezy;
    options.resolution = 100;
    report report = {0};
    assert_null(ocean_create(&options, &report));
    ASSERT_CONTAINS(report.error, "100 is not a power of two from 16 to 1024");
}

RUN_TESTS(cmocka_unit_test(transforms_of_every_size_match_fftw),
          cmocka_unit_test(the_surface_matches_a_direct_sum_even_after_a_year),
          cmocka_unit_test(the_significant_height_is_as_asked),
          cmocka_unit_test(waves_run_with_the_wind_and_leave_foam_behind_their_crests),
          cmocka_unit_test(samples_find_the_water_that_moved_there),
          cmocka_unit_test(neither_threads_nor_earlier_updates_change_a_bit),
          cmocka_unit_test(a_bad_resolution_is_refused))
