// The visible surfaces of a scene, for queries: a BVH over their boxes, and one over the triangles of each mesh.
//
// In a live scene a BVH may be out of date before it has paid for itself. So each is built only once searching without
// it has cost as much as building it would. An object that is changed leaves the BVH, and is searched on its own.
#pragma once

#include "base/map.h"
#include "motion/height_quadtree.h"
#include "scene/objects/handles.h"

/// One mesh, terrain or ocean in one place.
typedef struct query_surface {
    uint64_t owner; ///< A handle.
    uint64_t stamp; ///< It is out of date unless this is its owner's `indexed`.
    uint32_t copy;
    mesh *mesh;               ///< Null for a terrain or an ocean.
    const heightfield *field; ///< Null but for a terrain.
    uint64_t shape_key;
    matrix transform;
} query_surface;

/// Null if the surface is out of date.
const object *surface_owner(const query_surface *surface, const handle_table *handles);

/// All zeros is empty and out of date.
typedef struct surface_index {
    bool current;            ///< But for `changed`.
    ARRAY(uint64_t) changed; ///< Handles of objects that have moved, or been added or built again.
    uint64_t stamp;
    ARRAY(query_surface) surfaces, oceans;
    ARRAY(box3) boxes; ///< Of the surfaces.
    box_bvh bvh;
    size_t in_bvh;       ///< How many of the surfaces, from the first.
    size_t wasted_tests; ///< Of the other boxes, since the BVH was built.
    map shapes;
} surface_index;

/// Leaves it with no surfaces.
void surface_index_clear(surface_index *index);
void surface_index_add(surface_index *index, query_surface surface, box3 bounds);
/// Frees what no surface uses any more.
void surface_index_sweep(surface_index *index);
/// Builds the BVH if that is due, and then drops the surfaces that are out of date.
bool surface_index_tidy(surface_index *index, const handle_table *handles, report *report);
void surface_index_free(surface_index *index);

/// Visits the surfaces, other than oceans, whose boxes the cast may touch. Some of them may be out of date.
void surface_index_trace(surface_index *index, box_cast cast, box_visitor *visit, void *user);
/// The same for one surface's triangles. `cast` is in the surface's own space.
bool surface_trace(surface_index *index, const query_surface *surface, box_cast cast, box_visitor *visit, void *user,
                   report *report);
/// During that: a triangle's corners, in the same space.
void surface_triangle(const surface_index *index, const query_surface *surface, uint32_t triangle, float3 corners[3]);
