// An LRU cache of meshes that were made on demand.
#pragma once

#include "mesh/mesh.h"

typedef struct cached_mesh {
    uint64_t key, last_use;
    mesh *mesh;
} cached_mesh;

/// Set `max_vertices`; the rest starts as zeros.
typedef struct mesh_cache {
    size_t max_vertices, vertices;
    uint64_t clock;
    ARRAY(cached_mesh) entries;
} mesh_cache;

/// A new reference, or null.
mesh *mesh_cache_find(mesh_cache *cache, uint64_t key);
/// Takes a reference of its own.
void mesh_cache_add(mesh_cache *cache, uint64_t key, mesh *mesh);
void mesh_cache_free(mesh_cache *cache);
