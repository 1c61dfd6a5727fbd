// Writes placed meshes as a model file, whole or not at all.
#pragma once

#include "base/loader.h"
#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

/// Parts with the same mesh or material share it in the file, where the format can.
typedef struct written_part {
    const mesh *mesh;         ///< Not empty, and with every set of uvs that the material's maps use.
    const material *material; ///< Its `triplanar`, `flat_shaded` and MAP_SURFACE are ignored.
    matrix transform;
    const char *name;
} written_part;

typedef struct written_model {
    ARRAY(written_part) parts;
    ARRAY(light) lights;
    camera camera; ///< With `near` and `far` above 0 if it is orthographic, and `near` in any case.
} written_model;

bool glb_write(const written_model *contents, const char *path, const loader *loader);

/// Puts an MTL library and its images beside `path`. OBJ has no lights or camera.
bool obj_write(const written_model *contents, const char *path, const loader *loader);
