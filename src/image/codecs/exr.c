#include "image/codecs/codec.h"
#include "image/codecs/decoders.h"
#include "image/codecs/exr_shim.h"

#include <assert.h>
#include <string.h>

/// The larger window, since that is what decoding costs.
bool measure_exr(const uint8_t *bytes, size_t size, int *width, int *height) {
    exr_layout layout;
    if (!exr_measure(bytes, size, &layout, &(report){0})) return false;
    bool overscans =
        (int64_t)layout.data.width * layout.data.height > (int64_t)layout.display.width * layout.display.height;
    *width = overscans ? layout.data.width : layout.display.width;
    *height = overscans ? layout.data.height : layout.display.height;
    return true;
}

/// Where no pixel is stored the picture is black, and transparent if it has alpha.
static image *place_in_display_window(image *data, const exr_layout *layout, report *report) {
    if (memcmp(&layout->data, &layout->display, sizeof(exr_window)) == 0) return image_retain(data);
    image *whole = image_create(layout->display.width, layout->display.height, IMAGE_RGBA32F, report);
    int64_t left = (int64_t)layout->display.left - layout->data.left,
            top = (int64_t)layout->display.top - layout->data.top;
    for (int64_t y = top; whole && y < top + whole->height; y++) {
        float4 *pixel = whole->colors + (y - top) * whole->width;
        for (int64_t x = left; x < left + whole->width; x++) {
            bool is_stored = x >= 0 && x < data->width && y >= 0 && y < data->height;
            *pixel++ = is_stored ? data->colors[y * data->width + x] : f4(0, 0, 0, layout->has_alpha ? 0 : 1);
        }
    }
    return whole;
}

image *decode_exr(const uint8_t *bytes, size_t size, decoding *decoding) {
    report *report = decoding->report;
    exr_layout layout;
    if (!exr_measure(bytes, size, &layout, report) ||
        !image_check_size(layout.display.width, layout.display.height, report))
        return NULL;
    decoding->premultiplied = true;
    decoding->has_other_primaries = layout.has_other_primaries;
    memcpy(decoding->to_rec709, layout.to_rec709, sizeof layout.to_rec709);
    image *data = image_create(layout.data.width, layout.data.height, IMAGE_RGBA32F, report);
    image *whole =
        data && exr_read(bytes, size, data->values, report) ? place_in_display_window(data, &layout, report) : NULL;
    image_release(data);
    return whole;
}

bool encode_exr(const raster *raster, byte_array *file, report *report) {
    assert(raster->channels >= 1 && raster->channels <= 4);
    if (raster->type == RASTER_U8) return FAIL(report, "EXR does not hold 8-bit values");
    return exr_write(raster->pixels, raster->width, raster->height, raster->channels, raster->type == RASTER_U32, file,
                     report);
}
