#include "image/image.h"

#include <assert.h>

size_t image_pixel_size(image_format format) { return format == IMAGE_RGBA32F ? sizeof(float4) : 4; }

bool image_check_size(int width, int height, report *report) {
    if (width < 1 || height < 1) return FAIL(report, "a picture of %dx%d pixels is empty", width, height);
    if (width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE || (long long)width * height > IMAGE_MAX_PIXELS)
        return FAIL(report, "a picture of %dx%d pixels is past the limit of %d a side and %d in all", width, height,
                    IMAGE_MAX_SIDE, IMAGE_MAX_PIXELS);
    return true;
}

image *image_create(int width, int height, image_format format, report *report) {
    if (!image_check_size(width, height, report)) return NULL;
    void *pixels = try_allocate((size_t)width * height, image_pixel_size(format), report);
    if (!pixels) return NULL;
    image *image = NEW(struct image);
    *image = (struct image){.references = 1, .width = width, .height = height, .format = format, .pixels = pixels};
    return image;
}

image *image_retain(image *image) {
    assert(!image || image->references > 0);
    if (image) image->references++;
    return image;
}

void image_release(image *image) {
    assert(!image || image->references > 0);
    if (!image || --image->references > 0) return;
    free(image->pixels);
    free(image);
}
