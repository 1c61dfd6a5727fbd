// The driver's copies of meshes and pictures. Each keeps a reference to its source, and goes when it holds the last.
#pragma once

#include "base/map.h"
#include "base/workers.h"
#include "gpu/gpu.h"
#include "image/image.h"
#include "mesh/mesh.h"

typedef struct uploads {
    gpu *gpu;
    workers *workers;
    map meshes, images, sets;
} uploads;

/// The vertex inputs' locations, as in shaders/lib/vertex.glsl.
enum {
    STREAM_POSITION,
    STREAM_NORMAL,
    STREAM_TANGENT,
    STREAM_UV0,
    STREAM_UV1,
    STREAM_COLOR,
    STREAM_ANCHOR,
    STREAM_SWAY,
    STREAM_INSTANCE
};

/// Fills in the vertex streams, and the indices of one of the mesh's levels, or of the full mesh for -1.
void upload_mesh(uploads *cache, mesh *source, int level, gpu_geometry *geometry);

typedef struct image_upload {
    image *source;
    bool srgb, mipmaps;
    float alpha_cutoff;
} image_upload;

static inline bool image_uploads_match(image_upload a, image_upload b) {
    return a.source == b.source && a.srgb == b.srgb && a.mipmaps == b.mipmaps && a.alpha_cutoff == b.alpha_cutoff;
}

/// A picture larger than the driver's limit is halved until it fits.
const gpu_texture *upload_image(uploads *cache, image_upload request);
/// The same for many, with their mip levels made in parallel.
void upload_images(uploads *cache, const image_upload *requests, size_t count);
bool image_is_uploaded(const uploads *cache, image_upload request);

/// Something made of several pictures. It goes when any of them does.
typedef struct uploaded_set {
    ARRAY(image *) sources;
    gpu_table table; ///< An array has only the texture.
} uploaded_set;

void uploaded_set_add(uploads *cache, uploaded_set *set, image *source);

void uploads_sweep(uploads *cache);
void uploads_free(uploads *cache);
