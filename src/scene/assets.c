#include "scene/assets.h"

#include "base/hash.h"

typedef struct asset {
    void *value;
    void (*destroy)(void *value);
} asset;

void *assets_find(assets *cache, uint64_t key) {
    const asset *entry = map_get(&cache->entries, key);
    return entry ? entry->value : NULL;
}

void *assets_add(assets *cache, uint64_t key, void *value, void (*destroy)(void *value)) {
    if (value) map_add(&cache->entries, key, copy_bytes(&(asset){value, destroy}, sizeof(asset)));
    return value;
}

static void destroy_mesh(void *value) { mesh_release(value); }
static void destroy_image(void *value) { image_release(value); }

mesh *assets_add_mesh(assets *cache, uint64_t key, mesh *value) { return assets_add(cache, key, value, destroy_mesh); }
image *assets_add_image(assets *cache, uint64_t key, image *value) {
    return assets_add(cache, key, value, destroy_image);
}

static void destroy_entry(void *entry) {
    asset *doomed = entry;
    doomed->destroy(doomed->value);
    free(doomed);
}

void assets_free(assets *cache) { map_free(&cache->entries, destroy_entry); }

uint64_t asset_file_key(const char *purpose, const char *path) { return hash_text(hash_text(0, purpose), path); }
