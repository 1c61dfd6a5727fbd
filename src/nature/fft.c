#include "nature/fft.h"

#include <assert.h>
#include <math.h>
#include <stdalign.h>

typedef struct transform_job {
    const fft_plan *plan;
    complex8 *fields;
} transform_job;

void fft_prepare(fft_plan *plan, int size) {
    assert(size >= FFT_MIN_SIZE && size <= FFT_MAX_SIZE && (size & (size - 1)) == 0);
    plan->size = size;
    for (int i = 0; i < size; i++) {
        plan->cosines[i] = (float)cos(2 * M_PI * i / size);
        plan->sines[i] = (float)sin(2 * M_PI * i / size);
        plan->reversed[i] = i ? (uint16_t)(plan->reversed[i / 2] / 2 + i % 2 * size / 2) : 0;
    }
}

/// The four-point transform of values `stride` apart. Its results are in bit-reversed order: 0, 2, 1, 3.
ALWAYS_INLINE void butterfly(const complex8 *in, int stride, complex8 out[4]) {
    const complex8 *a = in, *b = a + stride, *c = b + stride, *d = c + stride;
    complex8 even_sum = {a->real + c->real, a->imaginary + c->imaginary};
    complex8 even_gap = {a->real - c->real, a->imaginary - c->imaginary};
    complex8 odd_sum = {b->real + d->real, b->imaginary + d->imaginary};
    complex8 odd_gap = {b->real - d->real, b->imaginary - d->imaginary};
    out[0] = (complex8){even_sum.real + odd_sum.real, even_sum.imaginary + odd_sum.imaginary};
    out[1] = (complex8){even_sum.real - odd_sum.real, even_sum.imaginary - odd_sum.imaginary};
    out[2] = (complex8){even_gap.real - odd_gap.imaginary, even_gap.imaginary + odd_gap.real};
    out[3] = (complex8){even_gap.real + odd_gap.imaginary, even_gap.imaginary - odd_gap.real};
}

ALWAYS_INLINE void store_turned(complex8 *to, const complex8 *value, const fft_plan *plan, int turn) {
    float cosine = plan->cosines[turn], sine = plan->sines[turn];
    to->real = value->real * cosine - value->imaginary * sine;
    to->imaginary = value->real * sine + value->imaginary * cosine;
}

/// Splits every transform of `length` into four shorter ones (decimation in frequency).
ALWAYS_INLINE void split_in_four(const fft_plan *plan, const complex8 *in, complex8 *out, int length) {
    int size = plan->size, quarter = length / 4, turn_step = size / length;
    for (int first = 0; first < size; first += length)
        for (int at = first, turn = 0; at < first + quarter; at++, turn += turn_step) {
            complex8 parts[4];
            butterfly(in + at, quarter, parts);
            out[at].real = parts[0].real;
            out[at].imaginary = parts[0].imaginary;
            store_turned(out + at + quarter, &parts[1], plan, 2 * turn);
            store_turned(out + at + 2 * quarter, &parts[2], plan, turn);
            store_turned(out + at + 3 * quarter, &parts[3], plan, 3 * turn);
        }
}

ALWAYS_INLINE void store_in_tiles(complex8 *tiles, size_t tile_stride, unsigned index, const complex8 *value) {
    complex8 *to = &tiles[index / LANES * tile_stride + index % LANES];
    to->real = value->real;
    to->imaginary = value->imaginary;
}

/// Transforms eight lines into tiles that lie `tile_stride` apart. `in` may be `work` or `tiles`.
ALWAYS_INLINE void transform_lines(const fft_plan *plan, const complex8 *in, complex8 *work, complex8 *tiles,
                                   size_t tile_stride) {
    int length = plan->size;
    for (; length > 4; length /= 4, in = work) split_in_four(plan, in, work, length);
    for (int at = 0; at < plan->size && length == 4; at += 4) {
        complex8 parts[4];
        butterfly(work + at, 1, parts);
        for (int i = 0; i < 4; i++) store_in_tiles(tiles, tile_stride, plan->reversed[at + i], &parts[i]);
    }
    for (int at = 0; at < plan->size && length == 2; at += 2) {
        const complex8 *a = work + at, *b = a + 1;
        complex8 sum = {a->real + b->real, a->imaginary + b->imaginary};
        complex8 gap = {a->real - b->real, a->imaginary - b->imaginary};
        store_in_tiles(tiles, tile_stride, plan->reversed[at], &sum);
        store_in_tiles(tiles, tile_stride, plan->reversed[at + 1], &gap);
    }
}

/// Transposes the real or the imaginary parts of a tile, which are every second vector.
ALWAYS_INLINE void transpose(const float8 *in, float8 *out) {
    float8 pairs[LANES], quads[LANES];
    for (int i = 0; i < LANES; i += 2) {
        pairs[i] = __builtin_shufflevector(in[2 * i], in[2 * i + 2], 0, 8, 1, 9, 4, 12, 5, 13);
        pairs[i + 1] = __builtin_shufflevector(in[2 * i], in[2 * i + 2], 2, 10, 3, 11, 6, 14, 7, 15);
    }
    for (int i = 0; i < 4; i++) {
        int from = i / 2 * 4 + i % 2;
        quads[2 * i] = __builtin_shufflevector(pairs[from], pairs[from + 2], 0, 1, 8, 9, 4, 5, 12, 13);
        quads[2 * i + 1] = __builtin_shufflevector(pairs[from], pairs[from + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
    for (int i = 0; i < 4; i++) {
        out[2 * i] = __builtin_shufflevector(quads[i], quads[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        out[2 * i + 8] = __builtin_shufflevector(quads[i], quads[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
}

VECTORISED static void transform_field(const fft_plan *plan, complex8 *field) {
    alignas(64) complex8 work[FFT_MAX_SIZE];
    size_t size = (size_t)plan->size;
    for (complex8 *row = field; row < field + fft_field_length(plan->size); row += size)
        transform_lines(plan, row, work, row, LANES);
    for (complex8 *column = field; column < field + size; column += LANES) {
        for (size_t tile = 0; tile < size / LANES; tile++)
            for (int part = 0; part < 2; part++)
                transpose((const float8 *)(column + tile * size) + part, (float8 *)(work + tile * LANES) + part);
        transform_lines(plan, work, work, column, size);
    }
}

// A whole field to a thread: it then stays in that core's cache from one axis to the next.
static void transform_task(void *context, size_t index) {
    const transform_job *job = context;
    transform_field(job->plan, job->fields + index * fft_field_length(job->plan->size));
}

void fft_inverse(const fft_plan *plan, complex8 *fields, int count, workers *pool) {
    workers_run(pool, (size_t)count, transform_task, &(transform_job){plan, fields});
}
