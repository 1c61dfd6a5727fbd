// Picking objects with a ray, and finding them again in the document.
#pragma once

#include "scene/scene.h"

typedef struct pick_hit {
    uint32_t id;
    float distance; ///< In lengths of the ray's direction.
    float3 normal;  ///< Of unit length, and facing the ray.
} pick_hit;

/// The nearest mesh, terrain, mirror or water along a ray, from either side. An ocean counts as flat. It builds
/// nothing, so it suits a few rays on a scene that keeps changing.
bool frame_pick(const frame *frame, float3 origin, float3 direction, pick_hit *hit);

/// A loose box round what the object and its descendants draw. Empty if that is nothing.
box3 object_visible_bounds(const scene *scene, const object *self);

/// The object's -D path by indices, to be freed. Null if it is in a part.
char *object_path(const scene *scene, const object *self);
