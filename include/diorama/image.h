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
    DIO_CHANNEL_INSTANCE, ///< 1 uint32_t: a number for each placed copy of an object, the same in every frame, or 0.
    DIO_CHANNEL_PART,     ///< 1 uint32_t: the same for each node of each copy of a model.
    DIO_CHANNEL_FLOW,     ///< 2 floats: optical flow, the pixels right and down that the point moves by the next frame.
    DIO_CHANNEL_ALBEDO,   ///< 3 floats: the linear base colour, or zeros.
} dio_channel;

/// Memory that takes one channel of a picture: top row first, with no padding.
typedef struct dio_target {
    dio_channel channel;
    void *pixels; ///< Aligned to 4 bytes.
    size_t size;  ///< In bytes. It must be exactly what the picture needs.
} dio_target;

/// An image of zeros, to fill through its target. Destroy it.
DIO_API dio_image *dio_image_create(int width, int height, dio_channel channel, dio_error *error);
/// The image's own memory. Valid as long as the image.
DIO_API dio_target dio_image_target(dio_image *image);

/// In pixels.
DIO_API int dio_image_width(const dio_image *image);
/// In pixels.
DIO_API int dio_image_height(const dio_image *image);
/// Top row first, with no padding. Valid as long as the image.
DIO_API const void *dio_image_pixels(const dio_image *image);

/// Writes the file whole or not at all. Its suffix chooses the format: .png, .jpg or .webp for colour, .exr or .npy for
/// the rest. A .png also holds, in 16 bits, depth in millimetres, normals as (n + 1) / 2, linear albedo or a mask; it
/// fails if a value does not fit.
DIO_API bool dio_image_save(const dio_image *image, const char *path, dio_error *error);
/// The bytes that dio_image_save would write to a file called `name`, such as "a.png". Release them with free().
DIO_API void *dio_image_encode(const dio_image *image, const char *name, size_t *size, dio_error *error);
/// Whether that suffix can hold that channel.
DIO_API bool dio_image_can_save(dio_channel channel, const char *path);
/// Frees it and its pixels.
DIO_API void dio_image_destroy(dio_image *image);

#endif
