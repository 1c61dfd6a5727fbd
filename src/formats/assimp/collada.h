// Assimp refuses or misreads some valid COLLADA, so it is given a plainer copy.
#pragma once

#include "base/file.h"
#include "base/memory.h"

/// What an <image> that has no file is made to name.
#define COLLADA_NO_IMAGE "(none)"

/// Free the copy's items even after a failure. Each ring of a polygon with holes is written twice: see holes.h.
bool collada_make_plain(const char *path, const file_data *file, byte_array *copy, report *report);
