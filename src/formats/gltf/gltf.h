// glTF 2.0, as JSON or as GLB.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

bool gltf_is_binary(const file_data *file);

/// Fills an empty model from the content of the file at `path`. An error reads "accessors[3].count: cause".
bool gltf_read(const char *path, const file_data *file, const loader *loader, model *result);
