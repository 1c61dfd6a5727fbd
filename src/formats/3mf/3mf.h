// The 3D Manufacturing Format: a zip archive (package.h) of XML model parts (part.h), whose objects are placed here.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

/// Fills `result`, which starts as zeros. After a failure it is fit only for model_destroy.
bool threemf_read(const char *path, const file_data *file, const loader *loader, model *result);
