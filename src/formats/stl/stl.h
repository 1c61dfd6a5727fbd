// STL, binary or text, with the colours of Magics and of VisCAM.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

/// Fills `result`, which starts as zeros. After a failure it is fit only for model_destroy.
bool stl_read(const char *path, const file_data *file, const loader *loader, model *result);
