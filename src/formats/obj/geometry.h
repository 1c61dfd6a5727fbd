// An OBJ file's geometry as it is read, and how that becomes meshes.
#pragma once

#include "formats/obj/vertex_table.h"
#include "formats/positions.h"
#include "model/model.h"

typedef enum batch_kind {
    BATCH_WITH_NORMALS,
    BATCH_SMOOTH, ///< Its keys hold a smoothing group in place of a normal.
    BATCH_FLAT,
    BATCH_LINES,
    BATCH_POINTS,
    BATCH_POINTS_WITH_NORMALS,
    BATCH_KINDS
} batch_kind;

/// A face of more than three corners. They wait at the start of its triangles' room until all positions are known.
typedef struct polygon_slot {
    uint32_t first_index, corner_count;
} polygon_slot;

/// The elements of one kind and material, which become one mesh.
typedef struct obj_batch {
    batch_kind kind;
    int material;
    bool has_uvs;
    uint32_t vertex_count;
    ARRAY(uint32_t) indices;
    ARRAY(polygon_slot) polygons;
} obj_batch;

/// All zeros is empty.
typedef struct obj_geometry {
    position_list positions;
    ARRAY(float3) normals;
    ARRAY(float3) colors; ///< As written, for the first so many positions; negative where there is none.
    ARRAY(float2) uvs;
    ARRAY(obj_batch) batches;
    vertex_table vertices;
} obj_geometry;

/// Adds one face, line or set of points to a batch, and completes the corners' keys.
bool obj_geometry_add(obj_geometry *geometry, uint32_t batch_index, vertex_key *corners, size_t count, report *report);

/// Gives `group` a primitive for each batch. Every index must be in range, unless its list is empty.
bool obj_geometry_build(obj_geometry *geometry, model_mesh *group, report *report);

void obj_geometry_release(obj_geometry *geometry);
