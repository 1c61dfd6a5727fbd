#include "api/api.h"

#include "base/file.h"
#include "base/path.h"

enum { MAX_SIDE = 16384, MAX_PIXELS = 1 << 26 };

bool api_check_size(int width, int height, report *report) {
    if (mini(width, height) >= 1 && maxi(width, height) <= MAX_SIDE && width * height <= MAX_PIXELS) return true;
    return FAIL(report, "a size of %dx%d is not within the limits of 1 to %d pixels a side and %d in all", width,
                height, MAX_SIDE, MAX_PIXELS);
}

static const raster layouts[] = {
    [DIO_CHANNEL_COLOR] = {.channels = 4, .type = RASTER_U8},
    [DIO_CHANNEL_RADIANCE] = {.channels = 4, .type = RASTER_F32},
    [DIO_CHANNEL_DEPTH] = {.channels = 1, .type = RASTER_F32},
    [DIO_CHANNEL_NORMAL] = {.channels = 3, .type = RASTER_F32},
    [DIO_CHANNEL_ID] = {.channels = 1, .type = RASTER_U32},
    [DIO_CHANNEL_INSTANCE] = {.channels = 1, .type = RASTER_U32},
    [DIO_CHANNEL_PART] = {.channels = 1, .type = RASTER_U32},
    [DIO_CHANNEL_FLOW] = {.channels = 2, .type = RASTER_F32},
    [DIO_CHANNEL_ALBEDO] = {.channels = 3, .type = RASTER_F32},
};

size_t api_pixel_size(dio_channel channel) {
    if ((unsigned)channel >= COUNT_OF(layouts)) return 0;
    return (size_t)layouts[channel].channels * (layouts[channel].type == RASTER_U8 ? 1 : 4);
}

dio_image *api_image_create(int width, int height, dio_channel channel, report *report) {
    if (!api_check_size(width, height, report)) return NULL;
    if (api_pixel_size(channel) == 0) {
        report_error(report, "there is no channel %d", (int)channel);
        return NULL;
    }
    dio_image made = {channel, layouts[channel]};
    made.raster.width = width;
    made.raster.height = height;
    made.raster.pixels = try_allocate((size_t)width * height, api_pixel_size(channel), report);
    return made.raster.pixels ? copy_bytes(&made, sizeof made) : NULL;
}

dio_image *dio_image_create(int width, int height, dio_channel channel, dio_error *error) {
    report report = {0};
    dio_image *made = api_image_create(width, height, channel, &report);
    api_outcome(made != NULL, &report, error);
    return made;
}

dio_target dio_image_target(dio_image *image) {
    if (!image) return (dio_target){0};
    return (dio_target){image->channel, (void *)image->raster.pixels,
                        (size_t)image->raster.width * image->raster.height * api_pixel_size(image->channel)};
}

int dio_image_width(const dio_image *image) { return image ? image->raster.width : 0; }

int dio_image_height(const dio_image *image) { return image ? image->raster.height : 0; }

const void *dio_image_pixels(const dio_image *image) { return image ? image->raster.pixels : NULL; }

static bool is_jpeg(const char *path) { return path_has_suffix(path, "jpg") || path_has_suffix(path, "jpeg"); }

bool dio_image_can_save(dio_channel channel, const char *path) {
    if (!path) return false;
    if (path_has_suffix(path, "png")) return channel != DIO_CHANNEL_RADIANCE && channel != DIO_CHANNEL_FLOW;
    if (channel == DIO_CHANNEL_COLOR) return is_jpeg(path) || path_has_suffix(path, "webp");
    return path_has_suffix(path, "exr") || path_has_suffix(path, "npy");
}

// JPEG has no alpha.
static bool encode_over_white(raster image, byte_array *file, report *report) {
    size_t size = (size_t)image.width * image.height * 4, first = 0;
    const uint8_t *source = image.pixels;
    while (first < size && source[first + 3] == 255) first += 4;
    if (first == size) return encode_jpeg(&image, file, report);
    uint8_t *flat = try_allocate(size, 1, report);
    for (size_t i = 0; flat && i < size; i++)
        flat[i] = (uint8_t)(255 - ((255 - source[i]) * source[i | 3] + 127) / 255);
    image.pixels = flat;
    bool ok = flat && encode_jpeg(&image, file, report);
    free(flat);
    return ok;
}

