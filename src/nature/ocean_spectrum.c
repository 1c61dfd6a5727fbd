#include "nature/ocean_spectrum.h"

#include "base/random.h"

#include <complex.h>

typedef uint32_t unsigned8 __attribute__((vector_size(32)));

static const double GRAVITY = 9.81, REPEAT_SECONDS = 4096;
static const double RECENT_SECONDS = 0.2, OLD_SECONDS = 1.6;

/// 0, 1, 2, ... -2, -1: the waves along one side of the patch.
static int signed_index(int index, int size) { return index < size / 2 ? index : index - size; }

/// The Phillips spectrum's length scale. Waves cannot be steeper than a real sea's, nor shorter than the grid shows.
static double wind_length(const ocean_options *options) {
    double from_wind = pow(hypot((double)options->wind.x, (double)options->wind.y), 2) / GRAVITY;
    return fmax(fmax(from_wind, 3.5 * options->wave_height), options->patch / (float)options->resolution);
}

/// Sets the wave with (x, z) crests across the patch, and its mirror image, which keeps the fields real.
/// Only one of the two directions carries a wave: opposed waves would make the sea's height swell and sink.
/// Returns the variance that it adds.
static double add_wave(ocean_spectrum *spectrum, int x, int z) {
    const ocean_options *options = &spectrum->options;
    random_stream random = random_start(options->seed, (uint64_t)(uint32_t)x << 32 | (uint32_t)z);
    double crests = hypot(x, z), k = 2 * M_PI * crests / options->patch, scaled_k = k * wind_length(options);
    double speed = hypot((double)options->wind.x, (double)options->wind.y);
    double cosine = speed > 0 ? (x * (double)options->wind.x + z * (double)options->wind.y) / (crests * speed) : 0;
    // Long waves keep close to the wind, and ripples run every way.
    double focus = 1 + 4 / (1 + 0.25 * scaled_k);
    double forward = pow(fabs(1 + cosine) / 2, focus), backward = pow(fabs(1 - cosine) / 2, focus);
    double phillips = exp(-1 / (scaled_k * scaled_k)) / pow(crests, 4) * (forward + backward);
    double damping = exp(-pow(2.2 * crests / options->resolution, 4));
    double complex amplitude = random_gaussian(&random);
    amplitude = (amplitude + I * random_gaussian(&random)) * sqrt(phillips * damping);
    double direction = random_unit(&random) * (forward + backward) < forward ? -1 : 1;
    int32_t cycles = (int32_t)lround(direction * sqrt(GRAVITY * k) * REPEAT_SECONDS / (2 * M_PI));
    for (int sign = -1, size = options->resolution; sign <= 1; sign += 2) {
        int u = (sign * x + size) % size, v = (sign * z + size) % size;
        wave_group *group = &spectrum->waves[fft_wave_place(size, u, v)];
        group->amplitude.real[v % LANES] = (float)creal(amplitude);
        group->amplitude.imaginary[v % LANES] = (float)(sign * cimag(amplitude));
        group->cycles[v % LANES] = sign * cycles;
    }
    return 2 * creal(amplitude * conj(amplitude));
}

/// Foam needs no history: an exponential average of a wave's past is the same wave, weakened and delayed.
static void scale_and_add_memory(ocean_spectrum *spectrum, float scale) {
    double now = 0, recent = 0, old = 0;
    for (size_t i = 0; i < fft_field_length(spectrum->options.resolution); i++) {
        wave_group *group = &spectrum->waves[i];
        group->amplitude.real *= scale;
        group->amplitude.imaginary *= scale;
        for (int lane = 0; lane < LANES; lane++) {
            double rate = 2 * M_PI * group->cycles[lane] / REPEAT_SECONDS;
            double squeeze = spectrum->options.choppiness * rate * rate / GRAVITY;
            double short_lag = rate * RECENT_SECONDS, short_gain = 1 / (1 + short_lag * short_lag);
            double long_lag = rate * OLD_SECONDS, long_gain = 1 / (1 + long_lag * long_lag);
            group->memory.real[lane] = (float)(squeeze * (short_gain + long_lag * long_gain));
            group->memory.imaginary[lane] = (float)(squeeze * (long_gain - short_lag * short_gain));
            double variance =
                squeeze * squeeze * (square(group->amplitude.real[lane]) + square(group->amplitude.imaginary[lane]));
            now += variance;
            recent += variance * short_gain;
            old += variance * long_gain;
        }
    }
    spectrum->squeeze_now = (float)sqrt(now);
    spectrum->squeeze_recent = (float)sqrt(recent);
    spectrum->squeeze_old = (float)sqrt(old);
}

