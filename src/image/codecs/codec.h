// Image decoding and encoding.
#pragma once

#include "base/file_access.h"
#include "base/workers.h"
#include "image/image.h"

/// Reads PNG, JPEG, WebP, EXR, Radiance HDR, TIFF, DDS, KTX2, BMP, TGA or GIF, known by content. Colours get sRGB's
/// primaries, and are converted to `format`:
/// - IMAGE_RGBA8 keeps 8-bit values as they are, rounds 16-bit ones, and encodes float ones as sRGB.
/// - IMAGE_RGBA32F decodes integer values from sRGB. Values that are not finite are made finite.
/// - IMAGE_R32F takes the first channel at its full precision, with integers scaled to 0..1.
/// Safe on any thread. The error gives the cause, not a path.
image *image_decode(const uint8_t *bytes, size_t size, image_format format, report *report);

/// image_decode for a file, whose path starts the error.
image *image_read(const file_access *files, const char *path, image_format format, report *report);

/// A texture as IMAGE_RGBA8, for either use. For most files the two are one image.
typedef struct map_images {
    image *color; ///< As image_decode gives it.
    image *data;  ///< Floats stay linear and as stored. A file of two channels gets a unit normal's z in blue.
} map_images;

/// As image_decode and image_read. Both images are null after a failure.
map_images image_decode_map(const uint8_t *bytes, size_t size, report *report);
map_images image_read_map(const file_access *files, const char *path, report *report);
void map_images_release(map_images images);

/// Adds the pixels that its header promises to a total of one file's textures, and fails if that is past the limit.
/// A few kilobytes can decode to a gigabyte, so all are counted before any is decoded. A damaged one counts nothing.
bool image_count_pixels(const uint8_t *bytes, size_t size, uint64_t *pixels, report *report);

/// Pixels to write: top row first, with no padding.
typedef struct raster {
    int width, height, channels; ///< 1, 3 or 4 channels. EXR and NPY also take 2.
    enum { RASTER_U8, RASTER_F32, RASTER_U32 } type;
    const void *pixels;
} raster;

/// Each appends a whole file to `file`.
/// PNG and JPEG take RASTER_U8. PNG leaves out an alpha channel that is opaque everywhere; JPEG ignores alpha.
/// PNG also takes RASTER_U32, which it writes in 16 bits or refuses.
bool encode_png(const raster *raster, workers *pool, byte_array *file, report *report);
bool encode_jpeg(const raster *raster, byte_array *file, report *report);
/// WebP takes four channels of RASTER_U8. Colour is lossy, and alpha exact.
bool encode_webp(const raster *raster, byte_array *file, report *report);
/// EXR takes 32-bit types and keeps every bit. One channel is named Y.
bool encode_exr(const raster *raster, byte_array *file, report *report);
/// H x W x channels, or H x W for one channel.
bool encode_npy(const raster *raster, byte_array *file, report *report);
