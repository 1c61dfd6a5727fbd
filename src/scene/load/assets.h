// What was read or built for a scene, keyed on everything it depends on, so that equal things are made once.
//
// Whoever finds or adds an asset holds it, and a sweep frees those that nobody holds. So an asset that points into
// another must retain it, or be looked for only after that one.
#pragma once

#include "base/map.h"
#include "image/image.h"
#include "mesh/mesh.h"

typedef ARRAY(struct asset *) asset_list;

typedef struct assets {
    map entries;
    asset_list *holder; ///< Gets what is found or added. While it is null, what is added goes to `loose`.
    asset_list loose;   ///< Held until the whole scene is built again.
    asset_list idle;    ///< Those that were let go since the last sweep.
    size_t added;       ///< How many were ever made.
} assets;

/// Null if nothing has that key.
void *assets_find(assets *cache, uint64_t key);
/// Each takes `value` over and returns it. A null value, as from a failure, passes through.
void *assets_add(assets *cache, uint64_t key, void *value, void (*destroy)(void *value));
mesh *assets_add_mesh(assets *cache, uint64_t key, mesh *value);
image *assets_add_image(assets *cache, uint64_t key, image *value);
/// Adds an asset that no frame points to, so that the renderer need not hear when it goes.
void *assets_add_internal(assets *cache, uint64_t key, void *value, void (*destroy)(void *value));
/// Makes `holder` the holder, and returns the one before it.
asset_list *assets_hold_in(assets *cache, asset_list *holder);
/// Empties a holder.
void assets_let_go(assets *cache, asset_list *held);
/// Returns whether any went that a frame may have pointed to.
bool assets_sweep(assets *cache);
void assets_free(assets *cache);

/// The key of what is read from `path` for some purpose. It changes when the file does.
uint64_t asset_file_key(const char *purpose, const char *path);
