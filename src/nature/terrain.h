// Terrain LOD: a quadtree of chunks over a heightfield (Ulrich's chunked LOD, 2002), stitched so that they never crack.
#pragma once

#include "base/workers.h"
#include "mesh/mesh.h"
#include "nature/heightfield.h"

typedef struct terrain terrain;

/// The field must outlive it, unchanged.
terrain *terrain_create(const heightfield *field, workers *pool);
/// Accepts null.
void terrain_destroy(terrain *terrain);

/// In the heightfield's space. Heights may be off by `error` + `error_per_distance` x the distance from the eye,
/// so two zeros ask for the exact surface.
typedef struct terrain_view {
    float3 eye;
    float error_per_distance, error;
    bool (*is_visible)(box3 bounds, void *context); ///< Null sees everything.
    void *context;
    float slack; ///< So much more of that error may go to dropping vertices within a chunk, where the ground is plain.
} terrain_view;

typedef ARRAY(mesh *) terrain_chunks;

/// Appends the chunks that a view needs, roughly the nearest first, with positions and normals.
/// Each comes with a reference for the caller to release, even on failure. One thread at a time may select.
bool terrain_select(terrain *terrain, const terrain_view *view, terrain_chunks *chunks, report *report);
