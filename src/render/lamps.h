// Point and spot lights, as shaders/lib/lamps.glsl reads them.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"
#include "render/light_grid.h"

/// The near part of a crowd's lamp has this share of its range. See render/crowd_light.h.
#define CROWD_NEAR_SHARE 0.22f

#define EVERYWHERE box_around(splat3(0), INFINITY)

typedef struct lamp_record {
    float3 position; ///< Relative to the eye.
    float inverse_range_squared;
    float3 color;
    float cone_offset;
    float3 direction;
    float cone_scale;
    float4 shadow; ///< See shaders/lib/lamp_shadow.glsl.
} lamp_record;

typedef enum lamp_selection {
    LAMPS_WHOLE,
    LAMPS_NEAR_PARTS, ///< Of a crowd's lamps, and the others whole.
    LAMPS_FAR_PARTS,  ///< Of a crowd's lamps alone.
} lamp_selection;

typedef struct lamp_lists {
    light_grid grid;
    gpu_table records, cells;
} lamp_lists;

/// Appends the defines that the frame's lamps need.
void lamps_define(const renderer *engine, text_builder *defines);
/// Lists the lamps for one view and binds the result. Those that do not reach the box `lit` are left out.
void lamps_bind(renderer *engine, const view *seen, lamp_selection selection, box3 lit);
void lamps_free(lamp_lists *lists);

lamp_record lamp_record_of(const renderer *engine, const light *lamp, float3 eye);
/// A sphere round everything that a lamp lights.
light_reach lamp_reach(const light *lamp);
