// TIFF, through libtiff. With its codecs that is slow to link, so it is loaded when a file needs it.
#include "image/codecs/decoders.h"
#include "image/codecs/samples.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <tiffio.h>

enum { MAX_SAMPLES = 16, MAX_CHUNK_SIZE = 1 << 30, MAX_TILE_OVERHANG = 1 << 22 };

// clang-format off
#define TIFF_FUNCTIONS(X)                                                                                   \
    X(TIFFOpenOptionsAlloc) X(TIFFOpenOptionsFree) X(TIFFOpenOptionsSetMaxSingleMemAlloc)                   \
    X(TIFFOpenOptionsSetErrorHandlerExtR) X(TIFFOpenOptionsSetWarningHandlerExtR) X(TIFFClientOpenExt)      \
    X(TIFFClose) X(TIFFGetFieldDefaulted) X(TIFFIsTiled) X(TIFFComputeStrip) X(TIFFComputeTile)             \
    X(TIFFReadEncodedStrip) X(TIFFReadEncodedTile) X(TIFFReadRGBAImageOriented)
// clang-format on

typedef struct tiff_reader {
#define DECLARE(name) __typeof__(name) *(name);
    TIFF_FUNCTIONS(DECLARE)
#undef DECLARE
    TIFF *tiff;
    byte_range file;
    uint64_t at;
    bool overran;
    char fault[256]; ///< The library's last error.

    uint32_t width, height;
    uint32_t chunk_width, chunk_height; ///< Of a tile or a strip.
    uint16_t bits, samples, sample_format, photometric, planar, orientation;
    int colors; ///< How many of the samples are; alpha follows them.
} tiff_reader;

static bool load_library(tiff_reader *reader, report *report) {
    void *handle = dlopen(TIFF_LIBRARY_NAME, RTLD_NOW | RTLD_NODELETE);
    if (!handle) return FAIL(report, "TIFF needs libtiff, which is not installed: %s", dlerror());
    bool complete = true;
#define FIND(name) complete &= (reader->name = dlsym(handle, #name)) != NULL;
    TIFF_FUNCTIONS(FIND)
#undef FIND
    dlclose(handle);
    return complete || FAIL(report, "%s lacks a function that is needed", TIFF_LIBRARY_NAME);
}

static tmsize_t read_bytes(thandle_t handle, void *to, tmsize_t size) {
    tiff_reader *reader = handle;
    size_t left = reader->at < reader->file.size ? reader->file.size - reader->at : 0;
    size_t count = (size_t)size < left ? (size_t)size : left;
    reader->overran |= count < (size_t)size;
    if (count) memcpy(to, reader->file.bytes + reader->at, count);
    reader->at += count;
    return (tmsize_t)count;
}

static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    tiff_reader *reader = handle;
    return reader->at = offset + (origin == SEEK_CUR ? reader->at : origin == SEEK_END ? reader->file.size : 0);
}

static toff_t file_size(thandle_t handle) { return ((tiff_reader *)handle)->file.size; }

static int close_nothing(thandle_t handle) {
    (void)handle;
    return 0;
}

/// Returning 1 keeps libtiff from printing.
__attribute__((format(printf, 4, 0))) static int note_message(TIFF *tiff, void *handle, const char *module,
                                                              const char *format, va_list arguments) {
    (void)tiff, (void)module;
    tiff_reader *reader = handle;
    if (reader) format_into(reader->fault, sizeof reader->fault, format, arguments);
    return 1;
}

static bool fail(const tiff_reader *reader, report *report) {
    if (reader->overran) return FAIL(report, "the TIFF is truncated");
    return FAIL(report, "cannot read the TIFF: %s", *reader->fault ? reader->fault : "it is damaged");
}

