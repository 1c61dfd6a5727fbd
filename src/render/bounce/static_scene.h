// What stands still in a frame, as one BVH of plain triangles for the bake to trace. Small detail
// is simplified away to keep within a budget. Glass, water, mirrors and grass are left out.
#pragma once

#include "frame/frame.h"
#include "mesh/wide_bvh.h"

typedef enum triangle_kind {
    TRIANGLE_SOLID,   ///< Its back is the inside of something.
    TRIANGLE_SHEET,   ///< Double-sided.
    TRIANGLE_FOLIAGE, ///< Double-sided, and with gaps.
    TRIANGLE_TERRAIN,
} triangle_kind;

typedef struct static_triangle {
    float3 normal;
    float breadth; ///< Its least height.
    float3 tint;   ///< From vertex colours, or a terrain's layers.
    uint32_t material;
    triangle_kind kind;
} static_triangle;

typedef ARRAY(const material *) material_list;

typedef struct static_scene {
    float3 center; ///< In the world. All other positions are relative to it, which keeps their precision.
    box3 bounds;
    ARRAY(float3) corners;
    ARRAY(static_triangle) triangles;
    material_list materials; ///< Null stands for white. They are the frame's, and last while the hash is the same.
    wide_bvh *bvh;
} static_scene;

/// Of all that static_scene_build reads. That leaves out the materials' colours, which may change without a new bake.
uint64_t static_scene_hash(const frame *frame);
bool static_scene_build(static_scene *scene, const frame *frame, report *report);
void static_scene_free(static_scene *scene);

/// The means over a material's maps.
typedef struct surface_colors {
    float3 albedo, emission;
} surface_colors;

surface_colors material_mean_colors(const material *material);
