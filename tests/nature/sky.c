#include "support/support.h"

#include "nature/clouds.h"
#include "nature/sky.h"

static const float3 ZENITH = {{0, 1, 0}};
// Optical depths straight up: each coefficient times its layer's thickness.
static const float3 RAYLEIGH_DEPTH = {{5.802e-3f * 8, 13.558e-3f * 8, 33.1e-3f * 8}};
static const float3 OZONE_DEPTH = {{0.9e-3f * 15, 1.881e-3f * 15, 0.085e-3f * 15}};
static const float3 HAZE_DEPTH = {{18e-3f * 1.2f, 20e-3f * 1.2f, 23e-3f * 1.2f}};

static float3 at_elevation(float angle) { return f3(cosf(radians(angle)), sinf(radians(angle)), 0); }

static image *blank(int width, int height) {
    report report = {0};
    image *image = image_create(width, height, IMAGE_RGBA32F, &report);
    REQUIRE(image, "%s", report.error);
    return image;
}

static image *bake_sky(float sun_elevation, float moon_strength) {
    atmosphere *atmosphere = atmosphere_create(1);
    image *panorama = blank(128, 64);
    sky_bake(atmosphere,
             &(sky_options){at_elevation(sun_elevation), at_elevation(40), moon_strength, 1e-6f, splat3(0.2f)},
             panorama, NULL);
    atmosphere_destroy(atmosphere);
    return panorama;
}

TEST(transmittance_follows_beers_law) {
    for (int haze = 0; haze <= 10; haze += 10) {
        atmosphere *atmosphere = atmosphere_create((float)haze);
        float3 depth = add_scaled3(add3(RAYLEIGH_DEPTH, OZONE_DEPTH), HAZE_DEPTH, (float)haze);
        for (int c = 0; c < 3; c++) {
            ASSERT_NEAR(-logf(atmosphere_transmittance(atmosphere, 0, ZENITH).at[c]), depth.at[c], 0.01 * depth.at[c]);
            ASSERT_NEAR(-logf(atmosphere_transmittance(atmosphere, 0, at_elevation(30)).at[c]), 2 * depth.at[c],
                        0.03 * depth.at[c]);
        }
        atmosphere_destroy(atmosphere);
    }
}

TEST(the_sun_reddens_and_fades_smoothly_as_it_sets) {
    atmosphere *atmosphere = atmosphere_create(1);
    float3 before = atmosphere_transmittance(atmosphere, 0, at_elevation(10));
    for (int step = 499; step >= -50; step--) {
        float3 now = atmosphere_transmittance(atmosphere, 0, at_elevation(0.02f * (float)step));
        assert_true(now.x >= now.y && now.y >= now.z);
        assert_true(now.x <= before.x && now.x > before.x - 0.005f);
        before = now;
    }
    ASSERT_NEAR3(before, splat3(0), 0);
    assert_true(atmosphere_transmittance(atmosphere, CLOUD_ALTITUDE, at_elevation(-1)).x > 0.01f);
    atmosphere_destroy(atmosphere);
}

TEST(single_scattering_has_its_closed_form_under_a_high_sun) {
    // Looking along the light, every path crosses the whole air once, wherever it scatters.
    atmosphere *atmosphere = atmosphere_create(1);
    scattered_light light = atmosphere_scatter(atmosphere, ZENITH, ZENITH);
    for (int c = 0; c < 3; c++) {
        double through = exp(-(double)(RAYLEIGH_DEPTH.at[c] + OZONE_DEPTH.at[c] + HAZE_DEPTH.at[c]));
        ASSERT_NEAR(light.rayleigh.at[c] / (RAYLEIGH_DEPTH.at[c] * through), 1, 0.02);
        ASSERT_NEAR(light.mie.at[c] / (0.9 * HAZE_DEPTH.at[c] * through), 1, 0.03);
    }
    atmosphere_destroy(atmosphere);
}

TEST(the_sky_returns_about_half_of_what_the_air_scatters) {
    image *noon = bake_sky(90, 0);
    float3 irradiance = sky_irradiance(noon);
    for (int c = 0; c < 3; c++) {
        double scattered = 1 - exp(-(double)(RAYLEIGH_DEPTH.at[c] + HAZE_DEPTH.at[c]));
        ASSERT_NEAR(irradiance.at[c] / scattered, 0.65, 0.2); // Haze scatters forward, and the ground adds a little.
    }
    image_release(noon);
}

