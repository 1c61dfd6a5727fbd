// The ways in which BC6H, BC7 and UASTC split a block into subsets, each with its own endpoints.
#pragma once

#include <stdbool.h>

/// A letter for each texel, top row first, names its subset. A capital marks the subset's anchor: the texel whose
/// index is stored without its highest bit, which the encoder makes 0 by ordering the endpoints.
typedef const char *partition;

static inline int partition_subset(partition pattern, int texel) { return (pattern[texel] & 3) - 1; }
static inline bool partition_is_anchor(partition pattern, int texel) { return pattern[texel] < 'a'; }

#define ONE_SUBSET "Aaaaaaaaaaaaaaaa"

extern const partition bptc_two_subsets[64], bptc_three_subsets[64];
extern const partition uastc_two_subsets[30], uastc_three_subsets[11], uastc_mode_7_subsets[19];
