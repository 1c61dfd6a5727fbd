// Reads a model in whichever format its file has.
#pragma once

#include "base/loader.h"
#include "model/model.h"

/// Whether its suffix is that of a format that can be read.
bool is_model_name(const char *path);

/// The format is known by the suffix, in any letter case, and GLB also by its content.
/// Null on failure, with an error that starts with the path. A texture that cannot be read is only a warning.
model *model_read(const char *path, const loader *loader);
