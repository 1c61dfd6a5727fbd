#include "nature/ocean.h"

#include "nature/ocean_spectrum.h"

/// In metres: ocean_sample stops its search this near, far below what a floating object shows.
static const float SAMPLE_TOLERANCE = 1e-4f;

/// Where foam starts and how fast it thickens, in terms of how much the surface is squeezed.
typedef struct foam_ramp {
    float start, gain;
} foam_ramp;

struct ocean {
    ocean_spectrum spectrum;
    fft_plan plan;
    complex8 *fields;
    foam_ramp folding, recent, old;
    image *displacement, *surface;
};

static bool check_options(const ocean_options *options, report *report) {
    int size = options->resolution;
    if (size < FFT_MIN_SIZE || size > FFT_MAX_SIZE || (size & (size - 1)))
        return FAIL(report, "resolution: %d is not a power of two from %d to %d", size, FFT_MIN_SIZE, FFT_MAX_SIZE);
    if (!(options->wave_height >= 0 && options->wave_height <= 100))
        return FAIL(report, "wave_height: expected 0 to 100 metres");
    if (!(options->patch >= 0.1f && options->patch <= 1e5f))
        return FAIL(report, "patch: expected 0.1 to 100000 metres");
    if (!(options->choppiness >= 0 && options->choppiness <= 10)) return FAIL(report, "choppiness: expected 0 to 10");
    return isfinite(options->wind.x + options->wind.y) || FAIL(report, "wind: expected finite speeds");
}

/// A sea of ordinary steepness almost never folds right over on a grid, so foam goes where it comes nearest:
/// on the rare peaks of the squeeze, which grow rarer as the sea calms.
static void choose_foam(ocean *ocean) {
    const ocean_spectrum *spectrum = &ocean->spectrum;
    float now = spectrum->squeeze_now + 1e-9f, recent = spectrum->squeeze_recent + 1e-9f;
    float old = spectrum->squeeze_old + 1e-9f, rarity = 1 + 0.11f / now;
    ocean->folding = (foam_ramp){minf(rarity * now, 0.6f), 1 / minf(1.2f * now, 0.4f)};
    ocean->recent = (foam_ramp){0.9f * rarity * recent, 0.7f / recent};
    ocean->old = (foam_ramp){0.7f * rarity * old, 0.22f / old};
}

ocean *ocean_create(const ocean_options *options, report *report) {
    if (!check_options(options, report)) return NULL;
    int size = options->resolution;
    ocean *ocean = NEW(struct ocean);
    fft_prepare(&ocean->plan, size);
    ocean->fields = aligned_alloc(sizeof(complex8), OCEAN_TRANSFORMS * fft_field_length(size) * sizeof(complex8));
    if (!ocean->fields) report_error(report, "not enough memory for an ocean of resolution %d", size);
    ocean->displacement = image_create(size, size, IMAGE_RGBA32F, report);
    ocean->surface = image_create(size, size, IMAGE_RGBA32F, report);
    if (!ocean->fields || !ocean->displacement || !ocean->surface ||
        !ocean_spectrum_create(options, &ocean->spectrum, report)) {
        ocean_destroy(ocean);
        return NULL;
    }
    choose_foam(ocean);
    return ocean;
}

void ocean_destroy(ocean *ocean) {
    if (!ocean) return;
    image_release(ocean->displacement);
    image_release(ocean->surface);
    free(ocean->spectrum.waves);
    free(ocean->fields);
    free(ocean);
}

ALWAYS_INLINE float foam_from(foam_ramp ramp, float squeeze) { return maxf((squeeze - ramp.start) * ramp.gain, 0); }

