// A C face for the Draco decoder. It exists only when DIORAMA_DRACO is set.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct draco_mesh draco_mesh;

/// Null if the data is damaged, or if decoding would take more than about `allowance` bytes, which sets `too_large`.
draco_mesh *draco_decode(const uint8_t *bytes, size_t size, size_t allowance, bool *too_large);
/// Accepts null.
void draco_destroy(draco_mesh *decoded);

size_t draco_vertex_count(const draco_mesh *decoded);
size_t draco_index_count(const draco_mesh *decoded);
void draco_copy_indices(const draco_mesh *decoded, uint32_t *indices);

/// Converts an attribute of every vertex to glTF's `component_type`. Fails unless it exists and has `width` components.
bool draco_copy_attribute(const draco_mesh *decoded, uint32_t id, int component_type, size_t width, void *values);

#ifdef __cplusplus
}
#endif
