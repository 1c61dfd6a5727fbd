// Nearly every texture is an 8-bit RGB or RGBA PNG. These inflate in one call, into the end of the image's own
// memory, and are unfiltered from there to its start.
#include "image/codecs/decoders.h"

#include "base/simd.h"

#include <libdeflate.h>
#include <string.h>

enum { SIGNATURE_SIZE = 8, CHUNK_FRAME = 12, HEADER_SIZE = 13, COLOR_RGB = 2, COLOR_RGBA = 6 };
enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH };

/// One pixel, with room for sums and differences of its bytes.
typedef int16_t wide_pixel __attribute__((vector_size(16)));
typedef uint8_t byte_vector __attribute__((vector_size(16)));
typedef uint32_t word_vector __attribute__((vector_size(16)));

/// Picks bytes by index from two vectors laid end to end.
#ifdef __clang__
#define SHUFFLE __builtin_shufflevector
#else
#define SHUFFLE(first, second, ...) __builtin_shuffle(first, second, (byte_vector){__VA_ARGS__})
#endif

static uint32_t big_endian(const uint8_t *at) { return (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]; }

/// Joins the IDAT chunks. False if a chunk is damaged, or would change the pixels.
static bool gather_stream(const uint8_t *bytes, size_t size, byte_array *stream) {
    report ignored = {0};
    if (!TRY_RESERVE(*stream, size, &ignored)) return false;
    for (size_t at = SIGNATURE_SIZE; size - at >= CHUNK_FRAME;) {
        size_t length = big_endian(bytes + at);
        const uint8_t *type = bytes + at + 4, *data = type + 4;
        if (length > size - at - CHUNK_FRAME || memcmp(type, "tRNS", 4) == 0) return false;
        if (libdeflate_crc32(0, type, length + 4) != big_endian(data + length)) return false;
        if (memcmp(type, "IEND", 4) == 0) return true;
        if (memcmp(type, "IDAT", 4) == 0 && !bytes_append(stream, data, length, &ignored)) return false;
        at += length + CHUNK_FRAME;
    }
    return false;
}

ALWAYS_INLINE wide_pixel load_pixel(const uint8_t *at) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return (wide_pixel)SHUFFLE((byte_vector)(word_vector){word}, (byte_vector){0}, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5,
                               21, 6, 22, 7, 23);
}

ALWAYS_INLINE void store_pixel(uint8_t *at, wide_pixel pixel) {
    byte_vector packed =
        SHUFFLE((byte_vector)pixel, (byte_vector)pixel, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    memcpy(at, &packed, 4);
}

ALWAYS_INLINE wide_pixel choose(wide_pixel mask, wide_pixel yes, wide_pixel no) { return (mask & yes) | (~mask & no); }

/// Whichever of the three is nearest to left + up - corner. Each pixel waits for the one to its left, so this is
/// arranged as comparisons of `left` with bounds that do not depend on it.
ALWAYS_INLINE wide_pixel paeth(wide_pixel left, wide_pixel up, wide_pixel corner) {
    wide_pixel rise = up - corner, falling = rise < 0;
    wide_pixel far = corner - rise - rise;
    wide_pixel low = choose(falling, up, far), high = choose(falling, far, up);
    wide_pixel middle = corner - (rise >> 1),
               takes_corner = choose(falling, left > corner + (-rise >> 1), left < middle);
    return choose((left > low) & (left < high), choose(takes_corner, corner, up), left);
}

ALWAYS_INLINE void unfilter_pixels(int filter, int channels, const uint8_t *from, const uint8_t *above, uint8_t *to,
                                   int width) {
    wide_pixel left = {0}, corner = {0}, opaque = {0, 0, 0, channels == 3 ? 255 : 0};
    for (int x = 0; x < width; x++) {
        wide_pixel up = load_pixel(above + 4 * x), guess = {0};
        if (filter == FILTER_SUB) guess = left;
        if (filter == FILTER_UP) guess = up;
        if (filter == FILTER_AVERAGE) guess = (left + up) >> 1;
        if (filter == FILTER_PAETH) guess = paeth(left, up, corner);
        left = (wide_pixel)((byte_vector)load_pixel(from + channels * x) + (byte_vector)guess);
        corner = up;
        store_pixel(to + 4 * x, left | opaque);
    }
}

/// `from` starts with the filter's number. Each case compiles to a loop of its own.
VECTORISED static bool unfilter_row(int channels, const uint8_t *from, const uint8_t *above, uint8_t *to, int width) {
    switch (*from++) {
    case FILTER_NONE: unfilter_pixels(FILTER_NONE, channels, from, above, to, width); return true;
    case FILTER_SUB: unfilter_pixels(FILTER_SUB, channels, from, above, to, width); return true;
    case FILTER_UP: unfilter_pixels(FILTER_UP, channels, from, above, to, width); return true;
    case FILTER_AVERAGE: unfilter_pixels(FILTER_AVERAGE, channels, from, above, to, width); return true;
    case FILTER_PAETH: unfilter_pixels(FILTER_PAETH, channels, from, above, to, width); return true;
    default: return false;
    }
}

static bool inflate_exactly(const byte_array *stream, uint8_t *to, size_t size) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool ok = inflater &&
              libdeflate_zlib_decompress(inflater, stream->items, stream->count, to, size, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    return ok;
}

static bool read_pixels(const byte_array *stream, int channels, image *image) {
    size_t width = image->width, height = image->height, filtered_row = 1 + channels * width;
    // A spare byte for each filter keeps the reading ahead of the writing; one more lets an RGB pixel load as four.
    size_t end = (4 * width + 1) * height;
    uint8_t *pixels = realloc(image->pixels, end + 1);
    if (!pixels) return false;
    image->pixels = pixels;
    pixels[end] = 0;
    uint8_t *filtered = pixels + end - filtered_row * height, *zeros = allocate(width, 4);
    bool ok = inflate_exactly(stream, filtered, filtered_row * height);
    for (size_t y = 0; ok && y < height; y++) {
        uint8_t *row = pixels + 4 * width * y;
        ok = unfilter_row(channels, filtered + filtered_row * y, y ? row - 4 * width : zeros, row, image->width);
    }
    free(zeros);
    return ok;
}

bool measure_png(const uint8_t *bytes, size_t size, int *width, int *height) {
    enum { HEADER_START = SIGNATURE_SIZE + 8 };
    if (size < HEADER_START + HEADER_SIZE) return false;
    *width = (int)big_endian(bytes + HEADER_START);
    *height = (int)big_endian(bytes + HEADER_START + 4);
    return true;
}

image *decode_plain_png(const uint8_t *bytes, size_t size) {
    static const char start[] = "\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR";
    bool little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    if (!little_endian || size < sizeof start + HEADER_SIZE || memcmp(bytes, start, sizeof start - 1) != 0) return NULL;
    const uint8_t *header = bytes + sizeof start - 1;
    int depth = header[8], color = header[9];
    bool usual_methods = !header[10] && !header[11] && !header[12];
    if (depth != 8 || (color != COLOR_RGB && color != COLOR_RGBA) || !usual_methods) return NULL;

    report ignored = {0};
    byte_array stream = {0};
    image *image = image_create((int)big_endian(header), (int)big_endian(header + 4), IMAGE_RGBA8, &ignored);
    bool ok = image && gather_stream(bytes, size, &stream) && read_pixels(&stream, color == COLOR_RGB ? 3 : 4, image);
    free(stream.items);
    if (ok) return image;
    image_release(image);
    return NULL;
}