static bool count_millimetres(const float *depths, size_t count, uint32_t *to, report *report) {
    for (size_t i = 0; i < count; i++) {
        double rounded = round(1000.0 * depths[i]);
        if (depths[i] != 0 && !(rounded >= 1 && rounded <= UINT16_MAX))
            return FAIL(report, "a depth of %g m does not fit a PNG, which holds 1 to 65535 mm; use .npy or .exr",
                        depths[i]);
        to[i] = (uint32_t)rounded;
    }
    return true;
}

// No unit vector comes to three zeros, so those still mean that nothing is there.
static void quantise_normals(const float3 *normals, size_t count, uint32_t *to) {
    for (size_t i = 0; i < count; i++) {
        const float parts[3] = {normals[i].x, normals[i].y, normals[i].z};
        bool is_there = dot3(normals[i], normals[i]) > 0;
        for (int axis = 0; axis < 3; axis++)
            *to++ = is_there ? (uint32_t)lrintf(saturate((parts[axis] + 1) / 2) * UINT16_MAX) : 0;
    }
}

static void quantise_fractions(const float *values, size_t count, uint32_t *to) {
    for (size_t i = 0; i < count; i++) to[i] = (uint32_t)lrintf(saturate(values[i]) * UINT16_MAX);
}

static bool encode_as_png(const dio_image *image, byte_array *file, report *report) {
    raster whole = image->raster;
    size_t count = (size_t)whole.width * whole.height;
    uint32_t *numbers = NULL;
    bool ok = true;
    if (whole.type == RASTER_F32) {
        numbers = try_allocate(count, whole.channels * sizeof *numbers, report);
        if (!numbers) return false;
        if (image->channel == DIO_CHANNEL_DEPTH)
            ok = count_millimetres(whole.pixels, count, numbers, report);
        else if (image->channel == DIO_CHANNEL_NORMAL)
            quantise_normals(whole.pixels, count, numbers);
        else
            quantise_fractions(whole.pixels, count * whole.channels, numbers);
        whole.type = RASTER_U32;
        whole.pixels = numbers;
    }
    workers *pool = workers_create(0);
    ok = ok && encode_png(&whole, pool, file, report);
    workers_destroy(pool);
    free(numbers);
    return ok;
}

static bool encode(const dio_image *image, const char *path, byte_array *file, report *report) {
    if (!dio_image_can_save(image->channel, path))
        return FAIL(report, "the name must end in %s",
                    image->channel == DIO_CHANNEL_COLOR            ? ".png, .jpg or .webp"
                    : !dio_image_can_save(image->channel, "a.png") ? ".exr or .npy"
                                                                   : ".exr, .npy or .png");
    if (is_jpeg(path)) return encode_over_white(image->raster, file, report);
    if (path_has_suffix(path, "webp")) return encode_webp(&image->raster, file, report);
    if (path_has_suffix(path, "exr")) return encode_exr(&image->raster, file, report);
    if (path_has_suffix(path, "npy")) return encode_npy(&image->raster, file, report);
    return encode_as_png(image, file, report);
}

bool dio_image_save(const dio_image *image, const char *path, dio_error *error) {
    if (!GIVEN(image) || !GIVEN(path)) return false;
    report report = {0};
    byte_array file = {0};
    bool ok = (encode(image, path, &file, &report) || FAIL_WITHIN(&report, "%s", path)) &&
              file_write(path, file.items, file.count, &report);
    free(file.items);
    return api_outcome(ok, &report, error);
}

void *dio_image_encode(const dio_image *image, const char *name, size_t *size, dio_error *error) {
    if (!GIVEN(image) || !GIVEN(name) || !GIVEN(size)) return NULL;
    report report = {0};
    byte_array file = {0};
    bool ok = encode(image, name, &file, &report) || FAIL_WITHIN(&report, "%s", name);
    *size = ok ? file.count : 0;
    if (api_outcome(ok, &report, error)) return file.items;
    free(file.items);
    return NULL;
}

void dio_image_destroy(dio_image *image) {
    if (image) free((void *)image->raster.pixels);
    free(image);
}
