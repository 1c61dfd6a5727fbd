// Positions that may be map coordinates, millions of metres out, where floats lie half a metre apart.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

/// Nearer to the origin than this, a float is precise to a thousandth of a unit.
#define FAR_COORDINATE 1e4

/// An ARRAY of positions, with what rounding them to floats lost. All zeros is empty.
typedef struct position_list {
    float3 *items;
    size_t count, capacity;
    ARRAY(float3) remainders; ///< For the first so many. Only those of far positions are set.
} position_list;

static inline bool position_is_far(const double *xyz) {
    return fabs(xyz[0]) >= FAR_COORDINATE || fabs(xyz[1]) >= FAR_COORDINATE || fabs(xyz[2]) >= FAR_COORDINATE;
}

/// Threads may set different positions at once.
static inline void positions_set(position_list *list, size_t index, const double *xyz) {
    float3 rounded = list->items[index] = f3((float)xyz[0], (float)xyz[1], (float)xyz[2]);
    if (index >= list->remainders.count || !position_is_far(xyz)) return;
    for (int i = 0; i < 3; i++) list->remainders.items[index].at[i] = (float)(xyz[i] - rounded.at[i]);
}

bool positions_append(position_list *list, const double *xyz, report *report);

/// If the bulk of the positions lie together far away, subtracts a point among them in double precision and returns
/// it. Otherwise returns zero. Frees the remainders.
float3 positions_subtract_origin(position_list *list);

void positions_release(position_list *list);
