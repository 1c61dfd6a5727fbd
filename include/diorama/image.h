// Pictures in memory, and saving them.
#ifndef DIORAMA_IMAGE_H
#define DIORAMA_IMAGE_H

#include "base.h"

typedef struct dio_image dio_image;

/// What an image holds for each pixel.
typedef enum dio_channel {
    DIO_CHANNEL_COLOR,    ///< 4 bytes: tone-mapped sRGB, and straight alpha.
    DIO_CHANNEL_RADIANCE, ///< 4 floats: linear light before exposure and tone mapping, premultiplied by alpha.
    DIO_CHANNEL_DEPTH,    ///< 1 float: metres along the view axis, or 0 where nothing is.
    DIO_CHANNEL_NORMAL,   ///< 3 floats: the surface's normal in world space, or zeros.
    DIO_CHANNEL_ID,       ///< 1 uint32_t: the object's id, or 0. This is a segmentation mask.
} dio_channel;

/// In pixels.
DIO_API int dio_image_width(const dio_image *image);
/// In pixels.
DIO_API int dio_image_height(const dio_image *image);
/// Top row first, with no padding. Valid as long as the image.
DIO_API const void *dio_image_pixels(const dio_image *image);

/// Writes the file whole or not at all. Its suffix chooses the format: .png, .jpg or .webp for colour, .exr or .npy for
/// the rest. A .png also holds, in 16 bits, depth in millimetres, normals as (n + 1) / 2 or ids; it fails if one does
/// not fit.
DIO_API bool dio_image_save(const dio_image *image, const char *path, dio_error *error);
/// The bytes that dio_image_save would write to a file called `name`, such as "a.png". Release them with free().
DIO_API void *dio_image_encode(const dio_image *image, const char *name, size_t *size, dio_error *error);
/// Whether that suffix can hold that channel.
DIO_API bool dio_image_can_save(dio_channel channel, const char *path);
/// Frees it and its pixels.
DIO_API void dio_image_destroy(dio_image *image);

#endif
