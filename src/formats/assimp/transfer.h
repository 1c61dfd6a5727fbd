// Moves a model through a pipe. The same calls send at one end and receive at the other, so the two cannot disagree.
#pragma once

#include "base/file.h"
#include "formats/assimp/isolation.h"
#include "formats/obj/mtl.h"

/// A map's `file` that is this and a number names one of the `images`.
#define EMBEDDED_MARK '*'

typedef struct imported_model {
    model geometry; ///< Only its nodes, meshes, skins and clips, with no morph targets or instances.
    ARRAY(mtl_material) materials;
    ARRAY(file_data) images;              ///< Still encoded. The receiver frees their bytes.
    bool has_non_finite, has_empty_image; ///< Flaws that were passed over.
} imported_model;

void transfer_bytes(conduit *pipe, void *bytes, size_t size);
/// If the pipe breaks, what was received is fit only to be freed.
void transfer_model(conduit *pipe, imported_model *imported);
