// Radiance's RGBE images. stb_image's reader takes one spelling of the header and hangs on some truncated files.
#include "image/codecs/decoders.h"

#include <string.h>

typedef struct cursor {
    const uint8_t *at, *end;
} cursor;

/// One half of the size line, such as "-Y 512".
typedef struct scan_axis {
    bool vertical, reversed;
    int count;
} scan_axis;

static size_t remaining(const cursor *input) { return (size_t)(input->end - input->at); }

static bool take(cursor *text, const char *word) {
    size_t length = strlen(word);
    if (remaining(text) < length || memcmp(text->at, word, length) != 0) return false;
    text->at += length;
    return true;
}

static void skip_blanks(cursor *text) {
    while (take(text, " ") || take(text, "\t")) continue;
}

static bool take_axis(cursor *line, scan_axis *axis) {
    skip_blanks(line);
    bool decreasing = take(line, "-");
    if (!decreasing && !take(line, "+")) return false;
    axis->vertical = take(line, "Y");
    if (!axis->vertical && !take(line, "X")) return false;
    axis->reversed = decreasing != axis->vertical; // Y points up.
    skip_blanks(line);
    const uint8_t *first_digit = line->at;
    for (axis->count = 0; remaining(line) && *line->at >= '0' && *line->at <= '9'; line->at++)
        axis->count = mini(axis->count, IMAGE_MAX_PIXELS / 10) * 10 + (*line->at - '0');
    return line->at > first_digit;
}

/// The header ends with the size line. Comments, commands and other variables come before it in any order.
static bool read_header(cursor *input, scan_axis *slow, scan_axis *fast, report *report) {
    for (;;) {
        cursor line = {input->at, memchr(input->at, '\n', remaining(input))};
        if (!line.end) return FAIL(report, "the HDR is truncated, or lacks a size line such as \"-Y 512 +X 1024\"");
        input->at = line.end + 1;
        if (take(&line, "FORMAT=")) {
            skip_blanks(&line);
            if (!take(&line, "32-bit_rle_rgbe")) return FAIL(report, "the HDR's FORMAT is not 32-bit_rle_rgbe");
        } else if (take_axis(&line, slow) && take_axis(&line, fast) && slow->vertical != fast->vertical) {
            return true;
        }
    }
}

static bool truncated(report *report) { return FAIL(report, "the HDR is truncated"); }
static bool bad_run(report *report) { return FAIL(report, "the HDR is damaged: a run does not fit its row"); }

static bool read_channel_runs(cursor *input, uint8_t (*row)[4], int channel, int length, report *report) {
    for (int x = 0; x < length;) {
        if (remaining(input) < 2) return truncated(report);
        int code = *input->at++, count = code > 128 ? code - 128 : code;
        size_t step = code > 128 ? 0 : 1, stored = step ? count : 1;
        if (count == 0 || count > length - x) return bad_run(report);
        if (remaining(input) < stored) return truncated(report);
        for (int i = 0; i < count; i++) row[x++][channel] = input->at[i * step];
        input->at += stored;
    }
    return true;
}

/// Whole pixels, where (1, 1, 1, n) repeats the last one, and each such mark in a row counts 256 times more.
static bool read_pixel_runs(cursor *input, uint8_t (*row)[4], int length, report *report) {
    for (int x = 0, shift = 0; x < length; input->at += 4) {
        if (remaining(input) < 4) return truncated(report);
        if (memcmp(input->at, "\1\1\1", 3) != 0) {
            memcpy(row[x++], input->at, 4);
            shift = 0;
            continue;
        }
        if (x == 0 || shift > 8 || input->at[3] << shift > length - x) return bad_run(report);
        for (int end = x + (input->at[3] << shift); x < end; x++) memcpy(row[x], row[x - 1], 4);
        shift += 8;
    }
    return true;
}

static bool read_row(cursor *input, uint8_t (*row)[4], int length, report *report) {
    const uint8_t *mark = input->at;
    if (remaining(input) < 4 || mark[0] != 2 || mark[1] != 2 || mark[2] >= 128)
        return read_pixel_runs(input, row, length, report);
    if ((mark[2] << 8 | mark[3]) != length) return FAIL(report, "the HDR is damaged: a row has the wrong length");
    input->at += 4;
    for (int channel = 0; channel < 4; channel++)
        if (!read_channel_runs(input, row, channel, length, report)) return false;
    return true;
}

static ptrdiff_t stride_of(scan_axis axis, const image *image) {
    return (ptrdiff_t)(axis.vertical ? image->width : 1) * (axis.reversed ? -1 : 1);
}

static bool read_pixels(cursor *input, scan_axis slow, scan_axis fast, image *image, report *report) {
    float scales[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++) scales[exponent] = ldexpf(1, exponent - 136);
    ptrdiff_t row_stride = stride_of(slow, image), stride = stride_of(fast, image);
    float4 *first = image->colors - (slow.reversed ? row_stride * (slow.count - 1) : 0) -
                    (fast.reversed ? stride * (fast.count - 1) : 0);
    uint8_t(*row)[4] = allocate(fast.count, sizeof *row);
    int y = 0;
    for (; y < slow.count && read_row(input, row, fast.count, report); y++)
        for (int x = 0; x < fast.count; x++)
            first[y * row_stride + x * stride] =
                with_w(scale3(f3(row[x][0], row[x][1], row[x][2]), scales[row[x][3]]), 1);
    free(row);
    return y == slow.count || FAIL_WITHIN(report, "row %d", y + 1);
}

bool measure_hdr(const uint8_t *bytes, size_t size, int *width, int *height) {
    scan_axis slow, fast;
    if (!read_header(&(cursor){bytes, bytes + size}, &slow, &fast, &(report){0})) return false;
    *width = slow.vertical ? fast.count : slow.count;
    *height = slow.vertical ? slow.count : fast.count;
    return true;
}

image *decode_hdr(const uint8_t *bytes, size_t size, report *report) {
    cursor input = {bytes, bytes + size};
    scan_axis slow, fast;
    if (!read_header(&input, &slow, &fast, report)) return NULL;
    image *image = image_create(slow.vertical ? fast.count : slow.count, slow.vertical ? slow.count : fast.count,
                                IMAGE_RGBA32F, report);
    if (image && read_pixels(&input, slow, fast, image, report)) return image;
    image_release(image);
    return NULL;
}
