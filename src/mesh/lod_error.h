// A LOD's geometric error: the one-sided Hausdorff distance from the original's vertices.
#pragma once

#include "mesh/mesh.h"

/// The greatest distance from a corner of the mesh's own triangles to the LOD's, or `lod->error` if that is more.
/// The closer that first guess, the quicker the search.
bool mesh_lod_error(const mesh *mesh, const mesh_lod *lod, float *deviation, report *report);

/// The thickness of a thin mesh if the LOD has flattened it, and otherwise 0. A ribbon in place of a tube is within one
/// radius of every vertex, yet seen edge on, the whole tube is gone.
float mesh_lod_flattening_error(const mesh *mesh, const mesh_lod *lod);
