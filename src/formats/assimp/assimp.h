// COLLADA, 3DS and PMX, through Assimp.
//
// Assimp trusts what it reads: a damaged file can make it crash, spin or ask for any amount of memory. So it runs in a
// child process with limits (isolation.h), which converts and checks its scene (converter.h) and sends back plain data
// (transfer.h). Of COLLADA it sees only a plainer copy (collada.h). Images are read here, as an OBJ file's are.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

/// The path's suffix chooses the importer. On failure `result` may be partly filled.
bool assimp_read(const char *path, const file_data *file, const loader *loader, model *result);
