// Normals for triangle meshes that come without.
#pragma once

#include "mesh/mesh.h"

/// Adds or replaces the normals. They are weighted by area and shared by all vertices at one position.
bool mesh_smooth_normals(mesh *mesh, report *report);

/// Numbers the distinct positions from 0, in order of appearance, and returns each vertex's number. Free it.
uint32_t *mesh_number_positions(const mesh *mesh, report *report);

/// As long as twice the area of the triangle that starts at index `first`.
float3 mesh_face_normal(const mesh *mesh, size_t first);

/// Replaces normals that are not of length 1: exporters write zeros, and those of back-to-back faces cancel.
void mesh_repair_normals(mesh *mesh);
