// Scenes and their pictures, for tests. A failure fails the test, and everything lives until the program's tests end.
#pragma once

#include "support/support.h"

#include "api/api.h"

// Scenes are printf formats of JSON in which ' stands for ". Files that they name are found in the scratch folder.

/// Writes such a text to a scratch file.
const char *scratch_json(const char *name, const char *format, ...) PRINTF_LIKE(2);
/// Loads strictly, so a warning fails the test too.
dio_scene *scene_of(const char *format, ...) PRINTF_LIKE(1);
/// The same for a file or a world's name. `override` is as -D takes it, or null.
dio_scene *scene_from(const char *input, const char *override);
/// The message with which a strict load fails, as it must.
const char *scene_error(const char *format, ...) PRINTF_LIKE(1);
/// Returns `scene`.
dio_scene *at_time(dio_scene *scene, double seconds);

/// What `info --json` prints.
json_object *info_of(dio_scene *scene);
json_object *info_object(json_object *info, const char *name);
double number_at(json_object *parent, const char *key);
float3 vector_at(json_object *parent, const char *key);

typedef struct picture {
    int width, height;
    dio_channel channel;
    const void *pixels;
} picture;

/// Made on first use. One renderer serves the whole program, so that each shader is compiled once.
dio_renderer *shared_renderer(void);
picture picture_with(dio_scene *scene, dio_render_options options);
/// At medium quality. Radiance is drawn with no anti-aliasing, so that each pixel shows one point.
picture picture_of(dio_scene *scene, dio_channel channel, int width, int height);

/// From the top left. Colour is 0 to 255; depth and id are in x.
float4 pixel_at(picture drawn, int x, int y);
float4 centre_pixel(picture drawn);
float4 mean_pixel(picture drawn);

#define EACH_PIXEL(x, y, drawn)                   \
    for (int(y) = 0; (y) < (drawn).height; (y)++) \
        for (int(x) = 0; (x) < (drawn).width; (x)++)

bool same_pixels(picture a, picture b);
/// Lays two colour pictures over mid-grey, and takes the mean absolute difference over the pixels that either covers.
double picture_distance(picture a, picture b);
/// How far a colour picture that OpenGL drew is from the CPU device's. 0 if the shared renderer is the CPU device.
double distance_from_cpu(dio_scene *scene, picture drawn);

/// As colour or as radiance.
picture read_picture(const char *path, dio_channel channel);
/// Writes a scratch file of any kind that dio_image_save knows, and returns its path.
const char *scratch_picture(const char *name, picture drawn);
