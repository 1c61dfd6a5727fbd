// The device's copies of meshes and images. Each keeps a reference to its source, and goes when it holds the last.
#pragma once

#include "base/map.h"
#include "base/workers.h"
#include "device/device.h"
#include "image/image.h"
#include "mesh/mesh.h"

typedef struct uploads {
    device *device;
    workers *workers;
    map meshes, images, arrays;
} uploads;

/// The vertex streams, in the order of surfaces/mesh.glsl, and the indices of one LOD. LOD 0 is the full mesh.
geometry upload_mesh(uploads *uploads, mesh *source, int lod);

typedef struct image_upload {
    image *source;
    bool srgb, mipmaps;
    float alpha_cutoff;
} image_upload;

/// Null for a null source. An image larger than the device's limit is halved until it fits.
const texture *upload_image(uploads *uploads, image_upload request);
/// The same for many, with their mip levels made in parallel.
void upload_images(uploads *uploads, const image_upload *requests, size_t count);
/// Images of one size as the layers of a mip-mapped array. It goes when any of them does.
const texture *upload_array(uploads *uploads, image *const *layers, int count, bool srgb);

void uploads_sweep(uploads *uploads);
void uploads_free(uploads *uploads);
