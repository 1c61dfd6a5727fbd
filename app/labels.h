// --labels: a frame's camera in OpenCV's convention, and a box around each object that shows.
#pragma once

#include "options.h"

#include <json.h>

/// `ids` is the frame's id image. Null if memory ran out.
json_object *labels_describe(const options *chosen, long frame, const dio_scene *scene, const dio_camera *camera,
                             const dio_image *ids);
bool labels_save(json_object *labels, const char *path, dio_error *error);
