#include "formats/positions.h"

#include "mesh/mesh.h"
#include "mesh/points.h"

bool positions_append(position_list *list, const double *xyz, report *report) {
    if (list->count == MESH_MAX_VERTICES)
        return FAIL(report, "there are more vertices than the limit of %d", MESH_MAX_VERTICES);
    if (!TRY_RESERVE(*list, 1, report)) return false;
    if (position_is_far(xyz)) {
        if (!TRY_RESERVE(list->remainders, list->count + 1 - list->remainders.count, report)) return false;
        while (list->remainders.count <= list->count) list->remainders.items[list->remainders.count++] = splat3(0);
    }
    positions_set(list, list->count++, xyz);
    return true;
}

static float3 choose_origin(const position_list *list) {
    box3 bulk = points_percentile_box(list->items, list->count);
    float3 origin = splat3(0);
    for (int i = 0; i < 3 && !box_is_empty(bulk); i++) {
        float middle = box_center(bulk).at[i];
        // Positions that reach back toward zero would lose precision instead.
        if (isfinite(middle) && fabsf(middle) >= FAR_DISTANCE && fabsf(middle) > 2 * box_size(bulk).at[i])
            origin.at[i] = roundf(middle);
    }
    return origin;
}

float3 positions_subtract_origin(position_list *list) {
    const float3 origin = choose_origin(list);
    for (size_t i = 0; max_component3(abs3(origin)) > 0 && i < list->count; i++) {
        float3 remainder = i < list->remainders.count ? list->remainders.items[i] : splat3(0);
        for (int k = 0; k < 3; k++)
            list->items[i].at[k] = (float)((double)list->items[i].at[k] - origin.at[k] + remainder.at[k]);
    }
    free(list->remainders.items);
    *list = (position_list){.items = list->items, .count = list->count, .capacity = list->capacity};
    return origin;
}

void positions_release(position_list *list) {
    free(list->items);
    free(list->remainders.items);
}