static void read_tags(tiff_reader *reader) {
    const struct {
        uint32_t tag;
        void *value;
    } tags[] = {{TIFFTAG_IMAGEWIDTH, &reader->width},           {TIFFTAG_IMAGELENGTH, &reader->height},
                {TIFFTAG_BITSPERSAMPLE, &reader->bits},         {TIFFTAG_SAMPLESPERPIXEL, &reader->samples},
                {TIFFTAG_SAMPLEFORMAT, &reader->sample_format}, {TIFFTAG_PHOTOMETRIC, &reader->photometric},
                {TIFFTAG_PLANARCONFIG, &reader->planar},        {TIFFTAG_ORIENTATION, &reader->orientation},
                {TIFFTAG_ROWSPERSTRIP, &reader->chunk_height}};
    reader->photometric = PHOTOMETRIC_MINISBLACK;
    for (size_t i = 0; i < COUNT_OF(tags); i++) reader->TIFFGetFieldDefaulted(reader->tiff, tags[i].tag, tags[i].value);
    reader->chunk_width = reader->width;
    if (reader->chunk_height > reader->height) reader->chunk_height = reader->height;
    if (reader->TIFFIsTiled(reader->tiff)) {
        reader->TIFFGetFieldDefaulted(reader->tiff, TIFFTAG_TILEWIDTH, &reader->chunk_width);
        reader->TIFFGetFieldDefaulted(reader->tiff, TIFFTAG_TILELENGTH, &reader->chunk_height);
    }
    // Scientific programs write colour as three grey samples.
    reader->colors = reader->photometric == PHOTOMETRIC_RGB || reader->samples >= 3 ? 3 : 1;
}

static bool open_tiff(tiff_reader *reader, const uint8_t *bytes, size_t size, report *report) {
    *reader = (tiff_reader){.file = {bytes, size}};
    if (!load_library(reader, report)) return false;
    TIFFOpenOptions *options = reader->TIFFOpenOptionsAlloc();
    if (!options) return FAIL(report, "not enough memory to read the TIFF");
    reader->TIFFOpenOptionsSetMaxSingleMemAlloc(options, MAX_CHUNK_SIZE);
    reader->TIFFOpenOptionsSetErrorHandlerExtR(options, note_message, reader);
    reader->TIFFOpenOptionsSetWarningHandlerExtR(options, note_message, NULL);
    // The function for writing must be given, but is never called. "m" is for no memory mapping.
    reader->tiff = reader->TIFFClientOpenExt("TIFF", "rm", reader, read_bytes, read_bytes, seek, close_nothing,
                                             file_size, NULL, NULL, options);
    reader->TIFFOpenOptionsFree(options);
    if (!reader->tiff) return fail(reader, report);
    read_tags(reader);
    return true;
}

static int side(uint32_t count) { return count < INT_MAX ? (int)count : INT_MAX; }

static bool is_transposed(const tiff_reader *reader) { return reader->orientation >= ORIENTATION_LEFTTOP; }

bool measure_tiff(const uint8_t *bytes, size_t size, int *width, int *height) {
    tiff_reader reader;
    if (!open_tiff(&reader, bytes, size, &(report){0})) return false;
    *width = side(is_transposed(&reader) ? reader.height : reader.width);
    *height = side(is_transposed(&reader) ? reader.width : reader.height);
    reader.TIFFClose(reader.tiff);
    return true;
}

static bool check_limits(const tiff_reader *reader, report *report) {
    if (!image_check_size(side(reader->width), side(reader->height), report)) return false;
    if (reader->samples > MAX_SAMPLES)
        return FAIL(report, "the TIFF's %d samples a pixel are past the limit of %d", reader->samples, MAX_SAMPLES);
    if (!reader->chunk_width || !reader->chunk_height || !reader->samples) return fail(reader, report);
    // A tile is decoded whole, so a small picture in huge tiles would cost far more than its pixels say.
    double chunk = (double)reader->chunk_width * reader->chunk_height;
    double count =
        ceil((double)reader->width / reader->chunk_width) * ceil((double)reader->height / reader->chunk_height);
    if (count * chunk > 4.0 * reader->width * reader->height + MAX_TILE_OVERHANG ||
        chunk * reader->samples * reader->bits / 8 > MAX_CHUNK_SIZE)
        return FAIL(report, "the TIFF's tiles or strips of %ux%u are past the limit", reader->chunk_width,
                    reader->chunk_height);
    return true;
}

