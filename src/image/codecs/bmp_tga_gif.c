// The older formats, through stb_image. It reads zeros past the end of a file and calls that success, so it is fed
// through callbacks that notice.
#include "image/codecs/decoders.h"

#include <limits.h>
#include <stb_image.h>
#include <string.h>

typedef struct watched_input {
    const uint8_t *bytes;
    size_t size, at;
    const char *read_ahead; ///< stb's own buffer, which it fills first. Only there is a short read no fault.
    bool overran;
} watched_input;

static int read_input(void *user, char *to, int wanted) {
    watched_input *input = user;
    if (!input->read_ahead) input->read_ahead = to;
    int count = mini(wanted, (int)(input->size - input->at));
    if (count < wanted && (count == 0 || to != input->read_ahead)) input->overran = true;
    memcpy(to, input->bytes + input->at, count);
    input->at += count;
    return count;
}

static void skip_input(void *user, int count) {
    watched_input *input = user;
    input->at += clampi(count, 0, (int)(input->size - input->at));
}

static int input_ended(void *user) {
    const watched_input *input = user;
    return input->at == input->size;
}

bool looks_like_tga(const uint8_t *bytes, size_t size) {
    enum { HEADER_SIZE = 18, RUN_LENGTH_FLAG = 8 };
    if (size < HEADER_SIZE) return false;
    int has_palette = bytes[1], kind = bytes[2] & ~RUN_LENGTH_FLAG, depth = bytes[16];
    return has_palette <= 1 && kind >= 1 && kind <= 3 && (depth == 15 || (depth % 8 == 0 && depth >= 8 && depth <= 32));
}

static const char *kind_of(const uint8_t *bytes, size_t size) {
    return looks_like_tga(bytes, size) ? "TGA" : bytes[0] == 'B' ? "BMP" : "GIF";
}

/// stb leaves TGA rows that run from right to left as they are.
static bool is_mirrored(const uint8_t *bytes, size_t size) { return looks_like_tga(bytes, size) && bytes[17] & 0x10; }

static bool read_pixels(const uint8_t *bytes, size_t size, image *image, report *report) {
    enum { MAX_PIXELS_PER_BYTE = 64 }; // A TGA run; only GIF packs tighter.
    const char *kind = kind_of(bytes, size);
    size_t count = (size_t)image->width * image->height;
    if (strcmp(kind, "GIF") != 0 && count / MAX_PIXELS_PER_BYTE > size)
        return FAIL(report, "the %s is truncated", kind);

    watched_input input = {.bytes = bytes, .size = size};
    int width = 0, height = 0, channels = 0;
    uint8_t *pixels = stbi_load_from_callbacks(&(stbi_io_callbacks){read_input, skip_input, input_ended}, &input,
                                               &width, &height, &channels, 4);
    bool ok = pixels && !input.overran && width == image->width && height == image->height;
    if (ok && is_mirrored(bytes, size))
        for (size_t i = 0; i < count; i++)
            memcpy(image->bytes + 4 * i, pixels + 4 * (i + width - 1 - i % width * 2), 4);
    else if (ok)
        memcpy(image->pixels, pixels, 4 * count);
    else if (input.overran)
        report_error(report, "the %s is truncated", kind);
    else
        report_error(report, "cannot read the %s: %s", kind, pixels ? "its sizes disagree" : stbi_failure_reason());
    stbi_image_free(pixels);
    return ok;
}

bool measure_bmp_tga_gif(const uint8_t *bytes, size_t size, int *width, int *height) {
    int channels = 0;
    if (size > INT_MAX || !stbi_info_from_memory(bytes, (int)size, width, height, &channels) || *height == INT_MIN)
        return false;
    *height = abs(*height); // It is negative in a BMP that is stored from the top down.
    return true;
}

image *decode_bmp_tga_gif(const uint8_t *bytes, size_t size, report *report) {
    int width = 0, height = 0;
    if (!measure_bmp_tga_gif(bytes, size, &width, &height)) {
        report_error(report, "the %s is truncated, damaged or of a kind that is not supported", kind_of(bytes, size));
        return NULL;
    }
    image *image = image_create(width, height, IMAGE_RGBA8, report);
    if (image && read_pixels(bytes, size, image, report)) return image;
    image_release(image);
    return NULL;
}
