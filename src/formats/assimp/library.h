// Assimp's C interface. The library is large, so it is loaded only when a file needs it.
#pragma once

#include "base/file.h"

#include <assimp/cimport.h>
#include <assimp/material.h>
#include <assimp/scene.h>

#define ASSIMP_FUNCTIONS(APPLY)         \
    APPLY(aiCreatePropertyStore)        \
    APPLY(aiSetImportPropertyInteger)   \
    APPLY(aiImportFileExWithProperties) \
    APPLY(aiGetErrorString)             \
    APPLY(aiGetMaterialFloatArray)      \
    APPLY(aiGetMaterialString)

typedef struct assimp_library {
#define DECLARE(name) __typeof__(name) *(name);
    ASSIMP_FUNCTIONS(DECLARE)
#undef DECLARE
} assimp_library;

/// The library then stays loaded.
bool assimp_load(assimp_library *library, report *report);

/// Imports `file` as the format that the suffix of `path` names, whatever it holds, and lets Assimp open no other file.
/// For the isolated process only: the scene is never freed.
const struct aiScene *assimp_import(const assimp_library *library, const char *path, const file_data *file,
                                    report *report);