ALWAYS_INLINE void write_texels(const ocean *ocean, const complex8 *field, size_t length, float *restrict displacement,
                                float *restrict surface) {
    const complex8 *height = field + OCEAN_HEIGHT_AND_SHEAR * length, *shift = field + OCEAN_SHIFT * length;
    const complex8 *slope = field + OCEAN_SLOPE * length, *stretch = field + OCEAN_STRETCH * length;
    const complex8 *past = field + OCEAN_PAST_SQUEEZE * length;
    // The Jacobian of the horizontal motion. Its inverse turns slopes at rest into slopes of the moved surface.
    float8 xx = 1 + stretch->real, zz = 1 + stretch->imaginary, xz = height->imaginary, area = xx * zz - xz * xz;
    float8 slope_x = zz * slope->real - xz * slope->imaginary, slope_z = xx * slope->imaginary - xz * slope->real;
#pragma GCC unroll 1 // Left whole, the loop becomes vector code.
    for (int i = 0; i < LANES; i++) {
        float foam = foam_from(ocean->folding, 1 - area[i]) + foam_from(ocean->recent, past->real[i]) +
                     foam_from(ocean->old, past->imaginary[i]);
        float steepening = 1 / maxf(area[i], 0.25f);
        displacement[4 * i] = shift->real[i];
        displacement[4 * i + 1] = height->real[i];
        displacement[4 * i + 2] = shift->imaginary[i];
        displacement[4 * i + 3] = 0;
        surface[4 * i] = slope_x[i] * steepening;
        surface[4 * i + 1] = slope_z[i] * steepening;
        surface[4 * i + 2] = minf(foam, 1);
        surface[4 * i + 3] = height->real[i];
    }
}

VECTORISED static void write_tile_row(void *context, size_t row) {
    const ocean *ocean = context;
    int size = ocean->plan.size;
    for (int z = (int)row * LANES; z < ((int)row + 1) * LANES; z++)
        for (int x = 0; x < size; x += LANES)
            write_texels(ocean, ocean->fields + fft_result_place(size, x, z), fft_field_length(size),
                         ocean->displacement->values + 4 * (z * size + x), ocean->surface->values + 4 * (z * size + x));
}

void ocean_update(ocean *ocean, double seconds, workers *pool) {
    ocean_spectrum_at(&ocean->spectrum, seconds, ocean->fields, pool);
    fft_inverse(&ocean->plan, ocean->fields, OCEAN_TRANSFORMS, pool);
    workers_run(pool, (size_t)ocean->plan.size / LANES, write_tile_row, ocean);
}

image *ocean_displacement(const ocean *ocean) { return ocean->displacement; }
image *ocean_surface(const ocean *ocean) { return ocean->surface; }

/// Bilinear and repeating, as a GPU reads it.
static float4 read_at(const ocean *ocean, const image *image, float2 rest) {
    int size = image->width, corner[2];
    float part[2];
    for (int axis = 0; axis < 2; axis++) {
        float turns = rest.at[axis] / ocean->spectrum.options.patch;
        float texel = (saturate(turns - floorf(turns)) + 1) * (float)size - 0.5f;
        corner[axis] = (int)texel;
        part[axis] = texel - (float)corner[axis];
    }
    int left = corner[0] % size, right = (corner[0] + 1) % size;
    const float4 *near = image->colors + corner[1] % size * size, *far = image->colors + (corner[1] + 1) % size * size;
    return mix4(mix4(near[left], near[right], part[0]), mix4(far[left], far[right], part[0]), part[1]);
}

ocean_point ocean_sample(const ocean *ocean, float2 position) {
    // Finds the water that has moved to `position`. The steps are damped so that steep seas settle too.
    float2 rest = position;
    float4 moved = read_at(ocean, ocean->displacement, rest);
    for (int i = 0; i < 32; i++) {
        float2 miss = sub2(add2(rest, f2(moved.x, moved.z)), position);
        if (length2(miss) < SAMPLE_TOLERANCE) break;
        rest = sub2(rest, scale2(miss, 0.8f));
        moved = read_at(ocean, ocean->displacement, rest);
    }
    float4 surface = read_at(ocean, ocean->surface, rest);
    return (ocean_point){moved.y, normalize3(f3(-surface.x, 1, -surface.y))};
}
