// The readers behind image_decode, one for each kind of file.
// Each gives the format nearest to the file's own: IMAGE_RGBA8 for 8-bit values, IMAGE_RGBA32F for floats.
#pragma once

#include "image/image.h"

/// For the kinds of file that say how their values are meant. The reader fills in all after `report`.
typedef struct decoding {
    image_format format; ///< What the caller wants. Integers of over 8 bits come straight in it.
    report *report;
    bool premultiplied;
    bool lacks_blue; ///< It has only red and green, as normal maps often do.
    bool has_other_primaries;
    float3 to_rec709[3]; ///< What its red, green and blue then come to.
} decoding;

image *decode_exr(const uint8_t *bytes, size_t size, decoding *decoding);
image *decode_tiff(const uint8_t *bytes, size_t size, decoding *decoding);
image *decode_dds(const uint8_t *bytes, size_t size, decoding *decoding);
image *decode_ktx2(const uint8_t *bytes, size_t size, decoding *decoding);

/// No format holds 16-bit values as they are, so those come straight in `format`.
image *decode_png(const uint8_t *bytes, size_t size, image_format format, report *report);
/// A short cut for sound 8-bit RGB and RGBA files. Null means only that the full reader has to take over.
image *decode_plain_png(const uint8_t *bytes, size_t size);

image *decode_jpeg(const uint8_t *bytes, size_t size, report *report);
image *decode_webp(const uint8_t *bytes, size_t size, report *report);
image *decode_hdr(const uint8_t *bytes, size_t size, report *report);
image *decode_bmp_tga_gif(const uint8_t *bytes, size_t size, report *report);

/// Each reads only the header, as its decoder does, and gives the width and the height. False if that is damaged.
bool measure_png(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_jpeg(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_webp(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_exr(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_hdr(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_tiff(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_dds(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_ktx2(const uint8_t *bytes, size_t size, int *width, int *height);
bool measure_bmp_tga_gif(const uint8_t *bytes, size_t size, int *width, int *height);

/// TGA has no signature, so this asks whether the header makes sense.
bool looks_like_tga(const uint8_t *bytes, size_t size);
