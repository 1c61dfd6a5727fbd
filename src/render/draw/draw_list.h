// What one view has to draw: culled, at its LOD, and in order.
#pragma once

#include "frame/mask_numbers.h"
#include "mesh/mesh.h"
#include "render/draw/view.h"

typedef struct surface_kind surface_kind;

/// When a draw gets its light, as bits, in the order in which they are drawn.
typedef enum draw_stage {
    STAGE_DEFERRED = 1 << 0, ///< Opaque, and plain enough for the G-buffer.
    STAGE_FORWARD = 1 << 1,  ///< Opaque, and lit as it is drawn.
    STAGE_WATER = 1 << 2,    ///< Shows what was drawn before it.
    STAGE_GLASS = 1 << 3,    ///< Shows what was drawn before it, and the background.
    STAGE_BLENDED = 1 << 4,
    STAGE_ALL = 0xff,
} draw_stage;

typedef struct draw {
    const surface_kind *kind;
    const void *surface; ///< What its kind needs, such as a material.
    mesh *mesh;
    int lod;            ///< 0 for the full mesh, and N for the Nth of its LODs.
    size_t index_count; ///< If not 0, only so many of the indices are drawn.
    matrix transform;
    union {
        float full_pixel;    ///< For blades: the size of a pixel at which they start to thin.
        float leaf_fraction; ///< For a crown.
        float point_size;    ///< For points.
    };
    float random; ///< 0 to 1, and the same from frame to frame.
    uint32_t id;  ///< What PASS_TRUTH writes for it.
    mask_numbers numbers;
    uint32_t piece;
    draw_stage stage;
    bool double_sided;
    bool is_rigid, passes_light; ///< For PASS_HIT: only its transform moves it; it casts no shadow.

    // draw_list_add works these out.
    box3 bounds;
    bool mirrored;
    float depth;
} draw;

typedef struct draw_list {
    ARRAY(draw) draws;
    ARRAY(mesh *) held; ///< References to meshes that were made for this view.
    bool has_glass;     ///< Blended glass too.
    unsigned stages;    ///< Those that it holds.
} draw_list;

/// Empties it, keeping its memory.
void draw_list_clear(draw_list *list);
void draw_list_add(draw_list *list, const view *view, box3 bounds, draw item);
/// Opaque draws come out front to back, with equal ones together; blended ones back to front.
void draw_list_sort(draw_list *list);
/// Around its draws of those stages.
box3 draw_list_bounds(const draw_list *list, unsigned stages);
void draw_list_free(draw_list *list);

size_t draw_index_count(const draw *item);
/// Whether one instanced call can draw both.
bool draws_batch(const draw *a, const draw *b);
