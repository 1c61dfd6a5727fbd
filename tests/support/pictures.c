#include "support/pictures.h"

#include <stdio.h>

__attribute__((format(printf, 2, 0))) static const char *write_json(const char *name, const char *format,
                                                                    va_list arguments) {
    char *text = NULL;
    REQUIRE(vasprintf(&text, format, arguments) >= 0, "no memory for a scene");
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    return scratch_text(name, keep_until_end(text, free));
}

const char *scratch_json(const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *path = write_json(name, format, arguments);
    va_end(arguments);
    return path;
}

static void release_scene(void *scene) { dio_scene_destroy(scene); }
static void release_renderer(void *renderer) { dio_renderer_destroy(renderer); }
static void release_drawn(void *drawn) { dio_image_destroy(drawn); }
static void release_read(void *read) { image_release(read); }
static void release_json(void *value) { json_object_put(value); }

dio_scene *scene_from(const char *input, const char *override) {
    dio_load_options options = {.overrides = &override, .override_count = override != NULL, .strict = true};
    dio_error error;
    dio_scene *scene = dio_scene_load(input, &options, &error);
    REQUIRE(scene, "%s", error.message);
    return keep_until_end(scene, release_scene);
}

dio_scene *scene_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *path = write_json("scene.json", format, arguments);
    va_end(arguments);
    return scene_from(path, NULL);
}

const char *scene_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *path = write_json("scene.json", format, arguments);
    va_end(arguments);
    dio_error error;
    dio_scene *scene = keep_until_end(dio_scene_load(path, &(dio_load_options){.strict = true}, &error), release_scene);
    REQUIRE(!scene, "this was accepted: %s", file_text(path));
    return text_of("%s", error.message);
}

dio_scene *at_time(dio_scene *scene, double seconds) {
    dio_error error;
    REQUIRE(dio_scene_set_time(scene, seconds, &error), "%s", error.message);
    return scene;
}

json_object *info_of(dio_scene *scene) {
    json_object *info = json_tokener_parse(dio_scene_describe(scene));
    REQUIRE(info, "the description is not JSON");
    return keep_until_end(info, release_json);
}

json_object *info_object(json_object *info, const char *name) {
    json_object *objects = json_member(info, "objects"), *found = NULL;
    for (size_t i = 0; !found && i < json_count(objects); i++) {
        json_object *entry = json_object_array_get_idx(objects, i);
        const char *its_name = json_text(json_member(entry, "name"));
        if (its_name && strcmp(its_name, name) == 0) found = entry;
    }
    REQUIRE(found, "no object is named %s", name);
    return found;
}

double number_at(json_object *parent, const char *key) {
    double number = 0;
    REQUIRE(json_number(json_member(parent, key), &number), "%s is not a number", key);
    return number;
}

float3 vector_at(json_object *parent, const char *key) {
    json_object *list = json_member(parent, key);
    REQUIRE(json_count(list) == 3, "%s is not three numbers", key);
    float3 vector;
    for (int i = 0; i < 3; i++) vector.at[i] = (float)json_object_get_double(json_object_array_get_idx(list, i));
    return vector;
}

dio_renderer *shared_renderer(void) {
    static dio_renderer *renderer;
    if (renderer) return renderer;
    dio_error error;
    renderer = dio_renderer_create(&error);
    REQUIRE(renderer, "%s", error.message);
    return keep_until_end(renderer, release_renderer);
}

picture picture_with(dio_scene *scene, dio_render_options options) {
    dio_error error;
    dio_image *drawn = dio_render(shared_renderer(), scene, &options, &error);
    REQUIRE(drawn, "%s", error.message);
    keep_until_end(drawn, release_drawn);
    return (picture){drawn->raster.width, drawn->raster.height, options.channel, dio_image_pixels(drawn)};
}

picture picture_of(dio_scene *scene, dio_channel channel, int width, int height) {
    frame_post *post = &scene->contents->frame.post;
    antialias asked = post->antialias;
    if (channel == DIO_CHANNEL_RADIANCE) post->antialias = ANTIALIAS_NONE;
    picture drawn = picture_with(scene, (dio_render_options){.width = width, .height = height, .channel = channel});
    post->antialias = asked;
    return drawn;
}