/// Grey or RGB in whole bytes. libtiff's own conversion would round these to 8 bits, and premultiply them.
static bool has_plain_samples(const tiff_reader *reader) {
    bool is_integer = reader->sample_format == SAMPLEFORMAT_UINT || reader->sample_format == SAMPLEFORMAT_INT;
    bool fits = reader->bits == 16 || reader->bits == 32 || reader->bits == (is_integer ? 8 : 64);
    return fits && (is_integer || reader->sample_format == SAMPLEFORMAT_IEEEFP) &&
           reader->photometric <= PHOTOMETRIC_RGB && reader->samples >= reader->colors;
}

/// A float as it is; an integer from 0, or if it is signed from -1, to 1.
static float read_sample(const tiff_reader *reader, const void *samples, size_t index) {
    bool is_signed = reader->sample_format == SAMPLEFORMAT_INT, is_float = reader->sample_format == SAMPLEFORMAT_IEEEFP;
    switch (reader->bits) {
    case 8:
        return is_signed ? (float)((const int8_t *)samples)[index] / INT8_MAX
                         : (float)((const uint8_t *)samples)[index] / UINT8_MAX;
    case 16:
        if (is_float) return half_to_float(((const uint16_t *)samples)[index]);
        return is_signed ? (float)((const int16_t *)samples)[index] / INT16_MAX
                         : (float)((const uint16_t *)samples)[index] / UINT16_MAX;
    case 32:
        if (is_float) return ((const float *)samples)[index];
        return is_signed ? (float)((const int32_t *)samples)[index] * 0x1p-31f
                         : (float)((const uint32_t *)samples)[index] * 0x1p-32f;
    default: return (float)((const double *)samples)[index];
    }
}

/// One tile or strip. Its samples are interleaved, or else lie one plane after another.
typedef struct chunk {
    uint32_t left, top;
    int channels;                    ///< The samples that are used.
    size_t pixel_step, channel_step; ///< In samples.
    uint8_t *samples;
} chunk;

static bool read_chunk(tiff_reader *reader, const chunk *chunk) {
    TIFF *tiff = reader->tiff;
    bool is_tiled = reader->TIFFIsTiled(tiff);
    size_t rows =
        is_tiled ? reader->chunk_height : (size_t)mini((int)reader->chunk_height, (int)(reader->height - chunk->top));
    tmsize_t size = (tmsize_t)(rows * reader->chunk_width * chunk->pixel_step * reader->bits / 8);
    for (int plane = 0; plane < (reader->planar == PLANARCONFIG_SEPARATE ? chunk->channels : 1); plane++) {
        uint8_t *to = chunk->samples + plane * chunk->channel_step * reader->bits / 8;
        tmsize_t got =
            is_tiled ? reader->TIFFReadEncodedTile(
                           tiff, reader->TIFFComputeTile(tiff, chunk->left, chunk->top, 0, (uint16_t)plane), to, size)
                     : reader->TIFFReadEncodedStrip(tiff, reader->TIFFComputeStrip(tiff, chunk->top, (uint16_t)plane),
                                                    to, size);
        if (got != size) return false;
    }
    return true;
}

static void store_pixel(const tiff_reader *reader, const chunk *chunk, size_t first, image *image, size_t index) {
    float4 pixel = f4(0, 0, 0, 1);
    for (int i = 0; i < chunk->channels; i++)
        pixel.at[i < reader->colors ? i : 3] = read_sample(reader, chunk->samples, first + i * chunk->channel_step);
    if (reader->colors == 1) pixel.xyz = splat3(reader->photometric == PHOTOMETRIC_MINISWHITE ? 1 - pixel.x : pixel.x);
    if (reader->sample_format == SAMPLEFORMAT_IEEEFP)
        image->colors[index] = pixel;
    else
        store_unit_pixel(image, index, pixel);
}

