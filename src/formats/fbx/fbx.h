// Autodesk FBX 7, binary and ASCII.
//
// It is read here because Assimp cannot be made right: it keeps no interpolation for a key, gives a mesh the materials
// of its first instance, and either counts a joint's PreRotation twice or loses an animated pivot.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "model/model.h"

bool fbx_read(const char *path, const file_data *file, const loader *loader, model *result);
