// Faces that lie back to back. SketchUp and ShapeNet write each side of a wall as a face of its own, in one place and
// often with a material of its own. Drawn from both sides, the two fight for each pixel.
#pragma once

#include "model/model.h"

/// Gives such faces a single-sided copy of their material, and normals that point to their own side.
bool separate_back_faces(model *result, report *report);
