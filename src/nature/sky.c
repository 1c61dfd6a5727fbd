#include "nature/sky.h"

#include <assert.h>

enum { AZIMUTHS = 12 };

typedef struct sky_job {
    const atmosphere *air;
    const sky_options *options;
    image *panorama;
} sky_job;

/// Positive above the horizon.
static float row_elevation(const image *panorama, int row) {
    return PI * (0.5f - ((float)row + 0.5f) / (float)panorama->height);
}

/// With only three wavelengths, the change from a blue sky to a yellow horizon passes through green, not white.
static float3 without_green_cast(float3 color) {
    float excess = 0.85f * maxf(color.y - (color.x + color.z) / 2, 0);
    return add_scaled3(color, f3(0.5f, -0.5f, 0.5f), excess);
}

/// The air is marched at a few azimuths only. What is sharp, the glow round the source, is found for each pixel.
static void add_source(const sky_job *job, int row, float3 toward, float3 color) {
    if (max_component3(color) <= 0) return;
    image *panorama = job->panorama;
    // The last degree of air is dim and brown. Looking just over it gives fog and the sea's edge a cleaner colour.
    float elevation = row_elevation(panorama, row), lifted = elevation + 0.025f * expf(-elevation / 0.06f);
    float rise = sinf(lifted), run = cosf(lifted);
    float source_run = hypotf(toward.x, toward.z);
    scattered_light ring[AZIMUTHS + 1]; // Evenly spaced in the azimuth's cosine, starting opposite the source.
    for (int i = 0; i <= AZIMUTHS; i++) {
        float cosine = 2 * (float)i / AZIMUTHS - 1;
        float3 view = f3(run * cosine, rise, run * sqrtf(1 - cosine * cosine));
        ring[i] = atmosphere_scatter(job->air, view, f3(source_run, toward.y, 0));
    }
    for (int x = 0; x < panorama->width; x++) {
        float3 view = panorama_direction(
            f2(((float)x + 0.5f) / (float)panorama->width, ((float)row + 0.5f) / (float)panorama->height));
        float cosine = (view.x * toward.x + view.z * toward.z) / maxf(cosf(elevation) * source_run, 1e-9f);
        float place = saturate(0.5f + 0.5f * cosine) * AZIMUTHS;
        int before = mini((int)place, AZIMUTHS - 1);
        const scattered_light *a = &ring[before], *b = a + 1;
        float t = place - (float)before;
        scattered_light light = {mix3(a->rayleigh, b->rayleigh, t), mix3(a->mie, b->mie, t),
                                 mix3(a->multiple, b->multiple, t)};
        float4 *pixel = &panorama->colors[row * panorama->width + x];
        float3 radiance = without_green_cast(atmosphere_radiance(&light, dot3(view, toward)));
        pixel->xyz = add3(pixel->xyz, mul3(color, radiance));
    }
}

static void bake_row(void *context, size_t index) {
    const sky_job *job = context;
    const sky_options *options = job->options;
    int row = (int)index, width = job->panorama->width;
    // The glowing layer looks thicker, and paler, toward the horizon.
    float slant = powf(1 - sinf(row_elevation(job->panorama, row)), 4);
    float3 glow = scale3(mix3(f3(0.16f, 0.34f, 1), f3(0.6f, 0.95f, 1.8f), slant), options->airglow);
    for (int x = 0; x < width; x++) job->panorama->colors[row * width + x] = with_w(glow, 1);
    // Ozone absorbs most between the red and green wavelengths. Without that, twilight would be purple and not blue.
    float3 sunlight = mix3(splat3(1), f3(0.5f, 0.85f, 1), smoothstep(0.01f, -0.07f, options->toward_sun.y));
    add_source(job, row, options->toward_sun, sunlight);
    add_source(job, row, options->toward_moon, scale3(sky_moon_color(), options->moon_strength));
}

float3 sky_irradiance(const image *panorama) {
    float3 sum = splat3(0);
    for (int row = 0; row < panorama->height / 2; row++) {
        float weight = sinf(2 * row_elevation(panorama, row)) * PI * PI / (float)(panorama->width * panorama->height);
        for (int x = 0; x < panorama->width; x++)
            sum = add_scaled3(sum, panorama->colors[row * panorama->width + x].xyz, weight);
    }
    return sum;
}

void sky_fill_ground(image *panorama, float3 ground) {
    const float4 *horizon = panorama->colors + maxi(panorama->height / 2 - 1, 0) * panorama->width;
    for (int row = panorama->height / 2; row < panorama->height; row++) {
        float fade = smoothstep(4, 24, -degrees(row_elevation(panorama, row)));
        for (int x = 0; x < panorama->width; x++)
            panorama->colors[row * panorama->width + x] = with_w(mix3(horizon[x].xyz, ground, fade), 1);
    }
}

static float3 on_level_ground(const atmosphere *atmosphere, float3 toward, float3 color) {
    return scale3(mul3(atmosphere_transmittance(atmosphere, 0, toward), color), maxf(toward.y, 0));
}

void sky_bake(const atmosphere *atmosphere, const sky_options *options, image *panorama, workers *pool) {
    assert(panorama->format == IMAGE_RGBA32F && panorama->height % 2 == 0);
    workers_run(pool, (size_t)panorama->height / 2, bake_row, &(sky_job){atmosphere, options, panorama});
    float3 light = add3(sky_irradiance(panorama), on_level_ground(atmosphere, options->toward_sun, splat3(1)));
    light =
        add_scaled3(light, on_level_ground(atmosphere, options->toward_moon, sky_moon_color()), options->moon_strength);
    sky_fill_ground(panorama, scale3(mul3(light, options->ground_color), 1 / PI));
}
