// The two encodings of STL. Both weld the corners that they read, and neither uses the facets' normals, which say no
// more than the triangles do and are often wrong.
#pragma once

#include "base/file.h"
#include "formats/face_set.h"

enum { STL_COUNT_AT = 80, STL_HEADER_SIZE = 84, STL_FACET_SIZE = 50 };

bool stl_read_binary(const char *path, const file_data *file, const loader *loader, face_set *set);
bool stl_read_text(const char *path, const file_data *file, report *report, face_set *set);
