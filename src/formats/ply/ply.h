// Stanford PLY, binary or text: meshes, strips, edges, point clouds and Gaussian splats.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

/// Fills `result`, which starts as zeros. After a failure it is fit only for model_destroy.
bool ply_read(const char *path, const file_data *file, const loader *loader, model *result);