bool ocean_spectrum_create(const ocean_options *options, ocean_spectrum *spectrum, report *report) {
    *spectrum = (ocean_spectrum){.options = *options};
    spectrum->waves = try_allocate(fft_field_length(options->resolution), sizeof(wave_group), report);
    if (!spectrum->waves) return false;
    double variance = 0;
    for (int z = 0, half = options->resolution / 2; z < half; z++)
        for (int x = z ? 1 - half : 1; x < half; x++) variance += add_wave(spectrum, x, z);
    scale_and_add_memory(spectrum, (float)(options->wave_height / 4 / sqrt(variance)));
    return true;
}

typedef struct spectrum_job {
    const ocean_spectrum *spectrum;
    uint32_t moment; ///< The part of the repeat that has passed, in units of 2^-32.
    complex8 *fields;
} spectrum_job;

/// exp(i phase). Phases are whole numbers that wrap round exactly, so they are as precise after a year as at the start.
ALWAYS_INLINE void phase_at(const int8x32 *cycles, uint32_t moment, complex8 *phase) {
    float8 half = __builtin_convertvector((int8x32)((unsigned8)*cycles * moment), float8) * (PI * 0x1p-32f);
    float8 h2 = half * half;
    float8 sine = half * (1 + h2 * (-1 / 6.0f + h2 * (1 / 120.0f + h2 * (-1 / 5040.0f + h2 * (1 / 362880.0f)))));
    float8 cosine =
        1 + h2 * (-0.5f + h2 * (1 / 24.0f + h2 * (-1 / 720.0f + h2 * (1 / 40320.0f + h2 * (-1 / 3628800.0f)))));
    phase->real = cosine * cosine - sine * sine;
    phase->imaginary = 2 * sine * cosine;
}

ALWAYS_INLINE void multiply(complex8 *product, const complex8 *a, const complex8 *b) {
    product->real = a->real * b->real - a->imaginary * b->imaginary;
    product->imaginary = a->real * b->imaginary + a->imaginary * b->real;
}

/// Each field's spectrum is the height's times a factor, and two fields a and b are packed as a + i b.
VECTORISED static void fill_tile_row(void *context, size_t row) {
    const spectrum_job *job = context;
    const ocean_options *options = &job->spectrum->options;
    int size = options->resolution;
    size_t length = fft_field_length(size);
    float unit = 2 * PI / options->patch, choppiness = options->choppiness;
    const float8 lanes = {0, 1, 2, 3, 4, 5, 6, 7}, ones = {1, 1, 1, 1, 1, 1, 1, 1};
    float8 kz = (lanes + (float)signed_index((int)row * LANES, size)) * unit;
    for (int x = 0; x < size; x++) {
        size_t place = row * (size_t)size + (size_t)x;
        const wave_group *group = &job->spectrum->waves[place];
        complex8 phase, height, *out = job->fields + place;
        phase_at(&group->cycles, job->moment, &phase);
        multiply(&height, &group->amplitude, &phase);
        float8 kx = ones * ((float)signed_index(x, size) * unit), k = kx * kx + kz * kz + 1e-30f;
        for (int lane = 0; lane < LANES; lane++) k[lane] = sqrtf(k[lane]);
        float8 chop = choppiness / k, shift_x = chop * kx, shift_z = chop * kz;
        multiply(out + OCEAN_HEIGHT_AND_SHEAR * length, &height, &(complex8){ones, -shift_x * kz});
        multiply(out + OCEAN_SHIFT * length, &height, &(complex8){-shift_z, shift_x});
        multiply(out + OCEAN_SLOPE * length, &height, &(complex8){-kz, kx});
        multiply(out + OCEAN_STRETCH * length, &height, &(complex8){-shift_x * kx, -shift_z * kz});
        multiply(out + OCEAN_PAST_SQUEEZE * length, &height, &group->memory);
    }
}

void ocean_spectrum_at(const ocean_spectrum *spectrum, double seconds, complex8 *fields, workers *pool) {
    double part = isfinite(seconds) ? fmod(seconds, REPEAT_SECONDS) / REPEAT_SECONDS : 0;
    spectrum_job job = {spectrum, (uint32_t)llround(part * 0x1p32), fields};
    workers_run(pool, (size_t)spectrum->options.resolution / LANES, fill_tile_row, &job);
}
