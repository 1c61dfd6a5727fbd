// Where a frame's surfaces are, kept so that the scene can move on. Two of these give optical flow.
#pragma once

#include "base/map.h"
#include "frame/frame.h"

typedef struct surface_place {
    matrix transform;
    const float3 *positions; ///< Null unless the surface moves.
    size_t vertex_count;
} surface_place;

typedef struct frame_snapshot {
    double time;
    surface_place *places;
    map by_piece, positions_by_mesh;
} frame_snapshot;

frame_snapshot frame_snapshot_take(const frame *frame);
/// `piece` is as in frame_item, and 0 for other surfaces. Null if the frame did not show it.
const surface_place *frame_snapshot_find(const frame_snapshot *snapshot, uint32_t part, uint32_t piece);
void frame_snapshot_free(frame_snapshot *snapshot);
