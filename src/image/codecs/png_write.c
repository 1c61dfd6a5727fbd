// Writes PNG for speed: one filter for every row, and libdeflate's quickest level.
#include "image/codecs/codec.h"

#include "base/simd.h"

#include <assert.h>
#include <libdeflate.h>
#include <string.h>

enum { FILTER_PAETH = 4, ROWS_PER_TASK = 32, DEFLATE_LEVEL = 1, MAX_CHUNK_SIZE = 1 << 30 };

typedef struct filter_job {
    const raster *image;
    int channels; ///< Those that are written.
    int sample_bytes;
    uint8_t *filtered;
} filter_job;

VECTORISED static bool is_opaque(const uint8_t *rgba, size_t count) {
    uint8_t common = 255;
    for (size_t i = 0; i < count; i++) common &= rgba[4 * i + 3];
    return common == 255;
}

VECTORISED static void drop_alpha(const uint8_t *restrict rgba, uint8_t *restrict rgb, size_t count) {
    for (size_t i = 0; i < count; i++)
        for (int channel = 0; channel < 3; channel++) rgb[3 * i + channel] = rgba[4 * i + channel];
}

static void narrow_samples(const uint32_t *restrict samples, uint8_t *restrict big_endian, size_t count) {
    for (size_t i = 0; i < count; i++) {
        big_endian[2 * i] = (uint8_t)(samples[i] >> 8);
        big_endian[2 * i + 1] = (uint8_t)samples[i];
    }
}

static bool check_samples_fit(const uint32_t *samples, size_t count, report *report) {
    for (size_t i = 0; i < count; i++)
        if (samples[i] > UINT16_MAX)
            return FAIL(report, "the value %u does not fit a PNG, which holds up to 65535; use .npy or .exr",
                        samples[i]);
    return true;
}

/// Both rows start with one pixel of zeros, which stands for the left of the image.
VECTORISED static void filter_row(const uint8_t *row, const uint8_t *above, size_t step, uint8_t *restrict to,
                                  size_t size) {
    for (size_t i = 0; i < size; i++) {
        int16_t left = row[i], up = above[i + step], corner = above[i];
        int16_t from_left = (int16_t)abs(up - corner), from_up = (int16_t)abs(left - corner);
        int16_t from_corner = (int16_t)abs((int16_t)(left + up - 2 * corner));
        int16_t other = from_up <= from_corner ? up : corner;
        int16_t from_other = from_up <= from_corner ? from_up : from_corner;
        to[i] = (uint8_t)(row[i + step] - (from_left <= from_other ? left : other));
    }
}

static void copy_row(const filter_job *job, int y, uint8_t *to) {
    size_t width = job->image->width;
    if (job->sample_bytes == 2) {
        narrow_samples((const uint32_t *)job->image->pixels + y * width * job->channels, to, width * job->channels);
        return;
    }
    const uint8_t *from = (const uint8_t *)job->image->pixels + y * width * job->image->channels;
    if (job->channels == job->image->channels)
        memcpy(to, from, width * job->channels);
    else
        drop_alpha(from, to, width);
}

static void filter_band(void *context, size_t band) {
    const filter_job *job = context;
    size_t step = (size_t)job->channels * job->sample_bytes, size = step * job->image->width;
    uint8_t *memory = allocate(2, step + size), *rows[2] = {memory, memory + step + size};
    int first = (int)band * ROWS_PER_TASK, end = mini(first + ROWS_PER_TASK, job->image->height);
    if (first > 0) copy_row(job, first - 1, rows[(first - 1) % 2] + step);
    for (int y = first; y < end; y++) {
        uint8_t *to = job->filtered + y * (size + 1);
        copy_row(job, y, rows[y % 2] + step);
        to[0] = FILTER_PAETH;
        filter_row(rows[y % 2], rows[(y + 1) % 2], step, to + 1, size);
    }
    free(memory);
}

static void put_big_endian(uint8_t *at, uint32_t value) {
    for (int i = 0; i < 4; i++) at[i] = (uint8_t)(value >> (24 - 8 * i));
}

static bool append_chunk(byte_array *file, const char *type, const void *data, size_t size, report *report) {
    uint8_t length[4], checksum[4];
    put_big_endian(length, (uint32_t)size);
    put_big_endian(checksum, libdeflate_crc32(libdeflate_crc32(0, type, 4), data, size));
    return bytes_append(file, length, 4, report) && bytes_append(file, type, 4, report) &&
           bytes_append(file, data, size, report) && bytes_append(file, checksum, 4, report);
}

static bool append_header(byte_array *file, const filter_job *job, report *report) {
    static const uint8_t color_types[] = {[1] = 0, [3] = 2, [4] = 6};
    uint8_t header[13] = {[8] = (uint8_t)(8 * job->sample_bytes), [9] = color_types[job->channels]};
    put_big_endian(header, job->image->width);
    put_big_endian(header + 4, job->image->height);
    return bytes_append(file, "\x89PNG\r\n\x1a\n", 8, report) &&
           append_chunk(file, "IHDR", header, sizeof header, report);
}

static bool append_deflated(byte_array *file, const uint8_t *filtered, size_t size, report *report) {
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(DEFLATE_LEVEL);
    if (!deflater) return FAIL(report, "not enough memory to compress a PNG");
    size_t room = libdeflate_zlib_compress_bound(deflater, size);
    uint8_t *stream = try_allocate(room, 1, report);
    bool ok = stream != NULL;
    size_t total = ok ? libdeflate_zlib_compress(deflater, filtered, size, stream, room) : 0;
    for (size_t at = 0; ok && at < total; at += MAX_CHUNK_SIZE)
        ok = append_chunk(file, "IDAT", stream + at, total - at < MAX_CHUNK_SIZE ? total - at : MAX_CHUNK_SIZE, report);
    free(stream);
    libdeflate_free_compressor(deflater);
    return ok;
}

bool encode_png(const raster *raster, workers *pool, byte_array *file, report *report) {
    assert(raster->channels == 1 || raster->channels == 3 || raster->channels == 4);
    if (raster->type == RASTER_F32) return FAIL(report, "PNG holds only whole numbers");
    size_t width = raster->width, height = raster->height;
    filter_job job = {.image = raster, .channels = raster->channels, .sample_bytes = raster->type == RASTER_U8 ? 1 : 2};
    if (job.sample_bytes == 2 && !check_samples_fit(raster->pixels, width * height * job.channels, report))
        return false;
    if (job.sample_bytes == 1 && job.channels == 4 && is_opaque(raster->pixels, width * height)) job.channels = 3;
    size_t size = (1 + width * job.channels * job.sample_bytes) * height;
    job.filtered = try_allocate(size, 1, report);
    if (!job.filtered) return false;
    workers_run(pool, (height + ROWS_PER_TASK - 1) / ROWS_PER_TASK, filter_band, &job);
    bool ok = append_header(file, &job, report) && append_deflated(file, job.filtered, size, report) &&
              append_chunk(file, "IEND", "", 0, report);
    free(job.filtered);
    return ok;
}
