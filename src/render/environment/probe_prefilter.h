// Prefilters a live probe with shaders, so that nothing is read back. It makes what image/ibl/atlas.h makes, a little
// less exactly.
#pragma once

#include "device/device.h"

enum { CUBE_FACES = 6 };

/// The camera of one face of a cube map, as image/panorama.h takes it.
matrix probe_face_pose(float3 position, int face);
/// Copies what that camera saw into the texture that holds all the faces. Its side is a power of two.
void probe_face_store(device *device, texture *faces, int face, const texture *radiance);
/// Writes every texel of one layer of `atlases`.
void probe_prefilter(device *device, const texture *faces, const texture *atlases, int layer);
