// Joins a skeleton's segments into limbs: smooth curves that each run from a fork to a tip.
#pragma once

#include "nature/turtle.h"

/// A cross-section of a limb.
typedef struct limb_ring {
    float3 center, along, across; ///< `across` does not twist from ring to ring.
    float radius, sway;
    float flare; ///< 0..1: how strongly roots swell the trunk here.
    float v;     ///< Advances as fast as u does round the ring, so that the bark is not stretched.
} limb_ring;

typedef struct limb {
    size_t first, count; ///< Its rings: at least two.
    float repeats;       ///< How many times the bark goes round.
} limb;

typedef struct tree_limbs {
    ARRAY(limb) limbs;
    ARRAY(limb_ring) rings;
} tree_limbs;

/// Free both arrays, even after a failure.
bool tree_limbs_trace(const tree_skeleton *skeleton, tree_limbs *wood, report *report);
