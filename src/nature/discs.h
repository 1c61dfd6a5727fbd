// A set of discs on the map that do not overlap.
#pragma once

#include "base/map.h"
#include "nature/ground.h"

/// Starts as all zeros but for `max_radius`, which no disc may pass.
typedef struct disc_set {
    float max_radius;
    map cells;
} disc_set;

/// False, and no change, if the disc overlaps one that is there.
bool disc_set_add(disc_set *set, ground_disc disc);
void disc_set_free(disc_set *set);