static void store_chunk(const tiff_reader *reader, const chunk *chunk, image *image) {
    size_t columns = mini((int)reader->chunk_width, image->width - (int)chunk->left);
    size_t rows = mini((int)reader->chunk_height, image->height - (int)chunk->top);
    bool is_rgb8 = reader->bits == 8 && reader->sample_format == SAMPLEFORMAT_UINT && reader->colors == 3;
    for (size_t y = 0; y < rows; y++) {
        size_t index = (chunk->top + y) * image->width + chunk->left,
               first = y * reader->chunk_width * chunk->pixel_step;
        for (size_t x = 0; x < columns; x++, index++, first += chunk->pixel_step) {
            if (!is_rgb8) {
                store_pixel(reader, chunk, first, image, index);
                continue;
            }
            for (int i = 0; i < 4; i++)
                image->bytes[4 * index + i] =
                    i < chunk->channels ? chunk->samples[first + i * chunk->channel_step] : 255;
        }
    }
}

static bool read_plain(tiff_reader *reader, image *image, decoding *decoding) {
    uint16_t extra_count = 0, *extras = NULL;
    reader->TIFFGetFieldDefaulted(reader->tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    decoding->premultiplied = extra_count > 0 && extras[0] == EXTRASAMPLE_ASSOCALPHA;
    size_t pixels = (size_t)reader->chunk_width * reader->chunk_height;
    bool is_planar = reader->planar == PLANARCONFIG_SEPARATE;
    // An extra sample of no stated meaning counts as alpha, which is how Photoshop saves it.
    chunk chunk = {.channels = mini(reader->samples, reader->colors + 1),
                   .pixel_step = is_planar ? 1 : reader->samples,
                   .channel_step = is_planar ? pixels : 1,
                   .samples = try_allocate(pixels * reader->samples, reader->bits / 8, decoding->report)};
    bool ok = chunk.samples != NULL;
    for (chunk.top = 0; ok && chunk.top < reader->height; chunk.top += reader->chunk_height) {
        for (chunk.left = 0; ok && chunk.left < reader->width; chunk.left += reader->chunk_width) {
            ok = read_chunk(reader, &chunk) || fail(reader, decoding->report);
            if (ok) store_chunk(reader, &chunk, image);
        }
    }
    free(chunk.samples);
    return ok;
}

/// Palettes, YCbCr, CMYK, Lab and samples of under a byte. Asking for the file's own orientation leaves rows as stored.
static bool read_converted(tiff_reader *reader, image *image, decoding *decoding) {
    decoding->premultiplied = true;
    return reader->TIFFReadRGBAImageOriented(reader->tiff, reader->width, reader->height, image->pixels,
                                             reader->orientation, true) ||
           fail(reader, decoding->report);
}

static image *transposed(const image *from, report *report) {
    image *to = image_create(from->height, from->width, from->format, report);
    size_t size = image_pixel_size(from->format), width = from->width, height = from->height;
    for (size_t i = 0; to && i < width * height; i++)
        memcpy(to->bytes + size * (i % width * height + i / width), from->bytes + size * i, size);
    return to;
}

static image *read_image(tiff_reader *reader, decoding *decoding) {
    if (!check_limits(reader, decoding->report)) return NULL;
    bool is_plain = has_plain_samples(reader);
    image_format wide = reader->sample_format == SAMPLEFORMAT_IEEEFP ? IMAGE_RGBA32F : decoding->format;
    image *stored = image_create((int)reader->width, (int)reader->height,
                                 is_plain && reader->bits > 8 ? wide : IMAGE_RGBA8, decoding->report);
    image *upright = NULL;
    if (stored && (is_plain ? read_plain : read_converted)(reader, stored, decoding))
        upright = is_transposed(reader) ? transposed(stored, decoding->report) : image_retain(stored);
    image_release(stored);
    int corner = (reader->orientation - 1) % 4; // Of the first pixel, clockwise from the top left.
    if (upright) flip_image(upright, corner == 1 || corner == 2, corner >= 2);
    return upright;
}

image *decode_tiff(const uint8_t *bytes, size_t size, decoding *decoding) {
    tiff_reader reader;
    if (!open_tiff(&reader, bytes, size, decoding->report)) return NULL;
    image *image = read_image(&reader, decoding);
    // libtiff passes over a tag whose values lie past the end, and the pixels may depend on it.
    if (image && reader.overran) {
        fail(&reader, decoding->report);
        image_release(image);
        image = NULL;
    }
    reader.TIFFClose(reader.tiff);
    return image;
}
