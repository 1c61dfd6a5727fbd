// Meshes as something to stand on: a ray cast down through their BVH finds the highest point.
#pragma once

#include "frame/frame.h"
#include "nature/ground.h"

typedef struct mesh_ground mesh_ground;

/// Of the meshes among a frame's items. Null on failure.
mesh_ground *mesh_ground_create(const frame *gathered, report *report);
void mesh_ground_destroy(mesh_ground *surface);
/// Equal for frames that give the same ground.
uint64_t mesh_ground_key(const frame *gathered);
/// The result points to `surface`.
ground mesh_ground_as_ground(const mesh_ground *surface);
