#include "scene/load/assets.h"

#include "base/file_log.h"
#include "base/hash.h"
#include <assert.h>

typedef struct asset {
    void *value;
    void (*destroy)(void *value);
    bool used, internal;
} asset;

void *assets_find(assets *cache, uint64_t key) {
    asset *entry = map_get(&cache->entries, key);
    if (entry) entry->used = true;
    return entry ? entry->value : NULL;
}

static void *add(assets *cache, uint64_t key, asset entry) {
    assert(!entry.value || entry.destroy);
    if (entry.value) map_add(&cache->entries, key, copy_bytes(&entry, sizeof entry));
    cache->added += entry.value != NULL;
    return entry.value;
}

void *assets_add(assets *cache, uint64_t key, void *value, void (*destroy)(void *value)) {
    return add(cache, key, (asset){value, destroy, .used = true});
}

void *assets_add_internal(assets *cache, uint64_t key, void *value, void (*destroy)(void *value)) {
    return add(cache, key, (asset){value, destroy, .used = true, .internal = true});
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

static bool mark_unused(void *entry) {
    ((asset *)entry)->used = false;
    return false;
}

static bool drop_if_unused(void *entry) {
    if (((asset *)entry)->used) return false;
    destroy_entry(entry);
    return true;
}

static bool drop_if_unused_and_internal(void *entry) { return ((asset *)entry)->internal && drop_if_unused(entry); }

void assets_mark_unused(assets *cache) { map_sweep(&cache->entries, mark_unused); }
bool assets_sweep(assets *cache) {
    map_sweep(&cache->entries, drop_if_unused_and_internal);
    size_t before = cache->entries.count;
    map_sweep(&cache->entries, drop_if_unused);
    return cache->entries.count < before;
}

void assets_free(assets *cache) { map_free(&cache->entries, destroy_entry); }

uint64_t asset_file_key(const char *purpose, const char *path) { return hash_text(file_stamp(path), purpose); }
