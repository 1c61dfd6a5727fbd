// Writing a scene out, whole or not at all.
#pragma once

#include "formats/write/write.h"
#include "scene/scene.h"

/// Hands what the frame holds to `write`: the very triangles that `info` counts, in ordinary materials.
bool export_model(const scene *scene, bool (*write)(const written_model *, const char *, const loader *),
                  const char *path, report *report);

/// Saves the scene's JSON, with its file names made right for the folder of `path`.
bool export_document(const scene *scene, const char *path, report *report);
/// The scene's JSON with absolute file names, to be freed.
char *standalone_document(const scene *scene);
/// The scene's document, with the parts that these objects lie in written out. Release it with json_object_put.
json_object *unpacked_document(const scene *scene, const unsigned *ids, size_t count);
