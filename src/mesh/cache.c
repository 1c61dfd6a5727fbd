#include "mesh/cache.h"

#include <assert.h>

/// Bounds the search, and the number of empty meshes.
enum { MAX_ENTRIES = 4096 };

mesh *mesh_cache_find(mesh_cache *cache, uint64_t key) {
    EACH(entry, cache->entries) {
        if (entry->key != key) continue;
        entry->last_use = ++cache->clock;
        return mesh_retain(entry->mesh);
    }
    return NULL;
}

static void drop_oldest(mesh_cache *cache) {
    assert(cache->entries.count > 0);
    cached_mesh *oldest = cache->entries.items;
    for (size_t i = 1; i < cache->entries.count; i++)
        if (cache->entries.items[i].last_use < oldest->last_use) oldest = &cache->entries.items[i];
    cache->vertices -= oldest->mesh->vertex_count;
    mesh_release(oldest->mesh);
    *oldest = cache->entries.items[--cache->entries.count];
}

void mesh_cache_add(mesh_cache *cache, uint64_t key, mesh *mesh) {
    cache->vertices += mesh->vertex_count;
    while (cache->entries.count && (cache->vertices > cache->max_vertices || cache->entries.count == MAX_ENTRIES))
        drop_oldest(cache);
    PUSH(cache->entries, (cached_mesh){key, ++cache->clock, mesh_retain(mesh)});
}

void mesh_cache_free(mesh_cache *cache) {
    EACH(entry, cache->entries) mesh_release(entry->mesh);
    free(cache->entries.items);
}