TEST(the_zenith_stays_blue_and_dims_from_noon_to_night) {
    const float elevations[] = {60, 10, 0, -4, -40};
    float before = INFINITY;
    for (size_t i = 0; i < COUNT_OF(elevations); i++) {
        image *sky = bake_sky(elevations[i], 0);
        float3 zenith = panorama_sample(sky, ZENITH), horizon = panorama_sample(sky, at_elevation(1));
        assert_true(zenith.z > zenith.y && zenith.y > zenith.x && zenith.x > 0 && zenith.z < before);
        if (elevations[i] == 0) assert_true(horizon.x > horizon.y && horizon.y > horizon.z);
        ASSERT_NEAR3(panorama_sample(sky, at_elevation(-2)), horizon, 0.02f * length3(horizon));
        before = zenith.z;
        image_release(sky);
    }
}

TEST(the_moon_is_a_dim_sun) {
    image *day = bake_sky(40, 0), *night = bake_sky(-60, 0.01f);
    float3 expected = scale3(mul3(panorama_sample(day, ZENITH), sky_moon_color()), 0.01f);
    ASSERT_NEAR3(panorama_sample(night, ZENITH), expected, 0.01f * length3(expected));
    image_release(day);
    image_release(night);
}

static image *bake_dome(const image *clear, float cover, workers *pool) {
    image *dome = blank(90, 90);
    report report = {0};
    cloud_options options = {cover, 5, f2(-300, 1e7f), at_elevation(40), splat3(0.9f)};
    clouds *clouds = clouds_create(&options, clear, pool, &report);
    REQUIRE(clouds, "%s", report.error);
    clouds_bake(clouds, dome, pool);
    float4 tile[CLOUD_TILE][CLOUD_TILE];
    clouds_bake_tiles(clouds, 90, &(cloud_tile){CLOUD_TILE, 0}, 1, tile[0], pool);
    assert_memory_equal(tile[7], &dome->colors[7 * 90 + CLOUD_TILE], sizeof tile[7]);
    clouds_destroy(clouds);
    for (int i = 0; i < 90 * 90; i++) {
        float4 color = dome->colors[i];
        assert_true(color.x > 0 && color.y > 0 && color.z > 0 && max_component3(color.xyz) < 2 && color.w >= 0 &&
                    color.w <= 1);
    }
    return dome;
}

TEST(without_cover_the_dome_folds_back_into_the_clear_sky) {
    image *clear = bake_sky(40, 0), *dome = bake_dome(clear, 0, NULL), *folded = blank(64, 32);
    ASSERT_NEAR(clouds_to_panorama(dome, clear, folded), 1, 1e-4);
    const float3 directions[] = {f3(0, 0.6f, 0.8f), f3(-0.8f, 0.6f, 0), f3(0.6f, 0.48f, -0.64f), f3(0, -1, 0)};
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        float3 expected = panorama_sample(clear, directions[i]);
        ASSERT_NEAR3(panorama_sample(folded, directions[i]), expected, 0.03f * length3(expected));
    }
    image_release(clear);
    image_release(dome);
    image_release(folded);
}

TEST(cover_closes_the_sky_and_threads_change_nothing) {
    workers *pool = workers_create(3);
    image *clear = bake_sky(40, 0), *folded = blank(64, 32);
    image *domes[] = {bake_dome(clear, 0.4f, NULL), bake_dome(clear, 0.4f, pool), bake_dome(clear, 1, pool)};
    assert_memory_equal(domes[0]->pixels, domes[1]->pixels, sizeof(float4) * 90 * 90);
    ASSERT_NEAR(clouds_to_panorama(domes[0], clear, folded), 0.6, 0.3);
    ASSERT_NEAR(clouds_to_panorama(domes[2], clear, folded), 0, 0.02);
    for (size_t i = 0; i < COUNT_OF(domes); i++) image_release(domes[i]);
    image_release(clear);
    image_release(folded);
    workers_destroy(pool);
}

RUN_TESTS(cmocka_unit_test(transmittance_follows_beers_law),
          cmocka_unit_test(the_sun_reddens_and_fades_smoothly_as_it_sets),
          cmocka_unit_test(single_scattering_has_its_closed_form_under_a_high_sun),
          cmocka_unit_test(the_sky_returns_about_half_of_what_the_air_scatters),
          cmocka_unit_test(the_zenith_stays_blue_and_dims_from_noon_to_night), cmocka_unit_test(the_moon_is_a_dim_sun),
          cmocka_unit_test(without_cover_the_dome_folds_back_into_the_clear_sky),
          cmocka_unit_test(cover_closes_the_sky_and_threads_change_nothing))