static raster raster_of(picture drawn) {
    raster layout = {drawn.width, drawn.height, (int)api_pixel_size(drawn.channel) / 4, RASTER_F32, drawn.pixels};
    if (drawn.channel >= DIO_CHANNEL_ID && drawn.channel <= DIO_CHANNEL_PART) layout.type = RASTER_U32;
    if (drawn.channel == DIO_CHANNEL_COLOR) layout = (raster){drawn.width, drawn.height, 4, RASTER_U8, drawn.pixels};
    return layout;
}

float4 pixel_at(picture drawn, int x, int y) {
    REQUIRE(x >= 0 && x < drawn.width && y >= 0 && y < drawn.height, "(%d, %d) is outside the picture", x, y);
    raster layout = raster_of(drawn);
    float4 value = {0};
    for (int i = 0; i < layout.channels; i++) {
        size_t index = ((size_t)y * drawn.width + x) * layout.channels + i;
        if (layout.type == RASTER_U8) value.at[i] = ((const uint8_t *)drawn.pixels)[index];
        if (layout.type == RASTER_U32) value.at[i] = (float)((const uint32_t *)drawn.pixels)[index];
        if (layout.type == RASTER_F32) value.at[i] = ((const float *)drawn.pixels)[index];
    }
    return value;
}

float4 centre_pixel(picture drawn) { return pixel_at(drawn, drawn.width / 2, drawn.height / 2); }

float4 mean_pixel(picture drawn) {
    double sums[4] = {0}, count = (double)drawn.width * drawn.height;
    EACH_PIXEL(x, y, drawn) {
        float4 value = pixel_at(drawn, x, y);
        for (int i = 0; i < 4; i++) sums[i] += value.at[i];
    }
    float4 mean;
    for (int i = 0; i < 4; i++) mean.at[i] = (float)(sums[i] / count);
    return mean;
}

bool same_pixels(picture a, picture b) {
    raster layout = raster_of(a);
    size_t size = (size_t)a.width * a.height * layout.channels * (layout.type == RASTER_U8 ? 1 : 4);
    return a.width == b.width && a.height == b.height && a.channel == b.channel &&
           memcmp(a.pixels, b.pixels, size) == 0;
}

double picture_distance(picture a, picture b) {
    REQUIRE(a.width == b.width && a.height == b.height, "the pictures differ in size");
    double sum = 0, count = 0;
    EACH_PIXEL(x, y, a) {
        float4 first = pixel_at(a, x, y), second = pixel_at(b, x, y);
        if (first.w == 0 && second.w == 0) continue;
        for (int i = 0; i < 3; i++)
            sum += fabsf(mixf(128, first.at[i], first.w / 255) - mixf(128, second.at[i], second.w / 255));
        count += 3;
    }
    REQUIRE(count > 0, "both pictures are empty");
    return sum / count;
}

double distance_from_cpu(dio_scene *scene, picture drawn) {
    if (strcmp(dio_renderer_device(shared_renderer()), "cpu") == 0) return 0;
    dio_error error;
    dio_renderer *cpu = dio_renderer_create_with(&(dio_renderer_options){.device = "cpu"}, &error);
    dio_image *other = dio_render(cpu, scene, &(dio_render_options){drawn.width, .height = drawn.height}, &error);
    REQUIRE(other, "%s", error.message);
    const double distance =
        picture_distance(drawn, (picture){drawn.width, drawn.height, DIO_CHANNEL_COLOR, dio_image_pixels(other)});
    dio_image_destroy(other);
    dio_renderer_destroy(cpu);
    return distance;
}

picture read_picture(const char *path, dio_channel channel) {
    report report = {0};
    image *read = image_read(&any_file, path, channel == DIO_CHANNEL_COLOR ? IMAGE_RGBA8 : IMAGE_RGBA32F, &report);
    REQUIRE(read, "%s", report.error);
    keep_until_end(read, release_read);
    return (picture){read->width, read->height, channel, read->pixels};
}

const char *scratch_picture(const char *name, picture drawn) {
    const char *path = scratch_path(name);
    dio_error error;
    REQUIRE(dio_image_save(&(dio_image){drawn.channel, raster_of(drawn)}, path, &error), "%s", error.message);
    return path;
}
