// Wavefront OBJ, with its MTL libraries.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

/// Fills an empty model from the content of the file at `path`. An error reads "line 12: cause".
bool obj_read(const char *path, const file_data *file, const loader *loader, model *result);
