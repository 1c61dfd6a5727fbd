#include "image/codecs/convert.h"

#include <float.h>
#include <string.h>

static size_t pixel_count(const image *image) { return (size_t)image->width * image->height; }

/// Infinity becomes the largest finite value beside it: a substitute near FLT_MAX would overflow every later sum.
static void make_finite(image *image) {
    float *values = image->values, largest = 1;
    size_t count = pixel_count(image) * 4;
    int faulty = 0;
    for (size_t i = 0; i < count; i++) faulty |= !(fabsf(values[i]) <= FLT_MAX);
    if (!faulty) return;
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) largest = maxf(largest, values[i]);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i])) values[i] = values[i] > 0 ? largest : 0;
}

static void unpremultiply_bytes(image *image) {
    for (size_t i = 0; i < pixel_count(image); i++) {
        uint8_t *pixel = image->bytes + 4 * i;
        int alpha = pixel[3];
        for (int channel = 0; alpha > 0 && alpha < 255 && channel < 3; channel++)
            pixel[channel] = (uint8_t)mini((255 * pixel[channel] + alpha / 2) / alpha, 255);
    }
}

void normalize_stored(image *stored, const decoding *decoding) {
    if (stored->format == IMAGE_RGBA32F) make_finite(stored);
    if (stored->format == IMAGE_RGBA8 && decoding->premultiplied) unpremultiply_bytes(stored);
}

static uint8_t unit_to_byte(float value) { return (uint8_t)lrintf(255 * saturate(value)); }

static void complete_normals(image *image) {
    for (size_t i = 0; i < pixel_count(image); i++) {
        uint8_t *pixel = image->bytes + 4 * i;
        float x = (float)pixel[0] / 127.5f - 1, y = (float)pixel[1] / 127.5f - 1;
        pixel[2] = unit_to_byte(0.5f + 0.5f * sqrtf(maxf(1 - x * x - y * y, 0)));
    }
}

image *convert_to_data(image *stored, const decoding *decoding) {
    if (stored->format == IMAGE_RGBA8 && !decoding->lacks_blue) return image_retain(stored);
    image *data = image_create(stored->width, stored->height, IMAGE_RGBA8, decoding->report);
    if (!data) return NULL;
    if (stored->format == IMAGE_RGBA8)
        memcpy(data->bytes, stored->bytes, 4 * pixel_count(data));
    else
        for (size_t i = 0; i < 4 * pixel_count(data); i++) data->bytes[i] = unit_to_byte(stored->values[i]);
    if (decoding->lacks_blue) complete_normals(data);
    return data;
}

/// A colour outside sRGB's gamut would be negative, and take light away.
static void change_primaries(image *image, const float3 to[3]) {
    for (size_t i = 0; i < pixel_count(image); i++) {
        float3 from = image->colors[i].xyz;
        float3 color = add3(add3(scale3(to[0], from.x), scale3(to[1], from.y)), scale3(to[2], from.z));
        image->colors[i].xyz = f3(maxf(color.x, 0), maxf(color.y, 0), maxf(color.z, 0));
    }
    make_finite(image);
}

static void convert_bytes(const image *from, image *to) {
    float linear[256];
    for (int i = 0; i < 256; i++) linear[i] = srgb_to_linear((float)i / 255);
    for (size_t i = 0; i < pixel_count(from); i++) {
        const uint8_t *pixel = from->bytes + 4 * i;
        if (to->format == IMAGE_R32F)
            to->values[i] = (float)pixel[0] / 255;
        else
            to->colors[i] = f4(linear[pixel[0]], linear[pixel[1]], linear[pixel[2]], (float)pixel[3] / 255);
    }
}

static void convert_floats(const image *from, bool premultiplied, image *to) {
    if (to->format == IMAGE_R32F) {
        for (size_t i = 0; i < pixel_count(from); i++) to->values[i] = from->colors[i].x;
        return;
    }
    for (size_t i = 0; i < pixel_count(from); i++) {
        float4 color = from->colors[i];
        float divisor = premultiplied && color.w > 0 ? minf(color.w, 1) : 1;
        for (int channel = 0; channel < 3; channel++)
            to->bytes[4 * i + channel] = unit_to_byte(linear_to_srgb(saturate(color.at[channel] / divisor)));
        to->bytes[4 * i + 3] = unit_to_byte(color.w);
    }
}

image *convert_to_format(image *stored, const decoding *decoding) {
    if (decoding->has_other_primaries && decoding->format != IMAGE_R32F) change_primaries(stored, decoding->to_rec709);
    if (stored->format == decoding->format) return image_retain(stored);
    image *converted = image_create(stored->width, stored->height, decoding->format, decoding->report);
    if (!converted) return NULL;
    if (stored->format == IMAGE_RGBA8)
        convert_bytes(stored, converted);
    else
        convert_floats(stored, decoding->premultiplied, converted);
    return converted;
}
