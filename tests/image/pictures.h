// Helpers for the tests of image files.
#pragma once

#include "support/support.h"

#include "base/file.h"
#include "base/random.h"
#include "image/codecs/codec.h"

static inline image *decode_or_fail(const void *bytes, size_t size, image_format format) {
    report report = {0};
    image *image = image_decode(bytes, size, format, &report);
    REQUIRE(image, "%s", report.error);
    uint64_t promised = 0;
    assert_true(image_count_pixels(bytes, size, &promised, &report));
    assert_int_equal(promised, (uint64_t)image->width * image->height);
    return image;
}

static inline image *read_public(const char *name, image_format format) {
    report report = {0};
    file_data file;
    REQUIRE(file_open(&any_file, data_path(name), &file, &report), "%s", report.error);
    image *image = decode_or_fail(file.bytes, file.size, format);
    file_close(&file);
    return image;
}

static inline void assert_refused(const void *bytes, size_t size, const char *cause) {
    report report = {0};
    assert_null(image_decode(bytes, size, IMAGE_RGBA8, &report));
    ASSERT_CONTAINS(report.error, cause);
}

/// A file cut short is an error, unless nothing that it lost was a pixel.
static inline void assert_no_cut_is_misread(const void *bytes, size_t size) {
    image *whole = decode_or_fail(bytes, size, IMAGE_RGBA8);
    for (size_t lost = 1; lost <= size; lost += 1 + lost / 40) {
        uint8_t *start = copy_bytes(bytes, size - lost); // So that the sanitizer sees a read past the end.
        report report = {0};
        image *part = image_decode(start, size - lost, IMAGE_RGBA8, &report);
        REQUIRE(part ? memcmp(part->pixels, whole->pixels, (size_t)4 * whole->width * whole->height) == 0
                     : *report.error,
                "misread without the last %zu of %zu bytes", lost, size);
        image_release(part);
        free(start);
    }
    image_release(whole);
}

/// Random bytes from 0 to `levels` - 1.
static inline uint8_t *random_bytes(size_t size, uint32_t levels) {
    random_stream random = random_start(size, levels);
    uint8_t *bytes = allocate(size, 1);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)random_below(&random, levels);
    return bytes;
}
