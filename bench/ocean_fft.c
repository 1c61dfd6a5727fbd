// Times the transforms of a 256 x 256 ocean against single-precision FFTW's, both on one thread.
// FFTW is given the fastest of four ways to do the same work: packed pairs or real fields, in place or not.
#include "base/clock.h"
#include "base/random.h"
#include "nature/ocean_spectrum.h"

#include <fftw3.h>
#include <stdio.h>

enum { SIZE = 256, VALUES = 2 * OCEAN_TRANSFORMS * SIZE * (SIZE + 2), WAYS = 4, ROUNDS = 101 };

static int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double times[ROUNDS]) {
    qsort(times, ROUNDS, sizeof *times, compare_times);
    return times[ROUNDS / 2];
}

static fftwf_plan plan_fftw(bool real_fields, float *in, float *out) {
    const int sides[2] = {SIZE, SIZE}, half = SIZE * (SIZE / 2 + 1);
    if (real_fields)
        return fftwf_plan_many_dft_c2r(2, sides, 2 * OCEAN_TRANSFORMS, (fftwf_complex *)in, NULL, 1, half, out, NULL, 1,
                                       2 * half, FFTW_MEASURE);
    return fftwf_plan_many_dft(2, sides, OCEAN_TRANSFORMS, (fftwf_complex *)in, NULL, 1, SIZE * SIZE,
                               (fftwf_complex *)out, NULL, 1, SIZE * SIZE, FFTW_BACKWARD,
                               FFTW_MEASURE | FFTW_DESTROY_INPUT);
}

int main(void) {
    float *source = allocate(VALUES, sizeof(float));
    float *in = aligned_alloc(64, VALUES * sizeof(float)), *out = aligned_alloc(64, VALUES * sizeof(float));
    if (!in || !out) abort();
    random_stream random = random_start(1, 0);
    for (int i = 0; i < VALUES; i++) source[i] = random_range(&random, -1, 1);
    fft_plan plan;
    fft_prepare(&plan, SIZE);
    fftwf_plan ways[WAYS];
    for (int way = 0; way < WAYS; way++) ways[way] = plan_fftw(way / 2, in, way % 2 ? out : in);

    // Taking turns spreads the machine's noise evenly. The last row is Diorama's.
    double times[WAYS + 1][ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        for (int way = 0; way <= WAYS; way++) {
            memcpy(in, source, VALUES * sizeof(float));
            double start = clock_milliseconds();
            if (way < WAYS)
                fftwf_execute(ways[way]);
            else
                fft_inverse(&plan, (complex8 *)in, OCEAN_TRANSFORMS, NULL);
            times[way][round] = clock_milliseconds() - start;
        }
    double fftw = INFINITY;
    for (int way = 0; way < WAYS; way++) {
        fftw = fmin(fftw, median(times[way]));
        fftwf_destroy_plan(ways[way]);
    }
    printf("{\"diorama_ms\":%.4f,\"fftw_ms\":%.4f}\n", median(times[WAYS]), fftw);
    fftwf_cleanup();
    free(source);
    free(in);
    free(out);
    return 0;
}
