// Skeletal animation (linear blend skinning) and morph targets, on the CPU.
#pragma once

#include "model/model.h"

/// Rewrites the positions, normals and tangents of `posed`, a copy of the primitive's mesh: first morphed by
/// `weights`, one for each target, then skinned by `joints` unless that is null.
void deform_mesh(const model_primitive *primitive, const float *weights, const matrix *joints, mesh *posed);
