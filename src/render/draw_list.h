// What one view has to draw: culled, at its level of detail, and in order.
#pragma once

#include "frame/frame.h"
#include "render/view.h"

typedef struct renderer renderer;

/// What a surface shader is asked to produce.
typedef enum surface_pass { PASS_GBUFFER, PASS_FORWARD, PASS_SHADOW, PASS_TRUTH } surface_pass;

/// When a draw gets its light, as bits, in the order in which they are drawn.
typedef enum draw_stage {
    STAGE_DEFERRED = 1 << 0, ///< Opaque, and plain enough for the G-buffer.
    STAGE_FORWARD = 1 << 1,  ///< Opaque, and lit as it is drawn.
    STAGE_WATER = 1 << 2,    ///< Shows what was drawn before it.
    STAGE_GLASS = 1 << 3,    ///< So does this, with the background.
    STAGE_BLENDED = 1 << 4,
    STAGE_ALL = 0xff,
} draw_stage;

typedef struct draw draw;

/// A kind of surface. Its shader file describes a point of it, and shaders/lib/passes.glsl does the rest.
typedef struct surface_kind {
    const char *shader;
    /// Sets the uniforms for `item`, and appends the defines that choose the variant.
    void (*bind)(renderer *engine, const draw *item, surface_pass pass, text_builder *defines);
    bool same_for_any_mesh; ///< `bind` looks only at the surface.
} surface_kind;

struct draw {
    const surface_kind *kind;
    const void *surface; ///< What `bind` needs, such as a material.
    mesh *mesh;
    int level;          ///< -1 for the full mesh.
    size_t index_count; ///< If not 0, only so many of the indices are drawn.
    matrix transform;
    union {
        float full_pixel; ///< For blades: the size of a pixel at which they start to thin.
        float leaf_share; ///< For a crown.
        float point_size; ///< For points.
    };
    float random; ///< 0 to 1, and the same from frame to frame.
    uint32_t id;
    draw_stage stage;
    bool double_sided;
    // draw_list_add works these out.
    box3 bounds;
    bool mirrored;
    float depth;
    uint32_t shell, batch, sequence;
};

typedef struct draw_list {
    ARRAY(draw) draws;
    ARRAY(mesh *) held; ///< References to meshes that were made for this view.
    bool has_glass;     ///< Blended glass too.
    unsigned stages;    ///< Those that it holds.
} draw_list;

typedef enum item_filter { ITEMS_ALL, ITEMS_CASTERS, ITEMS_STILL_CASTERS, ITEMS_MOVING_CASTERS } item_filter;

/// Empties `list`, and fills it with the meshes, terrain and grass that the view sees.
void draw_list_collect(draw_list *list, const frame *contents, const view *seen, item_filter filter);
void draw_list_add(draw_list *list, const view *seen, box3 bounds, draw item);

/// Opaque draws come out front to back, with equal ones together; blended ones back to front.
void draw_list_sort(draw_list *list);
/// Around its draws of those stages.
box3 draw_list_bounds(const draw_list *list, unsigned stages);
void draw_list_free(draw_list *list);

/// Whether a filter picks casters that move, or that do not.
bool filter_takes(item_filter filter, bool moves);
bool item_passes(const frame_item *item, item_filter filter);
size_t draw_index_count(const draw *item);
/// Whether one instanced call can draw both.
bool draws_batch(const draw *a, const draw *b);
