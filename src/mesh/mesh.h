// Indexed geometry with one array for each attribute, reference-counted.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

#include <stdatomic.h>

enum { MESH_MAX_VERTICES = 1 << 27, MESH_MAX_INDICES = 3 << 27, MESH_MAX_LODS = 12 };

/// Triangles face the side from which they run anticlockwise.
typedef enum mesh_topology { MESH_TRIANGLES, MESH_LINES, MESH_POINTS } mesh_topology;

/// The attributes beside the position, as bits.
enum {
    MESH_NORMALS = 1 << 0,
    MESH_TANGENTS = 1 << 1,
    MESH_UVS = 1 << 2,
    MESH_SECOND_UVS = 1 << 3,
    MESH_COLORS = 1 << 4,
    MESH_ANCHORS = 1 << 5,
    MESH_SWAY = 1 << 6,
};

/// A LOD (level of detail): a simpler set of triangles over the same vertices.
typedef struct mesh_lod {
    uint32_t *indices;
    size_t index_count;
    float error;         ///< Geometric error: how far it may lie from the full mesh, in the mesh's units.
    float shading_error; ///< How far the worst of its edges drags a bump's shading over the flat beside it.
} mesh_lod;

typedef struct mesh {
    atomic_int references;
    uint32_t revision; ///< Goes up whenever the vertices change, so that copies know they are stale.
    mesh_topology topology;
    size_t vertex_count, index_count;
    uint32_t *indices;
    float3 *positions;
    // Each of these may be null.
    float3 *normals;  ///< Without them triangles are shaded flat, and lines and points are unlit.
    float4 *tangents; ///< As in glTF: along +u, with cross(normal, xyz) * w pointing up the image.
    float2 *uvs[2];   ///< (0, 0) is an image's top left corner.
    float4 *colors;   ///< Linear.
    float4 *anchors;  ///< For foliage LOD: leaves or blades in random order, of which a far view draws only the first,
                      ///< enlarged. xyz: the point that this vertex's piece grows from; w: see foliage.h.
    float *sway;      ///< How far a full wind moves the vertex, in the mesh's units.
    box3 bounds;
    box3 bulk; ///< If it `has_strays`, the bounds of the other points.
    bool has_strays;
    float point_size;             ///< The diameter of its points, if it is made of those.
    mesh_lod lods[MESH_MAX_LODS]; ///< Ever simpler. See mesh/lod.h.
    int lod_count;
    bool lods_complete;                      ///< No more LODs are to be made.
    bool deforms;                            ///< Its vertices will move, so nothing simpler is made of it.
    struct mesh *seamless_proxy, *box_proxy; ///< See mesh/lod_proxy.h.
    float box_proxy_error;
} mesh;

/// Zeroed triangles with one reference, the positions and the given attributes. Fails past the limits above.
mesh *mesh_create(size_t vertex_count, size_t index_count, unsigned attributes, report *report);
/// Adds those of the attributes that it lacks, zeroed.
bool mesh_add_attributes(mesh *mesh, unsigned attributes, report *report);
unsigned mesh_attributes(const mesh *mesh);
/// A mesh whose vertex i is `source`'s vertex `origins[i]`, with zeroed indices.
mesh *mesh_gather(const mesh *source, const uint32_t *origins, size_t vertex_count, size_t index_count, report *report);
/// Without the LODs.
mesh *mesh_copy(const mesh *source, report *report);
/// Exchanges the vertices and indices of two meshes that have no LODs yet.
void mesh_swap_geometry(mesh *a, mesh *b);
/// Both accept null.
mesh *mesh_retain(mesh *mesh);
void mesh_release(mesh *mesh);

/// Call after writing vertices: sets the bounds and raises the revision.
void mesh_changed(mesh *mesh);
/// Exact, over the vertices.
box3 mesh_transformed_bounds(const mesh *mesh, const matrix *transform);
/// The same without stray points.
box3 mesh_transformed_bulk(const mesh *mesh, const matrix *transform);

/// What a camera should frame.
static inline box3 mesh_framed_bounds(const mesh *mesh) { return mesh->has_strays ? mesh->bulk : mesh->bounds; }

static inline size_t mesh_triangle_count(const mesh *mesh) {
    return mesh->topology == MESH_TRIANGLES ? mesh->index_count / 3 : 0;
}
