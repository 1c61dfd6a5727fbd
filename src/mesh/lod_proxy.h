// Proxy meshes: coarse LODs that can replace a mesh when its material does not follow its uvs.
#pragma once

#include "mesh/mesh.h"

// Both are made on first use and belong to `mesh`, so one thread at a time may ask about a mesh.

/// The same surface with no uvs, whose seams would hold its LODs back. `mesh` itself if that gains nothing.
mesh *mesh_seamless_proxy(mesh *mesh);

/// The mesh's bounding box, if that lies within `allowed` of it, as for a plank with rounded edges. Otherwise null.
mesh *mesh_box_proxy(mesh *mesh, float allowed);
