#include "formats/obj/bump.h"

// MTL gives heights no unit. Here white stands above black by this fraction of the image's side.
static const float RELIEF = 0.01f;

// Normals average out to pointing away from the surface: half red, half green and much blue.
static bool holds_normals(const image *image) {
    size_t count = (size_t)image->width * image->height;
    uint64_t sums[3] = {0};
    for (size_t i = 0; i < count; i++)
        for (int c = 0; c < 3; c++) sums[c] += image->bytes[4 * i + c];
    float3 mean = scale3(f3(sums[0], sums[1], sums[2]), 1.0f / count);
    return fabsf(mean.x - 128) < 64 && fabsf(mean.y - 128) < 64 && mean.z > 176 && mean.z > maxf(mean.x, mean.y) + 24;
}

// The image repeats.
static float height_at(const image *bump, int channel, int x, int y) {
    x = x < 0 ? bump->width - 1 : x == bump->width ? 0 : x;
    y = y < 0 ? bump->height - 1 : y == bump->height ? 0 : y;
    const uint8_t *pixel = bump->bytes + 4 * ((size_t)y * bump->width + x);
    return (channel < 0 ? pixel[0] + pixel[1] + pixel[2] : 3 * pixel[channel]) * (1 / 765.0f);
}

image *bump_to_normal_map(image *bump, int channel, report *report) {
    if (holds_normals(bump)) return image_retain(bump);
    image *normals = image_create(bump->width, bump->height, IMAGE_RGBA8, report);
    if (!normals) return NULL;
    float steepness = RELIEF * maxi(bump->width, bump->height) / 2;
    uint8_t *pixel = normals->bytes;
    for (int y = 0; y < bump->height; y++)
        for (int x = 0; x < bump->width; x++, pixel += 4) {
            float rise_right = height_at(bump, channel, x + 1, y) - height_at(bump, channel, x - 1, y);
            float rise_up = height_at(bump, channel, x, y - 1) - height_at(bump, channel, x, y + 1);
            float3 normal = normalize3(f3(-rise_right * steepness, -rise_up * steepness, 1));
            for (int c = 0; c < 3; c++) pixel[c] = (uint8_t)(normal.at[c] * 127.5f + 128);
            pixel[3] = 255;
        }
    return normals;
}
