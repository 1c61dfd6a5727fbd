#include "frame/snapshot.h"

static uint64_t piece_key(uint32_t part, uint32_t piece) { return (uint64_t)part << 32 | piece; }

static surface_place *add_place(frame_snapshot *snapshot, uint32_t part, uint32_t piece, const matrix *transform) {
    surface_place *place = map_get(&snapshot->by_piece, piece_key(part, piece));
    if (place) return place;
    place = &snapshot->places[snapshot->by_piece.count];
    place->transform = *transform;
    return map_add(&snapshot->by_piece, piece_key(part, piece), place);
}

// A skin's vertices are overwritten when its time changes, so they are copied: once for all its instances.
static const float3 *keep_positions(frame_snapshot *snapshot, const mesh *source) {
    const float3 *kept = map_get(&snapshot->positions_by_mesh, (uintptr_t)source);
    if (kept) return kept;
    return map_add(&snapshot->positions_by_mesh, (uintptr_t)source,
                   copy_bytes(source->positions, source->vertex_count * sizeof *source->positions));
}

frame_snapshot frame_snapshot_take(const frame *frame) {
    const size_t count = frame->items.count + frame->terrains.count + frame->waters.count + frame->mirrors.count;
    frame_snapshot made = {.time = frame->time, .places = allocate(count, sizeof *made.places)};
    EACH(item, frame->items) {
        surface_place *place = add_place(&made, item->numbers.part, item->piece, &item->transform);
        place->vertex_count = item->mesh->vertex_count;
        if (item->moves) place->positions = keep_positions(&made, item->mesh);
    }
    EACH(terrain, frame->terrains) add_place(&made, terrain->numbers.part, 0, &terrain->transform);
    EACH(water, frame->waters) add_place(&made, water->numbers.part, 0, &water->transform);
    EACH(mirror, frame->mirrors) add_place(&made, mirror->numbers.part, 0, &mirror->transform);
    return made;
}

const surface_place *frame_snapshot_find(const frame_snapshot *snapshot, uint32_t part, uint32_t piece) {
    return map_get(&snapshot->by_piece, piece_key(part, piece));
}

void frame_snapshot_free(frame_snapshot *snapshot) {
    free(snapshot->places);
    map_free(&snapshot->by_piece, NULL);
    map_free(&snapshot->positions_by_mesh, free);
}
