// Meshes that can take another's place when its material does not follow its uvs.
#pragma once

#include "mesh/mesh.h"

// Both are made on first use and belong to `geometry`, so one thread at a time may ask about a mesh.

/// The same surface with no uvs, whose seams would hold its levels of detail back. `geometry` itself if that gains
/// nothing.
mesh *mesh_seamless_proxy(mesh *geometry);

/// Its bounding box, if that lies within `allowed` of it, as it may for a plank with rounded edges. Otherwise null.
mesh *mesh_box_proxy(mesh *geometry, float allowed);
