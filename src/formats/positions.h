// Positions that may be map coordinates, millions of metres out, where floats lie half a metre apart.
#pragma once

#include "model/recenter.h"

/// An ARRAY of positions, with what rounding them to floats lost. All zeros is empty.
typedef struct position_list {
    float3 *items;
    size_t count, capacity;
    ARRAY(float3) remainders; ///< For the first so many. Only those of far positions are set.
} position_list;

static inline bool position_is_far(const double *xyz) {
    return fabs(xyz[0]) >= FAR_DISTANCE || fabs(xyz[1]) >= FAR_DISTANCE || fabs(xyz[2]) >= FAR_DISTANCE;
}

/// Threads may set different positions at once.
static inline void positions_set(position_list *list, size_t index, const double *xyz) {
    float3 rounded = list->items[index] = f3((float)xyz[0], (float)xyz[1], (float)xyz[2]);
    if (index >= list->remainders.count || !position_is_far(xyz)) return;
    for (int i = 0; i < 3; i++) {
        const volatile float kept = rounded.at[i]; // Otherwise GCC 12's vectoriser skips the rounding.
        list->remainders.items[index].at[i] = (float)(xyz[i] - kept);
    }
}

bool positions_append(position_list *list, const double *xyz, report *report);

/// If the bulk of the positions lie together far away, subtracts a point among them in double precision and returns
/// it. Otherwise returns zero. Frees the remainders.
float3 positions_subtract_origin(position_list *list);

void positions_release(position_list *list);
