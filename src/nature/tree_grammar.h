// A species of tree: an L-system, and the sizes with which a turtle draws it. See turtle.h for the commands.
#pragma once

#include "base/json.h"
#include "nature/lsystem.h"

/// Lengths are in metres and angles in radians.
typedef struct tree_grammar {
    lsystem system;
    int iterations;
    float3 start; ///< Where the file puts the turtle. Trees grow from the origin, so the caller moves them there.
    double radius, step, angle;
    double radius_ratio, step_ratio, min_radius; ///< Each `F` thicker than `min_radius` shrinks what follows it.
    double max_leaf_radius, leaf_length, leaf_width, leaf_density;
    double leaf_angle;                 ///< Between a leaf and its twig.
    char *leaf_texture, *wood_texture; ///< File names as written, or null.
} tree_grammar;

/// The keys that `tree_grammar_read` knows at the top level, or null past the last.
const char *tree_grammar_key(size_t index);

/// Keys may be in any letter case. Unknown ones are ignored at the top level and are warnings below it.
/// Errors start with the key or with "rule N", counted from 1. Null on failure.
tree_grammar *tree_grammar_read(const json_object *object, report *report);
/// Accepts null.
void tree_grammar_destroy(tree_grammar *grammar);
