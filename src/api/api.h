// What lies behind the public API's opaque types.
#pragma once

#include "image/codecs/codec.h"
#include "render/renderer.h"
#include "scene/scene.h"

#include "scene/camera/control.h"
#include <diorama/diorama.h>

struct dio_scene {
    scene *contents;     ///< As the last change left it. To look at it, use api_scene.
    report usual_report; ///< What each call's report starts as.
    file_access files;   ///< Owns its root and its log.
    void (*on_warning)(const char *message, void *user);
    dio_progress *on_progress;
    float progress; ///< As last told.
    void *user;
    map warnings_given;  ///< By their hashes.
    map typed_texts;     ///< The hashes of texts in the document that came from the caller, not from a file.
    json_object *answer; ///< Holds the text that was last returned.
};

struct dio_renderer {
    renderer *core;
    int margins[4]; ///< Those of the last dio_draw.
};

struct dio_image {
    dio_channel channel;
    raster raster;
};

/// Brings the ids, the places of the objects and the frame up to date with the changes so far.
bool api_settle(const dio_scene *scene, dio_error *error);
/// The contents after that, for a call that cannot fail.
scene *api_scene(const dio_scene *scene);
/// Null if the handle is stale. The pointer holds until the scene changes or settles.
object *api_object(const dio_scene *scene, dio_handle handle, report *report);
/// The same object with its `instances` up to date, which costs less than settling the scene. Null passes through.
object *api_placed(const dio_scene *scene, object *self);

/// Copies a failure to the caller's `error`, if there is one. Returns `ok`.
bool api_outcome(bool ok, const report *report, dio_error *error);

void api_blame_null(const char *function, const char *argument, dio_error *error);
/// Whether an argument is not null. If it is, this fills the calling function's `error`.
#define GIVEN(argument) ((argument) != NULL || (api_blame_null(__func__, #argument, error), false))

bool api_check_overrides(const char *const *overrides, size_t count, dio_error *error);
bool api_check_size(int width, int height, report *report);
/// Checks the options and fills in their defaults.
bool api_request(const scene *scene, dio_render_options options, render_request *request, report *report);
/// Takes over `value`, and returns it as text that lasts until the next answer.
const char *api_answer(dio_scene *scene, json_object *value);

/// In bytes, or 0 if there is no such channel.
size_t api_pixel_size(dio_channel channel);
/// A new image, with zeroed pixels.
dio_image *api_image_create(int width, int height, dio_channel channel, report *report);
