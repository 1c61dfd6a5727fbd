#include "scene/load/assets.h"

#include "base/file_log.h"
#include "base/hash.h"
#include <assert.h>

typedef struct asset {
    void *value;
    void (*destroy)(void *value);
    uint64_t key;
    size_t holds;
    bool internal, listed_idle;
} asset;

static void *hold(asset_list *holder, asset *entry) {
    PUSH(*holder, entry);
    entry->holds++;
    return entry->value;
}

void *assets_find(assets *cache, uint64_t key) {
    asset *entry = map_get(&cache->entries, key);
    if (!entry) return NULL;
    return cache->holder ? hold(cache->holder, entry) : entry->holds ? entry->value : hold(&cache->loose, entry);
}

static void *add(assets *cache, asset entry) {
    if (!entry.value) return NULL;
    assert(entry.destroy);
    cache->added++;
    return hold(cache->holder ? cache->holder : &cache->loose,
                map_add(&cache->entries, entry.key, copy_bytes(&entry, sizeof entry)));
}

void *assets_add(assets *cache, uint64_t key, void *value, void (*destroy)(void *value)) {
    return add(cache, (asset){value, destroy, key, .internal = false});
}

void *assets_add_internal(assets *cache, uint64_t key, void *value, void (*destroy)(void *value)) {
    return add(cache, (asset){value, destroy, key, .internal = true});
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

asset_list *assets_hold_in(assets *cache, asset_list *holder) {
    asset_list *before = cache->holder;
    cache->holder = holder;
    return before;
}

void assets_let_go(assets *cache, asset_list *held) {
    EACH(each, *held) {
        asset *entry = *each;
        if (--entry->holds > 0 || entry->listed_idle) continue;
        entry->listed_idle = true;
        PUSH(cache->idle, entry);
    }
    free(held->items);
    *held = (asset_list){0};
}

bool assets_sweep(assets *cache) {
    bool was_drawn = false;
    EACH(each, cache->idle) {
        asset *entry = *each;
        entry->listed_idle = false;
        if (entry->holds > 0) continue;
        was_drawn |= !entry->internal;
        map_remove(&cache->entries, entry->key);
        destroy_entry(entry);
    }
    cache->idle.count = 0;
    return was_drawn;
}

void assets_free(assets *cache) {
    map_free(&cache->entries, destroy_entry);
    free(cache->loose.items);
    free(cache->idle.items);
}

uint64_t asset_file_key(const char *purpose, const char *path) { return hash_text(file_stamp(path), purpose); }
